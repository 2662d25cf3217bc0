// Tells a scenario what it needs to know of a mechanism that is not compiled yet.
import { peroxySum } from "../compiler/check/radicals.js";
import { describeModel } from "../compiler/emit/describe.js";
import type { Mechanism } from "../compiler/ir/mechanism.js";
import { isCounter } from "../compiler/ir/roles.js";
import { variablesOf } from "../compiler/kernel/variables.js";
import type { Program } from "../compiler/read.js";
import { Catalogue } from "../compiler/speciate/catalogue.js";
import { splitFactors, type SplitFactor } from "../compiler/speciate/factors.js";
import { createExpander, profileOfMixture, type Profile } from "../compiler/speciate/profile.js";
import { profilesOf } from "../compiler/speciate/speciate.js";
import type { FamilyInfo } from "../runtime/model.js";
import type { ScenarioContext, NameResolver, Parts, Split } from "./context.js";
import type { ModelDescription } from "./setup.js";

export function describeForScenario(
  program: Program,
  own: NameResolver["own"] = (name) => name,
): ModelDescription {
  const { mechanism } = program;
  const model = describeModel(program, variablesOf(mechanism));
  return {
    model: { ...model, families: [...model.families, ...peroxyFamily(mechanism)] },
    counters: new Set(mechanism.species.filter(isCounter).map(({ name }) => name)),
    names: { own, mixture: (name, context) => splitMixture(name, mechanism, context) },
  };
}

/** The MCM's RO2 is a value that rates use. A run shows it as a family. */
function peroxyFamily(mechanism: Mechanism): FamilyInfo[] {
  const { species, families = [] } = mechanism;
  const sum = peroxySum(mechanism);
  if (!sum || [...species, ...families].some(({ name }) => name === "RO2")) return [];
  return [{ name: "RO2", members: sum.members.map((name) => [name, 1]) }];
}

/** The scenario's mixtures come before the mechanism's. */
function splitMixture(
  name: string,
  mechanism: Mechanism,
  context: ScenarioContext,
): Split | undefined {
  const { diagnostics } = context;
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
      const profiles = profilesOf(context.open(file, [...path, "file"]), { basis }, diagnostics);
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
      return { name: context.names.own(written, place) ?? written, amount, span: place };
    });
    return profileOfMixture({ name, basis, parts: listed, span });
  });
}
