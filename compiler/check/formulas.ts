// The small molecules whose names tell their formulas in every mechanism.
import type { Composition } from "../ir/mechanism.js";

/** Each is its own formula. */
const FORMULAS =
  `O O2 O3 H H2 OH HO HO2 H2O H2O2 HO2H N2 N2O NO NO2 NO3 N2O5 HONO HNO2 HNO3 HNO4 HO2NO2
  NH3 CO CO2 CH4 CH3 CH3O CH3O2 CH3OH CH3OOH HCHO CH2O SO2 SO3 H2SO4`.split(/\s+/);

function parseFormula(formula: string): Composition {
  const atoms = new Map<string, number>();
  for (const [, element, count] of formula.matchAll(/([A-Z])(\d*)/g)) {
    atoms.set(element, (atoms.get(element) ?? 0) + Number(count || 1));
  }
  return { atoms, complete: true };
}

const COMPOSITIONS = new Map([
  ...FORMULAS.map((formula) => [formula, parseFormula(formula)] as const),
  ...["O1D", "O3P", "O*1D2"].map((name) => [name, parseFormula("O")] as const),
]);

/** SAPRC ends the name of a radical with a point. */
export function commonComposition(name: string): Composition | undefined {
  return COMPOSITIONS.get(name.replace(/\.$/, ""));
}

export function hasCommonFormula(name: string): boolean {
  return commonComposition(name) !== undefined;
}
