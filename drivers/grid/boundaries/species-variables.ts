// The species in another run's file, as mixing ratios.
import { PROFILE_DIMENSION } from "../../../io/cmaq-profile.js";
import { isIoapi } from "../../../io/netcdf/times.js";
import { DataError, textAttribute } from "../../../io/netcdf/types.js";
import { didYouMean, listNames } from "../../../io/suggest.js";
import { parseUnit } from "../../../io/units/parse.js";
import { PARTICLE, listReadouts, type Readout } from "../../../runtime/readout.js";
import type { Path } from "../../../scenario/context.js";
import type { GridData } from "../../../scenario/schema/grid.js";
import type { GridPoint } from "../domain/domain.js";
import { checkWrfchemName } from "../emissions/wrfchemi.js";
import type { Dataset, DatasetVariable } from "../inputs/dataset.js";
import type { Resampling } from "../inputs/resampling.js";
import { checkExpressedAs, readSpeciation, type VariableMapping } from "../inputs/speciation.js";
import type { StartingAirReader } from "../inputs/starting-air.js";
import type { FileFieldOptions, Planner } from "../planner.js";
import { planInterpolation } from "./interpolation.js";
import { mayBeAmount, resolveMixingRatio } from "./mixing-ratio.js";

/** Another model may leave a mixing ratio a little below 0. */
const RANGE = [-1e-10, 1] as const;

type AirSection = "initial" | "boundaries";

interface SpeciesVariable {
  readonly species: number;
  readonly track: DatasetVariable;
  readonly options: FileFieldOptions;
}

/** The variables of a section's file that are species, or their parts in particles, as mixing ratios at `points`. */
export async function matchSpeciesVariables(
  planner: Planner,
  readAir: StartingAirReader,
  section: AirSection,
  points: readonly GridPoint[],
): Promise<SpeciesVariable[]> {
  const dataset = await planner.files.open(planner.grid[section]!.file, ["grid", section, "file"]);
  return new SpeciesMatcher(planner, readAir, section, points, dataset).match();
}

const isProfile = ({ dimensions }: DatasetVariable): boolean =>
  dimensions.at(-1) === PROFILE_DIMENSION;

class SpeciesMatcher {
  private readonly data: NonNullable<GridData[AirSection]>;
  private readonly keys: Path;
  private readonly mapping: VariableMapping;
  private readonly readouts: ReadonlyMap<string, Readout>;
  private readonly resamplings = new Map<string, Resampling>();
  private readonly taken: SpeciesVariable[] = [];
  /** The readouts that the file has given. */
  private readonly found = new Set<string>();
  /** Names that are left out, by the cause. */
  private readonly unknown: string[] = [];
  private readonly byMass: string[] = [];
  private readonly notFree: string[] = [];

  constructor(
    private readonly planner: Planner,
    private readonly readAir: StartingAirReader,
    private readonly section: AirSection,
    private readonly points: readonly GridPoint[],
    private readonly dataset: Dataset,
  ) {
    this.data = planner.grid[section]!;
    this.keys = ["grid", section, "file"];
    this.mapping = readSpeciation(planner.files, dataset, this.data, ["grid", section]);
    this.readouts = listReadouts(planner.context.model);
  }

  async match(): Promise<SpeciesVariable[]> {
    const { files, context, species } = this.planner;
    const { dataset, section } = this;
    const { meanings } = this.mapping;
    const tracks = dataset.names.map((name) => dataset.track(name)!);
    this.checkLevels(tracks);
    const byName = tracks.flatMap((track) => {
      const name = meanings.has(track.name) ? undefined : this.nameOf(track);
      return name === undefined ? [] : { track, name };
    });
    const names = new Set(byName.map(({ name }) => name));
    for (const { track, name } of byName) {
      // A tagged run's output has the copies beside their sum.
      const hasCopies = this.copiesOf(name).some((copy) => names.has(copy));
      if (!hasCopies && (await this.take(track, name, 1))) continue;
      if (this.readouts.has(name)) this.notFree.push(name);
      else if (mayBeAmount(track)) this.unknown.push(name);
    }
    for (const [variable, meaning] of meanings) {
      const shares = typeof meaning === "string" ? { [meaning]: 1 } : (meaning ?? {});
      for (const [name, share] of Object.entries(shares)) {
        if (await this.take(dataset.track(variable)!, name, share)) continue;
        files.refuse(
          `${context.model.name} has no species ${name} whose amount is free`,
          ["grid", section, "speciation", variable],
          didYouMean(name, species),
        );
      }
    }
    if (this.taken.length === 0)
      files.refuse(
        `no variable of ${dataset.files[0].path} is a species of ${context.model.name}${this.notFree.length > 0 ? " whose amount is free" : ""}: it has ${listNames(dataset.names)}`,
        this.keys,
        "say under `speciation` what each is",
      );
    this.warn();
    return this.taken;
  }

  private checkLevels(tracks: readonly DatasetVariable[]): void {
    const { files } = this.planner;
    const keys = ["grid", this.section, "levels"];
    if (this.data.levels && tracks.length > 0 && tracks.every(isProfile))
      files.refuse("a profile is matched by its own heights, so it takes no `levels`", keys);
    for (const [key, name] of Object.entries(this.data.levels ?? {}))
      files.named(this.dataset, name, [...keys, key]);
  }

