import type { TakenStep } from "../batch.js";
import type { ConditionFeed } from "../conditions.js";
import type { Tableau } from "../methods.js";
import type { Kernel, Model } from "../model.js";
import { withPartitioning } from "../partition.js";
import { Stepper, type StageTimeUpdate } from "../stepper.js";
import { requireDerivatives, type DerivativeKernel } from "./contract.js";
import { LinearisedStep } from "./linearised-step.js";

/** Takes accepted steps again, to the same bits, so that they can be differentiated. */
export class Replay {
  readonly kernel: DerivativeKernel;
  readonly linearised: LinearisedStep;
  private readonly partitioned: Kernel;
  private readonly steppers: Record<"steady" | "varying", Stepper>;
  private readonly sizes: Float64Array;
  private readonly timeIncrements: Float64Array;

  constructor(model: Model, tableau: Tableau) {
    this.kernel = requireDerivatives(model);
    this.linearised = new LinearisedStep(this.kernel, tableau);
    this.partitioned = withPartitioning(model);
    this.steppers = {
      steady: new Stepper(this.partitioned, tableau, false),
      varying: new Stepper(this.partitioned, tableau, true),
    };
    this.sizes = new Float64Array(this.kernel.lanes).fill(1);
    this.timeIncrements = this.sizes.slice();
    this.kernel.updateFixed();
  }

  /** Gives a lane the state to start from: `count` values of `states`, from `first`. */
  load(lane: number, states: Float64Array, first: number, count: number): void {
    const { memory, lanes, layout } = this.kernel;
    for (let species = 0; species < count; species++) {
      const value = states[first + species];
      memory[(layout.current + species) * lanes + lane] = value;
      memory[(layout.state + species) * lanes + lane] = value;
    }
  }

  /** Leaves each lane's result in `state`. Under steady conditions, each lane must have been fed. */
  repeat(feed: ConditionFeed, steps: readonly (TakenStep | undefined)[]): void {
    steps.forEach((step, lane) => {
      if (!step) return;
      this.sizes[lane] = step.size;
      this.timeIncrements[lane] = step.timeIncrement;
    });
    const updateStageTime: StageTimeUpdate = (delays, fraction) => {
      steps.forEach((step, lane) => {
        if (step) feed.feed(lane, step.cell, step.time + fraction * delays[lane]);
      });
      feed.updateCoefficients();
    };
    if (!feed.varies) feed.updateCoefficients();
    const stepper = feed.varies ? this.steppers.varying : this.steppers.steady;
    stepper.attempt(this.sizes, this.timeIncrements, updateStageTime, this.linearised);
  }

  /** Computes and records the rates of the loaded states, under the conditions that were fed. */
  evaluate(feed: ConditionFeed): void {
    feed.updateCoefficients();
    this.partitioned.reactionRates();
    this.linearised.recordInstant();
  }
}
