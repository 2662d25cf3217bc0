import type { Reaction } from "../ir/mechanism.js";
import type { RateEstimates } from "./estimates.js";
import { isWithin, type Finding, type FindingGroup } from "./findings.js";

interface Range {
  readonly name: string;
  readonly unit: string;
  readonly least: number;
  readonly most: number;
  /** What sets the upper bound. */
  readonly limit: string;
}

/** By order, at 298 K and 1 atm. docs/checks.md gives the reasons. */
const RANGES = new Map<number, Range>([
  [
    1,
    {
      name: "first-order",
      unit: "/s",
      least: 1e-20,
      most: 1e13,
      limit: "the frequency of a bond's vibration",
    },
  ],
  [
    2,
    { name: "bimolecular", unit: "cm³/s", least: 1e-25, most: 2e-9, limit: "the collision limit" },
  ],
  [
    3,
    {
      name: "termolecular",
      unit: "cm⁶/s",
      least: 1e-48,
      most: 1e-25,
      limit: "the collision limit",
    },
  ],
  [
    4,
    {
      name: "fourth-order",
      unit: "cm⁹/s",
      least: 1e-70,
      most: 1e-41,
      limit: "the collision limit",
    },
  ],
]);

/** Per second; NO3, the fastest in the troposphere, has about 0.2 at noon. */
const FASTEST_PHOTOLYSIS = 100;

export function checkMagnitudes(
  reactions: readonly Reaction[],
  estimates: RateEstimates,
): FindingGroup[] {
  const fast: (Finding & { excess: number })[] = [];
  const slow: (Finding & { excess: number })[] = [];
  for (const reaction of reactions) {
    const { label: subject, photolytic, rate } = reaction;
    const span = rate.span && isWithin(rate.span, reaction.span) ? rate.span : reaction.span;
    if (photolytic) {
      const k = estimates.probe(reaction) ?? 0;
      if (!(k > FASTEST_PHOTOLYSIS) || reaction.reactants.length !== 1) continue;
      const message = `the photolysis ${subject} reaches ${k.toExponential(2)} /s or so, far above any in sunlight`;
      fast.push({
        subject,
        message,
        span,
        hint: "is an exponent's sign flipped?",
        excess: k / FASTEST_PHOTOLYSIS,
      });
      continue;
    }
    const { k = 0, order = 0 } = estimates.thermal(reaction) ?? {};
    const range = RANGES.get(order);
    if (!range || (k >= range.least && k <= range.most)) continue;
    const stated = `reaction ${subject} has k = ${k.toExponential(2)} ${range.unit} at 298 K`;
    if (k > range.most) {
      const message = `${stated}, above ${range.limit} for a ${range.name} rate (${range.most.toExponential(0)})`;
      fast.push({
        subject,
        message,
        span,
        hint: "is an exponent's sign flipped, or are the units wrong?",
        excess: k / range.most,
      });
    } else {
      const message = `${stated}, too slow for a ${range.name} rate to matter (below ${range.least.toExponential(0)})`;
      slow.push({
        subject,
        message,
        span,
        hint: "is a reactant or M missing, or are the units wrong?",
        excess: range.least / k,
      });
    }
  }
  const code = "implausible-rate";
  return [
    {
      code,
      summary: "rates are too fast for their order",
      findings: fast.sort((a, b) => b.excess - a.excess),
    },
    {
      code,
      summary: "rates are too slow for their order",
      findings: slow.sort((a, b) => b.excess - a.excess),
    },
  ];
}
