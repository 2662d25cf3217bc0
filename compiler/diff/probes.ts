import { createZenithCurve, rateOn } from "../../physics/light/zenith-curve.js";
import { airDensity, STANDARD_PRESSURE, STANDARD_TEMPERATURE } from "../../runtime/model.js";
import { probeValue } from "../ir/probe-value.js";
import { evaluatorFor } from "../ir/evaluate.js";
import { spellingOf } from "../ir/synonyms.js";
import type { ComparedChannel, ComparedMechanism } from "./compared-mechanism.js";

interface ProbeConditions {
  /** In K, Pa and degrees. */
  readonly temperature: number;
  readonly pressure: number;
  readonly zenith: number;
}

/** Where rates are compared: the reference first, then the corners and the middle of the troposphere. */
export const POINTS: readonly ProbeConditions[] = [
  { temperature: STANDARD_TEMPERATURE, pressure: STANDARD_PRESSURE, zenith: 30 },
  { temperature: 220, pressure: 25_000, zenith: 0 },
  { temperature: 220, pressure: STANDARD_PRESSURE, zenith: 45 },
  { temperature: 320, pressure: STANDARD_PRESSURE, zenith: 60 },
  { temperature: 265, pressure: 55_000, zenith: 80 },
];

/** Gives a channel's rate constant, with the air multiplied in and its `constantFactors` divided out. */
export type Probe = (channel: ComparedChannel) => number;

export interface ProbeOptions {
  /** The name that a species has on both sides; undefined if the other side lacks it. */
  readonly shared: (name: string) => string | undefined;
  /** Whether photolysis rates take their fits or tables. Otherwise they are arbitrary, by name. */
  readonly useFits: boolean;
}

/**
 * Both sides get the same values for all that a rate can take. Light and inputs are 1 at the
 * reference, so that a ratio there is one of their factors, and arbitrary elsewhere. A variable
 * species that only one side has is absent, so that it does not change the sums that hold it.
 */
export function createRateProbe(
  side: ComparedMechanism,
  point: ProbeConditions,
  { shared, useFits }: ProbeOptions,
): Probe {
  const { temperature, zenith } = point;
  const air = airDensity(temperature, point.pressure);
  const concentration = (name: string): number => {
    if (side.airGases.has(name)) return side.airGases.get(name)! * air;
    if (side.species.get(name)!.constant) return (name.toUpperCase() === "H2O" ? 1e-2 : 1e-6) * air;
    const common = shared(name);
    return common === undefined ? 0 : 1e9 * probeValue(`${zenith} ${common}`);
  };
  const evaluate = evaluatorFor(side.mechanism, {
    temperature,
    air,
    given: (leaf) => {
      if (leaf.kind === "concentration") return concentration(leaf.name);
      const curve = leaf.kind === "photolysis" && useFits && createZenithCurve(leaf);
      if (curve) return rateOn(curve, zenith);
      return point === POINTS[0] ? 1 : probeValue(`${zenith} ${spellingOf(leaf.name)}`);
    },
  });
  return ({ reaction, air: gases, constantFactors }) => {
    let k = evaluate(reaction.rate)!;
    for (const name of gases) k *= concentration(name);
    for (const name of constantFactors) k /= concentration(name);
    return k;
  };
}
