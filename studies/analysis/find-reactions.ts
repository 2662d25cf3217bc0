import type { Mechanism, Reaction } from "../../compiler/ir/mechanism.js";
import { lineageOf, substanceName } from "../../compiler/ir/roles.js";
import { usualName } from "../../compiler/ir/synonyms.js";
import type { Path } from "../../scenario/context.js";
import type { StudyContext } from "./context.js";

/**
 * The reactions that a key of the study names: by their label, or by reactants such as "NO2 + OH".
 * The copies of a reaction go with it. Processes are never meant, and an aerosol step only by its label.
 */
export function findReactions(
  context: StudyContext,
  mechanism: Mechanism,
  key: string,
  path: Path,
): Reaction[] {
  const reactions = mechanism.reactions.filter(({ role }) => role?.kind !== "process");
  const having = (test: (reaction: Reaction) => boolean): Reaction[] =>
    reactions.filter((reaction) => lineageOf(reaction).some(test));
  const labelled = having(({ label }) => label === key);
  if (labelled.length > 0) return labelled;

  const substances = new Map(mechanism.species.map((each) => [each.name, substanceName(each)]));
  const substanceOf = (name: string): string => substances.get(name) ?? name;
  const written = key.split(/\s*\+\s*/).map((name) => context.own(name) ?? name);
  // Air and its oxygen may be left out of a key.
  const keyOf = (names: readonly string[], spell: (name: string) => string): string =>
    names
      .filter((name) => !/^(M|O2|N2)$/.test(usualName(name)))
      .map((name) => (/^hv$/i.test(name) ? "hv" : spell(name)))
      .sort()
      .join();
  const spellings = [
    (name: string): string => name,
    substanceOf,
    (name: string): string => usualName(substanceOf(name)),
  ];
  for (const spell of spellings) {
    const wanted = keyOf(written, spell);
    const found = having(
      ({ role, reactants, photolytic }) =>
        role === undefined &&
        keyOf([...reactants, ...(photolytic ? ["hv"] : [])], spell) === wanted,
    );
    if (found.length > 0) return found;
  }
  return context.refuse(
    "unknown-reaction",
    `${context.label} has no reaction ${key}`,
    path,
    "give a label, or the reactants, as in NO2 + OH or HCHO + hv",
  );
}
