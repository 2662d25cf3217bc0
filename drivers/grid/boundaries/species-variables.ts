// The species in another run's file, as mixing ratios.
import { PROFILE_DIMENSION } from "../../../io/cmaq-profile.js";
import { isIoapi } from "../../../io/netcdf/times.js";
import { DataError, textAttribute } from "../../../io/netcdf/types.js";
import { didYouMean, listNames } from "../../../io/suggest.js";
import { parseUnit } from "../../../io/units/parse.js";
import { PARTICLE, listReadouts } from "../../../runtime/readout.js";
import type { GridPoint } from "../domain/domain.js";
import type { DatasetVariable } from "../inputs/dataset.js";
import type { Resampling } from "../inputs/resampling.js";
import { checkExpressedAs, readSpeciation } from "../inputs/speciation.js";
import type { StartingAirReader } from "../inputs/starting-air.js";
import type { FileFieldOptions, Planner } from "../planner.js";
import { planInterpolation } from "./interpolation.js";
import { resolveMixingRatio } from "./mixing-ratio.js";

/** Another model may leave a mixing ratio a little below 0. */
const RANGE = [-1e-10, 1] as const;

interface SpeciesVariable {
  readonly species: number;
  readonly track: DatasetVariable;
  readonly options: FileFieldOptions;
}

/** The variables of a section's file that are species, or their parts in particles, as mixing ratios at `points`. */
export async function matchSpeciesVariables(
  planner: Planner,
  readAir: StartingAirReader,
  section: "initial" | "boundaries",
  points: readonly GridPoint[],
): Promise<SpeciesVariable[]> {
  const { context, files, amounts } = planner;
  const data = planner.grid[section]!;
  const keys = ["grid", section, "file"];
  const dataset = await files.open(data.file, keys);
  const { meanings, units } = readSpeciation(files, dataset, data, ["grid", section]);
  for (const [key, name] of Object.entries(data.levels ?? {}))
    files.named(dataset, name, ["grid", section, "levels", key]);
  const readouts = listReadouts(context.model);
  const resamplings = new Map<string, Resampling>();
  const unmatched: string[] = [];
  const byMass: string[] = [];
  const found = new Set<string>();
  const taken: SpeciesVariable[] = [];

  const take = async (track: DatasetVariable, name: string, share: number): Promise<boolean> => {
    const isPart =
      amounts.species.has(name) || (name.startsWith(PARTICLE) && name !== `${PARTICLE}total`);
    const terms = readouts.get(name)?.terms;
    const species = isPart && terms?.length === 1 ? planner.placeOf(terms[0][0].name) : undefined;
    if (species === undefined) return false;
    const last = track.dimensions.at(-1);
    const isProfile = last === PROFILE_DIMENSION;
    // CMAQ keeps its aerosol by mass, beside the gases, in files that do not have the air's density.
    if (
      (isIoapi(track.file) || isProfile) &&
      parseUnit(units.get(track.name) ?? track.unit)?.base === "g m-3"
    ) {
      byMass.push(name);
      return true;
    }
    if (section === "initial" && (last === "PERIM" || (isProfile && track.sizes.at(-1)! > 1)))
      throw new DataError(`${track.label} has only the boundary`);
    checkExpressedAs(track, meanings.get(track.name));
    const [info, weight] = terms![0];
    found.add(name);
    const place = ["coordinates", "grid_mapping"].map((key) => textAttribute(track.variable, key));
    const shape = JSON.stringify([track.files.map(({ path }) => path), track.dimensions, place]);
    if (!resamplings.has(shape)) {
      const request = { planner, readAir, dataset, track, stated: data.levels };
      resamplings.set(shape, await planInterpolation(request, points));
    }
    const { factor, perAir } = resolveMixingRatio(dataset, track, info, units.get(track.name));
    const resampling = resamplings.get(shape);
    taken.push({
      species,
      track,
      options: { factor: (share * factor) / weight, perAir, range: RANGE, resampling },
    });
    return true;
  };

  for (const variable of dataset.names) {
    const track = dataset.track(variable)!;
    const meaning = meanings.get(variable);
    if (meaning === undefined) {
      const original = textAttribute(track.variable, "original_name");
      const isOwn = track.file.attributes.has("mechc_grid_format_version");
      if (isOwn && (original === undefined || track.dimensions.includes("site"))) continue;
      const name = original ?? variable;
      if (readouts.has(name)) await files.at(keys, () => take(track, name, 1));
      else if (!Object.values(data.levels ?? {}).includes(name)) unmatched.push(name);
      continue;
    }
    for (const [name, share] of Object.entries(
      typeof meaning === "string" ? { [meaning]: 1 } : (meaning ?? {}),
    )) {
      if (await files.at(keys, () => take(track, name, share))) continue;
      files.refuse(
        `${context.model.name} has no species ${name} whose amount is free`,
        ["grid", section, "speciation", variable],
        didYouMean(name, planner.species),
      );
    }
  }
  if (taken.length === 0)
    files.refuse(
      `no variable of ${dataset.files[0].path} is a species of ${context.model.name}: it has ${listNames(dataset.names)}`,
      keys,
      "say under `speciation` what each is",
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
