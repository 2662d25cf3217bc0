// Rate coefficients that are impossible for their order, or too small to matter.
import { parseNumber } from "../../io/number.js";
import { textOf, type Span } from "../../io/source.js";
import { listNames } from "../../io/suggest.js";
import { evaluateConstant } from "../ir/evaluate.js";
import { memoised, forEachLeaf, type Expression } from "../ir/expression.js";
import type { Mechanism, Reaction } from "../ir/mechanism.js";
import { isAirGas } from "../lower/air-and-light.js";
import { GAS_CONSTANT_KCAL } from "../lower/rxn/units.js";
import { isWithin, type Finding, type FindingGroup } from "./findings.js";
import type { RateEstimate, RateEstimates } from "./rate-estimates.js";

interface RateRange {
  readonly name: string;
  readonly unit: string;
  readonly min: number;
  readonly max: number;
}

/** By order, at 298 K and 1 atm. docs/checks.md gives the reasons. */
const RANGES = new Map<number, RateRange>([
  [1, { name: "first-order", unit: "/s", min: 1e-20, max: 1e13 }],
  [2, { name: "bimolecular", unit: "cm³/s", min: 1e-25, max: 2e-9 }],
  [3, { name: "termolecular", unit: "cm⁶/s", min: 1e-48, max: 1e-25 }],
  [4, { name: "fourth-order", unit: "cm⁹/s", min: 1e-70, max: 1e-41 }],
]);

/** Per second; NO3, the fastest in the troposphere, has about 0.2 at noon. */
const MAX_PHOTOLYSIS_RATE = 100;

interface RateFinding extends Finding {
  /** The factor by which k lies outside its range. */
  readonly excess: number;
  readonly isFast: boolean;
}

export function checkMagnitudes(
  reactions: readonly Reaction[],
  mechanism: Mechanism,
  estimates: RateEstimates,
): FindingGroup[] {
  const findUnderflow = createUnderflowFinder(mechanism, estimates);
  const findings = reactions
    .flatMap((reaction) => {
      const vanished = findUnderflow(reaction.rate);
      if (vanished) return underflow(reaction, vanished);
      const thermal = reaction.photolytic ? undefined : estimates.thermal(reaction);
      const finding = thermal
        ? checkThermal(reaction, thermal, estimates)
        : checkPhotolysis(reaction, estimates);
      return finding ?? [];
    })
    .sort((a, b) => b.excess - a.excess || 0);
  const code = "implausible-rate";
  return [
    {
      code,
      summary: "rates are too fast for their order",
      findings: findings.filter(({ isFast }) => isFast),
    },
    {
      code,
      summary: "rates are too slow for their order",
      findings: findings.filter(({ isFast }) => !isFast),
    },
  ];
}

function rateSpan({ rate, span }: Reaction): Span {
  return rate.span && isWithin(rate.span, span) ? rate.span : span;
}

function checkThermal(
  reaction: Reaction,
  { k, order }: RateEstimate,
  estimates: RateEstimates,
): RateFinding | undefined {
  const range = RANGES.get(order);
  if (!range || (k >= range.min && k <= range.max)) return undefined;
  const isFast = k > range.max;
  const limit = order === 1 ? "the frequency of a bond's vibration" : "the collision limit";
  const verdict = isFast
    ? `above ${limit} for a ${range.name} rate (${range.max.toExponential(0)})`
    : `too slow for a ${range.name} rate to matter (below ${range.min.toExponential(0)})`;
  const hint =
    activationEnergyHint(reaction.rate) ??
    (isFast
      ? (thirdBodyHint(reaction, { k, order }, estimates) ??
        "is an exponent's sign flipped, or are the units wrong?")
      : "is a reactant or M missing, or are the units wrong?");
  return {
    subject: reaction.label,
    message: `reaction ${reaction.label} has k = ${k.toExponential(2)} ${range.unit} at 298 K, ${verdict}`,
    span: rateSpan(reaction),
    hint,
    excess: isFast ? k / range.max : range.min / k,
    isFast,
  };
}

