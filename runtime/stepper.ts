import type { Tableau } from "./methods.js";
import { CONTROL, MAX_STAGES, type Kernel } from "./model.js";

/** A term of a linear combination: `weight` × h to the `power`. */
interface WeightedVector {
  readonly vector: number;
  readonly weight: number;
  readonly power: -1 | 0 | 1;
}

/** target = source + up to three vectors, whose weights stand in `control` from `weights`. */
interface LinearCombination {
  readonly target: number;
  readonly source: number;
  readonly weights: number;
  readonly vectors: readonly number[];
}

interface Stage {
  readonly alpha: number;
  /** Computes the state at which to evaluate; absent if the last tendencies serve again. */
  readonly state?: readonly LinearCombination[];
  readonly rightSide: readonly LinearCombination[];
  readonly vector: number;
}

/** Brings the rate coefficients of every lane to its time plus `delays[lane]` × `fraction`. */
export type StageTimeUpdate = (delays: Float64Array, fraction: number) => void;

/** Attempts one Rosenbrock step in every lane of a kernel, each with its own step size. */
export class Stepper {
  /** Tendency evaluations and solves in one attempt. */
  readonly evaluations: number;
  readonly solves: number;
  /** The vector of constant sources: that of the last possible stage, which a method keeps in `solution`. */
  readonly sources: number;
  /** Of every term, in the order of their slots in `control`. */
  private readonly weights: number[] = [];
  private readonly powers: number[] = [];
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
      return this.plan(state, extendsLast ? state : current, rest);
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
        rightSide: this.plan(solution, tendency, [...ofStages(c[i], -1), timeTerm, sourceTerm]),
        vector: vectorOf(i),
      };
    });
    this.finish = [
      ...moveTo(m),
      ...(errorIsLastStage ? [] : this.plan(solution, zeros, ofStages(e, 0))),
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
  ): void {
    const { kernel } = this;
    this.setWeights(steps);
    if (this.varies) this.computeTimeDerivative(timeIncrements, updateStageTime);
    else kernel.reactionRates();
    kernel.tendencies();
    kernel.jacobian();
    kernel.factorise();
    for (const { alpha, state, rightSide, vector } of this.stages) {
      if (state) {
        this.run(state);
        if (this.varies) updateStageTime(steps, alpha);
        kernel.reactionRates();
        kernel.tendencies();
      }
      this.run(rightSide);
      kernel.solve();
      if (vector !== kernel.layout.solution) kernel.copy(vector, kernel.layout.solution);
    }
    this.run(this.finish);
    kernel.measureError();
  }

  /**
   * Computes ∂f/∂t, and `rate` for the start of the step. The difference is taken reaction by
   * reaction, not species by species, so that its rounding cannot break a conservation law.
   */
  private computeTimeDerivative(
    timeIncrements: Float64Array,
    updateStageTime: StageTimeUpdate,
  ): void {
    const { kernel } = this;
    const { memory, lanes } = kernel;
    const { rate, savedRate, drift: timeDerivative, tendency, reactions } = kernel.layout;
    updateStageTime(timeIncrements, 1);
    kernel.reactionRates();
    this.copyRates(savedRate, rate);
    updateStageTime(timeIncrements, 0);
    kernel.reactionRates();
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

  private setWeights(steps: Float64Array): void {
    const { memory, lanes, layout } = this.kernel;
    const { weights, powers } = this;
    for (let lane = 0; lane < lanes; lane++) {
      const h = steps[lane];
      const inverse = 1 / h;
      memory[(layout.control + CONTROL.shift) * lanes + lane] = inverse / this.tableau.gamma[0];
      let at = (layout.control + CONTROL.firstWeight) * lanes + lane;
      for (let term = 0; term < weights.length; term++, at += lanes)
        memory[at] = weights[term] * (powers[term] === 0 ? 1 : powers[term] > 0 ? h : inverse);
    }
  }

  private plan(
    target: number,
    source: number,
    all: readonly WeightedVector[],
  ): LinearCombination[] {
    const terms = all.filter(({ weight }) => weight !== 0);
    const passes: LinearCombination[] = [];
    for (let from = source; terms.length > 0 || from !== target; from = target) {
      const taken = terms.splice(0, 3);
      const weights = CONTROL.firstWeight + this.weights.length;
      this.weights.push(...taken.map(({ weight }) => weight));
      this.powers.push(...taken.map(({ power }) => power));
      passes.push({ target, source: from, weights, vectors: taken.map(({ vector }) => vector) });
    }
    return passes;
  }

  private run(passes: readonly LinearCombination[]): void {
    const { kernel } = this;
    for (const { target, source, weights, vectors: v } of passes) {
      if (v.length === 0) kernel.copy(target, source);
      else if (v.length === 1) kernel.combine1(target, source, weights, v[0]);
      else if (v.length === 2) kernel.combine2(target, source, weights, v[0], v[1]);
      else kernel.combine3(target, source, weights, v[0], v[1], v[2]);
    }
  }

  private copyRates(target: number, source: number): void {
    const { memory, lanes, layout } = this.kernel;
    memory.copyWithin(target * lanes, source * lanes, (source + layout.reactions) * lanes);
  }
}
