// What turns a variable's values into moles for each mole of air.
import { refuseAttribute } from "../../../io/netcdf/conventions.js";
import { DataError, textAttribute } from "../../../io/netcdf/types.js";
import { parseUnit, type ParsedUnit } from "../../../io/units/parse.js";
import { DRY_AIR_MOLAR_MASS, MOL_M3_PER_MOLEC_CM3 } from "../../../physics/air.js";
import type { SpeciesInfo } from "../../../runtime/model.js";
import type { Dataset, DatasetVariable } from "../inputs/dataset.js";

/** The variable of a run's output with the number density of air. */
const AIR = "air";

const BY_MOLE = "mol mol-1";
const BY_MASS = "g g-1";
const UNITS = {
  [BY_MOLE]: "ppmV",
  [BY_MASS]: "kg kg-1",
  "g m-3": "ug m-3",
  "m-3 mol": "mol m-3",
  "m-3": "cm-3",
};

/** False for a variable whose unit is that of something else, such as a wind or a pressure. */
export function mayBeAmount({ unit }: DatasetVariable): boolean {
  const base = parseUnit(unit)?.base;
  return !base || Object.hasOwn(UNITS, base);
}

/** A unit such as 1, 1e-9 or ppb does not tell moles from mass, but a standard name does. */
function readMeasure(track: DatasetVariable, stated?: string): Pick<ParsedUnit, "base" | "factor"> {
  const { file, variable } = track;
  const unit = stated ?? track.unit;
  const standard = textAttribute(variable, "standard_name") ?? "";
  const byMass = /^mass_fraction_of_|mass_mixing_ratio/.test(standard);
  if (!byMass && !/^(mole|volume)_fraction_of_/.test(standard)) return track.measure(UNITS, unit);
  const base = byMass ? BY_MASS : BY_MOLE;
  const parsed = parseUnit(unit || "1");
  const isBare = parsed?.base === "" || (parsed?.base === BY_MOLE && !/mol|v/i.test(unit));
  if (isBare) return { base, factor: parsed.factor };
  const measure = track.measure(UNITS, unit);
  if (measure.base !== base && stated === undefined)
    refuseAttribute(file, variable, "standard_name", `that contradicts its unit '${unit}'`);
  return measure;
}

/** The values are multiplied by `factor`, and divided by those of the variable `perAir`. */
export function resolveMixingRatio(
  dataset: Dataset,
  track: DatasetVariable,
  { name, molarMass, carbon }: SpeciesInfo,
  statedUnit?: string,
): { factor: number; perAir?: string } {
  const { base, factor } = readMeasure(track, statedUnit);
  const asCarbon = textAttribute(track.variable, "long_name")?.endsWith(", as carbon");
  const size = base.startsWith("g ") ? molarMass : asCarbon ? carbon : 1;
  if (!size)
    throw new DataError(
      `the unit of ${track.label} needs the molar mass or carbon number of ${name}`,
    );
  if (base === BY_MOLE) return { factor: factor / size };
  if (base === BY_MASS) return { factor: (factor * DRY_AIR_MOLAR_MASS) / size };
  if (dataset.track(AIR)?.unit !== "cm-3")
    throw new DataError(
      `${track.label} is no mixing ratio, and the file has no variable ${AIR} in cm-3 to make it one`,
    );
  return {
    factor: base === "m-3" ? factor / 1e6 : factor / size / MOL_M3_PER_MOLEC_CM3,
    perAir: AIR,
  };
}
