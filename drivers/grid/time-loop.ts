// Takes the grid through time. Between two breakpoints every input is smooth, and the steps are equal. A step is
// C X Y Z M Z Y X C: half its chemistry, half of each sweep, mixing, and the same backwards. So the
// stiff part comes last (Sportisse 2000), and the halves of chemistry where two steps meet are one.
import { formatDuration } from "../../io/calendar.js";
import { evaluate } from "../../scenario/series/signal.js";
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
/** Breakpoints that are closer than this, in seconds, differ only by rounding. */
const TIME_TOLERANCE = 1e-6;
const MAX_STEPS = 1e6;

/** How far a run has come, and what that took. A checkpoint keeps it. */
export interface GridRunState extends ChemistryWork {
  /** The last breakpoint that was reached, and how many periods of chemistry after it are done. */
  stop: number;
  parts: number;
  time: number;
  steps: number;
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
  ) {
    const { setup, signals } = prepared.planner;
    const { buffers } = prepared.plan;
    const outputs = new Set([setup.first, ...setup.times]);
    const lists = new Set([
      ...signals.map(({ breaks }) => breaks),
      ...buffers.map(({ times }) => (times.length > 1 ? times : [])),
    ]);
    const all = [...new Set([...outputs, ...[...lists].flat()])]
      .filter((time) => time >= setup.first && time <= setup.times.at(-1)!)
      .sort((a, b) => a - b);
    const isNear = (a: number, b: number): boolean => Math.abs(a - b) < TIME_TOLERANCE;
    this.breakpoints = all.filter(
      (time, at) =>
        outputs.has(time) ||
        !(isNear(time, all[at - 1]) || (isNear(time, all[at + 1]) && outputs.has(all[at + 1]))),
    );
    this.loaded = buffers.map(() => [-1, -1]);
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

      const steps =
        position.parts > 0
          ? stepsBegunWith(position, from, to)
          : await this.stepsBetween(at(from), at(to));
      const timeOf = (step: number): number =>
        step <= 0 ? from : step >= steps ? to : from + ((to - from) * step) / steps;
      const period = (first: number, last: number): Period => {
        const start = timeOf(first);
        const end = timeOf(last);
        return { start: at(start), middle: at((start + end) / 2), end: at(end) };
      };
      while (position.parts <= steps) {
        const step = position.parts;
        if (step > 0) await this.transport(period(step - 1, step));
        const reports = plan.chemistry
          ? await this.perform({ kind: "chemistry", period: period(step - 0.5, step + 0.5) })
          : [];
        const failedCell = reports
          .flatMap((report) => report.failedCell ?? [])
          .sort((a, b) => a.cell - b.cell);
        if (failedCell.length > 0) return failedCell[0];
        position.time = timeOf(step + 0.5);
        position.parts++;
        observer.afterStep();
      }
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
        : job.kind === "load" || job.kind === "output"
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

  private async stepsBetween(start: Instant, end: Instant): Promise<number> {
    const { plan, planner } = this.prepared;
    let longest = planner.grid.step ?? DEFAULT_MAX_STEP;
    for (const instant of plan.transport.advection ? [start, end] : []) {
      await this.perform({ kind: "weather", instant });
      for (const { maxSweepDuration } of await this.perform({ kind: "limit", instant }))
        longest = Math.min(longest, 2 * maxSweepDuration);
    }
    const steps = Math.max(1, Math.ceil((end.time - start.time) / longest - 1e-9));
    if (steps <= MAX_STEPS) return steps;
    return planner.files.refuse(
      `after ${formatDuration(start.time)} the steps would last only ${formatDuration(longest)}`,
      ["grid"],
      "check the winds, the size of the cells and `step`",
    );
  }

  private async transport(period: Period): Promise<void> {
    const instant = period.middle;
    const duration = (period.end.time - period.start.time) / 2;
    const axes = this.prepared.plan.transport.advection ? ([0, 1] as const) : [];
    if (axes.length > 0) await this.perform({ kind: "weather", instant });
    for (const axis of axes) await this.perform({ kind: "sweep", axis, instant, duration });
    await this.perform({ kind: "columns", period });
    for (const axis of axes.toReversed())
      await this.perform({ kind: "sweep", axis, instant, duration });
    this.position.steps++;
  }
}
