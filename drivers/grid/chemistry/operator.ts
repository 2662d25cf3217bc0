// Advances the chemistry of a block of columns, coupled to their emissions, mixing and deposition.
import { createCells, type Cells, type CellStep } from "../../../runtime/cells.js";
import type { Conditions } from "../../../runtime/conditions.js";
import type { Model } from "../../../runtime/model.js";
import { MIN_RTOL } from "../../../runtime/options.js";
import { noWork } from "../../../runtime/result.js";
import { GridFields, instantWithin } from "../inputs/fields.js";
import { Atmosphere } from "../meteorology/atmosphere.js";
import type { ChemistrySettings, Period, GridPlan } from "../plan.js";
import { blockColumns, type GridMemory } from "../threads/memory.js";
import type { Mixing } from "../transport/mixing.js";
import { ColumnBalance } from "./column-balance.js";
import { conditionsOfCell, conditionsOfCells, type CellConditions } from "./conditions.js";
import { describeFailedCell } from "./failed-cell.js";
import { createHybrid, type HybridModels } from "./hybrid-solver.js";
import { addResult, type ChemistryWork } from "./work.js";

/** In seconds. A column halves a step whose coupling is not accurate, unless it is shorter than this. */
const MIN_HALVED_STEP = 60;
/** A cell that needs more steps than this in one period is tried again, with more. */
const MAX_STEPS = 5000;
const MAX_RETRY_STEPS = 200_000;
const RETRY_TOLERANCE_DIVISOR = 100;

export function retrySettings({
  rtol,
  atol,
  clip,
}: ChemistrySettings): ChemistrySettings & { method: "rodas4" } {
  const tighter = Math.max(MIN_RTOL, rtol / RETRY_TOLERANCE_DIVISOR);
  return { method: "rodas4", rtol: tighter, atol: atol / RETRY_TOLERANCE_DIVISOR, clip };
}

/** The work on one block over one period. */
interface BlockTask {
  /** The slot of the budgets. */
  readonly slot: number;
  /** For each column of the block, its place in the grid. */
  readonly places: readonly number[];
  readonly period: Period;
  readonly conditions: Conditions & { air: Float64Array };
  readonly progress: ChemistryWork;
}

/** A part of the period, with the weather of its middle. */
interface PartOfPeriod {
  readonly start: number;
  readonly duration: number;
  readonly atmosphere: Atmosphere;
}

type SourcedStep = CellStep &
  Required<Pick<CellStep, "start" | "sources" | "stepSizes">> & { concentrations: Float64Array };

export class ChemistryOperator {
  private readonly solver: Pick<Cells, "advance">;
  private readonly retrySolver: Cells;
  /** One for each column of a block. */
  private readonly balances: ColumnBalance[];
  /** The solver's arrays, for one block. */
  private readonly concentrations: Float64Array;
  private readonly sources: Float64Array;

  constructor(
    private readonly plan: GridPlan,
    private readonly memory: GridMemory,
    private readonly cellConditions: CellConditions,
    private readonly mixing: Mixing,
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
    const places = Int32Array.from(plan.species, (name) => this.retrySolver.indexOf(name));
    const columns = blockColumns(plan.mesh);
    this.balances = Array.from({ length: columns }, () => new ColumnBalance(plan, memory, places));
    this.concentrations = new Float64Array(columns * plan.mesh.nz * places.length);
    this.sources = this.concentrations.slice();
  }

  /** `atmosphere` is at the middle of the period. */
  advance(
    atmosphere: Atmosphere,
    period: Period,
    places: readonly number[],
    slot: number,
    progress: ChemistryWork,
  ): void {
    const conditions = this.cellConditions.during(atmosphere, period, places);
    const task = { slot, places, period, conditions, progress };
    const start = period.start.time;
    const whole = { start, duration: period.end.time - start, atmosphere };
    const columns = [...places.keys()];
    // The solver sums what it clips over a call, and only the columns that are kept may count.
    for (const group of this.plan.chemistry!.clip ? columns.map((at) => [at]) : [columns])
      this.advanceColumns(task, group, whole);
  }

