import { AVOGADRO, micrograms, type SpeciesInfo } from "./model.js";

const SIZES = {
  ppm: (_: SpeciesInfo, air: number) => air / 1e6,
  ppb: (_: SpeciesInfo, air: number) => air / 1e9,
  ppt: (_: SpeciesInfo, air: number) => air / 1e12,
  ppbC: ({ carbon }: SpeciesInfo, air: number) => (carbon ? air / 1e9 / carbon : undefined),
  "molec/cm3": () => 1,
  "ug/m3": ({ molarMass }: SpeciesInfo) => (molarMass ? 1 / micrograms(molarMass) : undefined),
  "mol/m3": () => AVOGADRO / 1e6,
};

export type Unit = keyof typeof SIZES;

export const UNITS = Object.keys(SIZES) as Unit[];

/** Molecules cm⁻³ in one `unit`; undefined if that needs what is not known of the species. */
export function unitSize(unit: Unit, species: SpeciesInfo, air: number): number | undefined {
  if (!Object.hasOwn(SIZES, unit))
    throw new RangeError(`The unit must be one of ${UNITS.join(", ")}`);
  return SIZES[unit](species, air);
}

/** What `unitSize` needs to know for this unit. */
export function propertyNeededFor(unit: Unit): string {
  return unit === "ppbC" ? "carbon number" : "molar mass";
}

/** Like `unitSize`, but what is not known is an error. */
export function requireUnitSize(unit: Unit, species: SpeciesInfo, air: number): number {
  const size = unitSize(unit, species, air);
  if (size === undefined)
    throw new RangeError(`${unit} needs the ${propertyNeededFor(unit)} of ${species.name}`);
  return size;
}
