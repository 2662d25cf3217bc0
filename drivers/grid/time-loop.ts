// Takes the grid through time. Between two breakpoints every input is smooth, and the steps are equal. A step is
// C A C: half of all that happens within a column (emission, mixing, deposition and chemistry), advection
// with horizontal diffusion, and the other half. The halves where two steps meet are one. A column that needs
// it takes several such substeps in a step.
import { formatDuration } from "../../io/calendar.js";
import { evaluate } from "../../scenario/series/signal.js";
import { breakpointsOf, TIME_TOLERANCE } from "./breakpoints.js";
import type { FailedCell } from "./chemistry/failed-cell.js";
import { addResult, noChemistryWork, type ChemistryWork } from "./chemistry/work.js";
import { recordsAt } from "./inputs/fields.js";
import type { Instant } from "./plan.js";
import type { PreparedGrid } from "./prepare.js";
import { periodOn, SplitOperators, type StepClock } from "./splitting.js";
import { countSubsteps, groupsAround, listPasses } from "./substeps.js";
import type { Job, JobReport } from "./threads/job.js";
import type { GridMemory } from "./threads/memory.js";
import type { WorkerPool } from "./threads/pool.js";

/** In seconds. */
const DEFAULT_MAX_STEP = 600;
/** Between two breakpoints. */
const MAX_STEPS = 1e6;

/** How far a run has come, and what that took. A checkpoint keeps it. */
export interface GridRunState extends ChemistryWork {
  /** The last breakpoint that was reached, and how many periods of chemistry after it are done. */
  stop: number;
  parts: number;
  time: number;
  steps: number;
  /** In a checkpoint of release 0.1.0, emission, mixing and deposition are half a step behind the chemistry. */
  mixingLags?: boolean;
}

/** The seconds that the threads worked, added up. */
export type ThreadSeconds = Record<"transport" | "chemistry" | "data", number>;

export interface TimeLoopObserver {
  /** The "output" job has been done for this instant. */
  output(instant: Instant): Promise<void>;
  /** After each step: the shared memory and the position agree, so a checkpoint can be taken. */
  afterStep(): void;
}

/** The number of steps of an interval that a checkpoint has interrupted, after `parts` − ½ of them. */
function stepsBegunWith({ parts, time }: GridRunState, from: number, to: number): number {
  if (time >= to) return parts - 1;
  return Math.max(parts, Math.round(((parts - 0.5) * (to - from)) / (time - from)));
}

export class TimeLoop {
  readonly seconds: ThreadSeconds = { transport: 0, chemistry: 0, data: 0 };
  private readonly breakpoints: number[];
  private readonly longestStep: number;
  private readonly operators: SplitOperators;
  /** For each buffer, the record in each of its slots. */
  private readonly loaded: number[][];

  constructor(
    private readonly prepared: PreparedGrid,
    private readonly memory: GridMemory,
    private readonly pool: WorkerPool,
    readonly position: GridRunState,
    /** Whether the state at the end of each step is added to the time integrals. */
    private readonly isAveraging: boolean,
  ) {
    this.breakpoints = breakpointsOf(prepared, isAveraging);
    this.longestStep = prepared.planner.grid.step ?? DEFAULT_MAX_STEP;
    this.operators = new SplitOperators(prepared.plan, this.longestStep, (job) =>
      this.perform(job),
    );
    this.loaded = prepared.plan.buffers.map(() => [-1, -1]);
  }

  static start({ planner }: PreparedGrid): GridRunState {
    return { ...noChemistryWork(), stop: 0, parts: 0, time: planner.setup.first, steps: 0 };
  }

  /** Goes on to the end, or to a cell that cannot be advanced. */
  async run(observer: TimeLoopObserver): Promise<FailedCell | undefined> {
    const { position, breakpoints, memory } = this;
    const { planner } = this.prepared;
    const outputs = new Set(planner.setup.times);
    // In a run that resumes: another version of mechc may have counted the breakpoints differently.
    if (position.parts > 0)
      position.stop = breakpoints.findLastIndex((time) => time < position.time);
    for (; position.stop < breakpoints.length; position.stop++, position.parts = 0) {
      const from = breakpoints[position.stop];
      const to = breakpoints.at(position.stop + 1);
      // Just inside the interval, in case a breakpoint within the tolerance of `from` was dropped.
      const inside = to === undefined ? from : Math.min(from + TIME_TOLERANCE, (from + to) / 2);
      const at = (time: number): Instant => this.instantAt(time, inside);
      await this.load(inside);
      if (position.parts === 0) {
        if (position.stop === 0) {
          await this.perform({ kind: "weather", instant: at(from) });
          memory.air.set(memory.weatherAir);
        }
        if (position.stop === 0 || outputs.has(from)) {
          await this.perform({ kind: "output", instant: at(from) });
          await observer.output(at(from));
        }
      }
      if (to === undefined) break;
      const failedCell = await this.cross(from, to, at, observer);
      if (failedCell) return failedCell;
    }
    return undefined;
  }

