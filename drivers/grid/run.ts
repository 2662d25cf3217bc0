import { statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { parse } from "node:path";
import { programOf, type LoadedMechanism } from "../../compiler/library.js";
import type { Target } from "../../compiler/names.js";
import { limitThreads } from "../../io/address-space.js";
import { Diagnostics, type Diagnostic } from "../../io/diagnostic.js";
import { isShipped, VERSION } from "../../io/shipped.js";
import type { Model } from "../../runtime/model.js";
import { resolveOptions } from "../../runtime/options.js";
import type { Unit } from "../../runtime/units.js";
import type { Scenario } from "../../scenario/read.js";
import { Checkpoint, type RunProgress } from "./checkpoint/file.js";
import { identifyRun, type GridProvenance } from "./checkpoint/identity.js";
import type { FailedCell } from "./chemistry/failed-cell.js";
import { writeReplayScenario } from "./chemistry/replay.js";
import { averagesLength, TimeAverages } from "./output/averages.js";
import { GridOutputFile } from "./output/file.js";
import type { Sites } from "./output/record.js";
import { selectOutput, type OutputSelection } from "./output/selection.js";
import { BUDGET_LINES, budgetedSpecies, describeOutputFile } from "./output/structure.js";
import type { ChemistrySettings, Instant } from "./plan.js";
import { prepare, type PreparedGrid } from "./prepare.js";
import {
  GridFileError,
  type GridBudget,
  type GridFailure,
  type GridFrame,
  type GridResult,
  type GridSite,
} from "./result.js";
import { checkMemory } from "./threads/memory-limit.js";
import {
  allocate,
  blockCount,
  sharedDoubles,
  BUDGET_TERMS,
  budgetTotal,
  type GridMemory,
} from "./threads/memory.js";
import { startWorkerPool, type WorkerPool } from "./threads/pool.js";
import type { WorkerSetup } from "./threads/worker.js";
import { TimeLoop } from "./time-loop.js";

/** The solver's settings and `units` each replace what the scenario says. */
export interface GridOptions extends Partial<ChemistrySettings> {
  readonly units?: Unit;
  /** The code that runs; "wasm" by default. */
  readonly backend?: Target;
  /** The most that are used. By default one for each core, if the grid is large enough. */
  readonly threads?: number;
  /** The path of a NetCDF file, which is written as the run goes. */
  readonly output?: string;
  /** The path of a checkpoint. The run goes on from it if it is there, and removes it at the end. */
  readonly checkpoint?: string;
  /** The seconds of the clock between checkpoints; 60 by default. */
  readonly checkpointEvery?: number;
  /** Called once the scenario is checked, before the first step. */
  readonly onStart?: (start: { warnings: readonly Diagnostic[]; resumedAt?: number }) => void;
  /** Called with the share of the run that is done, after each step. */
  readonly onProgress?: (fraction: number) => void;
  /** Called at each output time; in a run that resumes, only at those after its checkpoint. */
  readonly onOutput?: (frame: GridFrame) => void;
}

const CHECKPOINT_EVERY = 60;
/** A thread is started by default only if it has this many blocks of cells to work on. */
const MIN_BLOCKS_PER_THREAD = 4;

/**
 * Runs a scenario with `driver: grid`. Rejects with an `InputError` if it or its files do not fit, and
 * with a `GridFileError` if the output or the checkpoint cannot be used.
 */
export async function runGrid(
  mechanism: LoadedMechanism,
  scenario: Scenario,
  options: GridOptions = {},
): Promise<GridResult> {
  const { threads = 1, checkpointEvery = 0 } = options;
  if (!Number.isInteger(threads) || threads < 1)
    throw new RangeError("threads must be a whole number above 0");
  if (!(checkpointEvery >= 0)) throw new RangeError("checkpointEvery cannot be negative");
  const prepared = await prepare(programOf(mechanism), scenario, options, new Diagnostics());
  const { method, ...tolerances } = prepared.solver;
  // Checks the solver's options here, since in a thread the error would only kill it.
  resolveOptions(prepared.planner.context.model as Model, {
    ...tolerances,
    method: method === "ieh" ? undefined : method,
  });
  return new GridRun(prepared, scenario, options).perform();
}

/** What can be sent to a thread, and hashed: a series without the functions that read its units. */
function plainData({ data }: Scenario): Scenario["data"] {
  return JSON.parse(
    JSON.stringify(data, (key, value: unknown) =>
      key === "kind" && typeof value === "object" && value && "example" in value
        ? undefined
        : value,
    ),
  ) as Scenario["data"];
}

class GridRun {
  private readonly unit: Unit;
  private readonly selection: OutputSelection;
  private readonly threads: number;
  private readonly provenance: GridProvenance;
  private readonly output?: GridOutputFile;
  private readonly memory: GridMemory;
  private readonly sites: Sites;
  private readonly averages?: TimeAverages;
  private saved: RunProgress;

  constructor(
    private readonly prepared: PreparedGrid,
    private readonly scenario: Scenario,
    private readonly options: GridOptions,
  ) {
    const { plan, planner, solver, tables } = prepared;
    const { diagnostics, model, data } = planner.context;
    this.unit = options.units ?? data.output?.units ?? "ppb";
    this.selection = selectOutput(planner, this.unit);
    diagnostics.throwIfErrors();
    const blocks = blockCount(plan.mesh);
    this.threads = Math.min(
      limitThreads(blocks),
      options.threads ??
        Math.min(availableParallelism(), Math.ceil(blocks / MIN_BLOCKS_PER_THREAD)),
    );
    const file = isShipped(scenario.file) ? parse(scenario.file).name : scenario.file;
    this.provenance = {
      mechcVersion: VERSION,
      solver,
      unit: this.unit,
      notes: planner.setup.notes,
      mechanism: { name: model.name, hash: model.hash },
      scenario: {
        file,
        content: scenario.content,
        files: { ...tables, ...planner.files.hashAll() },
      },
    };
    this.checkPaths();
    if (options.output !== undefined) {
      // With no date and no folder, so that the same run gives the same file.
      const name = parse(file).base;
      const provenance = JSON.stringify({
        ...this.provenance,
        scenario: { ...this.provenance.scenario, file: name },
      });
      const contents = describeOutputFile(prepared, this.selection, this.unit, {
        history: `mechc run ${name}`,
        provenance,
      });
      this.output = new GridOutputFile(options.output, contents, this.selection);
    }
    const record = this.output?.layout.recordSize;
    const { sites, atSites, averages } = this.selection;
    const columns = plan.mesh.nx * plan.mesh.ny;
    const averaged = averages ? averagesLength(averages, columns, sites.length) : 0;
    checkMemory(
      { ...plan, species: plan.species.length, record, averaged, threads: this.threads },
      scenario,
      diagnostics,
    );
    this.memory = allocate(plan, this.threads);
    this.sites = {
      columns: sites.map(({ column }) => column),
      shown: atSites,
      values: sharedDoubles(sites.length * atSites.length),
    };
    this.averages = averages && new TimeAverages(averages, columns, this.sites.columns);
    this.saved = {
      position: TimeLoop.start(prepared),
      times: [],
      initial: [],
      rows: [],
      budgeted: budgetedSpecies(prepared).map(({ name }) => name),
    };
  }

  private checkPaths(): void {
    const identity = (path: string): string | undefined => {
      const stats = statSync(path, { throwIfNoEntry: false });
      return stats && `${stats.dev} ${stats.ino}`;
    };
    const { output } = this.options;
    const inputs = [...this.prepared.planner.files.opened.keys()];
    if (
      output !== undefined &&
      inputs.length > 0 &&
      inputs.map(identity).includes(identity(output))
    )
      throw new GridFileError(`${output} is an input of this run, and would be overwritten`);
  }

  private checkpointAt(path: string): Checkpoint {
    const { prepared, scenario, options, provenance, memory, output } = this;
    const { species, transportedCount } = prepared.plan;
    const identity = identifyRun(
      prepared,
      { ...scenario, data: plainData(scenario) },
      options,
      provenance,
    );
    const atSites = this.selection.atSites.map(({ name }) => name);
    const axes = {
      species,
      transportedCount,
      terms: [...BUDGET_TERMS, "present"],
      atSites,
      hasChemicalRates: memory.chemicalRates.length > 0,
      hasCouplingFrequencies: true,
    };
    const averages = this.averages?.memory;
    return new Checkpoint(path, { prepared, identity, provenance, axes, memory, averages, output });
  }

  async perform(): Promise<GridResult> {
    const { prepared, options, memory, output } = this;
    const { diagnostics, span } = prepared.planner.context;
    const checkpoint =
      options.checkpoint === undefined ? undefined : this.checkpointAt(options.checkpoint);
    const restored = checkpoint?.restore(this.saved);
    if (restored) this.saved = restored.progress;
    else await prepared.fillState(memory.state);
    if (restored?.notice)
      diagnostics.report("other-version", restored.notice, this.scenario.locate(["driver"], "key"));
    const { position } = this.saved;
    const resumedAt = restored && position.time;
    options.onStart?.({ warnings: diagnostics.sorted(), resumedAt });

    const pool = await startWorkerPool(this.workerSetup(), this.threads);
    try {
      output?.open(this.saved.times.length);
      const timeLoop = new TimeLoop(prepared, memory, pool, position, this.averages !== undefined);
      // The first is written at once, so that a path that cannot be written is known at once.
      let due = restored ? this.nextCheckpoint() : 0;
      const failedCell = await timeLoop.run({
        output: (instant) => this.record(instant, pool),
        afterStep: () => {
          if (checkpoint && performance.now() >= due) {
            checkpoint.save(this.saved);
            due = this.nextCheckpoint();
          }
          options.onProgress?.((position.time - span[0]) / (span[1] - span[0]));
        },
      });
      if (!failedCell) checkpoint?.remove();
      return { ...this.result(failedCell), seconds: timeLoop.seconds, resumedAt };
    } finally {
      output?.close();
      await pool.close();
    }
  }

  private nextCheckpoint(): number {
    return performance.now() + 1000 * (this.options.checkpointEvery ?? CHECKPOINT_EVERY);
  }

  private workerSetup(): WorkerSetup {
    const { prepared, scenario, memory, sites } = this;
    return {
      program: prepared.program,
      plan: prepared.plan,
      memory,
      sites,
      scenario: { file: scenario.file, mechanism: scenario.mechanism, data: plainData(scenario) },
      backend: this.options.backend ?? "wasm",
      maps: this.output?.maps,
      integrals: this.averages?.integrals,
      nextTask: new Int32Array(new SharedArrayBuffer(4)),
    };
  }

  private async record(instant: Instant, pool: WorkerPool): Promise<void> {
    const { prepared, memory, saved } = this;
    const { plan } = prepared;
    const { time } = instant;
    if (saved.position.stop === 0)
      budgetTotal(memory, plan, "present").forEach((moles) => saved.initial.push(moles));
    // A spin-up begins with no output.
    if (time < 0) return;
    const averages = this.averages?.complete(saved.times.length);
    saved.times.push(time);
    saved.rows.push([...this.sites.values]);
    const places = new Map(budgetedSpecies(prepared).map(({ name, place }) => [name, place]));
    this.output?.append(
      time,
      BUDGET_LINES.map((line) => budgetTotal(memory, plan, line)).flatMap((total) =>
        saved.budgeted.map((name) => total[places.get(name) ?? -1] ?? NaN),
      ),
      averages,
    );
    if (!this.options.onOutput) return;
    const worker = await pool.local();
    let isOpen = true;
    const surfaceMean = (name: string): Float64Array | undefined =>
      averages?.means[this.selection.averages!.means.findIndex((each) => each.name === name)];
    const surface = (name: string): Float64Array => {
      if (!isOpen) throw new Error("A frame can be read only until onOutput returns");
      return worker.surface(name, instant);
    };
    this.options.onOutput({ time, nx: plan.mesh.nx, ny: plan.mesh.ny, surface, surfaceMean });
    isOpen = false;
  }

  private result(failedCell?: FailedCell): Omit<GridResult, "seconds"> {
    const { prepared, memory, selection } = this;
    const { plan, planner } = prepared;
    const { nx, ny, nz } = plan.mesh;
    const { position, times, initial, rows } = this.saved;
    const sites = selection.sites.map(({ name, column }, site): [string, GridSite] => {
      const first = site * selection.atSites.length;
      const species = new Map(
        selection.atSites.map((shown, at) => [shown.name, rows.map((row) => row[first + at])]),
      );
      return [
        name,
        {
          column: column % nx,
          row: Math.floor(column / nx),
          species,
          ...this.averages?.seriesAt(site, times.length),
        },
      ];
    });
    const totals = [
      ...BUDGET_TERMS.map((term) => [term, budgetTotal(memory, plan, term)] as const),
      ["final", budgetTotal(memory, plan, "present")] as const,
    ];
    const budget = budgetedSpecies(prepared).map(({ name, place }): [string, GridBudget] => [
      name,
      {
        initial: initial[place],
        ...Object.fromEntries(totals.map(([term, moles]) => [term, moles[place]])),
      } as GridBudget,
    ]);
    return {
      status: failedCell ? "failed" : "ok",
      ...(failedCell && { failure: this.describeFailure(failedCell) }),
      times,
      ...(selection.averages?.maxima.length && { days: this.averages!.daysAfter(times.length) }),
      start: planner.setup.start,
      nx,
      ny,
      nz,
      threads: this.threads,
      sites: new Map(sites),
      sources: this.prepared.plan.sources.map(({ columns, stacks }) => ({
        isPoint: stacks !== undefined || columns.length === 1,
        columns,
      })),
      budget: new Map(failedCell ? [] : budget),
      steps: position.steps,
      work: position.work,
      retried: position.retried,
      clipped: position.clipped,
      ...this.provenance,
      warnings: planner.context.diagnostics.sorted(),
    };
  }

  private describeFailure(failedCell: FailedCell): GridFailure {
    const { nx, nz } = this.prepared.plan.mesh;
    const { time, reason, species, reactions, message } = failedCell.failure;
    const place = Math.floor(failedCell.cell / nz);
    const column = place % nx;
    const row = Math.floor(place / nx);
    const layer = failedCell.cell % nz;
    const where = `column ${column + 1}, row ${row + 1}, layer ${layer + 1}`;
    return {
      column,
      row,
      layer,
      time,
      reason,
      species,
      reactions,
      message: message.replace(/^cell \d+/, `the cell in ${where}`),
      scenario: writeReplayScenario(this.prepared, this.scenario, failedCell, where),
    };
  }
}
