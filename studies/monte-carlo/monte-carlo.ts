// How uncertain rate constants spread a run: each sample scales them by log-normal factors.
import { createHash } from "node:crypto";
import { expandCounters } from "../../drivers/box/counters.js";
import type { PreparedBox } from "../../drivers/box/prepared.js";
import { constantSignal } from "../../scenario/series/signal.js";
import type { Analysis } from "../analysis/analysis.js";
import type { StudyContext } from "../analysis/context.js";
import { unitOf, readMeasure, type Measure } from "../analysis/measure.js";
import { runBoxSeries, regularTimes } from "../analysis/series.js";
import { correlationOf, meanOf, indexOfMax, quantile, sumOf } from "../analysis/statistics.js";
import { addRateFactors, factorInput, type UncertainRate } from "./factors.js";
import type { MonteCarloSettings } from "./schema.js";

export interface MonteCarloResult {
  readonly samples: number;
  readonly seed: number;
  readonly time_s: readonly number[];
  readonly rates: readonly UncertainRate[];
  readonly species: readonly {
    readonly name: string;
    readonly unit: "ppb" | "ug/m3";
    /** At each time: with the rates as written, and the percentiles of the samples. */
    readonly nominal: readonly number[];
    readonly percentiles: Readonly<Record<"5" | "25" | "50" | "75" | "95", readonly number[]>>;
    /** The peak of each sample, and their mean and standard deviation. */
    readonly peaks: readonly number[];
    readonly mean: number;
    readonly deviation: number;
    /** Of the peak with the logarithm of each of `rates`' factors. */
    readonly correlations: readonly (number | null)[];
  }[];
}

interface SampleOutput {
  readonly series: readonly (readonly number[])[];
  /** Absent in the shards of release 0.1.0. */
  readonly peaks?: readonly number[];
  /** The sample 0 is the nominal run, and carries what all share. */
  readonly times?: readonly number[];
  readonly rates?: readonly UncertainRate[];
}

const PATH = ["monteCarlo"];
/** Peaks that differ by less than this share differ by the solver's error, which correlates with nothing real. */
const MIN_SPREAD = 1e-7;
const MAX_SAMPLES = 1e6;
/** The series and the factors of all samples are held in memory. */
const MAX_VALUES = 5e7;

/** A standard normal number that depends on these three alone: Box and Muller's, from a hash. */
export function normalDeviate(seed: number, sample: number, name: string): number {
  const hash = createHash("sha256")
    .update(JSON.stringify([seed, sample, name]))
    .digest();
  const [first, second] = [0, 6].map((at) => (hash.readUIntBE(at, 6) + 0.5) / 2 ** 48);
  return Math.sqrt(-2 * Math.log(first)) * Math.cos(2 * Math.PI * second);
}

interface Sampling {
  readonly box: PreparedBox;
  readonly rates: readonly UncertainRate[];
  readonly measures: readonly Measure[];
}

function prepareSampling(context: StudyContext, settings: MonteCarloSettings): Promise<Sampling> {
  return context.once("monte carlo", async () => {
    // The factors go in before the counters of changing air, whose copies of reactions then have them.
    const plain = await context.prepare();
    const { mechanism, rates } = addRateFactors(context, plain.mechanism, settings);
    if (rates.length === 0)
      context.refuse(
        "missing-input",
        "no rate is uncertain",
        PATH,
        "give `uncertainty`, or a `default` factor",
      );
    const counted = expandCounters(mechanism, plain.setup);
    const box = { ...plain, program: { ...plain.program, mechanism: counted.mechanism } };
    const measures = settings.species.map((name, at) =>
      readMeasure(context, box, name, [...PATH, "species", at]),
    );
    return { box, rates, measures };
  });
}

export const monteCarloAnalysis: Analysis<
  MonteCarloSettings,
  number,
  SampleOutput,
  MonteCarloResult
> = {
  async plan(context, settings) {
    const { box, rates, measures } = await prepareSampling(context, settings);
    const perSample = regularTimes(box.setup).length * measures.length + rates.length;
    const limit = Math.min(MAX_SAMPLES, Math.floor(MAX_VALUES / perSample));
    if (settings.samples > limit)
      context.refuse(
        "limit-exceeded",
        `${settings.samples} samples are over this study's limit of ${limit}`,
        [...PATH, "samples"],
      );
    return Array.from({ length: settings.samples + 1 }, (_, sample) => sample);
  },

  describe: (sample) => (sample === 0 ? "the nominal run" : `the sample ${sample}`),

  async run(context, settings, sample) {
    const { box, rates, measures } = await prepareSampling(context, settings);
    const inputs = { ...box.setup.inputs };
    rates.forEach(({ name, factor }, index) => {
      const deviate = sample === 0 ? 0 : normalDeviate(settings.seed, sample, name);
      inputs[factorInput(index)] = constantSignal(factor ** deviate);
    });
    const { times, shown, series } = await runBoxSeries(
      context,
      { ...box, setup: { ...box.setup, inputs } },
      measures,
    );
    return {
      series: series.map((values) => shown.map((row) => values[row])),
      peaks: series.map((values) => values[indexOfMax(values)]),
      ...(sample === 0 && { times: shown.map((row) => times[row]), rates }),
    };
  },

  combine({ samples, seed, species }, _tasks, [nominal, ...outputs]) {
    const times = nominal.times!;
    const rates = nominal.rates!;
    const deviates = rates.map(({ name, factor }) =>
      outputs.map((_, at) => Math.log(factor) * normalDeviate(seed, at + 1, name)),
    );
    return {
      samples,
      seed,
      time_s: times,
      rates,
      species: species.map((name, at) => {
        const runs = outputs.map(({ series }) => series[at]);
        const peaks = runs.map(
          (values, sample) => outputs[sample].peaks?.[at] ?? values[indexOfMax(values)],
        );
        const mean = meanOf(peaks);
        const isSteady = peaks.every(
          (peak) => Math.abs(peak - mean) <= MIN_SPREAD * Math.abs(mean),
        );
        const level = (share: number): number[] =>
          times.map((_, row) =>
            quantile(
              runs.map((values) => values[row]),
              share,
            ),
          );
        return {
          name,
          unit: unitOf(name),
          nominal: nominal.series[at],
          percentiles: {
            5: level(0.05),
            25: level(0.25),
            50: level(0.5),
            75: level(0.75),
            95: level(0.95),
          },
          peaks,
          mean,
          deviation: Math.sqrt(sumOf(peaks.map((peak) => (peak - mean) ** 2)) / (samples - 1)),
          correlations: deviates.map((values) => (isSteady ? null : correlationOf(values, peaks))),
        };
      }),
    };
  },
};
