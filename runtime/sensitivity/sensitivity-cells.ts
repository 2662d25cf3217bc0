import type { TakenStep } from "../batch.js";
import { createCells, hostCells, type Cells, type CellStep } from "../cells.js";
import { ConditionFeed } from "../conditions.js";
import type { Model } from "../model.js";
import { resolveOptions, type SolverOptions } from "../options.js";
import { noWork, type Failure, type Result, type Work } from "../result.js";
import { Replay } from "./replay.js";
import { Tape } from "./tape.js";

/** A tangent or an adjoint for every cell. Both arrays have the step's `layout`. */
export interface CellDerivative {
  /** For each species: δc of a tangent, or ∂J/∂c of an adjoint. Changed in place. */
  readonly concentrations: Float64Array;
  /** For each of the model's `reactions`: δ ln k of a tangent. An adjoint adds ∂J/∂ ln k to it. */
  readonly rates?: Float64Array;
}

/**
 * Both methods advance the concentrations as `advance` does, and differentiate the very steps that
 * it takes. A cell that fails keeps its derivatives as they were.
 */
export interface SensitivityCells<M extends Model = Model> extends Cells<M> {
  /** Takes each tangent from the start of the step to its end. */
  advanceTangents(step: CellStep<M>, tangents: readonly CellDerivative[]): Result;
  /** Takes each adjoint from the end of the step back to its start. */
  advanceAdjoints(step: CellStep<M>, adjoints: readonly CellDerivative[]): Result;
}

/** Only the steps of this many cells are in memory at a time. More would leave the processor's cache. */
const CELLS_ON_TAPE = 8;

/** The model must have been compiled with the option `sensitivities`. */
export function createSensitivityCells<M extends Model>(
  model: M,
  options: SolverOptions<M> = {},
): SensitivityCells<M> {
  const cells = createCells(model, options);
  const { tableau, clip } = resolveOptions(model, options);
  if (clip) throw new RangeError("Clipping has no derivative");
  const replay = new Replay(model, tableau);
  const tape = new Tape(replay);

  const advance = (
    step: CellStep<M>,
    derivatives: readonly CellDerivative[],
    mode: SweepMode,
  ): Result => {
    const sweep = new CellSweep(model, replay, step, derivatives, mode);
    const work = noWork();
    const failures: Failure[] = [];
    for (let first = 0; first < sweep.count; first += CELLS_ON_TAPE) {
      tape.clear();
      const range = [first, Math.min(sweep.count, first + CELLS_ON_TAPE)] as const;
      const result = cells.advance({ ...step, range, observer: tape });
      for (const key of Object.keys(work) as (keyof Work)[]) work[key] += result.work[key];
      failures.push(...result.failures);
      if (result.failures.length > 0) tape.forget(new Set(result.failures.map(({ cell }) => cell)));
      sweep.run(tape);
    }
    return { status: failures.length > 0 ? "failed" : "ok", work, failures, clipped: {} };
  };
  return {
    ...cells,
    advanceTangents: (step, tangents) => advance(step, tangents, "tangent"),
    advanceAdjoints: (step, adjoints) => advance(step, adjoints, "adjoint"),
  };
}

type SweepMode = "tangent" | "adjoint";

/** Takes a host's derivatives through taped steps. */
class CellSweep {
  readonly count: number;
  private readonly feed: ConditionFeed;
  private readonly isCellMajor: boolean;
  /** Where the kernel leaves a derivative after a sweep, and a copy for each of the host's. */
  private readonly swept: Required<CellDerivative>;
  private readonly held: Required<CellDerivative>[];

