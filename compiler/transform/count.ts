import type { Span } from "../../io/source.js";
import {
  mergeProducts,
  netChanges,
  type Mechanism,
  type Product,
  type Reaction,
  type Species,
  type SpeciesRole,
} from "../ir/mechanism.js";

/** A species that integrates reaction rates. It is only ever a product, and so changes nothing else. */
export function counterSpecies(
  name: string,
  role: SpeciesRole,
  span: Span,
  molarMass?: number,
): Species {
  return { name, constant: false, role, molarMass, span };
}

export function addProducts(
  mechanism: Mechanism,
  additions: (reaction: Reaction) => readonly Product[] | undefined,
): Mechanism {
  const reactions = mechanism.reactions.map((reaction) => {
    const added = additions(reaction) ?? [];
    return added.length > 0
      ? { ...reaction, products: mergeProducts([...reaction.products, ...added]) }
      : reaction;
  });
  return { ...mechanism, reactions };
}

/** The loss or the production of a species or of a family. */
export interface BudgetCounter {
  readonly counter: string;
  readonly sign: 1 | -1;
  readonly members: readonly Product[];
}

/** Each reaction counts by its net change, so conversions within a family count for nothing. */
export function countBudgets(mechanism: Mechanism, budgets: readonly BudgetCounter[]): Mechanism {
  if (budgets.length === 0) return mechanism;
  const weights = budgets.map(
    ({ members }) => new Map(members.map((each) => [each.name, each.yield])),
  );
  return addProducts(mechanism, (reaction) => {
    const changes = netChanges(reaction);
    return budgets.flatMap(({ counter, sign }, index) => {
      const net =
        sign *
        changes.reduce(
          (total, each) => total + each.yield * (weights[index].get(each.name) ?? 0),
          0,
        );
      // Yields such as 0.89 + 0.11 - 1 leave a rounding error, which is no flux.
      return net > 1e-14 ? [{ name: counter, yield: net }] : [];
    });
  });
}

/** Adds the counter `count:LABEL` to every reaction. A label's second use gives `count:LABEL:2`. */
export function countAll(mechanism: Mechanism): Mechanism {
  const taken = new Set(mechanism.species.map(({ name }) => name));
  const uses = new Map<string, number>();
  const counters = new Map<Reaction, Species>();
  for (const reaction of mechanism.reactions) {
    const { label, span } = reaction;
    let name: string;
    do {
      uses.set(label, (uses.get(label) ?? 0) + 1);
      name = uses.get(label) === 1 ? `count:${label}` : `count:${label}:${uses.get(label)}`;
    } while (taken.has(name));
    taken.add(name);
    counters.set(reaction, counterSpecies(name, { kind: "counter", counts: label }, span));
  }
  const counted = addProducts(mechanism, (reaction) => [
    { name: counters.get(reaction)!.name, yield: 1 },
  ]);
  return { ...counted, species: [...mechanism.species, ...counters.values()] };
}
