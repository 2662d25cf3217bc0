import type { Mechanism, Product, Reaction, Species } from "../ir/mechanism.js";
import { expandTerms, succeedSpecies, type Succession } from "../ir/rewrite.js";
import { isCounter, isInorganic, withAttribute } from "../ir/roles.js";

const NOTHING: Succession = { equals: [], formedAs: [], emittedAs: [] };

/** Removes species with the reactions that use them. Where they were products, nothing is made. */
export function removeSpecies(mechanism: Mechanism, names: ReadonlySet<string>): Mechanism {
  const reactions = mechanism.reactions.filter(
    ({ reactants }) => !reactants.some((name) => names.has(name)),
  );
  return succeedSpecies(
    { ...mechanism, reactions },
    new Map(Array.from(names, (name) => [name, NOTHING])),
  );
}

export function renameSpecies(
  mechanism: Mechanism,
  renames: ReadonlyMap<string, string>,
): Mechanism {
  const renamed = (name: string): string => renames.get(name) ?? name;
  const successions = Array.from(renames, ([before, name]): [string, Succession] => {
    const same = [{ name, yield: 1 }];
    return [before, { equals: same, formedAs: same, emittedAs: same }];
  });
  const reactions = mechanism.reactions.map((each) => ({
    ...each,
    reactants: each.reactants.map(renamed),
  }));
  return {
    ...succeedSpecies({ ...mechanism, reactions }, new Map(successions)),
    species: mechanism.species.map((each) => ({ ...each, name: renamed(each.name) })),
  };
}

/** No reaction makes such a counter until the mechanism is finished. */
function isBudgetCounter({ role }: Species): boolean {
  return role?.kind === "counter" && role.isBudget === true;
}

/** Keeps the inorganic and constant species, `seeds`, and whatever their reactions can lead to. */
export function prune(mechanism: Mechanism, seeds: readonly string[]): Mechanism {
  const waiting = new Map<string, Reaction[]>(mechanism.species.map(({ name }) => [name, []]));
  for (const reaction of mechanism.reactions) {
    for (const name of new Set(reaction.reactants)) waiting.get(name)!.push(reaction);
  }
  const given = mechanism.species.filter(
    (species) => species.constant || isInorganic(species) || isBudgetCounter(species),
  );
  const sources = mechanism.reactions.filter(({ reactants }) => reactants.length === 0);
  const made = sources.flatMap(({ products }) => products);
  const reached = new Set([...seeds, ...[...given, ...made].map(({ name }) => name)]);
  // A set's iterator also visits what is added on the way.
  for (const name of reached) {
    for (const { reactants, products } of waiting.get(name)!) {
      if (reactants.every((each) => reached.has(each)))
        for (const each of products) reached.add(each.name);
    }
  }
  return removeSpecies(
    mechanism,
    new Set([...waiting.keys()].filter((name) => !reached.has(name))),
  );
}

/**
 * Gives each compound a copy of its surrogate's reactions, in place of any of its own. The compound
 * keeps its properties, and stays where other reactions form it. Counters are not copied.
 */
export function borrowChemistry(
  mechanism: Mechanism,
  surrogates: ReadonlyMap<string, string>,
): Mechanism {
  const counters = new Set(mechanism.species.filter(isCounter).map(({ name }) => name));
  const lent = new Map([...surrogates.values()].map((name): [string, Reaction[]] => [name, []]));
  const own = mechanism.reactions.filter(
    ({ reactants }) => !reactants.some((name) => surrogates.has(name)),
  );
  for (const reaction of own)
    for (const name of new Set(reaction.reactants)) lent.get(name)?.push(reaction);

  const copies = Array.from(surrogates, ([compound, surrogate]) => {
    const itself = new Map<string, Product[]>([[surrogate, [{ name: compound, yield: 1 }]]]);
    return lent.get(surrogate)!.map((reaction) => ({
      ...reaction,
      label: `${reaction.label}/${compound}`,
      copyOf: undefined,
      reactants: reaction.reactants.map((name) => (name === surrogate ? compound : name)),
      products: expandTerms(reaction.products, itself).filter(({ name }) => !counters.has(name)),
    }));
  });
  const marked = (species: Species): Species => {
    const surrogate = surrogates.get(species.name);
    return surrogate === undefined ? species : withAttribute(species, "SURROGATE", surrogate);
  };
  return {
    ...mechanism,
    species: mechanism.species.map(marked),
    reactions: [...own, ...copies.flat()],
  };
}

/** Turns species that take part in no reaction into compounds that count as other species. */
export function assign(
  mechanism: Mechanism,
  assignments: ReadonlyMap<string, readonly Product[]>,
): Mechanism {
  const successions = Array.from(assignments, ([name, species]): [string, Succession] => [
    name,
    { equals: [], formedAs: species, emittedAs: species },
  ]);
  const rest = succeedSpecies(mechanism, new Map(successions));
  const added = mechanism.species.flatMap((each) => {
    const species = assignments.get(each.name);
    return species ? [asCompound(each, species)] : [];
  });
  return { ...rest, compounds: [...(rest.compounds ?? []), ...added] };
}

export function asCompound(
  { name, composition, molarMass, attributes, span }: Species,
  species: readonly Product[],
): NonNullable<Mechanism["compounds"]>[number] {
  return { name, composition, molarMass, attributes, span, species };
}
