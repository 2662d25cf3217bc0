import type { Diagnostics } from "../../../io/diagnostic.js";
import type { Word } from "../../../io/source.js";
import { didYouMean } from "../../../io/suggest.js";
import { AIR, apply, number, product, quotient, type Expression } from "../../ir/expression.js";

/** The gas constant of Carter's programs, kcal mol⁻¹ K⁻¹. */
export const GAS_CONSTANT_KCAL = 0.0019872;

/** How the numbers that follow are to be read. */
export interface Units {
  /** The unit of rate parameters. */
  readonly rates: "molecule" | "ppm";
  /** The unit of named coefficients: ppm and minutes, once a file asks for Carter's conventions. */
  readonly coefficients: "molecule" | "ppm";
  /** Activation energies are divided by this to give kelvin. */
  readonly gasConstant: number;
  /** Whether the first Arrhenius number is k at the TEMP option, instead of A. */
  readonly firstNumberIsK: boolean;
}

/** What a scenario gives for a name of .COE or .LET. */
export interface CoefficientValue {
  /** In `unit`. Undefined for a series, which makes the name an input. */
  readonly value?: number;
  /** Such as "/s". Empty for a bare number, which is in the file's own unit. */
  readonly unit: string;
}

export function defaultUnits(isPrp: boolean): Units {
  const unit = isPrp ? "ppm" : "molecule";
  return { rates: unit, coefficients: unit, gasConstant: GAS_CONSTANT_KCAL, firstNumberIsK: false };
}

// Despite its name, PPM means "what follows is in molecule, cm³, second: convert it".
export const UNIT_SETTINGS = new Map<string, Partial<Units>>([
  ["PPM", { rates: "molecule", coefficients: "ppm" }],
  ["OK", { rates: "ppm", coefficients: "ppm" }],
  ["EA:DEGK", { gasConstant: 1 }],
  ["EA:KCAL", { gasConstant: GAS_CONSTANT_KCAL }],
  ["KNOTA", { firstNumberIsK: true }],
  ["ANOTK", { firstNumberIsK: false }],
]);

export function changeUnits(
  units: Units,
  name: Word,
  values: readonly Word[],
  diagnostics: Diagnostics,
): Units {
  const written = values.map(({ text }) => text).join(" ");
  const change = UNIT_SETTINGS.get(written.toUpperCase());
  if (!change) {
    const message = `.UNITS takes one of ${[...UNIT_SETTINGS.keys()].join(", ")}`;
    diagnostics.report("unknown-directive", message, values.at(0)?.span ?? name.span, {
      hint: didYouMean(written, UNIT_SETTINGS.keys()),
    });
  }
  return { ...units, ...change };
}

/** Molecules cm⁻³ in one ppm of the cell's air. */
export const PER_PPM = product(number(1e-6), AIR);

/** c^n, with c molecules cm⁻³ in one ppm. */
export function perPpmPower(exponent: number): Expression {
  if (exponent === 0) return number(1);
  return exponent === 1 ? PER_PPM : apply("power", PER_PPM, number(exponent));
}

/** k(ppm, min) = 60 c^(n-1) k(molecule, cm³, s), for n reactants. */
function unitRatio(order: number): Expression {
  return product(number(60), perPpmPower(order - 1));
}

export function fromPpmMinute(k: Expression, order: number): Expression {
  return quotient(k, unitRatio(order));
}

export function toPpmMinute(k: Expression, order: number): Expression {
  return product(k, unitRatio(order));
}
