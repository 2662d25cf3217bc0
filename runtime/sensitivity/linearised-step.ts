import { Combiner, type LinearCombination, type WeightedVector } from "../combinations.js";
import type { Tableau } from "../methods.js";
import { MAX_STAGES } from "../model.js";
import type { StageRecorder } from "../stepper.js";
import type { DerivativeKernel } from "./contract.js";

/** Entries of the stoichiometry. Entry e of lane l has `values[e × lanes + l]`. */
export interface YieldTerms {
  readonly reactions: Int32Array;
  readonly species: Int32Array;
  /** A tangent's changes of the yields, or the sums of an adjoint's derivatives by them. */
  readonly values: Float64Array;
}

/**
 * The exact derivative of the step that was last recorded, at fixed step size, and its transpose
 * (Sandu, Daescu and Carmichael 2003, Atmos. Environ. 37, 5083). Both use that step's factorisation.
 */
export class LinearisedStep implements StageRecorder {
  /** The slots of the tangent or the adjoint: before a sweep through the step, and after it. */
  readonly before: number;
  readonly after: number;
  /** All that a sweep reads of the step. Copies of these bring back any step of the same call. */
  readonly inputs: readonly Float64Array[];
  private readonly forward: Combiner;
  private readonly backward: Combiner;
  private readonly tangentStages: Record<"state" | "rightSide", LinearCombination[]>[];
  private readonly tangentEnd: LinearCombination[];
  private readonly tangentError: LinearCombination[];
  private readonly adjointRightSides: LinearCombination[][];
  private readonly adjointEnd: LinearCombination[];
  private readonly steps: Float64Array;
  /** By stage: whether it has no term in ∂f/∂t. */
  private readonly isSteady: boolean[] = [];

  constructor(
    private readonly kernel: DerivativeKernel,
    private readonly tableau: Tableau,
  ) {
    const { tendency, solution, zeros, derivatives } = kernel.layout;
    const { a, c, m, e } = tableau;
    this.before = this.vector(2 * MAX_STAGES);
    this.after = this.vector(2 * MAX_STAGES + 1);
    this.steps = new Float64Array(kernel.lanes);
    const view = (slot: number, size: number): Float64Array =>
      kernel.memory.subarray(slot * kernel.lanes, (slot + size) * kernel.lanes);
    this.inputs = [
      this.steps,
      view(derivatives.kDrift, derivatives.driftSize),
      view(kernel.layout.pivot, kernel.layout.unknowns),
      view(derivatives.matrix, derivatives.matrixSize),
      view(derivatives.records, m.length * derivatives.recordSize),
    ];
    const ofStages = (
      weights: readonly number[],
      power: WeightedVector["power"],
      first = 0,
    ): WeightedVector[] =>
      weights.map((weight, stage) => ({ vector: this.vector(first + stage), weight, power }));

    const forward = (this.forward = new Combiner(kernel));
    this.tangentStages = a.map((row, i) => ({
      state: forward.plan(derivatives.atStage, this.before, ofStages(row, 0)),
      rightSide: forward.plan(solution, tendency, ofStages(c[i], -1)),
    }));
    this.tangentEnd = forward.plan(this.after, this.before, ofStages(m, 0));
    this.tangentError = forward.plan(solution, zeros, ofStages(e, 0));

    // Stage i has the solution vᵢ in vector i, and the adjoint of its state Yᵢ in vector MAX_STAGES + i.
    const backward = (this.backward = new Combiner(kernel));
    const column = (matrix: Tableau["a"], i: number): number[] => matrix.map((row) => row[i] ?? 0);
    this.adjointRightSides = m.map((weight, i) =>
      backward.plan(solution, zeros, [
        { vector: this.before, weight, power: 0 },
        ...ofStages(column(a, i), 0, MAX_STAGES),
        ...ofStages(column(c, i), -1),
      ]),
    );
    const ones = m.map(() => 1);
    this.adjointEnd = backward.plan(this.after, this.before, ofStages(ones, 0, MAX_STAGES));
  }

  recordLater(): void {
    this.kernel.recordLater();
  }

  recordTimeDerivative(timeIncrements: Float64Array): void {
    const { memory, lanes, layout } = this.kernel;
    for (let lane = 0; lane < lanes; lane++)
      memory[layout.derivatives.timeScale * lanes + lane] = 1 / timeIncrements[lane];
    this.kernel.differenceInTime();
  }

  recordStage(stage: number, steps: Float64Array, varies: boolean): void {
    const { memory, lanes, layout } = this.kernel;
    if (stage === 0 && !varies) this.kernel.clearTimeDerivatives();
    const weight = varies ? this.tableau.gamma[stage] : 0;
    this.isSteady[stage] = weight === 0;
    for (let lane = 0; lane < lanes; lane++) {
      this.steps[lane] = steps[lane];
      memory[layout.derivatives.timeScale * lanes + lane] = weight * steps[lane];
    }
    this.kernel.recordStage(this.record(stage));
  }

