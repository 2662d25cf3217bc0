// Takes the grid through time. Between two breakpoints every input is smooth, and the steps are equal. A step is
// C A C: half of all that happens within a column (emission, mixing, deposition and chemistry), advection
// with horizontal diffusion, and the other half. The halves where two steps meet are one. A column that needs
// it takes several such substeps in a step.
import { formatDuration } from "../../io/calendar.js";
import { evaluate } from "../../scenario/series/signal.js";
import { breakpointsOf, TIME_TOLERANCE } from "./breakpoints.js";
import {
  addResult,
  noChemistryWork,
  type ChemistryWork,
  type FailedCell,
} from "./chemistry/operator.js";
import { recordsAt } from "./inputs/fields.js";
import type { Instant, Period } from "./plan.js";
import type { PreparedGrid } from "./prepare.js";
import { countSubsteps, groupsAround, listPasses, type ColumnGroup } from "./substeps.js";
import type { GridMemory } from "./threads/memory.js";
import type { WorkerPool } from "./threads/pool.js";
import type { Job, JobReport } from "./threads/worker.js";

/** In seconds. */
const DEFAULT_MAX_STEP = 600;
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

/** The period between two times, which count in steps from the start of one. */
type PeriodOfStep = (first: number, last: number) => Period;

/** The number of steps of an interval that a checkpoint has interrupted, after `parts` − ½ of them. */
function stepsBegunWith({ parts, time }: GridRunState, from: number, to: number): number {
  if (time >= to) return parts - 1;
  return Math.max(parts, Math.round(((parts - 0.5) * (to - from)) / (time - from)));
}

export class TimeLoop {
  readonly seconds: ThreadSeconds = { transport: 0, chemistry: 0, data: 0 };
  private readonly breakpoints: number[];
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
    const { position } = this;
    const longestSweep = await this.longestSweepBetween(at(from), at(to));
    const steps =
      position.parts > 0
        ? stepsBegunWith(position, from, to)
        : this.countSteps(from, to, longestSweep);
    const duration = (to - from) / steps;
    const timeOf = (step: number): number =>
      step >= steps ? to : from + ((to - from) * step) / steps;
    const periodsFrom =
      (step: number): PeriodOfStep =>
      (first, last) => {
        const start = timeOf(step + first);
        const end = timeOf(step + last);
        return { start: at(start), middle: at((start + end) / 2), end: at(end) };
      };
    const substepsNow = (): Uint8Array => countSubsteps(this.memory.couplingFrequencies, duration);
    // Two sweeps with no emission between them would string a plume into beads, unless both are short.
    const minPasses =
      this.prepared.plan.transport.advection && duration <= longestSweep / 2 ? 2 : 1;

