// The work of one thread. A job has many tasks, and each thread takes the next until none is left, so
// the costly cells of the day hold nobody up. No result depends on who took a task.
import type { Target } from "../../../compiler/names.js";
import type { Program } from "../../../compiler/read.js";
import { diskHost } from "../../../io/files.js";
import { startOf } from "../../../io/source.js";
import { convergence } from "../../../physics/advection/continuity.js";
import { loadSun, type Sun } from "../../../physics/light/sun.js";
import type { Model } from "../../../runtime/model.js";
import type { Scenario } from "../../../scenario/read.js";
import { buildRunnable } from "../../aerosol/select.js";
import { CellConditions } from "../chemistry/conditions.js";
import { splitByClass } from "../chemistry/hybrid-mechanisms.js";
import type { HybridModels } from "../chemistry/hybrid-solver.js";
import { ChemistryOperator } from "../chemistry/operator.js";
import { noChemistryWork } from "../chemistry/work.js";
import { asDataError } from "../inputs/data-files.js";
import { GridFields } from "../inputs/fields.js";
import { FileFieldReader, type FileField } from "../inputs/file-field.js";
import { Atmosphere } from "../meteorology/atmosphere.js";
import { addToIntegrals, type TimeIntegrals } from "../output/averages.js";
import { Readings } from "../output/readings.js";
import { fillRecord, fillSites, type OutputRecord, type Sites } from "../output/record.js";
import type { Instant, Period, GridPlan } from "../plan.js";
import { Advection } from "../transport/advection.js";
import { HorizontalDiffusion } from "../transport/horizontal-diffusion.js";
import { Mixing } from "../transport/mixing.js";
import { SplittingError } from "../transport/splitting-error.js";
import type { Job, JobReport } from "./job.js";
import {
  blockColumns,
  blockCount,
  budgetRow,
  columnRange,
  recordSize,
  sumMolesPresent,
  type GridMemory,
} from "./memory.js";

/** What a thread is started with: plain data and shared memory. */
export interface WorkerSetup {
  readonly program: Program;
  readonly scenario: Pick<Scenario, "file" | "mechanism" | "data">;
  readonly backend: Target;
  readonly plan: GridPlan;
  readonly memory: GridMemory;
  readonly maps?: OutputRecord;
  readonly sites: Sites;
  readonly integrals?: TimeIntegrals;
  /** The next task of the present job. */
  readonly nextTask: Int32Array;
}

/** Stored as the next task, it ends a job in all threads. */
const STOP = 2 ** 30;

export class GridWorker {
  private readonly plan: GridPlan;
  private readonly memory: GridMemory;
  private readonly reader = new FileFieldReader();
  private readonly mixing: Mixing;
  private readonly splittingError: SplittingError;
  private readonly diffusion?: HorizontalDiffusion;
  private readonly readings: Readings;
  private readonly chemistry?: ChemistryOperator;

  private constructor(
    private readonly setup: WorkerSetup,
    private readonly advection: Advection,
    model: Model,
    hybrid?: HybridModels,
    sun?: Sun,
  ) {
    const { plan, memory } = setup;
    const conditions = new CellConditions(plan, sun);
    this.plan = plan;
    this.memory = memory;
    this.readings = new Readings(plan, memory, conditions, model);
    this.mixing = new Mixing(plan, memory, (atmosphere, column) =>
      this.readings.gasShareIn(atmosphere, column),
    );
    this.splittingError = new SplittingError(plan, memory, advection, this.mixing);
    if (plan.horizontalDiffusivity)
      this.diffusion = new HorizontalDiffusion(plan, memory, plan.horizontalDiffusivity);
    this.chemistry =
      plan.chemistry && new ChemistryOperator(plan, memory, conditions, this.mixing, model, hybrid);
  }

  static async create(setup: WorkerSetup): Promise<GridWorker> {
    const { program, backend, plan } = setup;
    const nowhere = startOf({ path: setup.scenario.file, text: "" });
    const scenario = { ...setup.scenario, host: diskHost, locate: () => nowhere };
    const build = (mechanism: Program["mechanism"]): Promise<Model> =>
      buildRunnable({ ...program, mechanism }, scenario, backend);
    const parts = plan.chemistry?.method === "ieh" ? splitByClass(program.mechanism) : undefined;
    const hybrid = parts && {
      steady: parts.steady,
      fast: await build(parts.fast),
      explicit: await build(parts.explicit),
    };
    const { epoch } = plan.forcing;
    return new GridWorker(
      setup,
      await Advection.create(plan, setup.memory),
      await build(program.mechanism),
      hybrid,
      epoch === undefined ? undefined : await loadSun(epoch),
    );
  }

  async run(job: Job): Promise<JobReport> {
    const began = performance.now();
    const report: JobReport = { ...noChemistryWork(), seconds: 0, maxSweepDuration: Infinity };
    const { nextTask } = this.setup;
    const count = this.countTasks(job);
    const work = job.kind === "load" ? undefined : this.prepareJob(job, report);
    // Tasks are taken in order, so all before a failing one are done, and the first failure is found.
    for (let task; (task = Atomics.add(nextTask, 0, 1)) < count;) {
      if (job.kind === "load") await this.load(job.records[task], task, report);
      else work!(task);
      if (report.failedCell ?? report.fault) Atomics.store(nextTask, 0, STOP);
    }
    report.seconds = (performance.now() - began) / 1000;
    return report;
  }