  /** Takes a tangent from the start of the step to its end. `byRate` holds its δ ln k. */
  sweepTangent(yields?: YieldTerms): void {
    const { kernel, forward } = this;
    const { solution, derivatives } = kernel.layout;
    forward.setWeights(this.steps);
    for (let stage = 0; stage < this.tangentStages.length; stage++) {
      const { state, rightSide } = this.tangentStages[stage];
      const record = this.record(stage);
      forward.run(state);
      kernel.auxiliaryTangents(record);
      if (stage === 0) this.copyUnknowns(derivatives.atStart, derivatives.atStage);
      if (this.isSteady[stage]) kernel.steadyRateTangents(record);
      else kernel.rateTangents(record);
      kernel.tendencies();
      if (yields) this.addYieldTangents(yields);
      forward.run(rightSide);
      kernel.solveTangent(record);
      kernel.copy(this.vector(stage), solution);
    }
    forward.run(this.tangentEnd);
  }

  /** Puts into `solution` the error estimate of the tangent that was just swept. */
  estimateTangentError(): void {
    this.forward.run(this.tangentError);
  }

  /** Takes an adjoint from the end of the step to its start, and adds to `byRate`. */
  sweepAdjoint(yields?: YieldTerms): void {
    const { kernel, backward } = this;
    const { solution, derivatives } = kernel.layout;
    backward.setWeights(this.steps);
    this.clearUnknowns(derivatives.atStart);
    for (let stage = this.adjointRightSides.length - 1; stage >= 0; stage--) {
      const record = this.record(stage);
      backward.run(this.adjointRightSides[stage]);
      kernel.solveAdjoint(record);
      kernel.copy(this.vector(stage), solution);
      kernel.tendencyAdjoints();
      this.clearUnknowns(derivatives.atStage);
      if (this.isSteady[stage]) kernel.steadyRateAdjoints(record);
      else kernel.rateAdjoints(record);
      if (yields) this.addYieldAdjoints(yields);
      if (stage === 0) this.addStartToStage();
      kernel.auxiliaryAdjoints(record);
      kernel.copy(this.vector(MAX_STAGES + stage), derivatives.atStage);
    }
    backward.run(this.adjointEnd);
  }

  /** Records the state of the last `reactionRates` as a stage of no length, for the two methods below. */
  recordInstant(): void {
    this.clearUnknowns(this.kernel.layout.solution);
    this.recordStage(0, this.steps, false);
  }

  /** Puts into `rate` the tangents of the rates, from `before`. */
  differentiateRates(): void {
    const { kernel } = this;
    const { atStart, atStage } = kernel.layout.derivatives;
    kernel.copy(atStage, this.before);
    kernel.auxiliaryTangents(this.record(0));
    this.clearUnknowns(atStart);
    kernel.steadyRateTangents(this.record(0));
  }

  /** Puts into `atStage` the gradient of Σ weight × rate, for the weights in `rate`. It adds to `byRate`. */
  transposeRates(): void {
    const { kernel } = this;
    this.clearUnknowns(kernel.layout.derivatives.atStage);
    kernel.steadyRateAdjoints(this.record(0));
    kernel.auxiliaryAdjoints(this.record(0));
  }

  private addYieldTangents({ reactions, species, values }: YieldTerms): void {
    const { memory, lanes, layout } = this.kernel;
    for (let entry = 0; entry < reactions.length; entry++) {
      const tendency = (layout.tendency + species[entry]) * lanes;
      const rate = (layout.derivatives.stageRate + reactions[entry]) * lanes;
      for (let lane = 0; lane < lanes; lane++)
        memory[tendency + lane] += values[entry * lanes + lane] * memory[rate + lane];
    }
  }

  private addYieldAdjoints({ reactions, species, values }: YieldTerms): void {
    const { memory, lanes, layout } = this.kernel;
    for (let entry = 0; entry < reactions.length; entry++) {
      const solution = (layout.solution + species[entry]) * lanes;
      const rate = (layout.derivatives.stageRate + reactions[entry]) * lanes;
      for (let lane = 0; lane < lanes; lane++)
        values[entry * lanes + lane] += memory[solution + lane] * memory[rate + lane];
    }
  }

  /** The state of the first stage is that at the start. */
  private addStartToStage(): void {
    const { memory, lanes, layout } = this.kernel;
    const { atStart, atStage } = layout.derivatives;
    for (let at = 0; at < layout.unknowns * lanes; at++)
      memory[atStage * lanes + at] += memory[atStart * lanes + at];
  }

  private clearUnknowns(vector: number): void {
    const { memory, lanes, layout } = this.kernel;
    memory.fill(0, vector * lanes, (vector + layout.vectorSize) * lanes);
  }

  private copyUnknowns(target: number, source: number): void {
    const { memory, lanes, layout } = this.kernel;
    memory.copyWithin(target * lanes, source * lanes, (source + layout.vectorSize) * lanes);
  }

  private vector(index: number): number {
    const { derivatives, vectorSize } = this.kernel.layout;
    return derivatives.sweepVectors + index * vectorSize;
  }

  private record(stage: number): number {
    const { records, recordSize } = this.kernel.layout.derivatives;
    return records + stage * recordSize;
  }
}
