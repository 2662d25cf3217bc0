import type { StepObserver, TakenStep } from "../batch.js";
import type { ConditionFeed } from "../conditions.js";
import type { StageRecorder } from "../stepper.js";
import type { Replay } from "./replay.js";

/** An attempt in which some lane's step was accepted. */
export interface TapedAttempt {
  /** By lane. */
  readonly steps: (TakenStep | undefined)[];
  /** Copies of all that a sweep reads, or else the lanes' states from which to take the steps again. */
  readonly kept: readonly Float64Array[] | Float64Array;
}

/** Copies of a step take a quarter of the time of taking it again, but thirty times the room. */
const MAX_COPIES = { count: 512, bytes: 2 ** 25 };

/** Keeps the accepted steps of some cells, in the lanes in which they were taken. */
export class Tape implements StepObserver {
  readonly attempts: TapedAttempt[] = [];
  /** They are used again after `clear`. */
  private readonly copies: Float64Array[][] = [];
  private readonly maxCopies: number;
  private readonly current: Float64Array;
  private isTaped = false;

  constructor(private readonly replay: Replay) {
    const { memory, lanes, layout } = replay.kernel;
    const bytes = replay.linearised.inputs.reduce((sum, { byteLength }) => sum + byteLength, 0);
    this.maxCopies = Math.min(MAX_COPIES.count, Math.floor(MAX_COPIES.bytes / bytes));
    this.current = memory.subarray(
      layout.current * lanes,
      (layout.current + layout.vectorSize) * lanes,
    );
  }

  get stages(): StageRecorder | undefined {
    return this.attempts.length < this.maxCopies ? this.replay.linearised : undefined;
  }

  attempted(): void {
    this.isTaped = false;
  }

  accepted(lane: number, step: TakenStep): void {
    const { attempts } = this;
    if (!this.isTaped) {
      const steps = new Array<TakenStep | undefined>(this.replay.kernel.lanes).fill(undefined);
      attempts.push({ steps, kept: this.stages ? this.copyInputs() : this.current.slice() });
      this.isTaped = true;
    }
    attempts[attempts.length - 1].steps[lane] = step;
  }

  /** Makes an attempt the one that sweeps go through. */
  restore({ steps, kept }: TapedAttempt, feed: ConditionFeed): void {
    const { replay } = this;
    if (!(kept instanceof Float64Array)) {
      for (let at = 0; at < kept.length; at++) replay.linearised.inputs[at].set(kept[at]);
      return;
    }
    const { layout } = replay.kernel;
    this.current.set(kept);
    replay.kernel.copy(layout.state, layout.current);
    if (!feed.varies) steps.forEach((step, lane) => step && feed.feed(lane, step.cell, step.time));
    replay.repeat(feed, steps);
  }

  forget(cells: ReadonlySet<number>): void {
    for (const { steps } of this.attempts)
      steps.forEach((step, lane) => {
        if (step && cells.has(step.cell)) steps[lane] = undefined;
      });
  }

  clear(): void {
    this.attempts.length = 0;
  }

  private copyInputs(): Float64Array[] {
    const { inputs } = this.replay.linearised;
    const copies = (this.copies[this.attempts.length] ??= inputs.map((each) => each.slice()));
    for (let at = 0; at < inputs.length; at++) copies[at].set(inputs[at]);
    return copies;
  }
}