/** What to change, if k would be plausible with one factor of M, O2 or N2 less. */
function thirdBodyHint(
  reaction: Reaction,
  { k, order }: RateEstimate,
  estimates: RateEstimates,
): string | undefined {
  const fits = (value: number, range?: RateRange): boolean =>
    range !== undefined && value >= range.min && value <= range.max;
  const orderInAir = estimates.orderInAir(reaction);
  const inRate = new Set<string>();
  forEachLeaf([reaction.rate], (leaf) => leaf.kind === "concentration" && inRate.add(leaf.name));
  const twice = reaction.reactants.filter((name) => isAirGas(name) && inRate.has(name));
  if (twice.length > 0)
    return `the rate and the equation both have ${listNames(twice)}; keep only one`;
  if (reaction.reactants.some((name) => name.toUpperCase() === "M")) {
    if (!fits(k, RANGES.get(order - 1))) return undefined;
    return orderInAir > 0
      ? "M is counted twice: a falloff or other pressure-dependent rate holds M already, so take M out of the equation"
      : "k is multiplied by the density of air; if it holds that already, take M out of the equation";
  }
  const partner = reaction.reactants.find((name) => /^[ON]2$/i.test(name));
  if (partner && order > 2 && fits(k, RANGES.get(order - 1))) {
    return `k is multiplied by the amount of ${partner}; if that only adds to a product, take it out of the equation`;
  }
  return orderInAir > 1 && fits(k / estimates.air, RANGES.get(order))
    ? "M is counted twice: a falloff rate holds M already, so do not multiply it by M"
    : undefined;
}

/** A photolysis rate is per second, so it is impossibly fast as the k of two reactants. */
function checkPhotolysis(reaction: Reaction, estimates: RateEstimates): RateFinding | undefined {
  const { label: subject, reactants, photolytic } = reaction;
  const span = rateSpan(reaction);
  if (reactants.length === 1) {
    const k = (photolytic && estimates.withTypicalInputs(reaction)) || 0;
    if (!(k > MAX_PHOTOLYSIS_RATE)) return undefined;
    const message = `the photolysis ${subject} reaches ${k.toExponential(2)} /s or so, far above any in sunlight`;
    const hint = "is an exponent's sign flipped?";
    return { subject, message, span, hint, excess: k / MAX_PHOTOLYSIS_RATE, isFast: true };
  }
  const range = RANGES.get(reactants.length);
  const k = estimates.sunlit(reaction) ?? 0;
  if (!range || !(k > range.max)) return undefined;
  return {
    subject,
    message: `reaction ${subject} has k = ${k.toExponential(2)} ${range.unit} or so in sunlight, above the collision limit for a ${range.name} rate (${range.max.toExponential(0)})`,
    span,
    hint: `a photolysis has one reactant and hv, but this rate is multiplied by ${reactants.join(" and ")}`,
    excess: k / range.max,
    isFast: true,
  };
}

/** Makes a search for an exponential in a rate that is too small for a double, and so exactly 0. */
function createUnderflowFinder(
  { definitions }: Mechanism,
  { evaluate }: RateEstimates,
): (rate: Expression) => Expression | undefined {
  const inDefinitions = new Map<string, Expression | undefined>();
  const find: (rate: Expression) => Expression | undefined = memoised((expression) => {
    if (expression.kind === "definition") return inDefinitions.get(expression.name);
    if (expression.kind !== "operation" || expression.operator === "select") return undefined;
    const { operator, operands } = expression;
    const isExponential =
      operator === "exp" || (operator === "arrhenius" && evaluate(operands[0]) !== 0);
    if (isExponential && evaluate(expression) === 0) return expression;
    const holder = operands.find(find);
    return holder && find(holder);
  });
  for (const { name, value } of definitions) inDefinitions.set(name, find(value));
  return find;
}

function underflow(reaction: Reaction, exponential: Expression): RateFinding {
  return {
    subject: reaction.label,
    message: `the rate of reaction ${reaction.label} has an exponential that underflows to 0 at 298 K`,
    span: rateSpan(reaction),
    hint: activationEnergyHint(exponential) ?? "is the activation energy E/R, in kelvin?",
    excess: Infinity,
    isFast: false,
  };
}

/** In kelvin, as E/R. The strongest bonds have 100 kcal/mol, and no barrier is below −10. */
const ACTIVATION_RANGE = { min: -10 / GAS_CONSTANT_KCAL, max: 100 / GAS_CONSTANT_KCAL };

/** The hint for SAPRC's `A Ea`, where Ea is in kcal/mol, written with an E/R in kelvin. */
export function activationEnergyHint(rate: Expression): string | undefined {
  if (rate.kind !== "operation" || rate.operator !== "arrhenius") return undefined;
  const [a, barrier] = rate.operands.map(evaluateConstant);
  if (a === undefined || barrier === undefined) return undefined;
  if (barrier >= ACTIVATION_RANGE.min && barrier <= ACTIVATION_RANGE.max) return undefined;
  const written = rate.span && textOf(rate.span).split(/[\s,]+/)[1];
  const energy = parseNumber(written ?? "");
  if (energy === undefined || Math.abs(energy / GAS_CONSTANT_KCAL / barrier - 1) > 1e-9)
    return undefined;
  return `the second number is Ea in kcal/mol; for E/R in kelvin, write ARR(${a.toExponential()}, ${energy})`;
}
