// Undoes .TAG, for what is to treat a tagged mechanism as it was written.
import { netChanges, type Mechanism } from "../ir/mechanism.js";
import { succeedSpecies } from "../ir/rewrite.js";
import { taggedSpecies, taggedName, splitReactions } from "./tag.js";

const withoutSpans = (value: unknown): string =>
  JSON.stringify(value, (key, inner: unknown) => (key === "span" ? undefined : inner));

/** The same for two mechanisms with the same equations and rates, in any order. */
function fingerprint({ reactions, definitions }: Mechanism): string {
  const equations = reactions.map((reaction) => {
    const changes = netChanges(reaction).map(
      (each) => `${each.name} ${each.yield.toPrecision(12)}`,
    );
    return withoutSpans([reaction.reactants.toSorted(), changes.sort(), reaction.rate]);
  });
  return withoutSpans([equations.sort(), definitions]);
}

function joinCopies(
  mechanism: Mechanism,
  name: string,
  [emitted, formed]: readonly string[],
): Mechanism {
  const whole = [{ name, yield: 1 }];
  // The reaction of the emitted copy alone has the rate of the original.
  const reactions = mechanism.reactions
    .filter(({ reactants }) => !reactants.includes(formed))
    .map((reaction) => {
      if (!reaction.reactants.includes(emitted)) return reaction;
      const { label, copyOf } = reaction.copyOf ?? reaction;
      return {
        ...reaction,
        label,
        copyOf,
        reactants: reaction.reactants.map((each) => (each === emitted ? name : each)),
      };
    });
  const joined = succeedSpecies(
    { ...mechanism, reactions },
    new Map([
      [emitted, { equals: whole, formedAs: whole, emittedAs: whole }],
      [formed, { equals: [], formedAs: whole, emittedAs: whole }],
    ]),
  );
  const species = mechanism.species.find((each) => each.name === emitted)!;
  return {
    ...joined,
    species: [...joined.species, { ...species, name, copyOf: undefined }],
    families: joined.families?.filter((each) => each.name !== name),
    compounds: joined.compounds?.filter((each) => each.name !== name),
  };
}

/** A species stays tagged if `isNeeded` names one of its copies, or if a later section made them differ. */
export function untag(mechanism: Mechanism, isNeeded: (copy: string) => boolean): Mechanism {
  let current = mechanism;
  for (const [name, copies] of [...taggedSpecies(mechanism)].toReversed()) {
    if (copies.length !== 2 || copies.some(isNeeded)) continue;
    const joined = joinCopies(current, name, copies);
    const [emitted, formed] = copies.map((copy) => copy.slice(taggedName(name, "").length));
    if (fingerprint(splitReactions(joined, name, [emitted, formed])) === fingerprint(current))
      current = joined;
  }
  return current;
}
