// CMAQ's rate types that take numbers alone.
import { BOLTZMANN, STANDARD_PRESSURE } from "../../../runtime/model.js";
import { evaluateConstant } from "../../ir/evaluate.js";
import { type Expression } from "../../ir/expression.js";
import {
  matchArrhenius,
  factorsOf,
  isAir,
  isTemperature,
  matchMultiple,
  operandsOf,
  matchPressureLaw,
  type Arrhenius,
} from "../match-laws.js";
import { field, fits } from "./numbers.js";

/** The pieces of a rate, between which a line may break. */
export type Pieces = readonly string[];

/** A^B@C. The forms with a marker need their @C even if it is 0. */
export function term({ a, e, n }: Arrhenius, needsBarrier = false): string {
  return field(a) + (n ? `^${field(n)}` : "") + (e || needsBarrier ? `@${field(e)}` : "");
}

export const termFits = ({ a, e, n }: Arrhenius): boolean => [a, e, n].every(fits);

const joined = (marker: string, terms: readonly string[]): Pieces =>
  terms.map((text, at) => (at > 0 ? `& ${text}` : `${marker} # ${text}`.trim()));

/** Types 1 to 4 and 8 to 10. For type 7, `%1`, CHEMMECH writes no unit factor and an unset pressure. */
export function thermalForm(rate: Expression): Pieces | undefined {
  const single = matchArrhenius(rate);
  if (single) return termFits(single) ? joined("", [term(single)]) : undefined;
  const [first, last, ...more] = operandsOf(rate, "add") ?? [rate];
  const third = last && more.length === 0 ? matchArrhenius(last) : undefined;
  const form = matchPressureLaw(third?.n === 0 ? first : rate);
  if (!form) return undefined;
  const terms = [...form.terms, ...(third ? [third] : [])];
  if (!terms.every(termFits) || !form.shape.every(fits)) return undefined;
  const full = terms.map((each) => term(each, true));
  if (form.law === "linearInAir") return joined("%3", full);
  if (third) return undefined;
  if (form.law === "saturating") return terms.some(({ n }) => n) ? undefined : joined("%2", full);
  return joined("", [...terms.map((each) => term(each)), ...form.shape.map(field)]);
}

/** c, if an expression is c P, with P in atmospheres. */
function timesPressure(expression: Expression | undefined): number | undefined {
  const { scale, factors } = expression ? factorsOf(expression) : { scale: 0, factors: [] };
  if (factors.length !== 2 || !factors.some(isAir) || !factors.some(isTemperature))
    return undefined;
  return scale / ((1e6 * BOLTZMANN) / STANDARD_PRESSURE);
}

/** Type 12, if the rate is MARINE min(cap, A0 exp(-C0 P) + A1 exp(-C1 P)), or that with no cap. */
export function marineForm(
  rate: Expression,
  meaningOf: (expression: Expression) => Expression,
): Pieces | undefined {
  const { scale, factors } = factorsOf(meaningOf(rate));
  const isMarine = (leaf: Expression): boolean => leaf.kind === "input" && leaf.name === "MARINE";
  const others = factors.filter((factor) => !isMarine(factor)).map(meaningOf);
  if (scale !== 1 || factors.length !== 2 || others.length !== 1) return undefined;
  const limited = operandsOf(others[0], "min");
  const cap = limited && evaluateConstant(limited[0]);
  const terms = (operandsOf(meaningOf(limited?.[1] ?? others[0]), "add") ?? []).map((each) => {
    const multiple = matchMultiple(each);
    const exponent = timesPressure(operandsOf(multiple?.of, "exp")?.[0]);
    return exponent === undefined
      ? undefined
      : term({ a: multiple!.scale, e: -exponent, n: 0 }, true);
  });
  if (terms.length !== 2 || !terms.every((text) => text !== undefined)) return undefined;
  return cap === undefined ? undefined : joined("%H", [...terms, field(cap)]);
}
