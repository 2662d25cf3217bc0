// The work of one thread. A job has many pieces, and each thread takes the next until none is left, so
// the costly cells of the day hold nobody up. No result depends on who took a piece.
import type { Target } from "../../../compiler/names.js";
import type { Program } from "../../../compiler/read.js";
import { diskHost } from "../../../io/files.js";
import { startOf } from "../../../io/source.js";
import { loadSun, type Sun } from "../../../physics/light/sun.js";
import type { Model } from "../../../runtime/model.js";
import type { Scenario } from "../../../scenario/read.js";
import { buildRunnable } from "../../aerosol/select.js";
import { asDataError } from "../inputs/data-files.js";
import { FeedReader, type Feed } from "../inputs/file-field.js";
import { splitByClass } from "../chemistry/hybrid-mechanisms.js";
import { Advection } from "../transport/advection.js";
import { Atmosphere } from "../meteorology/atmosphere.js";
import { ChemistryOperator, noProgress, type ChemistryWork } from "../chemistry/operator.js";
import { GridFields } from "../inputs/fields.js";
import type { HybridModels } from "../chemistry/hybrid-solver.js";
import { blockCount, columnsOf, sliceSize, takeStock, type GridMemory } from "./memory.js";
import { Mixing } from "../transport/mixing.js";
import type { Instant, Period, GridPlan } from "../plan.js";
import { Readings } from "../output/readings.js";
import { CellConditions } from "../chemistry/conditions.js";
import { fillMaps, fillSites, type Maps, type Sites } from "../output/record.js";

/** All that a thread is given. It can be sent to one. */
export interface Brief {
  readonly program: Program;
  readonly scenario: Pick<Scenario, "file" | "mechanism" | "data">;
  readonly backend: Target;
  readonly plan: GridPlan;
  readonly memory: GridMemory;
  readonly maps?: Maps;
  readonly sites: Sites;
  /** The next piece of the present job. */
  readonly counter: Int32Array;
}

export type Job =
  /** Reads records of the input files. */
  | {
      readonly kind: "load";
      readonly records: readonly (readonly [slice: number, record: number])[];
    }
  /** Sets `weatherAir`; finds the longest sweep; fills in an output time. */
  | { readonly kind: "weather" | "limit" | "output"; readonly instant: Instant }
  | {
      readonly kind: "sweep";
      readonly axis: 0 | 1;
      readonly instant: Instant;
      readonly duration: number;
    }
  | { readonly kind: "columns" | "chemistry"; readonly period: Period };

export interface Report extends ChemistryWork {
  /** How long the thread worked. */
  seconds: number;
  longestSweep: number;
  fault?: { readonly piece: number; readonly message: string; readonly hint?: string };
}

/** Beyond the pieces of any job. */
const STOP = 2 ** 30;

export class Engine {
  private readonly plan: GridPlan;
  private readonly memory: GridMemory;
  private readonly reader = new FeedReader();
  private readonly mixing: Mixing;
  private readonly readings: Readings;
  private readonly chemistry?: ChemistryOperator;

  private constructor(
    private readonly brief: Brief,
    private readonly advection: Advection,
    model: Model,
    hybrid?: HybridModels,
    sun?: Sun,
  ) {
    const { plan, memory } = brief;
    const surroundings = new CellConditions(plan, sun);
    [this.plan, this.memory] = [plan, memory];
    this.mixing = new Mixing(plan, memory);
    this.readings = new Readings(plan, memory, surroundings, model);
    this.chemistry =
      plan.chemistry && new ChemistryOperator(plan, memory, surroundings, model, hybrid);
  }

  static async create(brief: Brief): Promise<Engine> {
    const { program, backend, plan } = brief;
    const nowhere = startOf({ path: brief.scenario.file, text: "" });
    const scenario = { ...brief.scenario, host: diskHost, locate: () => nowhere };
    const build = (mechanism: Program["mechanism"]): Promise<Model> =>
      buildRunnable({ ...program, mechanism }, scenario, backend);
    const parts = plan.chemistry?.method === "ieh" ? splitByClass(program.mechanism) : undefined;
    const hybrid = parts && {
      steady: parts.steady,
      fast: await build(parts.fast),
      explicit: await build(parts.explicit),
    };
    const { epoch } = plan.forcing;
    return new Engine(
      brief,
      await Advection.of(plan, brief.memory),
      await build(program.mechanism),
      hybrid,
      epoch === undefined ? undefined : await loadSun(epoch),
    );
  }

