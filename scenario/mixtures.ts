// Splits the mixtures of a scenario and of its mechanism into model species.
import { Catalogue } from "../compiler/speciate/catalogue.js";
import { splitFactors, type SplitFactor } from "../compiler/speciate/factors.js";
import { profileOfMixture, createExpander, type Profile } from "../compiler/speciate/profile.js";
import { readTableProfiles } from "../compiler/speciate/speciate.js";
import type { Parts, ScenarioContext } from "./context.js";

/** The moles of model species in a mole of a mixture, in a gram, and in a mole of its carbon. */
export type Split = Partial<Record<"mole" | "mass" | "carbon", Parts>>;

/** The scenario's mixtures come before the mechanism's. Undefined if neither has that name. */
export function splitMixture(name: string, context: ScenarioContext): Split | undefined {
  const { mechanism, diagnostics } = context;
  const profiles = [...readMixtures(context), ...(mechanism.mixtures ?? []).map(profileOfMixture)];
  const profile = profiles.find((each) => each.name === name);
  if (!profile) return undefined;
  const catalogue = new Catalogue(
    { mechanism, properties: [], speciesProperties: [] },
    diagnostics,
  );
  const composition = createExpander(catalogue, profiles, [], diagnostics)(profile);
  const { factors } = splitFactors(
    profile,
    composition,
    (species) => catalogue.molarMassOf(species),
    diagnostics,
  );
  const partsBy = (key: Exclude<keyof SplitFactor, "species">): Parts | undefined =>
    factors.every((factor) => factor[key] !== null)
      ? factors.map((factor) => [factor.species, factor[key]!])
      : undefined;
  return {
    mole: partsBy("molPerMol"),
    mass: partsBy("molPerGram"),
    carbon: partsBy("molPerMolCarbon"),
  };
}

function readMixtures(context: ScenarioContext): Profile[] {
  const { data, locate, diagnostics, model } = context;
  return Object.entries(data.mixtures ?? {}).map(([name, { basis, parts, file }]) => {
    const path = ["mixtures", name];
    const span = locate(path, "key");
    if ((file === undefined) === !parts)
      diagnostics.abort("invalid-scenario", "a mixture needs either `file` or `parts`", span);
    if (
      [...model.species, ...model.constants, ...model.compounds].some((each) => each.name === name)
    )
      diagnostics.report("redeclared", `${model.name} has ${name} already`, span);
    if (file !== undefined) {
      const profiles = readTableProfiles(
        context.open(file, [...path, "file"]),
        { basis },
        diagnostics,
      );
      diagnostics.throwIfErrors();
      const chosen =
        profiles.length === 1 ? profiles[0] : profiles.find((each) => each.name === name);
      return {
        ...(chosen ??
          diagnostics.abort(
            "unknown-name",
            `${file} has several profiles, but none named ${name}`,
            span,
          )),
        name,
      };
    }
    if (!basis)
      return diagnostics.abort(
        "missing-input",
        `${name} needs a basis: mole, mass or carbon`,
        span,
      );
    // A part that the run goes without keeps its share, so that the others do not grow.
    const listed = Object.entries(parts!).map(([written, amount]) => {
      const place = locate([...path, "parts", written], "key");
      return { name: context.translateName(written, place) ?? written, amount, span: place };
    });
    return profileOfMixture({ name, basis, parts: listed, span });
  });
}
