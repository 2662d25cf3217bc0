// How uncertain rate constants spread a run: each sample scales them by log-normal factors.
import { createHash } from "node:crypto";
import { product, type Expression } from "../../compiler/ir/expression.js";
import {
  equationOf,
  reachedByRates,
  type Mechanism,
  type Reaction,
} from "../../compiler/ir/mechanism.js";
import type { PreparedBox } from "../../drivers/box/run.js";
import { constantSignal } from "../../scenario/series/signal.js";
import type { Analysis } from "../analysis/analysis.js";
import { findReactions } from "../analysis/chemistry.js";
import type { StudyContext } from "../analysis/context.js";
import { runBoxSeries, boxSeriesName, unitOf } from "../analysis/series.js";
import { correlationOf, meanOf, indexOfMax, quantile, sumOf } from "../analysis/statistics.js";
import type { AnalysisSettings } from "../file/schema.js";

export interface MonteCarloResult {
  readonly samples: number;
  readonly seed: number;
  readonly time_s: readonly number[];
  /** What was varied, each with the factor that is one standard deviation. */
  readonly rates: readonly { name: string; factor: number }[];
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

type MonteCarloSettings = AnalysisSettings<"monteCarlo">;
type UncertainRates = MonteCarloResult["rates"];
/** The sample 0 is the nominal run, and carries what all share. */
type SampleOutput = {
  series: (readonly number[])[];
  times?: readonly number[];
  rates?: UncertainRates;
};

const PATH = ["monteCarlo"];
const inputName = (index: number): string => `uncertainty ${index}`;

/** A standard normal number that depends on these three alone: Box and Muller's, from a hash. */
export function normalDeviate(seed: number, sample: number, name: string): number {
  const hash = createHash("sha256")
    .update(JSON.stringify([seed, sample, name]))
    .digest();
  const [first, second] = [0, 6].map((at) => (hash.readUIntBE(at, 6) + 0.5) / 2 ** 48);
  return Math.sqrt(-2 * Math.log(first)) * Math.cos(2 * Math.PI * second);
}

/**
 * Gives each uncertain rate an input as its factor. A k that other reactions take by SAMEK or K() is
 * the definition k(LABEL): that is scaled, so that they move with it, and they have no default of their own.
 */
function withFactors(
  context: StudyContext,
  mechanism: Mechanism,
  count: number,
  keys: MonteCarloSettings,
): { mechanism: Mechanism; rates: UncertainRates } {
  const reactions = mechanism.reactions.slice(0, count);
  const rates: UncertainRates[number][] = [];
  const inputs = new Map<Reaction, Expression>();
  const vary = (name: string, factor: number, group: readonly Reaction[]): void => {
    const input: Expression = { kind: "input", name: inputName(rates.length), unit: "" };
    for (const reaction of group) inputs.set(reaction, input);
    rates.push({ name, factor });
  };
  for (const [key, factor] of Object.entries(keys.uncertainty ?? {})) {
    const path = [...PATH, "uncertainty", key];
    const group = findReactions(context, reactions, key, path);
    const twice = group.find((reaction) => inputs.has(reaction));
    if (twice)
      context.refuse("redeclared", `the reaction ${twice.label} has an uncertainty already`, path);
    vary(key, factor, group);
  }

  const definitions = mechanism.definitions.filter(({ name }) => /^k\(.*\)$/.test(name));
  const sharedBy = (reaction: Reaction): string[] =>
    definitions.length === 0
      ? []
      : reachedByRates({ ...mechanism, reactions: [reaction] }).definitions.flatMap(({ name }) =>
          /^k\(.*\)$/.test(name) ? name : [],
        );
  const labels = new Set(reactions.map(({ label }) => `k(${label})`));
  const scaled = new Map<string, Expression>();
  const uses = new Map<string, number>();
  for (const reaction of reactions) {
    const shared = sharedBy(reaction);
    const own = `k(${reaction.label})`;
    const isOwner = shared.includes(own) && !scaled.has(own);
    const follows = shared.some((name) => labels.has(name) && !(isOwner && name === own));
    if (keys.default !== undefined && !inputs.has(reaction) && !follows) {
      const name = `${reaction.label}) ${equationOf({ ...reaction, products: [] }).slice(0, -2)}`;
      uses.set(name, (uses.get(name) ?? 0) + 1);
      vary(uses.get(name) === 1 ? name : `${name} [${uses.get(name)}]`, keys.default, [reaction]);
    }
    if (!isOwner || !inputs.has(reaction)) continue;
    scaled.set(own, inputs.get(reaction)!);
    inputs.delete(reaction);
  }
  // A reaction that takes the k of another in its own group has the factor already.
  const factorOf = (reaction: Reaction): Expression | undefined =>
    sharedBy(reaction).some((name) => scaled.get(name) === inputs.get(reaction))
      ? undefined
      : inputs.get(reaction);
  const times = (value: Expression, factor?: Expression): Expression =>
    factor ? product(value, factor) : value;
  return {
    rates,
    mechanism: {
      ...mechanism,
      definitions: mechanism.definitions.map((each) => ({
        ...each,
        value: times(each.value, scaled.get(each.name)),
      })),
      reactions: mechanism.reactions.map((each) =>
        inputs.has(each) ? { ...each, rate: times(each.rate, factorOf(each)) } : each,
      ),
    },
  };
}

function prepareSampling(
  context: StudyContext,
  keys: MonteCarloSettings,
): Promise<{ prepared: PreparedBox; rates: UncertainRates; names: string[] }> {
  return context.once("monte carlo", async () => {
    const plain = await context.prepare();
    const { program, setup } = plain;
    const { mechanism, rates } = withFactors(
      context,
      program.mechanism,
      program.mechanism.reactions.length - setup.terms.length,
      keys,
    );
    if (rates.length === 0)
      context.refuse(
        "missing-input",
        "no rate is uncertain",
        PATH,
        "give `uncertainty`, or a `default` factor",
      );
    const names = keys.species.map((name, at) =>
      boxSeriesName(context, plain, name, [...PATH, "species", at]),
    );
    return { prepared: { ...plain, program: { ...program, mechanism } }, rates, names };
  });
}

export const monteCarlo: Analysis<MonteCarloSettings, number, SampleOutput, MonteCarloResult> = {
  plan: (context, keys) =>
    prepareSampling(context, keys).then(() =>
      Array.from({ length: keys.samples + 1 }, (_, sample) => sample),
    ),
  describe: (sample) => (sample === 0 ? "the nominal run" : `the sample ${sample}`),

  async run(context, keys, sample) {
    const { prepared, rates, names } = await prepareSampling(context, keys);
    const { setup } = prepared;
    const factors = rates.map(
      ({ name, factor }, index) =>
        [
          inputName(index),
          constantSignal(sample === 0 ? 1 : factor ** normalDeviate(keys.seed, sample, name)),
        ] as const,
    );
    const inputs = { ...setup.inputs, ...Object.fromEntries(factors) };
    const { times, series } = await runBoxSeries(
      context,
      { ...prepared, setup: { ...setup, inputs } },
      names,
    );
    return { series, ...(sample === 0 && { times, rates }) };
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
        const peaks = runs.map((values) => values[indexOfMax(values)]);
        const mean = meanOf(peaks);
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
          correlations: deviates.map((values) => correlationOf(values, peaks)),
        };
      }),
    };
  },
};
