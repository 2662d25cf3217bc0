// Tells a scenario what it needs to know of a mechanism that is not compiled yet.
import { peroxySum } from "../compiler/check/radicals.js";
import { describeModel } from "../compiler/emit/describe.js";
import type { Mechanism } from "../compiler/ir/mechanism.js";
import { variablesOf } from "../compiler/kernel/variables.js";
import { isAirGas } from "../compiler/lower/air-and-light.js";
import type { Program } from "../compiler/read.js";
import { taggedSpecies } from "../compiler/transform/tag.js";
import type { FamilyInfo } from "../runtime/model.js";
import type { ModelDescription } from "./context.js";

export function describeForScenario(program: Program): ModelDescription {
  const { mechanism } = program;
  const model = describeModel(program, variablesOf(mechanism));
  // A scenario's O2 is the file's o2, unless the file has both.
  const names = new Set(mechanism.species.map(({ name }) => name));
  const gases = new Map(
    mechanism.species
      .filter(({ name, constant }) => constant && isAirGas(name) && !names.has(name.toUpperCase()))
      .map(({ name }) => [name.toUpperCase(), name]),
  );
  return {
    mechanism,
    model: { ...model, families: [...model.families, ...peroxyFamily(mechanism)] },
    translateName: (name) => gases.get(name) ?? name,
  };
}

/** The MCM's RO2 is a value that rates use. A run shows it as a family. */
function peroxyFamily(mechanism: Mechanism): FamilyInfo[] {
  const { species, families = [] } = mechanism;
  const sum = peroxySum(mechanism);
  if (!sum || [...species, ...families].some(({ name }) => name === "RO2")) return [];
  return [{ name: "RO2", members: sum.members.map((name) => [name, 1]) }];
}

/** By its name, the species that now make up all of one that was tagged, or lumped by itself. */
export function successorsIn(mechanism: Mechanism): Map<string, string[]> {
  const successors = taggedSpecies(mechanism);
  const species = new Set(mechanism.species.map(({ name }) => name));
  for (const { name, members } of (mechanism.lumpings ?? []).flatMap(({ lumps }) => lumps)) {
    const parts = species.has(name) ? [name] : successors.get(name);
    if (parts && members.length === 1 && !species.has(members[0].name))
      successors.set(members[0].name, parts);
  }
  return successors;
}
