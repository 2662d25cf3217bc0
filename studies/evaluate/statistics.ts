// The standard measures of a model against observations (Li 2010, Table 3.3; Nopmongcol 2005, §3.3.1).
import { correlationOf, meanOf, ratioOf, sumOf } from "../analysis/statistics.js";

export interface Pair {
  readonly observed: number;
  readonly predicted: number;
}

/** Relative measures are fractions. Each is null where it has no value. */
export type Statistics = { readonly count: number } & Readonly<
  Record<
    | "meanObserved"
    | "meanPredicted"
    | "mb"
    | "me"
    | "rmse"
    | "nmb"
    | "nme"
    | "mnb"
    | "mne"
    | "mfb"
    | "mfe"
    | "r"
    | "withinFactorOf2"
    | "observedOverPredicted",
    number | null
  >
>;

/** MNB and MNE leave out observations that are not above 0, and MFB and MFE pairs whose sum is not. */
export function statisticsOf(pairs: readonly Pair[]): Statistics {
  const mean = (valueOf: (pair: Pair) => number, among = pairs): number | null =>
    ratioOf(sumOf(among.map(valueOf)), among.length);
  const bias = ({ observed, predicted }: Pair): number => predicted - observed;
  const error = (pair: Pair): number => Math.abs(bias(pair));
  const middle = ({ observed, predicted }: Pair): number => (observed + predicted) / 2;
  const [observed, predicted] = (["observed", "predicted"] as const).map((key) =>
    pairs.map((pair) => pair[key]),
  );
  const positive = pairs.filter((pair) => pair.observed > 0);
  const positiveSum = pairs.filter((pair) => middle(pair) > 0);
  const mfb = mean((pair) => bias(pair) / middle(pair), positiveSum);
  return {
    count: pairs.length,
    meanObserved: mean((pair) => pair.observed),
    meanPredicted: mean((pair) => pair.predicted),
    mb: mean(bias),
    me: mean(error),
    rmse: ratioOf(Math.sqrt(meanOf(pairs.map((pair) => bias(pair) ** 2))), 1),
    nmb: ratioOf(sumOf(pairs.map(bias)), sumOf(observed)),
    nme: ratioOf(sumOf(pairs.map(error)), sumOf(observed)),
    mnb: mean((pair) => bias(pair) / pair.observed, positive),
    mne: mean((pair) => error(pair) / pair.observed, positive),
    mfb,
    mfe: mean((pair) => error(pair) / middle(pair), positiveSum),
    r: correlationOf(observed, predicted),
    withinFactorOf2: mean((pair) =>
      Number(pair.predicted >= pair.observed / 2 && pair.predicted <= 2 * pair.observed),
    ),
    observedOverPredicted: mfb === null ? null : ratioOf(2 - mfb, 2 + mfb),
  };
}

export interface PeakStatistics {
  /** The days, at each site, whose observed peak counts. */
  readonly count: number;
  /** The mean relative miss of a day's peak, that of its size, and that at the time of the observed peak. */
  readonly aup: number | null;
  readonly aaup: number | null;
  readonly app: number | null;
  /** The largest prediction against the largest observation, wherever and whenever each is. */
  readonly unpaired: number | null;
}

/** `days` has the pairs of each day at each site. One counts if its observed peak is above `cutoff`. */
export function peakStatisticsOf(days: readonly (readonly Pair[])[], cutoff = 0): PeakStatistics {
  const highest = (pairs: readonly Pair[], key: keyof Pair): Pair =>
    pairs.reduce((a, b) => (b[key] > a[key] ? b : a));
  const counted = days.filter((pairs) => highest(pairs, "observed").observed > Math.max(0, cutoff));
  const missOf = (pairs: readonly Pair[], at: keyof Pair): number =>
    highest(pairs, at).predicted / highest(pairs, "observed").observed - 1;
  const mean = (valueOf: (pairs: readonly Pair[]) => number): number | null =>
    ratioOf(sumOf(counted.map(valueOf)), counted.length);
  return {
    count: counted.length,
    aup: mean((pairs) => missOf(pairs, "predicted")),
    aaup: mean((pairs) => Math.abs(missOf(pairs, "predicted"))),
    app: mean((pairs) => missOf(pairs, "observed")),
    unpaired: counted.length > 0 ? missOf(days.flat(), "predicted") : null,
  };
}

/** In the order in which their keys first appear. */
export function groupsOf<T, Key>(items: readonly T[], keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(item);
  }
  return groups;
}
