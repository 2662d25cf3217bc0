// A run against observations.
import { usualName } from "../../compiler/ir/synonyms.js";
import { didYouMean } from "../../io/suggest.js";
import type { Unit } from "../../runtime/units.js";
import { createWallClock, dayOf, type WallClock } from "../analysis/daily.js";
import { fitLine, quantile, type RegressionLine } from "../analysis/statistics.js";
import { matchRun, type MatchOptions, type EvaluatedRun, type TimedPair } from "./match.js";
import {
  groupsOf,
  peakStatisticsOf,
  statisticsOf,
  type Pair,
  type PeakStatistics,
  type Statistics,
} from "./statistics.js";
import { ObservationTable, type Evaluated } from "./table.js";

export interface EvaluateOptions extends MatchOptions {
  /** By species, in the unit of the comparison. Ozone has 60 ppb by default. */
  readonly cutoffs?: Readonly<Record<string, number>>;
}

export interface Performance {
  readonly all: Statistics;
  /** Of the observations above the cutoff, if there is one. */
  readonly above?: Statistics;
  readonly peaks: PeakStatistics;
}

export interface RunEvaluation extends Evaluated<"run"> {
  readonly start?: string;
  readonly species: readonly (Performance & {
    readonly name: string;
    readonly unit: Unit;
    readonly cutoff?: number;
    readonly sites: readonly (Performance & { name: string })[];
    /** For each hour of the day, the lower quartile, the median and the upper quartile. */
    readonly diurnal: readonly ({ hour: number; count: number } & Record<
      keyof Pair,
      readonly number[]
    >)[];
    /** ln(C H / 100 m) against 1/T, so the slope is in kelvin. Absent without a clock, T and H. */
    readonly temperatureFit: Partial<Record<keyof Pair, RegressionLine>>;
    readonly pairs: readonly (Pair & { site: string; time: number })[];
  })[];
}

const OZONE_CUTOFF_PPB = 60;
/** Li (2014, eqs. 2.1 and 2.2): the hours of the regression, and the height that amounts are scaled to. */
const FIRST_HOUR = 12;
const LAST_HOUR = 20;
const REFERENCE_HEIGHT = 100;

function byHour(pairs: readonly TimedPair[], clock: WallClock): [number, TimedPair[]][] {
  const hourOf = ({ time }: TimedPair): number =>
    Math.floor((time + clock.lead) / 3600 + 1e-9) % 24;
  return [
    ...groupsOf(
      pairs.filter(({ hasRightWind }) => hasRightWind),
      hourOf,
    ),
  ].sort((a, b) => a[0] - b[0]);
}

function fitToTemperature(
  hours: readonly [number, TimedPair[]][],
  key: keyof Pair,
): RegressionLine | undefined {
  const points = hours.flatMap(([hour, all]) => {
    const pairs = all.filter(({ weather }) => weather[key].temperature && weather[key].height);
    const median = (valueOf: (pair: TimedPair) => number): number =>
      quantile(pairs.map(valueOf), 0.5);
    const amount = median((pair) => (pair[key] * pair.weather[key].height!) / REFERENCE_HEIGHT);
    const counts = hour >= FIRST_HOUR && hour <= LAST_HOUR && amount > 0;
    return counts
      ? [[1 / median(({ weather }) => weather[key].temperature!), Math.log(amount)]]
      : [];
  });
  return fitLine(
    points.map(([x]) => x),
    points.map(([, y]) => y),
  );
}

/** Compares the result of a box or a grid with a table of observations. Throws an `InputError` for a faulty table. */
export function evaluateRun(
  run: EvaluatedRun,
  observations: string,
  options: EvaluateOptions = {},
): RunEvaluation {
  const table = new ObservationTable(observations, options, options.time);
  const matched = matchRun(run, table, options);
  const clock = createWallClock(run.start);
  const cutoffs = new Map(Object.entries(options.cutoffs ?? {}));
  const names = matched.map(({ name }) => name);
  for (const name of [...cutoffs.keys()].filter((each) => !names.includes(each)))
    table.diagnostics.report(
      "unknown-species",
      `there is a cutoff for ${name}, but no observation`,
      table.first.heading.span,
      { hint: didYouMean(name, names) },
    );

  const species = matched.map(({ name, unit, ppb, pairs }) => {
    const cutoff =
      cutoffs.get(name) ?? (usualName(name) === "O3" && ppb ? OZONE_CUTOFF_PPB * ppb : undefined);
    const performanceOf = (own: readonly TimedPair[]): Performance => ({
      all: statisticsOf(own),
      above:
        cutoff === undefined
          ? undefined
          : statisticsOf(own.filter(({ observed }) => observed > cutoff)),
      peaks: peakStatisticsOf(
        [...groupsOf(own, ({ site, time }) => `${dayOf(clock, time)} ${site}`).values()],
        cutoff,
      ),
    });
    const hours = byHour(pairs, clock);
    const quartiles = (own: readonly Pair[], key: keyof Pair): number[] =>
      [0.25, 0.5, 0.75].map((share) =>
        quantile(
          own.map((pair) => pair[key]),
          share,
        ),
      );
    const fitOf = (key: keyof Pair): RegressionLine | undefined =>
      run.start === undefined ? undefined : fitToTemperature(hours, key);
    return {
      name,
      unit,
      cutoff,
      ...performanceOf(pairs),
      sites: Array.from(
        groupsOf(pairs, ({ site }) => site),
        ([site, own]) => ({ name: site, ...performanceOf(own) }),
      ),
      diurnal: hours.map(([hour, own]) => ({
        hour,
        count: own.length,
        observed: quartiles(own, "observed"),
        predicted: quartiles(own, "predicted"),
      })),
      temperatureFit: { observed: fitOf("observed"), predicted: fitOf("predicted") },
      pairs: pairs.map(({ site, time, observed, predicted }) => ({
        site,
        time,
        observed,
        predicted,
      })),
    };
  });
  return { ...table.finish("run"), start: run.start, species };
}
