// What it means to multiply a rate constant, a yield or a named value. .SCALE and sensitivities share this.
import { product, type Expression, type Leaf } from "../ir/expression.js";
import {
  netChanges,
  reachedByRates,
  type Definition,
  type Mechanism,
  type Product,
  type Reaction,
} from "../ir/mechanism.js";
import { replaceLeaves } from "../ir/rewrite.js";
import { originalOf, substanceName } from "../ir/roles.js";

/** A value that rates refer to by name. A concentration is that of a constant species. */
export interface NamedLeaf {
  readonly kind: Exclude<Leaf["kind"], "number" | "condition">;
  readonly name: string;
}

/** Multiplies every use of some leaves. A constant species is also used as a reactant. */
export function scaleLeaves(
  mechanism: Mechanism,
  factors: readonly (readonly [NamedLeaf, Expression])[],
): Mechanism {
  if (factors.length === 0) return mechanism;
  const byKey = new Map(factors.map(([{ kind, name }, factor]) => [`${kind} ${name}`, factor]));
  const scaled = replaceLeaves(mechanism, (leaf) => {
    const factor = leaf.kind === "number" ? undefined : byKey.get(`${leaf.kind} ${leaf.name}`);
    return factor && product(leaf, factor);
  });
  const reactions = scaled.reactions.map((reaction) => ({
    ...reaction,
    rate: product(
      reaction.rate,
      ...reaction.reactants.flatMap((name) => byKey.get(`concentration ${name}`) ?? []),
    ),
  }));
  return { ...scaled, reactions };
}

/** The reactions of the chemistry as they were written, with their copies and their shared rate constants. */
export class WrittenReactions {
  /** By each, the places in the mechanism of the reactions that stem from it. */
  readonly copies = new Map<Reaction, number[]>();
  /** The definition that holds a reaction's k, if others take it from there by SAMEK or K(). */
  private readonly owned = new Map<Reaction, Definition>();
  private readonly owners = new Map<Definition, Reaction>();
  private readonly shared = new Map<Reaction, Definition[]>();
  private readonly substances: Map<string, string>;

  constructor(private readonly mechanism: Mechanism) {
    const { reactions, definitions, species } = mechanism;
    this.substances = new Map(species.map((each) => [each.name, substanceName(each)]));
    reactions.forEach((reaction, place) => {
      const original = originalOf(reaction);
      if (!original.role) this.copies.set(original, [...(this.copies.get(original) ?? []), place]);
    });
    const isShared = ({ rateConstantOf }: Definition): boolean => rateConstantOf !== undefined;
    if (!definitions.some(isShared)) return;
    for (const [original, [place]] of this.copies) {
      const reached = reachedByRates({ definitions, reactions: [reactions[place]] });
      const shared = reached.definitions.filter(isShared);
      this.shared.set(original, shared);
      const own = shared.find(
        (each) => each.rateConstantOf === original.label && !this.owners.has(each),
      );
      if (!own) continue;
      this.owned.set(original, own);
      this.owners.set(own, original);
    }
  }

  /** The other reactions whose k this one's is made from. */
  leadersOf(original: Reaction): Reaction[] {
    return (this.shared.get(original) ?? [])
      .flatMap((definition) => this.owners.get(definition) ?? [])
      .filter((owner) => owner !== original);
  }

  /** Those of a group that do not follow another of it. */
  independent(group: readonly Reaction[]): Reaction[] {
    return group.filter((each) => !this.leadersOf(each).some((leader) => group.includes(leader)));
  }

  /** What is multiplied so that a group's rate constants move by one factor, as if their lines were edited. */
  ratesOf(group: readonly Reaction[]): { leaves: NamedLeaf[]; reactions: number[] } {
    const independent = this.independent(group);
    return {
      leaves: independent.flatMap((each): NamedLeaf[] => {
        const own = this.owned.get(each);
        return own ? [{ kind: "definition", name: own.name }] : [];
      }),
      reactions: independent.flatMap((each) =>
        this.owned.has(each) ? [] : this.copies.get(each)!,
      ),
    };
  }

  /** The substances that a reaction forms, under the names that they had before any tag. */
  productsOf(original: Reaction): string[] {
    const formed = this.copies.get(original)!.flatMap((place) => {
      const { role, products } = this.mechanism.reactions[place];
      return role ? [] : products.filter((each) => each.yield !== 0);
    });
    return [...new Set(formed.map(({ name }) => this.substances.get(name) ?? name))];
  }

  /** The terms, by the place of their reaction, that are proportional to one yield. */
  yieldsOf(original: Reaction, substance: string): [reaction: number, term: Product][] {
    const isOwn = ({ name }: Product): boolean => (this.substances.get(name) ?? name) === substance;
    return this.copies.get(original)!.flatMap((place) => {
      const copy = this.mechanism.reactions[place];
      // The yield method of aerosol has a copy that does nothing but move a product into particles.
      const moved = copy.role?.kind === "aerosol" ? netChanges(copy) : [];
      const terms = copy.role ? (moved.some(isOwn) ? moved : []) : copy.products.filter(isOwn);
      return terms.map((term): [number, Product] => [place, term]);
    });
  }
}
