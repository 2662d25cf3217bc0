/** The standard controller (Hairer and Wanner 1996, section IV.7), with the constants of KPP. */
const SAFETY = 0.9;
const MIN_STEP_FACTOR = 0.2;
const MAX_STEP_FACTOR = 6;
const FACTOR_AFTER_REJECTIONS = 0.1;

/** For the orders 2 to 4. A general power would cost 2 % of a step. */
function nthRoot(value: number, order: number): number {
  return order === 3 ? Math.cbrt(value) : Math.sqrt(order === 2 ? value : Math.sqrt(value));
}

/** The progress and step size of the cell in one vector lane. */
export class Lane {
  /** -1 while the lane is idle. */
  cell = -1;
  /** Counted from the start of the call, where doubles are dense enough for the first tiny steps. */
  elapsed = 0;
  /** The size wanted for the next step, before it is cut to the time that is left. */
  step = 1;
  attempts = 0;
  private rejectionsInARow = 0;
  /** What clipping has added to each species of this cell. */
  readonly clipped = new Map<number, number>();

  constructor(readonly index: number) {}

  start(cell: number, step: number): void {
    this.cell = cell;
    this.step = step;
    this.elapsed = this.attempts = this.rejectionsInARow = 0;
    if (this.clipped.size > 0) this.clipped.clear();
  }

  /** Accepts or rejects a step of size `taken` by its error (1 is the tolerance), and chooses the next size. */
  acceptOrReject(taken: number, error: number, order: number): boolean {
    this.attempts++;
    const wanted = SAFETY / nthRoot(error, order);
    const factor = wanted > MIN_STEP_FACTOR ? Math.min(wanted, MAX_STEP_FACTOR) : MIN_STEP_FACTOR;
    if (!(error <= 1)) {
      this.step = taken * (++this.rejectionsInARow > 2 ? FACTOR_AFTER_REJECTIONS : factor);
      return false;
    }
    const next = taken * (this.rejectionsInARow > 0 ? Math.min(factor, 1) : factor);
    // A step cut short by the end of the call says nothing against the size wanted before.
    this.step = taken < this.step && factor >= 1 ? Math.max(next, this.step) : next;
    this.rejectionsInARow = 0;
    return true;
  }

  get isStepTooSmall(): boolean {
    return this.step < 10 * Number.EPSILON * this.elapsed || this.step < 1e-100;
  }
}
