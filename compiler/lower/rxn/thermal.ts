import type { ReactionSyntax } from "../../../grammar/rxn/syntax.js";
import type { Diagnostics } from "../../../io/diagnostic.js";
import { joinSpans, type Word } from "../../../io/source.js";
import { countOf } from "../../../io/suggest.js";
import { apply, number, product, spanned, type Expression } from "../../ir/expression.js";
import { arrhenius } from "../../ir/laws.js";
import { PLACEHOLDER } from "../expression.js";
import { readNumber } from "./numbers.js";
import { fromPpmMinute, type Units } from "./units.js";

/** What a reaction's thermal parameters are read under. */
export interface ThermalContext {
  readonly units: Units;
  /** The number of species among the reactants. */
  readonly order: number;
  /** The TREF option: T0 in (T/T0)^B. */
  readonly referenceTemperature: number;
  /** The TEMP option. */
  readonly listingTemperature: number;
  readonly thirdBody: Expression;
  readonly diagnostics: Diagnostics;
}

/** The pressure-dependent forms, with the lines of parameters that each needs. */
export const PRESSURE_FORMS = new Map([
  ["FALLOFF", ["k0", "k∞", "F and N"]],
  ["K1+K2[M]", ["k1", "k2"]],
  ["K0+K3M/1+K3M/K2", ["k0", "k2", "k3"]],
]);

function readNumbers(fields: readonly Word[], most: number, diagnostics: Diagnostics): number[] {
  const extra = fields.at(most);
  if (extra) {
    const message = `unexpected '${extra.text}': this line takes at most ${countOf(most, "number")}`;
    diagnostics.report("syntax", message, extra.span);
  }
  return fields.slice(0, most).map((field) => readNumber(field, diagnostics));
}

/** `A [Ea [B]]`: A exp(-Ea/RT) (T/TREF)^B. `extraOrder` is 1 for a term that M will multiply. */
export function lowerArrhenius(
  fields: readonly Word[],
  context: ThermalContext,
  extraOrder = 0,
): Expression {
  const { units, referenceTemperature, listingTemperature: listed } = context;
  const [first, energy = 0, exponent = 0] = readNumbers(fields, 3, context.diagnostics);
  const barrier = energy / units.gasConstant;
  const a = units.firstNumberIsK
    ? first / (Math.exp(-barrier / listed) * (listed / referenceTemperature) ** exponent)
    : first;
  const k = arrhenius(number(a), number(barrier), number(exponent), number(referenceTemperature));
  return spanned(
    units.rates === "ppm" ? fromPpmMinute(k, context.order + extraOrder) : k,
    joinSpans(fields[0].span, fields.at(-1)!.span),
  );
}

/** PREP's molecules cm⁻³ in one ppm, times the temperature, at 1 atm. */
const PREP_PPM_KELVIN = 7.3395e15;

/** `CONST k` is constant in ppm and minutes: under .UNITS=PPM it is converted once, at TREF. */
export function lowerConstant(field: Word, context: ThermalContext): Expression {
  const { units, order, referenceTemperature } = context;
  const k = number(readNumber(field, context.diagnostics));
  if (units.coefficients === "molecule") return k;
  const once = 60 * (PREP_PPM_KELVIN / referenceTemperature) ** (order - 1);
  return fromPpmMinute(product(k, number(units.rates === "ppm" ? 1 : once)), order);
}

export function lowerPressureForm(
  form: string,
  { kinetics, parameters: lines }: ReactionSyntax,
  context: ThermalContext,
): Expression {
  const { diagnostics, thirdBody } = context;
  const expected = PRESSURE_FORMS.get(form)!;
  if (lines.length !== expected.length) {
    const message =
      `${form} takes ${expected.length} lines of numbers (${expected.join("; ")}), ` +
      `but has ${lines.length}`;
    diagnostics.report("wrong-arguments", message, kinetics[0].span);
    return PLACEHOLDER;
  }
  const term = (line: number, extraOrder = 0): Expression =>
    lowerArrhenius(lines[line], context, extraOrder);
  if (form === "K1+K2[M]") return apply("linearInAir", term(0), term(1, 1), thirdBody);
  if (form !== "FALLOFF") return apply("saturating", term(0), term(1), term(2, 1), thirdBody);
  const [f, width] = readNumbers(lines[2], 2, diagnostics);
  if (f <= 0) diagnostics.report("invalid-value", "F must be positive", lines[2][0].span);
  return apply("falloff", term(0, 1), term(1), number(f), number(width || 1), thirdBody);
}
