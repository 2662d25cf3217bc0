// What SIMPOL.1 makes of a mechanism's species.
import { GAS_CONSTANT, STANDARD_TEMPERATURE, type Volatility } from "../../runtime/model.js";
import type { Species } from "../ir/mechanism.js";
import { isCounter, isInorganic } from "../ir/roles.js";
import { MIN_SATURATION } from "../ir/volatility.js";
import { analyseStructures, type MolecularStructure } from "./groups.js";
import { simpolLaw, type GroupCounts } from "./simpol.js";

/** Whether a rule such as ALL considers it. */
export function isOrganicVariable(species: Species): boolean {
  return !species.constant && !isCounter(species) && !isInorganic(species);
}

export function structuresOfSpecies(species: readonly Species[]): MolecularStructure[] {
  const isPeroxy = ({ attributes }: Species): boolean => attributes?.get("PEROXY") === "yes";
  const smiles = species.map((each) => (isPeroxy(each) ? "" : each.attributes?.get("SMILES")));
  return analyseStructures(smiles).map((structure, index) =>
    isPeroxy(species[index]) ? { reason: "radical" } : structure,
  );
}

/** C* in µg m⁻³ for each Pa of vapour pressure, by the ideal gas law. */
export function saturationPerPascal(molarMass: number, temperature: number): number {
  return (1e6 * molarMass) / (GAS_CONSTANT * temperature);
}

export function estimatedVolatility(groups: GroupCounts, molarMass: number): Volatility {
  const { pressure, enthalpy, exponent } = simpolLaw(groups);
  const saturation = pressure * saturationPerPascal(molarMass, STANDARD_TEMPERATURE);
  return {
    form: "raoult",
    saturation: Math.max(saturation, MIN_SATURATION),
    temperature: STANDARD_TEMPERATURE,
    enthalpy,
    exponent,
  };
}
