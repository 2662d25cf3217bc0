import type { Span } from "../../io/source.js";
import { number, product } from "../ir/expression.js";
import { mergeProducts, type Mechanism, type Reaction, type Species } from "../ir/mechanism.js";
import { scaled, succeedSpecies } from "../ir/rewrite.js";
import { asCompound } from "./edit.js";

export function taggedName(name: string, tag: string): string {
  return `${name}_${tag}`;
}

/** Gives each reaction of a species to both its copies, and takes the species out. */
export function splitReactions(
  mechanism: Mechanism,
  name: string,
  tags: readonly [string, string],
): Mechanism {
  const [emitted, formed] = tags.map((tag) => ({ name: taggedName(name, tag), yield: 1 }));
  const variants = (reaction: Reaction): Reaction[] => {
    const others = reaction.reactants.filter((each) => each !== name);
    const count = reaction.reactants.length - others.length;
    if (count === 0) return [reaction];
    // What a reaction gives back of its own reactant keeps its tag.
    const returned = Math.max(
      0,
      Math.min(count, reaction.products.find((each) => each.name === name)?.yield ?? 0),
    );
    let ways = 1;
    return Array.from({ length: count + 1 }, (_, formedCount) => {
      // (e + f)^n expands by the binomial theorem.
      if (formedCount > 0) ways *= (count - formedCount + 1) / formedCount;
      const choice = Array.from({ length: count }, (_, index) =>
        index < count - formedCount ? 0 : 1,
      );
      const copies = choice.map((which) => [emitted, formed][which]);
      const products = [
        ...reaction.products,
        { name, yield: -returned },
        ...scaled(copies, returned / count),
      ];
      return {
        ...reaction,
        label: [reaction.label, ...choice.map((which) => tags[which])].join("/"),
        copyOf: reaction,
        reactants: [...copies.map((copy) => copy.name), ...others],
        products: mergeProducts(products).filter((each) => each.yield !== 0),
        rate: product(number(ways), reaction.rate),
      };
    });
  };

  return succeedSpecies(
    { ...mechanism, reactions: mechanism.reactions.flatMap(variants) },
    new Map([[name, { equals: [emitted, formed], formedAs: [formed], emittedAs: [emitted] }]]),
  );
}

/**
 * Splits a species into an emitted and a formed copy, which react alike. Its name becomes the
 * family of the two, and an amount given for it goes to the emitted copy.
 */
export function tagSpecies(
  mechanism: Mechanism,
  original: Species,
  tags: readonly [string, string],
  span: Span,
): Mechanism {
  const { name, copyOf = name } = original;
  const [emitted, formed] = tags.map((tag) => ({ name: taggedName(name, tag), yield: 1 }));

  const split = splitReactions(mechanism, name, tags);
  return {
    ...split,
    species: [
      ...split.species,
      { ...original, name: emitted.name, copyOf },
      { ...original, name: formed.name, copyOf, initial: undefined },
    ],
    families: [...(split.families ?? []), { name, members: [emitted, formed], span }],
    compounds: [...(split.compounds ?? []), asCompound(original, [emitted])],
  };
}

/** By the name that each had, the copies of the tagged species. The emitted copy comes first. */
export function taggedSpecies({ species, families = [] }: Mechanism): Map<string, string[]> {
  const origins = new Map(species.map(({ name, copyOf }) => [name, copyOf]));
  const tagged = families.filter(
    ({ name, members }) =>
      members.length > 0 &&
      members.every((each) => each.yield === 1 && origins.get(each.name) === name),
  );
  return new Map(tagged.map(({ name, members }) => [name, members.map((each) => each.name)]));
}
