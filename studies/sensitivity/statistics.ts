// What is read from a series: its value at a time, its peak, its mean, its 8-hour maximum, or its misfit.
import type { PreparedBox } from "../../drivers/box/prepared.js";
import type { Weighting } from "../../drivers/box/sensitivity/sweeps.js";
import { readRunTime, readStart } from "../../io/calendar.js";
import { Fault } from "../../io/fault.js";
import type { Path } from "../../scenario/context.js";
import type { StudyContext } from "../analysis/context.js";
import { createWallClock, eightHourWindows } from "../analysis/daily.js";
import type { Measure } from "../analysis/measure.js";
import { indexOfMax, sumOf } from "../analysis/statistics.js";
import type { LinearisedBox } from "./linearise.js";
import { readObserved } from "./observed.js";
import { locatePeak, shareFlanks, type Peak } from "./peak.js";

/** A series in the rows of a run, and the index of the series that is its integral over time. */
export interface SeriesRows {
  readonly series: number;
  readonly integral: number;
  readonly values: readonly (readonly number[])[];
  rowAt(time: number): number;
}

export interface Reading {
  readonly value: number;
  /** The value's derivative by the series. */
  readonly weighting: Weighting;
  /** In seconds: when it is read, or when its window of 8 hours begins. */
  readonly time?: number;
}

export interface Statistic {
  readonly needsIntegral?: boolean;
  /** The times that the run must have among its rows. */
  times(linearised: LinearisedBox, series: number): readonly number[];
  read(rows: SeriesRows): Reading;
}

export function createStatistic(
  context: StudyContext,
  box: PreparedBox,
  measure: Measure,
  at: string,
  path: Path,
): Statistic {
  const { setup } = box;
  const start = setup.times[0];
  const end = setup.times.at(-1)!;
  const linear = (rows: SeriesRows, terms: Weighting, time?: number): Reading => {
    const rise = { series: rows.series, row: rows.rowAt(start), weight: -1 };
    const weighting = measure.isRise ? [...terms, rise] : terms;
    const value = sumOf(
      weighting.map(({ series, row, weight }) => weight * rows.values[series][row]),
    );
    return { value, weighting, time };
  };
  const valueAt = (rows: SeriesRows, time: number): Reading =>
    linear(rows, [{ series: rows.series, row: rows.rowAt(time), weight: 1 }], time);
  const meanOver = (rows: SeriesRows, [from, to]: readonly number[]): Reading =>
    linear(rows, [
      { series: rows.integral, row: rows.rowAt(to), weight: 1 / (to - from) },
      { series: rows.integral, row: rows.rowAt(from), weight: -1 / (to - from) },
    ]);

  switch (at) {
    case "peak": {
      let peak: Peak;
      return {
        times(linearised, series) {
          peak = locatePeak(linearised, series);
          return [peak.time, ...(peak.flanks ?? [])];
        },
        read(rows) {
          const reading = valueAt(rows, peak.time);
          if (!peak.flanks) return reading;
          const flankRows = peak.flanks.map((time) => rows.rowAt(time));
          const shares = shareFlanks(flankRows.map((row) => rows.values[rows.series][row]));
          const terms = flankRows.map((row, at) => ({
            series: rows.series,
            row,
            weight: shares[at],
          }));
          return { ...reading, weighting: linear(rows, terms).weighting };
        },
      };
    }
    case "mean":
      return { needsIntegral: true, times: () => [], read: (rows) => meanOver(rows, [start, end]) };
    case "mda8": {
      const windows = eightHourWindows(start, end, createWallClock(setup.start));
      if (windows.length === 0)
        context.refuse(
          "invalid-scenario",
          "the run holds no 8 hours that begin on a full hour",
          path,
        );
      return {
        needsIntegral: true,
        times: () => windows.flat(),
        read(rows) {
          const means = windows.map((window) => ({ ...meanOver(rows, window), time: window[0] }));
          return means[indexOfMax(means.map(({ value }) => value))];
        },
      };
    }
    case "misfit": {
      const observed = readObserved(context, box, measure, path);
      if (observed.length === 0)
        context.refuse(
          "missing-input",
          `the scenario has no observations of ${measure.name} within the run`,
          path,
        );
      return {
        times: () => observed.map(({ time }) => time),
        read: (rows) => readMisfit(rows, observed),
      };
    }
  }
  const time = at === "end" ? end : readRunTime(at, readStart(setup.start));
  if (time instanceof Fault)
    context.refuse(
      "invalid-scenario",
      time.message,
      path,
      "write end, peak, mean, mda8, misfit, or a time such as 6 h",
    );
  if (time < start || time > end)
    context.refuse("invalid-scenario", `${at} lies outside the run`, path);
  return { times: () => [time], read: (rows) => valueAt(rows, time) };
}

/** The root of the mean square of model less observation. */
function readMisfit(rows: SeriesRows, observed: ReturnType<typeof readObserved>): Reading {
  const { series, values } = rows;
  const residuals = observed.map(({ time, value }) => {
    const row = rows.rowAt(time);
    return { row, residual: values[series][row] - value };
  });
  const value = Math.sqrt(sumOf(residuals.map(({ residual }) => residual ** 2)) / observed.length);
  const weighting = residuals.map(({ row, residual }) => ({
    series,
    row,
    weight: residual && residual / (observed.length * value),
  }));
  return { value, weighting };
}