  private countTasks(job: Job): number {
    const { mesh } = this.plan;
    if (job.kind === "load") return job.records.length;
    if (job.kind === "fluxes") return mesh.ny + 1;
    if ("axis" in job) return job.axis ? mesh.nx : mesh.ny;
    return "columns" in job ? Math.ceil(job.columns.length / blockColumns(mesh)) : blockCount(mesh);
  }

  /** The lowest layer, in ppb. */
  surface(name: string, instant: Instant): Float64Array {
    const atmosphere = this.atmosphereAt(instant);
    const values = new Float64Array(this.plan.mesh.nx * this.plan.mesh.ny);
    for (let column = 0; column < values.length; column++)
      this.readings.column(
        atmosphere,
        column,
        1,
        [{ name, unit: "ppb" }],
        (_, __, value) => (values[column] = value),
      );
    return values;
  }

  private atmosphereAt(instant: Instant): Atmosphere {
    return new Atmosphere(new GridFields(this.plan, this.memory, instant));
  }

  private async load(
    [buffer, record]: readonly number[],
    task: number,
    report: JobReport,
  ): Promise<void> {
    const field = this.plan.buffers[buffer] as FileField;
    try {
      this.memory.buffers[buffer].set(
        await this.reader.read(field, record),
        (record % 2) * recordSize(field),
      );
    } catch (error) {
      const fault = asDataError(error);
      if (!fault) throw error;
      report.fault = { task, message: fault.message, hint: fault.hint };
    }
  }

  private prepareJob(
    job: Exclude<Job, { kind: "load" }>,
    report: JobReport,
  ): (task: number) => void {
    const { plan, memory, advection, readings, splittingError } = this;
    const atmosphere = this.atmosphereAt("instant" in job ? job.instant : job.period.middle);
    const eachColumn = (block: number, work: (column: number, block: number) => void): void => {
      const [first, end] = columnRange(plan.mesh, block);
      for (let column = first; column < end; column++) work(column, block);
    };
    const blockOf = (columns: readonly number[], block: number): number[] =>
      columns.slice(block * blockColumns(plan.mesh), (block + 1) * blockColumns(plan.mesh));
    switch (job.kind) {
      case "weather":
        return (block) =>
          eachColumn(block, (column) =>
            memory.weatherAir.set(atmosphere.load(column).air, column * plan.mesh.nz),
          );
      case "fluxes":
        return (y) => advection.setFluxes(atmosphere, y);
      case "limit":
        return (block) =>
          (report.maxSweepDuration = Math.min(
            report.maxSweepDuration,
            advection.maxSweepDuration(atmosphere, block),
          ));
      case "peaks": {
        const peaks = (report.peaks = new Float64Array(plan.transportedCount));
        return (block) => eachColumn(block, (column) => splittingError.raisePeaks(column, peaks));
      }
      case "coupling":
        return (block) =>
          eachColumn(block, (column) => {
            memory.couplingFrequencies[column] = splittingError.couplingFrequency(
              atmosphere,
              column,
              job.peaks,
              job.longestStep,
            );
          });
      case "sweep":
      case "diffusion": {
        const operator = job.kind === "sweep" ? advection : this.diffusion!;
        return (line) => {
          if (job.durations[line] > 0)
            operator.sweep(atmosphere, job.axis, line, job.durations[line]);
        };
      }
      case "vertical": {
        const work = this.verticalStep(job.period, job.sweepsAhead);
        return (block) => blockOf(job.columns, block).forEach((column) => work(column, block));
      }
      case "mixing":
        return (block) => {
          const budget = {
            emitted: budgetRow(memory, plan.transportedCount, block, "emission"),
            deposited: budgetRow(memory, plan.transportedCount, block, "deposition"),
          };
          for (const column of blockOf(job.columns, block)) {
            this.mixing.load(atmosphere, column, job.period.end.time - job.period.start.time);
            this.mixing.advance(atmosphere, budget);
          }
        };
      case "chemistry":
        return (block) =>
          this.chemistry!.advance(
            atmosphere,
            job.period,
            blockOf(job.columns, block),
            block,
            report,
          );
      case "average":
        return (block) =>
          eachColumn(block, (column) =>
            addToIntegrals(this.setup.integrals!, readings, atmosphere, column, job.weight),
          );
      case "output": {
        const { maps, sites } = this.setup;
        return (block) => {
          sumMolesPresent(plan, memory, block);
          eachColumn(block, (column) => {
            if (maps) fillRecord(plan, maps, readings, atmosphere, column);
            fillSites(sites, readings, atmosphere, column);
          });
        };
      }
    }
  }

  private verticalStep(
    { middle, end }: Period,
    sweepsAhead: number,
  ): (column: number, slot: number) => void {
    const { advection } = this;
    const later = this.atmosphereAt(end);
    return (column, slot) => {
      const { air } = later.load(column);
      if (!this.plan.transport.advection) return advection.resize(column, air, slot);
      // Leaves room for the air that the sweeps along y and x will bring.
      for (let z = 0; sweepsAhead > 0 && z < air.length; z++)
        air[z] -= convergence(advection.sideFluxes(column, z)) * sweepsAhead;
      advection.advectVertically(column, air, middle.scalars, slot);
    };
  }
}