  constructor(
    private readonly model: Model,
    private readonly replay: Replay,
    step: CellStep,
    private readonly derivatives: readonly CellDerivative[],
    private readonly mode: SweepMode,
  ) {
    const { count } = hostCells(step, model.species.length);
    this.count = count;
    this.feed = new ConditionFeed(model, step, count);
    this.isCellMajor = step.layout !== "species-major";
    const check = (name: string, values: Float64Array, perCell: number): void => {
      if (values.length !== count * perCell)
        throw new RangeError(
          `A derivative's ${name} have ${values.length} values for ${count} cells of ${perCell}`,
        );
      for (let at = 0; at < values.length; at++)
        if (!Number.isFinite(values[at]))
          throw new RangeError(`A derivative's ${name} must be finite`);
    };
    for (const { concentrations, rates } of derivatives) {
      check("concentrations", concentrations, model.species.length);
      if (rates) check("rates", rates, model.reactions.length);
    }
    const { memory, lanes, layout } = replay.kernel;
    const view = (slot: number, size: number): Float64Array =>
      memory.subarray(slot * lanes, (slot + size) * lanes);
    this.swept = {
      concentrations: view(replay.linearised.after, model.species.length),
      rates: view(layout.derivatives.byRate, layout.reactions),
    };
    this.held = derivatives.map(() => ({
      concentrations: new Float64Array(this.swept.concentrations.length),
      rates: new Float64Array(this.swept.rates.length),
    }));
  }

  run(tape: Tape): void {
    const { lanes } = this.replay.kernel;
    /** By lane: the cell whose derivatives are held. */
    const cells = new Int32Array(lanes).fill(-1);
    const hold = (lane: number, cell: number): void => {
      if (cells[lane] === cell) return;
      if (cells[lane] >= 0) this.exchange("out", lane, cells[lane]);
      if (cell >= 0) this.exchange("in", lane, cell);
      cells[lane] = cell;
    };
    for (const attempt of this.mode === "adjoint" ? tape.attempts.reverse() : tape.attempts) {
      const { steps } = attempt;
      if (!steps.some(Boolean)) continue;
      steps.forEach((step, lane) => step && hold(lane, step.cell));
      tape.restore(attempt, this.feed);
      for (const held of this.held) this.sweep(held, steps);
    }
    for (let lane = 0; lane < lanes; lane++) hold(lane, -1);
  }

  private sweep(
    { concentrations, rates }: Required<CellDerivative>,
    steps: readonly (TakenStep | undefined)[],
  ): void {
    const { linearised, kernel } = this.replay;
    kernel.memory.set(concentrations, linearised.before * kernel.lanes);
    this.swept.rates.set(rates);
    if (this.mode === "tangent") linearised.sweepTangent();
    else linearised.sweepAdjoint();
    copyLanes(concentrations, this.swept.concentrations, steps);
    if (this.mode === "adjoint") copyLanes(rates, this.swept.rates, steps);
  }

  /** Between a cell of the host's derivatives and a lane of those that are held. */
  private exchange(direction: "in" | "out", lane: number, cell: number): void {
    const { lanes } = this.replay.kernel;
    const stride = this.isCellMajor ? 1 : this.count;
    const copy = (values: Float64Array, held: Float64Array): void => {
      const size = held.length / lanes;
      const first = this.isCellMajor ? cell * size : cell;
      if (direction === "in")
        for (let at = 0; at < size; at++) held[lane + at * lanes] = values[first + at * stride];
      else for (let at = 0; at < size; at++) values[first + at * stride] = held[lane + at * lanes];
    };
    this.derivatives.forEach(({ concentrations, rates }, index) => {
      copy(concentrations, this.held[index].concentrations);
      if (rates && (direction === "in" || this.mode === "adjoint"))
        copy(rates, this.held[index].rates);
    });
  }
}

/** Copies the lanes that took a step. */
function copyLanes(
  target: Float64Array,
  source: Float64Array,
  steps: readonly (TakenStep | undefined)[],
): void {
  if (!steps.includes(undefined)) return target.set(source);
  steps.forEach((step, lane) => {
    if (step) for (let at = lane; at < target.length; at += steps.length) target[at] = source[at];
  });
}