  /** Takes the steps between two breakpoints that are not yet done. */
  private async cross(
    from: number,
    to: number,
    at: (time: number) => Instant,
    observer: TimeLoopObserver,
  ): Promise<FailedCell | undefined> {
    const { position, operators } = this;
    const longestSweep = await operators.longestSweepAt([at(from), at(to)]);
    const steps =
      position.parts > 0
        ? stepsBegunWith(position, from, to)
        : this.countSteps(from, to, longestSweep);
    const duration = (to - from) / steps;
    const timeOf = (step: number): number =>
      step >= steps ? to : from + ((to - from) * step) / steps;
    const clockFrom = (step: number): StepClock => {
      const instants = new Map<number, Instant>();
      return (later) => {
        if (!instants.has(later)) instants.set(later, at(timeOf(step + later)));
        return instants.get(later)!;
      };
    };
    const substepsNow = (): Uint8Array => countSubsteps(this.memory.couplingFrequencies, duration);
    // Two sweeps with no emission between them would string a plume into beads, unless both are short.
    const minPasses =
      this.prepared.plan.transport.advection && duration <= longestSweep / 2 ? 2 : 1;

    if (position.mixingLags && position.parts > 0 && position.parts <= steps) {
      const period = periodOn(clockFrom(position.parts - 1), 0, 0.5);
      await this.perform({ kind: "mixing", period, columns: [...substepsNow().keys()] });
    }
    delete position.mixingLags;
    while (position.parts <= steps) {
      const step = position.parts;
      const before = step > 0 ? substepsNow() : undefined;
      if (before) {
        const passes = listPasses(before, minPasses, position.steps % 2 === 1);
        const failedCell = await operators.transport(clockFrom(step - 1), passes, before);
        if (failedCell) return failedCell;
        position.steps++;
      }
      const after = step < steps ? substepsNow() : undefined;
      // The trapezoidal rule. A spin-up has no means.
      const weight = timeOf(step + 0.5) - timeOf(Math.max(0, step - 0.5));
      const failedCell =
        this.isAveraging && from >= 0
          ? await this.averageBetweenSteps(clockFrom(step), weight, before, after)
          : await operators.advanceColumns(clockFrom(step), groupsAround(0, before, after));
      if (failedCell) return failedCell;
      position.time = timeOf(step + 0.5);
      position.parts++;
      observer.afterStep();
    }
    return undefined;
  }

  /** Takes the halves where two steps meet one by one: only between them have all processes reached the same time. */
  private async averageBetweenSteps(
    clock: StepClock,
    weight: number,
    before?: Uint8Array,
    after?: Uint8Array,
  ): Promise<FailedCell | undefined> {
    const failedCell = await this.operators.advanceColumns(clock, groupsAround(0, before));
    if (failedCell) return failedCell;
    await this.perform({ kind: "average", instant: clock(0), weight });
    return this.operators.advanceColumns(clock, groupsAround(0, undefined, after));
  }

  private instantAt(time: number, from: number): Instant {
    const scalars = Float64Array.from(this.prepared.planner.signals, (signal) =>
      evaluate(signal.pieceAt(from), time),
    );
    return { time, from, scalars };
  }

  private async perform(job: Job): Promise<JobReport[]> {
    const reports = await this.pool.run(job);
    const part =
      job.kind === "chemistry"
        ? "chemistry"
        : ["load", "output", "average"].includes(job.kind)
          ? "data"
          : "transport";
    for (const report of reports) {
      this.seconds[part] += report.seconds;
      this.position.retried += report.retried;
      addResult(this.position, report);
    }
    return reports;
  }

  private async load(from: number): Promise<void> {
    const { plan, planner } = this.prepared;
    const records = plan.buffers.flatMap((buffer, index) =>
      recordsAt(buffer, from)
        .filter((record) => this.loaded[index][record % 2] !== record)
        .map((record) => [index, record] as const),
    );
    if (records.length === 0) return;
    const reports = await this.perform({ kind: "load", records });
    const [fault] = reports.flatMap((report) => report.fault ?? []).sort((a, b) => a.task - b.task);
    if (fault) {
      const { diagnostics, locate } = planner.context;
      diagnostics.abort(
        "unreadable-file",
        fault.message,
        locate(planner.fileFields[records[fault.task][0]].keys),
        fault,
      );
    }
    for (const [index, record] of records) this.loaded[index][record % 2] = record;
  }

  private countSteps(from: number, to: number, longestSweep: number): number {
    const { planner } = this.prepared;
    const longest = Math.min(this.longestStep, longestSweep);
    const steps = Math.max(1, Math.ceil((to - from) / longest - 1e-9));
    if (steps <= MAX_STEPS) return steps;
    return planner.files.refuse(
      `after ${formatDuration(from)} the steps would last only ${formatDuration(longest)}`,
      ["grid"],
      "check the winds, the size of the cells and `step`",
    );
  }
}
