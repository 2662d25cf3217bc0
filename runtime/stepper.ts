import { Combiner, type LinearCombination, type WeightedVector } from "./combinations.js";
import type { Tableau } from "./methods.js";
import { CONTROL, MAX_STAGES, type Kernel } from "./model.js";

interface Stage {
  readonly alpha: number;
  /** Computes the state at which to evaluate; absent if the last tendencies serve again. */
  readonly state?: readonly LinearCombination[];
  readonly rightSide: readonly LinearCombination[];
  readonly vector: number;
}

/** Brings the rate coefficients of every lane to its time plus `delays[lane]` × `fraction`. */
export type StageTimeUpdate = (delays: Float64Array, fraction: number) => void;

/** Is told of the points within a step at which the kernel holds what a derivative needs. */
export interface StageRecorder {
  /** The rates are those at t + δ, and then those at t. */
  recordLater(): void;
  recordTimeDerivative(timeIncrements: Float64Array): void;
  /** The stage is solved. `varies` tells whether it has the term in ∂f/∂t. */
  recordStage(stage: number, steps: Float64Array, varies: boolean): void;
}

/** Attempts one Rosenbrock step in every lane of a kernel, each with its own step size. */
export class Stepper {
  /** Tendency evaluations and solves in one attempt. */
  readonly evaluations: number;
  readonly solves: number;
  /** The vector of constant sources: that of the last possible stage, which a method keeps in `solution`. */
  readonly sources: number;
  private readonly combiner: Combiner;
  private readonly stages: Stage[];
  private readonly finish: LinearCombination[];

  /** With `varies`, rates are followed through the step and the ∂f/∂t term is included. */
  constructor(
    private readonly kernel: Kernel,
    private readonly tableau: Tableau,
    private readonly varies: boolean,
    hasSources = false,
  ) {
    const { current, state, tendency, solution, zeros, stages, vectorSize } = kernel.layout;
    const timeDerivative = kernel.layout.drift;
    const { alpha, gamma, a, c, m, e } = tableau;
    this.combiner = new Combiner(kernel);
    this.sources = stages + (MAX_STAGES - 1) * vectorSize;
    const sourceTerm: WeightedVector = {
      vector: this.sources,
      weight: Number(hasSources),
      power: 0,
    };
    const errorIsLastStage = e.every(
      (weight, stage) => weight === (stage === e.length - 1 ? 1 : 0),
    );
    const vectorOf = (stage: number): number =>
      errorIsLastStage && stage === e.length - 1 ? solution : stages + stage * vectorSize;
    const ofStages = (
      weights: readonly number[],
      power: WeightedVector["power"],
    ): WeightedVector[] =>
      weights.map((weight, stage) => ({ vector: vectorOf(stage), weight, power }));

    // `state` holds current + Σ reached[j] K[j]. Where the next sum only extends that, add the rest.
    let reached: readonly number[] = [];
    const moveTo = (weights: readonly number[]): LinearCombination[] => {
      const extendsLast = reached.every((weight, stage) => weight === weights[stage]);
      const rest = ofStages(weights, 0).slice(extendsLast ? reached.length : 0);
      reached = weights;
      return this.combiner.plan(state, extendsLast ? state : current, rest);
    };
    this.stages = a.map((row, i) => {
      const moves = moveTo(row);
      const timeTerm: WeightedVector = {
        vector: timeDerivative,
        weight: varies ? gamma[i] : 0,
        power: 1,
      };
      return {
        alpha: alpha[i],
        state: moves.length > 0 || (i > 0 && alpha[i] !== alpha[i - 1]) ? moves : undefined,
        rightSide: this.combiner.plan(solution, tendency, [
          ...ofStages(c[i], -1),
          timeTerm,
          sourceTerm,
        ]),
        vector: vectorOf(i),
      };
    });
    this.finish = [
      ...moveTo(m),
      ...(errorIsLastStage ? [] : this.combiner.plan(solution, zeros, ofStages(e, 0))),
    ];
    this.evaluations = this.stages.filter((stage) => stage.state).length + (varies ? 2 : 1);
    this.solves = this.stages.length;
  }

  /**
   * Steps from `current`, which `state` must equal, and leaves the result in `state` and its error
   * in `control`. `timeIncrements` are those over which ∂f/∂t is taken.
   */
  attempt(
    steps: Float64Array,
    timeIncrements: Float64Array,
    updateStageTime: StageTimeUpdate,
    recorder?: StageRecorder,
  ): void {
    const { kernel } = this;
    const { memory, lanes, layout } = kernel;
    for (let lane = 0; lane < lanes; lane++)
      memory[(layout.control + CONTROL.shift) * lanes + lane] =
        1 / steps[lane] / this.tableau.gamma[0];
    this.combiner.setWeights(steps);
    if (this.varies) this.computeTimeDerivative(timeIncrements, updateStageTime, recorder);
    else kernel.reactionRates();
    kernel.tendencies();
    kernel.jacobian();
    kernel.factorise();
    for (let stage = 0; stage < this.stages.length; stage++) {
      const { alpha, state, rightSide, vector } = this.stages[stage];
      if (state) {
        this.combiner.run(state);
        if (this.varies) updateStageTime(steps, alpha);
        kernel.reactionRates();
        kernel.tendencies();
      }
      this.combiner.run(rightSide);
      kernel.solve();
      recorder?.recordStage(stage, steps, this.varies);
      if (vector !== layout.solution) kernel.copy(vector, layout.solution);
    }
    this.combiner.run(this.finish);
    kernel.measureError();
  }

  /**
   * Computes ∂f/∂t, and `rate` for the start of the step. The difference is taken reaction by
   * reaction, not species by species, so that its rounding cannot break a conservation law.
   */
  private computeTimeDerivative(
    timeIncrements: Float64Array,
    updateStageTime: StageTimeUpdate,
    recorder?: StageRecorder,
  ): void {
    const { kernel } = this;
    const { memory, lanes } = kernel;
    const { rate, savedRate, drift: timeDerivative, tendency, reactions } = kernel.layout;
    updateStageTime(timeIncrements, 1);
    kernel.reactionRates();
    recorder?.recordLater();
    this.copyRates(savedRate, rate);
    updateStageTime(timeIncrements, 0);
    kernel.reactionRates();
    recorder?.recordTimeDerivative(timeIncrements);
    for (let lane = 0; lane < lanes; lane++) {
      const inverse = 1 / timeIncrements[lane];
      const apart = (savedRate - rate) * lanes;
      for (let at = rate * lanes + lane; at < (rate + reactions) * lanes; at += lanes) {
        const now = memory[at];
        memory[at] = (memory[at + apart] - now) * inverse;
        memory[at + apart] = now;
      }
    }
    kernel.tendencies();
    kernel.copy(timeDerivative, tendency);
    this.copyRates(rate, savedRate);
  }

  private copyRates(target: number, source: number): void {
    const { memory, lanes, layout } = this.kernel;
    memory.copyWithin(target * lanes, source * lanes, (source + layout.reactions) * lanes);
  }
}
