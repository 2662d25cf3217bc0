// The species in another run's file, as mixing ratios.
import { isIoapi } from "../../../io/netcdf/times.js";
import { DataError, textAttribute } from "../../../io/netcdf/types.js";
import { listNames } from "../../../io/suggest.js";
import { parseUnit } from "../../../io/units/parse.js";
import { MOL_M3_PER_MOLEC_CM3 } from "../../../physics/air.js";
import type { SpeciesInfo } from "../../../runtime/model.js";
import { PARTICLE, listReadouts } from "../../../runtime/readout.js";
import type { Path } from "../../../scenario/context.js";
import type { GridPoint } from "../domain/domain.js";
import type { Dataset, DatasetVariable } from "../inputs/dataset.js";
import type { Interpolation } from "../inputs/file-field.js";
import type { FileFieldOptions, Planner } from "../planner.js";
import { planInterpolation } from "./interpolation.js";

/** The variable of a run's output with the number density of air. */
const AIR = "air";

const UNITS = { "mol mol-1": "ppmV", "g m-3": "ug m-3", "m-3 mol": "mol m-3", "m-3": "cm-3" };
/** Another model may leave a mixing ratio a little below 0. */
const RANGE = [-Infinity, Infinity] as const;

interface SpeciesVariable {
  readonly species: number;
  readonly track: DatasetVariable;
  readonly options: FileFieldOptions;
}

/** The variables of a file that are species, or their parts in particles, as mixing ratios at `points`. */
export function matchSpeciesVariables(
  planner: Planner,
  dataset: Dataset,
  points: readonly GridPoint[],
  keys: Path,
): SpeciesVariable[] {
  const { context, domain, amounts } = planner;
  const readouts = listReadouts(context.model);
  const interpolations = new Map<string, Interpolation>();
  const unmatched: string[] = [];
  const byMass: string[] = [];
  const found = new Set<string>();
  const taken = dataset.names.flatMap((variable): SpeciesVariable[] => {
    const track = dataset.track(variable)!;
    const original = textAttribute(track.variable, "original_name");
    const name = original ?? variable;
    const isOwn = track.file.attributes.has("mechc_grid_format_version");
    if (isOwn && (original === undefined || track.dimensions.includes("site"))) return [];
    const isPart =
      amounts.species.has(name) || (name.startsWith(PARTICLE) && name !== `${PARTICLE}total`);
    const terms = readouts.get(name)?.terms;
    if (!terms) unmatched.push(name);
    const species = isPart && terms?.length === 1 ? planner.placeOf(terms[0][0].name) : undefined;
    if (species === undefined) return [];
    // CMAQ keeps its aerosol by mass, beside the gases, in files that do not have the air's density.
    if (isIoapi(track.file) && parseUnit(track.unit)?.base === "g m-3") {
      byMass.push(name);
      return [];
    }
    const [info, weight] = terms![0];
    found.add(name);
    const shape = `${track.file.path} ${track.dimensions.join()}`;
    if (!interpolations.has(shape))
      interpolations.set(shape, planInterpolation(domain, track, points));
    const { factor, perAir } = resolveConversion(dataset, track, info);
    return [
      {
        species,
        track,
        options: {
          factor: factor / weight,
          perAir,
          range: RANGE,
          interpolation: interpolations.get(shape),
        },
      },
    ];
  });
  if (taken.length === 0)
    throw new DataError(
      `no variable of ${dataset.files[0].path} is a species of ${context.model.name}`,
    );
  if (unmatched.length > 0)
    context.diagnostics.report(
      "left-out",
      `left out, as ${context.model.name} has no such species: ${listNames(unmatched)}`,
      context.locate(keys),
    );
  if (byMass.length > 0)
    context.diagnostics.report(
      "left-out",
      `left out, as they are no mixing ratios: ${listNames(byMass)}`,
      context.locate(keys),
    );
  const gasOnly = [...found].filter(
    (name) => readouts.has(PARTICLE + name) && !found.has(PARTICLE + name),
  );
  if (gasOnly.length > 0)
    context.diagnostics.report(
      "doubtful-data",
      `this file has the gas of ${listNames(gasOnly)}, but not what is in particles`,
      context.locate(keys),
    );
  const lacking = planner.species
    .slice(0, planner.transportedCount)
    .filter((name, at) => readouts.has(name) && !taken.some(({ species }) => species === at));
  if (lacking.length > 0)
    context.diagnostics.report(
      "default-input",
      `this file lacks ${listNames(lacking)}, for which the scenario's own amounts hold`,
      context.locate(keys),
    );
  return taken;
}

function resolveConversion(
  dataset: Dataset,
  track: DatasetVariable,
  { name, molarMass, carbon }: SpeciesInfo,
): Pick<FileFieldOptions, "perAir"> & { factor: number } {
  const { base, factor } = track.measure(UNITS);
  const asCarbon = textAttribute(track.variable, "long_name")?.endsWith(", as carbon");
  const size = base === "g m-3" ? molarMass : asCarbon ? carbon : 1;
  if (!size)
    throw new DataError(
      `the unit of ${track.label} needs the molar mass or carbon number of ${name}`,
    );
  if (base === "mol mol-1") return { factor: factor / size };
  if (dataset.track(AIR)?.unit !== "cm-3")
    throw new DataError(
      `${track.label} is no mixing ratio, and the file has no variable ${AIR} in cm-3 to make it one`,
    );
  return {
    factor: base === "m-3" ? factor / 1e6 : factor / size / MOL_M3_PER_MOLEC_CM3,
    perAir: AIR,
  };
}
