import type { StepObserver, TakenStep } from "../batch.js";
import type { Kernel } from "../model.js";

/** A step, and where in `Tape.states` its starting state begins. */
export interface TapedStep extends TakenStep {
  readonly start: number;
}

/** Keeps the accepted steps of some cells. */
export class Tape implements StepObserver {
  readonly cells = new Map<number, TapedStep[]>();
  states = new Float64Array(1024);
  private used = 0;

  constructor(
    private readonly kernel: Kernel,
    private readonly speciesCount: number,
  ) {}

  accepted(lane: number, { cell, time, size, timeIncrement }: TakenStep): void {
    const { memory, lanes, layout } = this.kernel;
    const start = this.used;
    this.used += this.speciesCount;
    if (this.used > this.states.length) {
      const larger = new Float64Array(2 * this.used);
      larger.set(this.states);
      this.states = larger;
    }
    for (let species = 0; species < this.speciesCount; species++)
      this.states[start + species] = memory[(layout.current + species) * lanes + lane];
    if (!this.cells.has(cell)) this.cells.set(cell, []);
    this.cells.get(cell)!.push({ cell, time, size, timeIncrement, start });
  }

  clear(): void {
    this.cells.clear();
    this.used = 0;
  }
}
