// The records of a variable that a run needs, from all the files that have it.
import { DateTime } from "luxon";
import { formatDuration } from "../../../io/calendar.js";
import { checkAttributes, refuseAttribute } from "../../../io/netcdf/conventions.js";
import { hasRecords, readTimes } from "../../../io/netcdf/times.js";
import { DataError, type NetcdfFile } from "../../../io/netcdf/types.js";

export interface RecordLocation {
  readonly path: string;
  /** Absent where the variable has no dimension of time. */
  readonly record?: number;
}

/** The period for which records are needed. */
export interface TimeWindow {
  readonly span: readonly [first: number, last: number];
  /** The time 0, in seconds since 1970 UTC. */
  readonly epoch?: number;
  /** The last record lasts as long as the others. */
  readonly inSteps?: boolean;
  /** In seconds: how long a record lasts in steps, if it is the only one. */
  readonly loneDuration?: number;
  /** The integral over time must be kept, as that of an emission. */
  readonly isConserved?: boolean;
}

export interface Records {
  readonly times: number[];
  readonly places: RecordLocation[];
  /** Present where the file's bounds decide it. */
  readonly inSteps?: boolean;
  /** The files whose every record gives way to a later file's. */
  readonly overridden: string[];
}

/** A record that stands for a period. `time` is when its value holds. */
interface BoundedRecord {
  readonly start: number;
  readonly end: number;
  readonly time: number;
  readonly place: RecordLocation;
}

/** In seconds. Some files end a period a second before the next begins. */
const BOUNDS_TOLERANCE = 1;

export class RecordFinder {
  private readonly label: string;

  constructor(
    private readonly name: string,
    private readonly files: readonly NetcdfFile[],
  ) {
    this.label = `${name} in ${files[0].path}`;
  }

  /** The records that cover the window, by rising time. Of two for one time, the later file's counts. */
  find(window: TimeWindow): Records {
    const periods = new Map<number, BoundedRecord>();
    const found = new Map<number, RecordLocation>();
    const overridden = new Set<string>();
    const replace = (earlier?: RecordLocation): unknown => earlier && overridden.add(earlier.path);
    let stated: number | undefined;
    for (const file of this.files) {
      const { path } = file;
      const variable = file.variables.get(this.name)!;
      checkAttributes(file, variable);
      const times = readTimes(file, variable);
      if (!times) {
        if (this.files.length > 1)
          throw new DataError(
            `${this.name} is in both ${this.files[0].path} and ${this.files[1].path}`,
          );
        if (variable.shape[0] === 0) throw new DataError(`${this.label} has no values`);
        return {
          times: [0],
          places: [{ path, record: hasRecords(file, variable) ? 0 : undefined }],
          overridden: [],
        };
      }
      if (times.areDates && window.epoch === undefined)
        throw new DataError(`${this.label} has dates, so the run needs one`, "add time.start");
      stated ??= times.step;
      if (times.areMeans && !times.bounds && window.inSteps === undefined)
        refuseAttribute(
          file,
          variable,
          "cell_methods",
          `its times need bounds that say what each mean is over${window.isConserved ? ", or the source needs `between`" : ""}`,
        );
      const origin = times.areDates ? window.epoch! : 0;
      const own = times.values.map((time) => time - origin);
      own.forEach((time, record) => {
        if (time <= own[record - 1])
          throw new DataError(`the times of ${path} do not rise at ${formatTime(time, window)}`);
        if (Number.isNaN(time)) return;
        const place = { path, record: hasRecords(file, variable) ? record : undefined };
        if (!times.bounds) {
          replace(found.get(time));
          found.set(time, place);
          return;
        }
        const [start, end] = times.bounds[record]
          .map((edge) => edge - origin)
          .sort((a, b) => a - b);
        // A model's first record is often the instant of its start.
        if (!(end > start)) return;
        replace(periods.get(start)?.place);
        periods.set(start, { start, end, time: times.areMeans ? (start + end) / 2 : time, place });
      });
    }
    if (periods.size > 0 && found.size > 0)
      throw new DataError(`the times of ${this.name} have bounds in only some of its files`);
    for (const { path } of found.values()) overridden.delete(path);
    for (const { place } of periods.values()) overridden.delete(place.path);
    if (periods.size > 0)
      return { ...this.selectPeriods([...periods.values()], window), overridden: [...overridden] };
    const times = this.selectCovering(
      [...found.keys()].sort((a, b) => a - b),
      stated,
      window,
    );
    return { times, places: times.map((time) => found.get(time)!), overridden: [...overridden] };
  }

