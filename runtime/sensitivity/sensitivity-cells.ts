import { createCells, hostCells, type Cells, type CellStep } from "../cells.js";
import { ConditionFeed } from "../conditions.js";
import type { Model } from "../model.js";
import { resolveOptions, type SolverOptions } from "../options.js";
import { noWork, type Failure, type Result, type Work } from "../result.js";
import { Replay } from "./replay.js";
import { Tape, type TapedStep } from "./tape.js";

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

/** Only the steps of this many cells are in memory at a time. */
const CELLS_ON_TAPE = 32;

/** The model must have been compiled with the option `sensitivities`. */
export function createSensitivityCells<M extends Model>(
  model: M,
  options: SolverOptions<M> = {},
): SensitivityCells<M> {
  const cells = createCells(model, options);
  const { tableau, clip } = resolveOptions(model, options);
  if (clip) throw new RangeError("Clipping has no derivative");
  const replay = new Replay(model, tableau);
  const tape = new Tape(model.kernel, model.species.length);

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
      for (const { cell } of result.failures) tape.cells.delete(cell);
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

/** Takes a host's derivatives through taped steps. A lane that is done takes the next cell. */
class CellSweep {
  readonly count: number;
  private readonly feed: ConditionFeed;
  private readonly isCellMajor: boolean;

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
      if (!values.every(Number.isFinite))
        throw new RangeError(`A derivative's ${name} must be finite`);
    };
    for (const { concentrations, rates } of derivatives) {
      check("concentrations", concentrations, model.species.length);
      if (rates) check("rates", rates, model.reactions.length);
    }
  }

  run({ cells, states }: Tape): void {
    const { replay, feed } = this;
    const waiting = [...cells.values()];
    /** By lane: the steps that are left of its cell, the next one last. */
    const left = Array.from({ length: replay.kernel.lanes }, (): TapedStep[] => []);
    for (;;) {
      const steps = left.map((_, lane) => {
        if (left[lane].length === 0 && waiting.length > 0) {
          left[lane] = this.mode === "adjoint" ? waiting.pop()! : waiting.pop()!.reverse();
          feed.feed(lane, left[lane][0].cell, left[lane][0].time);
        }
        const step = left[lane].pop();
        if (step) replay.load(lane, states, step.start, this.model.species.length);
        return step;
      });
      if (steps.every((step) => !step)) return;
      replay.repeat(feed, steps);
      for (const derivative of this.derivatives) this.sweep(derivative, steps);
    }
  }

  private sweep(
    { concentrations, rates }: CellDerivative,
    steps: readonly (TapedStep | undefined)[],
  ): void {
    const { linearised, kernel } = this.replay;
    const { memory, lanes, layout } = kernel;
    const { byRate } = layout.derivatives;
    const species = this.model.species.length;
    this.copy("in", concentrations, species, linearised.before, steps);
    if (rates) this.copy("in", rates, layout.reactions, byRate, steps);
    else memory.fill(0, byRate * lanes, (byRate + layout.reactions) * lanes);
    if (this.mode === "tangent") linearised.sweepTangent();
    else linearised.sweepAdjoint();
    this.copy("out", concentrations, species, linearised.after, steps);
    if (rates && this.mode === "adjoint") this.copy("out", rates, layout.reactions, byRate, steps);
  }

  /** Between a host's array of `size` values a cell, and the kernel's from `slot`. */
  private copy(
    direction: "in" | "out",
    values: Float64Array,
    size: number,
    slot: number,
    steps: readonly (TapedStep | undefined)[],
  ): void {
    const { memory, lanes } = this.replay.kernel;
    const stride = this.isCellMajor ? 1 : this.count;
    for (let lane = 0; lane < lanes; lane++) {
      const step = steps[lane];
      if (!step) continue;
      const first = this.isCellMajor ? step.cell * size : step.cell;
      const own = slot * lanes + lane;
      if (direction === "in")
        for (let at = 0; at < size; at++) memory[own + at * lanes] = values[first + at * stride];
      else for (let at = 0; at < size; at++) values[first + at * stride] = memory[own + at * lanes];
    }
  }
}
