// Takes the grid through time. Between two breakpoints every input is smooth, and the steps are equal. A step is
// C A C: half of all that happens within a column (emission, mixing, deposition and chemistry), advection
// with horizontal diffusion, and the other half. The halves where two steps meet are one.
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
    const { plan, planner } = this.prepared;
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

      const longestSweep = await this.longestSweepBetween(at(from), at(to));
      const steps =
        position.parts > 0
          ? stepsBegunWith(position, from, to)
          : this.countSteps(from, to, longestSweep);
      // Two sweeps with no emission between them would string a plume into beads, unless both are short.
      const hasTwoPasses = plan.transport.advection && (to - from) / steps <= longestSweep / 2;
      const timeOf = (step: number): number =>
        step <= 0 ? from : step >= steps ? to : from + ((to - from) * step) / steps;
      const period = (first: number, last: number): Period => {
        const start = timeOf(first);
        const end = timeOf(last);
        return { start: at(start), middle: at((start + end) / 2), end: at(end) };
      };
      if (position.mixingLags && position.parts > 0 && position.parts <= steps)
        await this.perform({
          kind: "mixing",
          period: period(position.parts - 1, position.parts - 0.5),
        });
      delete position.mixingLags;
      while (position.parts <= steps) {
        const step = position.parts;
        if (step > 0) {
          if (hasTwoPasses) {
            await this.advect(period(step - 1, step - 0.5), false);
            await this.advect(period(step - 0.5, step), true);
          } else await this.advect(period(step - 1, step), position.steps % 2 === 1);
          position.steps++;
        }
        const failedCell =
          this.isAveraging && from >= 0
            ? await this.advanceAndAverage(period(step - 0.5, step), period(step, step + 0.5))
            : await this.advanceColumns(period(step - 0.5, step + 0.5));
        if (failedCell) return failedCell;
        position.time = timeOf(step + 0.5);
        position.parts++;
        observer.afterStep();
      }
    }
    return undefined;
  }

  /** Gives the first cell that cannot be advanced. */
  private async advanceColumns(period: Period): Promise<FailedCell | undefined> {
    if (period.end.time === period.start.time) return undefined;
    const kind = this.prepared.plan.chemistry ? "chemistry" : "mixing";
    const reports = await this.perform({ kind, period });
    return reports
      .flatMap((report) => report.failedCell ?? [])
      .sort((a, b) => a.cell - b.cell)
      .at(0);
  }

  /**
   * The trapezoidal rule. Only between the two halves have all processes reached the same time, and is
   * the state one that could be output.
   */
  private async advanceAndAverage(before: Period, after: Period): Promise<FailedCell | undefined> {
    const failedCell = await this.advanceColumns(before);
    if (failedCell) return failedCell;
    const weight = after.end.time - before.start.time;
    await this.perform({ kind: "average", instant: before.end, weight });
    return this.advanceColumns(after);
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

  /** One pass: x, y, z and horizontal diffusion, or the reverse. Two in opposite orders have the second order. */
  private async advect(period: Period, isReversed: boolean): Promise<void> {
    const instant = period.middle;
    const duration = period.end.time - period.start.time;
    const { transport, horizontalDiffusivity } = this.prepared.plan;
    const alongBothAxes = (kind: "sweep" | "diffusion"): Job[] =>
      ([0, 1] as const).map((axis) => ({ kind, axis, instant, duration }));
    const jobs: Job[] = [
      ...(transport.advection ? alongBothAxes("sweep") : []),
      { kind: "vertical", period, isBeforeSweeps: isReversed },
      ...(horizontalDiffusivity ? alongBothAxes("diffusion") : []),
    ];
    if (transport.advection) await this.perform({ kind: "weather", instant });
    for (const job of isReversed ? jobs.toReversed() : jobs) await this.perform(job);
  }
}