    if (position.mixingLags && position.parts > 0 && position.parts <= steps) {
      const period = periodsFrom(position.parts - 1)(0, 0.5);
      await this.perform({ kind: "mixing", period, columns: [...substepsNow().keys()] });
    }
    delete position.mixingLags;
    while (position.parts <= steps) {
      const step = position.parts;
      const before = step > 0 ? substepsNow() : undefined;
      let failedCell = before && (await this.transport(periodsFrom(step - 1), before, minPasses));
      const after = step < steps ? substepsNow() : undefined;
      const period = periodsFrom(step);
      if (this.isAveraging && from >= 0) {
        // The trapezoidal rule. Only between two steps have all processes and columns reached the same time.
        const weight = timeOf(step + 0.5) - timeOf(Math.max(0, step - 0.5));
        failedCell ??= await this.advanceColumns(period, groupsAround(0, before));
        if (!failedCell) await this.perform({ kind: "average", instant: at(timeOf(step)), weight });
        failedCell ??= await this.advanceColumns(period, groupsAround(0, undefined, after));
      } else failedCell ??= await this.advanceColumns(period, groupsAround(0, before, after));
      if (failedCell) return failedCell;
      position.time = timeOf(step + 0.5);
      position.parts++;
      observer.afterStep();
    }
    return undefined;
  }

  /**
   * The advection of one step, and between its passes the columns that have substeps. A pass goes along x, y and z,
   * or the reverse. Two in opposite orders have the second order.
   */
  private async transport(
    period: PeriodOfStep,
    substeps: Uint8Array,
    minPasses: number,
  ): Promise<FailedCell | undefined> {
    const { advection } = this.prepared.plan.transport;
    // For the next step.
    if (advection) await this.setCouplingFrequencies(period(0, 1).middle);
    const passes = listPasses(substeps, minPasses, this.position.steps % 2 === 1);
    let instant: Instant | undefined;
    for (const { from, to, windsAt, isReversed, vertical } of passes) {
      const groups = from > 0 ? groupsAround(from, substeps, substeps) : [];
      const failedCell = await this.advanceColumns(period, groups);
      if (failedCell) return failedCell;
      const winds = period(windsAt, windsAt).middle;
      if (advection && winds.time !== instant?.time)
        await this.perform({ kind: "weather", instant: winds });
      instant = winds;
      const advectVertically = async (isBeforeSweeps: boolean): Promise<void> => {
        for (const group of vertical.filter((each) => each.isBeforeSweeps === isBeforeSweeps))
          await this.perform({
            kind: "vertical",
            instant: winds,
            period: period(group.from, group.to),
            columns: group.columns,
            isBeforeSweeps,
          });
      };
      await advectVertically(true);
      await this.sweep(winds, period(from, to), isReversed);
      await advectVertically(false);
    }
    this.position.steps++;
    return undefined;
  }

  private async setCouplingFrequencies(instant: Instant): Promise<void> {
    await this.perform({ kind: "weather", instant });
    const peaks = (await this.perform({ kind: "peaks", instant }))
      .map((report) => report.peaks!)
      .reduce((all, own) => all.map((peak, at) => Math.max(peak, own[at])));
    await this.perform({ kind: "coupling", instant, peaks });
  }

  /** Gives the first cell that cannot be advanced. */
  private async advanceColumns(
    period: PeriodOfStep,
    groups: readonly ColumnGroup[],
  ): Promise<FailedCell | undefined> {
    const kind = this.prepared.plan.chemistry ? "chemistry" : "mixing";
    for (const { from, to, columns } of groups) {
      const reports = await this.perform({ kind, period: period(from, to), columns });
      const failedCells = reports.flatMap((report) => report.failedCell ?? []);
      if (failedCells.length > 0) return failedCells.sort((a, b) => a.cell - b.cell)[0];
    }
    return undefined;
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

  /** In seconds. */
  private async longestSweepBetween(start: Instant, end: Instant): Promise<number> {
    let longest = Infinity;
    for (const instant of this.prepared.plan.transport.advection ? [start, end] : []) {
      await this.perform({ kind: "weather", instant });
      for (const { maxSweepDuration } of await this.perform({ kind: "limit", instant }))
        longest = Math.min(longest, maxSweepDuration);
    }
    return longest;
  }

  private countSteps(from: number, to: number, longestSweep: number): number {
    const { planner } = this.prepared;
    const longest = Math.min(planner.grid.step ?? DEFAULT_MAX_STEP, longestSweep);
    const steps = Math.max(1, Math.ceil((to - from) / longest - 1e-9));
    if (steps <= MAX_STEPS) return steps;
    return planner.files.refuse(
      `after ${formatDuration(from)} the steps would last only ${formatDuration(longest)}`,
      ["grid"],
      "check the winds, the size of the cells and `step`",
    );
  }

  /** Advection and then horizontal diffusion, along x and y, or all in reverse. */
  private async sweep(
    instant: Instant,
    { start, end }: Period,
    isReversed: boolean,
  ): Promise<void> {
    const duration = end.time - start.time;
    const { transport, horizontalDiffusivity } = this.prepared.plan;
    const alongBothAxes = (kind: "sweep" | "diffusion"): Job[] =>
      ([0, 1] as const).map((axis) => ({ kind, axis, instant, duration }));
    const jobs = [
      ...(transport.advection ? alongBothAxes("sweep") : []),
      ...(horizontalDiffusivity ? alongBothAxes("diffusion") : []),
    ];
    for (const job of isReversed ? jobs.toReversed() : jobs) await this.perform(job);
  }
}
