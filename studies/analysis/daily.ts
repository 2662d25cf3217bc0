// The daily maximum of the 8-hour mean, on the clock of the run's start.
import { readStart } from "../../io/calendar.js";

const HOUR = 3600;
const DAY = 86400;
const WINDOW = 8 * HOUR;

/** Turns a run's times into those of the wall clock. Its offset from UTC is that of the start throughout. */
export interface WallClock {
  /** Seconds from the midnight before the start to the time 0; without a date, 0. */
  readonly lead: number;
  /** For the days after that midnight: a date, or "day 1" and so on. */
  dayName(day: number): string;
}

export function createWallClock(start: string | undefined): WallClock {
  const instant = readStart(start);
  if (!instant) return { lead: 0, dayName: (day) => `day ${day + 1}` };
  const midnight = instant.startOf("day");
  return {
    lead: (instant.toMillis() - midnight.toMillis()) / 1000,
    dayName: (day) => midnight.plus({ days: day }).toISODate(),
  };
}

export const dayOf = ({ lead }: WallClock, time: number): number =>
  Math.floor((time + lead) / DAY + 1e-12);

/**
 * A series that is straight between its values. `means` are the true ones since the time before, if they
 * are known: each stretch is then scaled to have its mean.
 */
export class Polyline {
  private readonly areas = [0];

  constructor(
    private readonly times: readonly number[],
    private readonly values: readonly number[],
    private readonly means?: readonly number[],
  ) {
    for (let row = 1; row < times.length; row++)
      this.areas.push(this.areas[row - 1] + this.areaAfter(row - 1, times[row]));
  }

  /** From the time of `row` to one that is not after the next. */
  private areaAfter(row: number, time: number): number {
    const { times, values, means } = this;
    const span = time - times[row];
    const area = (span * (values[row] + this.at(time))) / 2;
    if (!means) return area;
    const straight = (values[row] + values[row + 1]) / 2;
    return means[row + 1] * (straight > 0 ? area / straight : span);
  }

  private rowBefore(time: number): number {
    let low = 0;
    let high = this.times.length - 1;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.times[middle] <= time) low = middle;
      else high = middle;
    }
    return low;
  }

  at(time: number): number {
    const { times, values } = this;
    const row = this.rowBefore(time);
    if (time === times[row]) return values[row];
    const share = (time - times[row]) / (times[row + 1] - times[row]);
    return values[row] * (1 - share) + values[row + 1] * share;
  }

  mean(from: number, to: number): number {
    const areaTo = (time: number): number => {
      const row = this.rowBefore(time);
      return this.areas[row] + this.areaAfter(row, time);
    };
    return from === to ? this.at(from) : (areaTo(to) - areaTo(from)) / (to - from);
  }
}

/** A window begins on each full hour, and lies wholly within the run. */
export function eightHourWindows(
  start: number,
  end: number,
  { lead }: WallClock,
): [number, number][] {
  const windows: [number, number][] = [];
  const first = Math.ceil((start + lead) / HOUR) * HOUR - lead;
  for (let from = first; from + WINDOW <= end; from += HOUR) windows.push([from, from + WINDOW]);
  return windows;
}

/** A window belongs to the day of its beginning. */
export function dailyMaxima(
  times: readonly number[],
  values: readonly number[],
  clock: WallClock,
  means?: readonly number[],
): Record<string, number> {
  const line = new Polyline(times, values, means);
  const maxima: Record<string, number> = {};
  for (const [from, to] of eightHourWindows(times[0], times.at(-1)!, clock)) {
    const day = clock.dayName(dayOf(clock, from));
    maxima[day] = Math.max(maxima[day] ?? -Infinity, line.mean(from, to));
  }
  return maxima;
}