  /** What a variable is by its own name. Undefined for one that is known to be no species. */
  private nameOf(track: DatasetVariable): string | undefined {
    const { name, file, variable, dimensions } = track;
    if (variable.sources ?? Object.values(this.data.levels ?? {}).includes(name)) return undefined;
    const original = textAttribute(variable, "original_name");
    if (file.attributes.has("mechc_grid_format_version"))
      return dimensions.includes("site") ? undefined : original;
    if (dimensions.at(-1) !== "west_east" || !/^ppm/i.test(track.unit)) return original ?? name;
    // WRF-Chem writes its gases in lower case.
    const upper = name.toUpperCase();
    const own = !this.readouts.has(name) && this.readouts.has(upper) ? upper : name;
    if (this.readouts.has(own)) checkWrfchemName(this.planner, track, own, this.keys);
    return own;
  }

  /** The copies of a tagged species, or of its particles. The first takes what a scenario gives. */
  private copiesOf(name: string): string[] {
    const phase = name.startsWith(PARTICLE) ? PARTICLE : "";
    const copies = this.planner.amounts.successors.get(name.slice(phase.length)) ?? [];
    return copies.map((copy) => phase + copy);
  }

  /** False unless `written` is one species whose amount is free, or its part in particles. */
  private async take(track: DatasetVariable, written: string, share: number): Promise<boolean> {
    const { planner, dataset } = this;
    const [name = written] = this.copiesOf(written);
    const isPart =
      planner.amounts.species.has(name) ||
      (name.startsWith(PARTICLE) && name !== `${PARTICLE}total`);
    const terms = this.readouts.get(name)?.terms;
    const species = isPart && terms?.length === 1 ? planner.placeOf(terms[0][0].name) : undefined;
    if (species === undefined) return false;
    const unit = this.mapping.units.get(track.name);
    // CMAQ keeps its aerosol by mass, beside the gases, in files that do not have the air's density.
    const isOfCmaq = isIoapi(track.file) || isProfile(track);
    if (isOfCmaq && parseUnit(unit ?? track.unit)?.base === "g m-3") {
      this.byMass.push(written);
      return true;
    }
    const [info, weight] = terms![0];
    await planner.files.at(this.keys, async () => {
      checkExpressedAs(track, this.mapping.meanings.get(track.name));
      const resampling = await this.resamplingOf(track);
      const { factor, perAir } = resolveMixingRatio(dataset, track, info, unit);
      const options = { factor: (share * factor) / weight, perAir, range: RANGE, resampling };
      this.taken.push({ species, track, options });
    });
    this.found.add(name);
    return true;
  }

  private async resamplingOf(track: DatasetVariable): Promise<Resampling> {
    const { planner, readAir, dataset, resamplings } = this;
    const hasSides = isProfile(track) && track.sizes.at(-1)! > 1;
    if (this.section === "initial" && (hasSides || track.dimensions.at(-1) === "PERIM"))
      throw new DataError(
        `${track.label} has values for the sides of a grid, and none for its inside`,
        "it can serve under `boundaries`",
      );
    const place = ["coordinates", "grid_mapping"].map((key) => textAttribute(track.variable, key));
    const shape = JSON.stringify([track.files.map(({ path }) => path), track.dimensions, place]);
    if (!resamplings.has(shape)) {
      const request = { planner, readAir, dataset, track, stated: this.data.levels };
      resamplings.set(shape, await planInterpolation(request, this.points));
    }
    return resamplings.get(shape)!;
  }

  private warn(): void {
    const { planner, readouts, found } = this;
    const { model, diagnostics, locate } = planner.context;
    const report = (
      code: "left-out" | "doubtful-data" | "default-input",
      names: readonly string[],
      message: (list: string) => string,
      hint?: string,
    ): void => {
      if (names.length > 0)
        diagnostics.report(code, message(listNames(names)), locate(this.keys), { hint });
    };
    const given = new Set(this.taken.map(({ species }) => planner.species[species]));
    const lacking = planner.species
      .slice(0, planner.transportedCount)
      .filter((name) => readouts.has(name) && !given.has(name));
    // A tagged species is whole in its first copy.
    const laterCopies = [...planner.amounts.successors.values()].flatMap(([first, ...rest]) =>
      given.has(first) ? rest : [],
    );

    const isMisspelt = (name: string): boolean => lacking.includes(name.toUpperCase());
    const misspelt = this.unknown.filter(isMisspelt);
    report(
      "left-out",
      [...misspelt, ...this.unknown.filter((name) => !isMisspelt(name))],
      (list) => `left out, as ${model.name} has no such species: ${list}`,
      misspelt.length > 0
        ? `to take it, add speciation: { ${misspelt[0]}: ${misspelt[0].toUpperCase()} }`
        : undefined,
    );
    report("left-out", this.byMass, (list) => `left out, as they are no mixing ratios: ${list}`);
    const isHeld = (name: string): boolean =>
      (planner.amounts.species.has(name) || this.copiesOf(name).length > 0) &&
      readouts.get(name)!.terms.every(([info]) => planner.placeOf(info.name) === undefined);
    report(
      "left-out",
      this.notFree.filter(isHeld),
      (list) => `left out, as they are constant or constrained in this run: ${list}`,
    );
    const addsNothing = (name: string): boolean =>
      name.startsWith("pathway:") ||
      readouts
        .get(name)!
        .terms.every(([info]) => given.has(info.name) || !lacking.includes(info.name));
    report(
      "left-out",
      this.notFree.filter((name) => !isHeld(name) && !addsNothing(name)),
      (list) => `left out, as they are sums of species: ${list}`,
      "share each among its species under `speciation`",
    );
    report(
      "doubtful-data",
      [...found].filter((name) => readouts.has(PARTICLE + name) && !found.has(PARTICLE + name)),
      (list) => `this file has the gas of ${list}, but not what is in particles`,
    );
    report(
      "default-input",
      lacking.filter((name) => !laterCopies.includes(name)),
      (list) => `this file lacks ${list}, for which the scenario's own amounts hold`,
    );
  }
}
