// How uncertain rate constants spread a result, to first order.
import type { StudyContext } from "../analysis/context.js";
import { ratioOf, sumOf } from "../analysis/statistics.js";
import type { Parameter, ParameterFinder } from "./parameters.js";
import type { SensitivitySettings } from "./schema.js";

export interface UncertainParameter extends Parameter {
  /** The factor that is one standard deviation. */
  readonly factor: number;
}

export interface VarianceShares {
  /** The standard deviation of the result, in its unit and as a share of it. */
  readonly deviation: number;
  readonly relativeDeviation: number | null;
  /** The largest first. */
  readonly shares: readonly {
    readonly name: string;
    readonly equation?: string;
    readonly factor: number;
    readonly share: number | null;
  }[];
}

/** As in a Monte Carlo study, a reaction that takes another's k gets no default of its own. */
export function findUncertainRates(
  context: StudyContext,
  finder: ParameterFinder,
  settings: SensitivitySettings,
): UncertainParameter[] {
  const taken = new Set<unknown>();
  const stated = Object.entries(settings.uncertainty ?? {}).map(([key, factor]) => {
    const path = ["sensitivity", "uncertainty", key];
    const parameter = finder.require("rate", key, path);
    for (const reaction of parameter.originals!) {
      if (taken.has(reaction))
        context.refuse(
          "redeclared",
          `the reaction ${reaction.label} has an uncertainty already`,
          path,
        );
      taken.add(reaction);
    }
    return { ...parameter, factor };
  });
  const { default: factor } = settings;
  if (factor === undefined) return stated;
  const others = finder
    .all("rate", ["sensitivity", "default"])
    .filter(({ originals, follows }) => !taken.has(originals![0]) && follows === undefined);
  return [...stated, ...others.map((parameter) => ({ ...parameter, factor }))];
}

/** The variance is Σ (∂c/∂ ln k × ln f)², for independent log-normal rate constants. */
export function shareVariance(
  rates: readonly UncertainParameter[],
  changes: readonly number[],
  value: number,
): VarianceShares {
  const parts = rates.map(({ factor }, at) => (changes[at] * Math.log(factor)) ** 2);
  const variance = sumOf(parts);
  const shares = [...rates.keys()]
    .sort((a, b) => parts[b] - parts[a])
    .map((at) => {
      const { name, equation, factor } = rates[at];
      return { name, equation, factor, share: ratioOf(parts[at], variance) };
    });
  const deviation = Math.sqrt(variance);
  return { deviation, relativeDeviation: ratioOf(deviation, Math.abs(value)), shares };
}
