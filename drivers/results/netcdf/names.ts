// Names and units by the CF conventions.
import { usualName } from "../../../compiler/ir/synonyms.js";
import type { AttributeValues } from "../../../io/netcdf/structure.js";
import type { RunResult } from "../result.js";

/** NetCDF's limit is 256; the rest is for prefixes and suffixes. */
const MAX_NAME_LENGTH = 200;

/**
 * A legal name for each of `names`: a letter, then letters, digits and underscores, and no two that
 * differ only in case (CF 1.8, section 2.3). Names that are legal already get the first choice.
 */
export function legalNames(names: readonly string[]): string[] {
  const wanted = names.map((name) =>
    name
      .replace(/\W/g, "_")
      .replace(/^(?![A-Za-z])/, "X")
      .slice(0, MAX_NAME_LENGTH),
  );
  const isChanged = (index: number): number => Number(wanted[index] !== names[index]);
  const reserved = new Set(wanted.map((name) => name.toLowerCase()));
  const taken = new Set<string>();
  const legal: string[] = [];
  for (const index of [...names.keys()].sort((a, b) => isChanged(a) - isChanged(b))) {
    let name = wanted[index];
    if (taken.has(name.toLowerCase())) {
      for (let copy = 2; reserved.has(name.toLowerCase()); copy++)
        name = `${wanted[index]}_${copy}`;
    }
    for (const set of [taken, reserved]) set.add(name.toLowerCase());
    legal[index] = name;
  }
  return legal;
}

/** In UDUNITS' spelling, with the quantity that begins a standard name. */
export const AMOUNTS: Record<RunResult["unit"], { units: string; quantity?: string }> = {
  ppm: { units: "umol mol-1", quantity: "mole_fraction" },
  ppb: { units: "nmol mol-1", quantity: "mole_fraction" },
  ppt: { units: "pmol mol-1", quantity: "mole_fraction" },
  ppbC: { units: "nmol mol-1" },
  "molec/cm3": { units: "cm-3" },
  "ug/m3": { units: "ug m-3", quantity: "mass_concentration" },
  "mol/m3": { units: "mol m-3", quantity: "mole_concentration" },
  CFACTOR: { units: "1" },
};

/** For a coordinate of seconds from `start`, an ISO 8601 date that a run may lack. */
export function timeAttributes(start: string | undefined): AttributeValues {
  if (!start) return { long_name: "model time", units: "s" };
  // In UTC, since some readers ignore an offset.
  const origin = new Date(start).toISOString().replace(/T(.*?)(\.000)?Z/, " $1");
  return {
    standard_name: "time",
    units: `seconds since ${origin}`,
    calendar: "proleptic_gregorian",
    axis: "T",
  };
}

const CONDITION_UNITS = new Map([
  ["deg", "degree"],
  ["/s", "s-1"],
  ["1/s", "s-1"],
  ["molec/cm3", "cm-3"],
]);

const CONDITIONS = new Map<string, { long_name: string; standard_name?: string }>([
  ["temperature", { long_name: "temperature", standard_name: "air_temperature" }],
  ["pressure", { long_name: "pressure", standard_name: "air_pressure" }],
  ["air", { long_name: "number density of air" }],
  ["zenith", { long_name: "solar zenith angle", standard_name: "solar_zenith_angle" }],
  [
    "mixingHeight",
    { long_name: "mixing height", standard_name: "atmosphere_boundary_layer_thickness" },
  ],
]);

export function conditionAttributes(name: string, unit: string): Record<string, string> {
  return {
    ...(CONDITIONS.get(name) ?? { long_name: name.replace(/^j:/, "photolysis rate ") }),
    units: CONDITION_UNITS.get(unit) ?? unit,
  };
}

/** By `usualName`: the substances for which CF's table (version 72) has all three quantities of `AMOUNTS`. */
const SUBSTANCES = new Map(
  `O3 ozone, NO nitrogen_monoxide, NO2 nitrogen_dioxide, NO3 nitrate_radical, N2O5 dinitrogen_pentoxide,
  HONO nitrous_acid, HNO3 nitric_acid, HNO4 peroxynitric_acid, OH hydroxyl_radical,
  HO2 hydroperoxyl_radical, H2O2 hydrogen_peroxide, CO carbon_monoxide, CO2 carbon_dioxide,
  CH4 methane, C2H6 ethane, ETHANE ethane, C3H8 propane, PROPANE propane, ETHENE ethene, C3H6 propene,
  PROPENE propene, ACETYLENE ethyne, BENZENE benzene, TOLUENE toluene, ISOPRENE isoprene,
  APINENE alpha_pinene, BPINENE beta_pinene, LIMONENE limonene, HCHO formaldehyde, MEOH methanol,
  ETOH ethanol, HCOOH formic_acid, AACD acetic_acid, COOH methyl_hydroperoxide,
  MEO2 methyl_peroxy_radical, PAN peroxyacetyl_nitrate, SO2 sulfur_dioxide, NH3 ammonia,
  H2O water_vapor, H2 molecular_hydrogen, N2O nitrous_oxide, DMS dimethyl_sulfide, HCL hydrogen_chloride`
    .split(",")
    .map((pair) => pair.trim().split(" ") as [string, string]),
);

/** The standard names of a result's columns. Ions get none, nor do two columns that would share one. */
export function standardNames({
  species,
  unit,
}: Pick<RunResult, "species" | "unit">): Map<string, string> {
  const { quantity } = AMOUNTS[unit];
  const named = [...species.keys()].flatMap((name): [string, string][] => {
    const substance = /[+\-*]$/.test(name) ? undefined : SUBSTANCES.get(usualName(name));
    if (substance === "ozone" && unit === "molec/cm3")
      return [[name, "number_concentration_of_ozone_molecules_in_air"]];
    return substance && quantity ? [[name, `${quantity}_of_${substance}_in_air`]] : [];
  });
  return new Map(
    named.filter(([, standard]) => named.filter(([, other]) => other === standard).length === 1),
  );
}