  async run(job: Job): Promise<Report> {
    const began = performance.now();
    const report: Report = { ...noProgress(), seconds: 0, longestSweep: Infinity };
    const { counter } = this.brief;
    const { mesh } = this.plan;
    const count =
      job.kind === "load"
        ? job.records.length
        : job.kind === "sweep"
          ? job.axis
            ? mesh.nx
            : mesh.ny
          : blockCount(mesh);
    const work = job.kind === "load" ? undefined : this.workOf(job, report);
    // Pieces are taken in order, so all before a failing one are done, and the first failure is found.
    for (let piece; (piece = Atomics.add(counter, 0, 1)) < count;) {
      if (job.kind === "load") await this.load(job.records[piece], piece, report);
      else work!(piece);
      if (report.stuck ?? report.fault) Atomics.store(counter, 0, STOP);
    }
    report.seconds = (performance.now() - began) / 1000;
    return report;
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
    [slice, record]: readonly number[],
    piece: number,
    report: Report,
  ): Promise<void> {
    const feed = this.plan.slices[slice] as Feed;
    try {
      this.memory.slices[slice].set(
        await this.reader.read(feed, record),
        (record % 2) * sliceSize(feed),
      );
    } catch (error) {
      const fault = asDataError(error);
      if (!fault) throw error;
      report.fault = { piece, message: fault.message, hint: fault.hint };
    }
  }

  private workOf(job: Exclude<Job, { kind: "load" }>, report: Report): (piece: number) => void {
    const { plan, memory, advection, readings } = this;
    const atmosphere = this.atmosphereAt("period" in job ? job.period.middle : job.instant);
    const eachColumn = (block: number, work: (column: number, block: number) => void): void => {
      const [first, end] = columnsOf(plan.mesh, block);
      for (let column = first; column < end; column++) work(column, block);
    };
    switch (job.kind) {
      case "weather":
        return (block) =>
          eachColumn(block, (column) =>
            memory.weatherAir.set(atmosphere.load(column).air, column * plan.mesh.nz),
          );
      case "limit":
        return (block) =>
          (report.longestSweep = Math.min(
            report.longestSweep,
            advection.longestSweep(atmosphere, block),
          ));
      case "sweep":
        return (index) => advection.sweep(atmosphere, job.axis, index, job.duration);
      case "columns": {
        const work = this.columnStep(atmosphere, job.period);
        return (block) => eachColumn(block, work);
      }
      case "chemistry":
        return (block) => this.chemistry!.advance(atmosphere, job.period, block, report);
      case "output": {
        const { maps, sites } = this.brief;
        return (block) => {
          takeStock(plan, memory, block);
          eachColumn(block, (column) => {
            if (maps) fillMaps(plan, maps, readings, atmosphere, column);
            fillSites(sites, readings, atmosphere, column);
          });
        };
      }
    }
  }

  /** The middle of a transport step: half a vertical sweep, mixing with sources and sinks, and the other half. */
  private columnStep(
    atmosphere: Atmosphere,
    { start, middle, end }: Period,
  ): (column: number, page: number) => void {
    const { advection, mixing, readings } = this;
    const duration = end.time - start.time;
    const later = this.atmosphereAt(end);
    const isWindy = this.plan.transport.advection;
    const bringTo = (column: number, air: Float64Array, page: number): void =>
      isWindy
        ? advection.lift(column, air, middle.scalars, page)
        : advection.resize(column, air, page);
    return (column, page) => {
      bringTo(column, atmosphere.load(column).air, page);
      mixing.advance(atmosphere, column, duration, page, readings.gasShareIn(atmosphere, column));
      // The sweeps along y and x are still to come.
      const { air } = later.load(column);
      for (let z = 0; isWindy && z < air.length; z++)
        air[z] -= (advection.convergence(atmosphere, column, z) * duration) / 2;
      bringTo(column, air, page);
    };
  }
}
