// Reads the files of a speciation, and puts its steps together.
import { basename, extname } from "node:path";
import { readProfiles } from "../../grammar/table/amounts.js";
import { readAssignments, readProperties } from "../../grammar/table/assignments.js";
import type { Basis } from "../../grammar/table/headings.js";
import { Diagnostics, type Diagnostic } from "../../io/diagnostic.js";
import { diskHost, type Host } from "../../io/files.js";
import { openRoot, tryOpen } from "../../io/open.js";
import { startOf, wordAt, type Source } from "../../io/source.js";
import { didYouMean, listNames } from "../../io/suggest.js";
import { programOf, type LoadedMechanism } from "../library.js";
import { Catalogue } from "./catalogue.js";
import { percent, splitFactors, type SpeciatedProfile } from "./factors.js";
import { createExpander, profileOfMixture, sumOf, type Profile } from "./profile.js";
import { expandVegetation } from "./vegetation.js";

/** docs/speciate.md describes each, as the flag of that name. */
export interface SpeciateOptions {
  readonly mechanism?: LoadedMechanism;
  readonly assignments?: string;
  readonly scheme?: string;
  readonly properties?: readonly string[];
  readonly mixtures?: readonly string[];
  readonly basis?: Basis;
  readonly column?: readonly string[];
  readonly profile?: readonly string[];
  readonly vegetation?: boolean;
  readonly renormalise?: boolean;
  readonly host?: Host;
}

export interface Speciation {
  readonly profiles: readonly SpeciatedProfile[];
  readonly warnings: readonly Diagnostic[];
}

/** `name` is a table, a mixture of the mechanism, or a taxon. Bad input throws an `InputError`. */
export function speciate(name: string, options: SpeciateOptions): Speciation {
  const { scheme, vegetation, host = diskHost } = options;
  const mechanism = options.mechanism && programOf(options.mechanism).mechanism;
  const diagnostics = new Diagnostics();
  const open = (path: string): Source => openRoot(host, path, diagnostics);

  const own = (mechanism?.mixtures ?? []).map(profileOfMixture);
  const all = findProfiles(name, own, options, diagnostics);
  const mixtures = (options.mixtures ?? []).flatMap((path) =>
    readTableProfiles(open(path), { fallback: all.at(0)?.basis }, diagnostics),
  );
  const assignments =
    options.assignments === undefined
      ? undefined
      : readAssignments(open(options.assignments), scheme, diagnostics);
  const tables = (options.properties ?? []).map((path) =>
    readProperties(open(path), scheme, diagnostics),
  );
  const catalogue = new Catalogue(
    {
      mechanism,
      assignments,
      properties: tables.filter(({ isOfSpecies }) => !isOfSpecies).map(({ rows }) => rows),
      speciesProperties: tables.flatMap(({ isOfSpecies, rows }) => (isOfSpecies ? rows : [])),
    },
    diagnostics,
  );
  diagnostics.throwIfErrors();

  const expand = createExpander(catalogue, [...mixtures, ...own], all, diagnostics);
  const speciesMass = (species: string): number | undefined => catalogue.molarMassOf(species);
  const profiles = choose(all, options.profile, diagnostics).map((profile) => {
    const total = sumOf(profile.rows, ({ amount }) => amount);
    if (profile.isInPercent && Math.abs(total - 100) > 1) {
      const message = `${profile.name} adds up to ${percent(total / 100)}, and is scaled to 100 %`;
      diagnostics.report("incomplete-profile", message, profile.span);
    }
    if (!vegetation) return splitFactors(profile, expand(profile), speciesMass, diagnostics);
    const assigner = (mechanism ?? assignments) && catalogue;
    const composition = expandVegetation(profile, assigner, !!options.renormalise, diagnostics);
    // Factors refer to what is emitted, also where a published row passes 100 %.
    const byMass: Profile = { ...profile, basis: "mass", stated: { mass: total } };
    if (total === 0) diagnostics.report("invalid-value", `${profile.name} is empty`, profile.span);
    return splitFactors(byMass, composition, speciesMass, diagnostics);
  });
  catalogue.reportStrangers();
  diagnostics.throwIfErrors();
  return { profiles, warnings: diagnostics.sorted() };
}

function findProfiles(
  name: string,
  mixtures: readonly Profile[],
  { host = diskHost, basis, column, vegetation }: SpeciateOptions,
  diagnostics: Diagnostics,
): Profile[] {
  const file = tryOpen(host, name, diagnostics);
  const mixture = mixtures.find((each) => each.name === name);
  if (!file && mixture) {
    if (basis && basis !== mixture.basis)
      diagnostics.report("invalid-value", `${name} is a mixture by ${mixture.basis}`, mixture.span);
    return [mixture];
  }
  if (!file && vegetation && !/[/\\]|\.\w+$/.test(name)) {
    const taxon = wordAt({ path: "command line", text: name }, 0, name.length);
    const rows = [{ name: taxon, names: [name], amount: 1 }];
    return [{ name, basis: "mass", rows, span: taxon.span }];
  }
  const names = mixtures.map((each) => each.name);
  const source = file ?? openRoot(host, name, diagnostics, names);
  return readTableProfiles(
    source,
    { basis, column, fallback: vegetation ? "mass" : undefined },
    diagnostics,
  );
}

/** The basis is the one asked for, or the one that the table states, or else `fallback`. */
export function readTableProfiles(
  source: Source,
  options: Pick<SpeciateOptions, "basis" | "column"> & { fallback?: Basis },
  diagnostics: Diagnostics,
): Profile[] {
  const extension = extname(source.path);
  const isCarters = extension.toLowerCase() === ".cmp";
  const [, carbon, mass] =
    /^!.*Moles C *= *([\d.]+);\s*Grams *= *([\d.]+)/m.exec(source.text) ?? [];
  const tables = readProfiles(source, diagnostics, {
    columns: options.column,
    advice: "choose with --column",
  });
  return tables.map(({ name, basis: written, rows, isInPercent, span }) => {
    const basis = options.basis ?? written ?? (isCarters ? "mole" : options.fallback);
    if (!basis) {
      diagnostics.report("missing-input", "the table does not say what its amounts are", span, {
        hint: "add --basis mass, mole or carbon",
      });
    } else if (written && written !== basis) {
      const message = `the table says that its amounts are by ${written}, but they are read by ${basis}`;
      diagnostics.report("ignored-text", message, span);
    }
    return {
      name: name ?? basename(source.path, extension),
      isInPercent,
      basis: basis ?? "mass",
      rows,
      stated: mass && basis === "mole" ? { carbon: Number(carbon), mass: Number(mass) } : undefined,
      span,
    };
  });
}

function choose(
  profiles: readonly Profile[],
  wanted: readonly string[] | undefined,
  diagnostics: Diagnostics,
): readonly Profile[] {
  const names = profiles.map(({ name }) => name);
  return (
    wanted?.map(
      (name) =>
        profiles[names.indexOf(name)] ??
        diagnostics.abort(
          "unknown-name",
          `there is no profile ${name}`,
          startOf(profiles[0].span.source),
          { hint: didYouMean(name, names) ?? `there are ${listNames(names)}` },
        ),
    ) ?? profiles
  );
}
