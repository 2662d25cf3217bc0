import type { Mechanism, Product } from "../ir/mechanism.js";
import { replaceLeaves } from "../ir/rewrite.js";

/** New names by old ones, for each kind of leaf. `concentration` has those of the species. */
export type Renaming = Record<
  "concentration" | "photolysis" | "input" | "definition",
  ReadonlyMap<string, string>
>;

export function rename(mechanism: Mechanism, renaming: Renaming): Mechanism {
  const changes = Object.values(renaming).some((names) => [...names].some(([a, b]) => a !== b));
  if (!changes) return mechanism;
  const speciesName = (name: string): string => renaming.concentration.get(name) ?? name;
  const terms = (list: readonly Product[]): Product[] =>
    list.map((each) => ({ name: speciesName(each.name), yield: each.yield }));
  const { definitions, reactions } = replaceLeaves(mechanism, (leaf) => {
    if (leaf.kind === "number" || leaf.kind === "condition") return undefined;
    const name = renaming[leaf.kind].get(leaf.name) ?? leaf.name;
    return name === leaf.name ? undefined : { ...leaf, name };
  });
  return {
    ...mechanism,
    species: mechanism.species.map((each) => ({ ...each, name: speciesName(each.name) })),
    definitions: definitions.map((each) => ({
      ...each,
      name: renaming.definition.get(each.name) ?? each.name,
    })),
    reactions: reactions.map((each) => ({
      ...each,
      reactants: each.reactants.map(speciesName),
      products: terms(each.products),
    })),
    families: mechanism.families?.map((each) => ({ ...each, members: terms(each.members) })),
    compounds: mechanism.compounds?.map((each) => ({ ...each, species: terms(each.species) })),
  };
}
