// Advances the chemistry of a block of columns.
import { createCells, type Cells } from "../../../runtime/cells.js";
import { fieldValue, type Conditions, type Field } from "../../../runtime/conditions.js";
import type { Model } from "../../../runtime/model.js";
import { MIN_RTOL } from "../../../runtime/options.js";
import { noWork, type Failure, type Result, type Work } from "../../../runtime/result.js";
import type { Atmosphere } from "../meteorology/atmosphere.js";
import type { ChemistrySettings, Period, GridPlan } from "../plan.js";
import { blockColumns, columnRange, budgetRow, type GridMemory } from "../threads/memory.js";
import { conditionsOfCell, type CellConditions } from "./conditions.js";
import { createHybrid, type HybridModels } from "./hybrid-solver.js";

/** A cell that needs more steps than this in one period is tried again, with more. */
const MAX_STEPS = 5000;
const MAX_RETRY_STEPS = 200_000;
const RETRY_TOLERANCE_DIVISOR = 100;

/** A cell at the start of the period in which the solver failed. In molecule, cm³, second, kelvin. */
export interface FailedCell {
  readonly cell: number;
  readonly start: number;
  readonly duration: number;
  readonly failure: Failure;
  readonly temperature: number;
  readonly air: number;
  readonly concentrations: Readonly<Record<string, number>>;
  /** Each at the start, the middle and the end. */
  readonly constants: Readonly<Record<string, number[]>>;
  readonly photolysis: Readonly<Record<string, number[]>>;
  readonly inputs: Readonly<Record<string, number[]>>;
}

export interface ChemistryWork {
  readonly work: Work;
  retried: number;
  /** What clipping added to each species, in molecules cm⁻³, summed over cells. */
  readonly clipped: Record<string, number>;
  failedCell?: FailedCell;
}

export function noChemistryWork(): ChemistryWork {
  return { work: noWork(), retried: 0, clipped: {} };
}

export function addResult(
  total: ChemistryWork,
  { work, clipped }: Pick<Result, "work" | "clipped">,
): void {
  for (const key of Object.keys(work) as (keyof Work)[]) total.work[key] += work[key];
  for (const [name, amount] of Object.entries(clipped))
    total.clipped[name] = (Object.hasOwn(total.clipped, name) ? total.clipped[name] : 0) + amount;
}

export function retrySettings({
  rtol,
  atol,
  clip,
}: ChemistrySettings): ChemistrySettings & { method: "rodas4" } {
  const tighter = Math.max(MIN_RTOL, rtol / RETRY_TOLERANCE_DIVISOR);
  return { method: "rodas4", rtol: tighter, atol: atol / RETRY_TOLERANCE_DIVISOR, clip };
}

export class ChemistryOperator {
  private readonly solver: Pick<Cells, "advance">;
  private readonly retrySolver: Cells;
  /** For each species of the state, its place among the model's. */
  private readonly places: Int32Array;
  /** For the concentrations of one block. */
  private readonly buffer: Float64Array;

  constructor(
    private readonly plan: GridPlan,
    private readonly memory: GridMemory,
    private readonly cellConditions: CellConditions,
    model: Model,
    hybrid?: HybridModels,
  ) {
    const settings = plan.chemistry!;
    const { method } = settings;
    const options = {
      ...settings,
      method: method === "ieh" ? "rodas3" : method,
      maxSteps: MAX_STEPS,
    };
    this.solver = hybrid ? createHybrid(model, hybrid, options) : createCells(model, options);
    this.retrySolver = createCells(model, {
      ...retrySettings(settings),
      maxSteps: MAX_RETRY_STEPS,
    });
    this.places = Int32Array.from(plan.species, (name) => this.retrySolver.indexOf(name));
    this.buffer = new Float64Array(blockColumns(plan.mesh) * plan.mesh.nz * this.places.length);
  }

  /** `atmosphere` is at the middle of the period. */
  advance(atmosphere: Atmosphere, period: Period, block: number, progress: ChemistryWork): void {
    const { plan, memory, places } = this;
    const { state } = memory;
    const [first, end] = columnRange(plan.mesh, block);
    const conditions = this.cellConditions.during(atmosphere, period, first, end);
    const { air } = conditions;
    const firstCell = first * plan.mesh.nz;
    const size = places.length;
    const concentrations = this.buffer.subarray(0, air.length * size);
    for (let cell = 0; cell < air.length; cell++) {
      for (let at = 0, from = (firstCell + cell) * size; at < size; at++)
        concentrations[cell * size + places[at]] = state[from + at] * air[cell];
    }

    const times = { start: period.start.time, duration: period.end.time - period.start.time };
    const stepSizes = memory.stepSizes.subarray(firstCell, firstCell + air.length);
    const result = this.solver.advance({ ...conditions, ...times, concentrations, stepSizes });
    addResult(progress, result);
    for (const { cell } of result.failures) {
      const own = concentrations.subarray(cell * size, (cell + 1) * size);
      const step = { ...conditionsOfCell(conditions, cell), ...times, concentrations: own };
      const again = this.retrySolver.advance(step);
      addResult(progress, again);
      progress.retried++;
      stepSizes[cell] = 0;
      if (again.status === "ok") continue;
      progress.failedCell = this.describe(firstCell + cell, step, again);
      return;
    }

    const produced = budgetRow(memory, plan.transportedCount, block, "chemistry");
    for (let cell = 0; cell < air.length; cell++) {
      const moles = memory.air[firstCell + cell];
      for (let at = 0, to = (firstCell + cell) * size; at < size; at++, to++) {
        const concentration = concentrations[cell * size + places[at]];
        // Skipped if unchanged, since multiplying and dividing by the air would round an inert species.
        if (concentration === state[to] * air[cell]) continue;
        const ratio = concentration / air[cell];
        if (at < produced.length) produced[at] += moles * (ratio - state[to]);
        state[to] = ratio;
      }
    }
  }

  private describe(
    cell: number,
    step: Conditions & { start: number; duration: number; concentrations: Float64Array },
    { failures }: Result,
  ): FailedCell {
    const { start, duration } = step;
    const sampleInTime = (fields: Conditions["inputs"] = {}): Record<string, number[]> =>
      Object.fromEntries(
        Object.entries(fields).map(([name, field]) => [
          name,
          [0, 0.5, 1].map((share) => fieldValue(field as Field, start + share * duration, 0)),
        ]),
      );
    return {
      cell,
      start,
      duration,
      failure: failures[0],
      temperature: fieldValue(step.temperature, start, 0),
      air: fieldValue(step.air!, start, 0),
      concentrations: Object.fromEntries(
        this.retrySolver.species.map((name, at) => [name, step.concentrations[at]]),
      ),
      constants: sampleInTime(step.constants),
      photolysis: sampleInTime(step.photolysis),
      inputs: sampleInTime(step.inputs),
    };
  }
}
