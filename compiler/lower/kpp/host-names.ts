// The names that KPP's generated code and the host models provide.
import type { KppEquationSyntax } from "../../../grammar/kpp/syntax.js";
import { textOf } from "../../../io/source.js";
import {
  AIR,
  apply,
  number,
  ONE,
  product,
  quotient,
  TEMPERATURE,
  TIME,
  type Expression,
} from "../../ir/expression.js";
import type { Gas } from "./gases.js";

/** The scalars of KPP's Global module. */
export const KPP_GLOBALS = ["TEMP", "TIME", "SUN", "CFACTOR", "TSTART", "TEND", "DT"];

/** The air density in the MCM, WRF-Chem, GEOS-Chem and MECCA. */
export const AIR_NAMES = ["M", "C_M", "NUMDEN", "CAIR"];

/** The names whose value is a formula of the conditions. */
export const CONDITION_NAMES: ReadonlyMap<string, Expression> = new Map<string, Expression>([
  ["TEMP", TEMPERATURE],
  ["TIME", TIME],
  ["SUN", { kind: "input", name: "SUN", unit: "" }],
  ["CFACTOR", ONE],
  ...AIR_NAMES.map((name) => [name, AIR] as const),
  // GEOS-Chem
  ["INV_TEMP", quotient(ONE, TEMPERATURE)],
  ["SR_TEMP", apply("sqrt", TEMPERATURE)],
  ["TEMP_OVER_K300", quotient(TEMPERATURE, number(300))],
  ["K300_OVER_TEMP", quotient(number(300), TEMPERATURE)],
  // PALM: molecules cm⁻³ in a ppm.
  ["FAKT", product(number(1e-6), AIR)],
]);

export const GAS_NAMES: ReadonlyMap<string, Gas> = new Map<string, Gas>([
  ["O2", "O2"],
  ["N2", "N2"],
  ["H2O", "H2O"],
  ["C_H2O", "H2O"],
  ["QVAP", "H2O"],
]);

export const CONCENTRATION_ARRAYS = /^(C|VAR|Y|FIX)$/i;
export const SOLVER_SETTINGS = /^(RTOL|ATOL|STEPMIN|STEPMAX|STEPSTART|ICNTRL|RCNTRL)$/i;

/** Rates with these names are written for a host, even in a file that is read alone. */
const WRF_NAMES = /\b(C_M|Pj_\w+)\b/i;
const OTHER_HOSTS_NAMES = /\b(State_Het|PHOTOL|K_MT|K_CLD|k_Trop|k_Strat|NUMDEN|jx|ph_rat)\b/i;

export function detectHost(equations: readonly KppEquationSyntax[]): "wrf" | "other" | undefined {
  const rates = equations.map(({ rate }) => textOf(rate.span)).join(" ");
  const code = rates.replace(/\{[^}]*\}|\/\/[^\n]*/g, "");
  if (WRF_NAMES.test(code)) return "wrf";
  return OTHER_HOSTS_NAMES.test(code) ? "other" : undefined;
}