  /** A conserved value holds through its period. Others are linear between records, and hold out to the ends. */
  private selectPeriods(periods: BoundedRecord[], window: TimeWindow): Omit<Records, "overridden"> {
    const [first, last] = window.span;
    const all = periods.sort((a, b) => a.start - b.start);
    const refuseGap = (time: number): never =>
      this.refuseGap(time, [all[0].start, all.at(-1)!.end], window);
    if (all[0].start > first) refuseGap(first);
    all.forEach(({ end }, at) => {
      const next = all.at(at + 1)?.start ?? Infinity;
      if (next < end - BOUNDS_TOLERANCE)
        throw new DataError(
          `the bounds of the times of ${this.label} overlap at ${formatTime(next, window)}`,
        );
      if (next > end + BOUNDS_TOLERANCE && end < last && next > first)
        refuseGap(Math.max(first, end));
    });
    const inSteps = Boolean(window.isConserved);
    const points = all.map(({ start, time, place }) => ({ time: inSteps ? start : time, place }));
    if (points[0].time > first) points.unshift({ ...points[0], time: all[0].start });
    if (!inSteps && points.at(-1)!.time < last) points.push({ ...points.at(-1)!, time: last });
    const from = points.findLastIndex(({ time }) => time <= first);
    const reached = points.findIndex(({ time }) => time >= last);
    const needed = points.slice(from, reached < 0 ? undefined : reached + 1);
    return {
      times: needed.map(({ time }) => time),
      places: needed.map(({ place }) => place),
      inSteps,
    };
  }

  private refuseGap(time: number, all: readonly number[], window: TimeWindow): never {
    const files = this.files.map(({ path }) => path).join(", ");
    throw new DataError(
      `${this.name} in ${files} has no record for ${formatTime(time, window)}`,
      all.length > 0
        ? `its records go from ${formatTime(all[0], window)} to ${formatTime(all.at(-1)!, window)}`
        : undefined,
    );
  }

  private selectCovering(
    all: readonly number[],
    stated: number | undefined,
    window: TimeWindow,
  ): number[] {
    const [first, last] = window.span;
    const gaps = all.slice(1).map((time, at) => time - all[at]);
    // The last may be short, as in a run's output.
    const usual = (gaps.length > 1 ? gaps.slice(0, -1) : gaps).toSorted((a, b) => a - b);
    const step = stated ?? usual.at((usual.length - 1) >> 1) ?? window.loneDuration ?? 0;
    const refuseGap = (time: number): never => this.refuseGap(time, all, window);
    const from = all.findLastIndex((time) => time <= first);
    if (from < 0) refuseGap(first);
    const reached = all.findIndex((time) => time >= last);
    const needed = all.slice(from, reached < 0 ? undefined : reached + 1);
    needed.forEach((time, at) => {
      const isNeeded = !window.inSteps || time + step < last;
      if (isNeeded && needed[at + 1] - time > 1.5 * step) refuseGap(Math.max(first, time + step));
    });
    const end = all.at(-1)! + step;
    if (reached < 0 && !(window.inSteps && end >= last))
      refuseGap(step > 0 ? Math.max(first, end) : last);
    return needed;
  }
}

/** A time of the run, as a date if it has one. */
export function formatTime(time: number, { epoch }: Pick<TimeWindow, "epoch">): string {
  if (epoch === undefined) return formatDuration(time);
  const date = DateTime.fromSeconds(epoch + time, { zone: "UTC" });
  return date.toFormat(`yyyy-MM-dd HH:mm${date.second ? ":ss" : ""} 'UTC'`);
}