  /** `columns` are indices in `task.places`. What one does depends on no other. */
  private advanceColumns(task: BlockTask, columns: readonly number[], part: PartOfPeriod): void {
    const { plan, memory } = this;
    // Before its first chemistry a column has no rates to mix, so a long step would be tried in vain.
    const mustHalve = (column: number): boolean =>
      plan.transport.mixing &&
      plan.mesh.nz > 1 &&
      part.duration >= MIN_HALVED_STEP &&
      memory.stepSizes[task.places[column] * plan.mesh.nz] === 0;
    const inaccurate = columns.filter(mustHalve);
    for (const column of columns) this.balances[column].isPlain.fill(0);
    for (
      let left = columns.filter((column) => !mustHalve(column));
      left.length > 0 && !task.progress.failedCell;
    )
      left = this.attempt(task, left, part, inaccurate);
    if (inaccurate.length === 0) return;
    const duration = part.duration / 2;
    for (const start of [part.start, part.start + duration]) {
      const middle = instantWithin(task.period, start + duration / 2);
      const atmosphere = new Atmosphere(new GridFields(plan, memory, middle));
      this.advanceColumns(task, inaccurate, { start, duration, atmosphere });
    }
  }

  /** Returns the columns to try again with more species split plainly. Adds those to halve to `inaccurate`. */
  private attempt(
    task: BlockTask,
    columns: readonly number[],
    part: PartOfPeriod,
    inaccurate: number[],
  ): number[] {
    const { progress, places } = task;
    const { nz } = this.plan.mesh;
    const size = nz * this.plan.species.length;
    const step = this.prepareStep(task, columns, part);
    const { work, clipped, failures } = this.solver.advance(step);
    addResult(progress, { work, clipped: {} });
    const again: number[] = [];
    for (const [at, column] of columns.entries()) {
      const balance = this.balances[column];
      const firstCell = places[column] * nz;
      const failed = failures.filter(({ cell }) => Math.floor(cell / nz) === at);
      if (failed.length > 0 && balance.isPlain.includes(0)) {
        balance.isPlain.fill(1);
        again.push(column);
        continue;
      }
      for (const { cell } of failed)
        if (!this.retry(step, cell, firstCell + (cell % nz), progress)) return [];
      const density = task.conditions.air.subarray(column * nz, (column + 1) * nz);
      balance.read(step.concentrations.subarray(at * size, (at + 1) * size), density);
      if (part.duration >= MIN_HALVED_STEP && !balance.isAccurate()) inaccurate.push(column);
      else if (!balance.fillNegatives(this.plan.chemistry!.atol / density[0])) again.push(column);
      else {
        balance.commit(task.slot);
        this.memory.stepSizes.set(step.stepSizes.subarray(at * nz, (at + 1) * nz), firstCell);
        if (columns.length === 1) addResult(progress, { work: noWork(), clipped });
      }
    }
    return again;
  }

  /** Mixes each column, and gathers their cells for the solver. */
  private prepareStep(
    { conditions, places }: BlockTask,
    columns: readonly number[],
    { start, duration, atmosphere }: PartOfPeriod,
  ): SourcedStep {
    const { nz } = this.plan.mesh;
    const size = nz * this.plan.species.length;
    const concentrations = this.concentrations.subarray(0, columns.length * size);
    const sources = this.sources.subarray(0, concentrations.length);
    const stepSizes = new Float64Array(columns.length * nz);
    const cells: number[] = [];
    columns.forEach((column, at) => {
      const balance = this.balances[column];
      balance.mix(this.mixing, atmosphere, places[column], duration);
      balance.write(
        concentrations.subarray(at * size),
        sources.subarray(at * size),
        conditions.air.subarray(column * nz),
      );
      for (let z = 0; z < nz; z++) {
        cells.push(column * nz + z);
        stepSizes[at * nz + z] = this.memory.stepSizes[places[column] * nz + z];
      }
    });
    const own =
      cells.length === conditions.air.length ? conditions : conditionsOfCells(conditions, cells);
    return { ...own, start, duration, concentrations, sources, stepSizes };
  }

  /** Advances one cell of `all` with tighter settings, and tells whether it could. */
  private retry(
    all: SourcedStep,
    cell: number,
    cellOfGrid: number,
    progress: ChemistryWork,
  ): boolean {
    const size = this.plan.species.length;
    const step = {
      ...conditionsOfCell(all, cell),
      start: all.start,
      duration: all.duration,
      concentrations: all.concentrations.subarray(cell * size, (cell + 1) * size),
      sources: all.sources.subarray(cell * size, (cell + 1) * size),
      stepSizes: new Float64Array(1),
    };
    const result = this.retrySolver.advance(step);
    addResult(progress, result);
    progress.retried++;
    all.stepSizes[cell] = 0;
    if (result.status === "ok") return true;
    const { species } = this.retrySolver;
    progress.failedCell = describeFailedCell(cellOfGrid, step, species, result.failures[0]);
    return false;
  }
}
