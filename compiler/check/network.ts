import { reachedByRates, type Mechanism, type Reaction, type Species } from "../ir/mechanism.js";
import { isCounter } from "../ir/roles.js";
import { append } from "./findings.js";

/** Which reactions make and use each species of a mechanism. Counters are left out. */
export class Network {
  readonly species = new Map<string, Species>();
  readonly reactions: readonly Reaction[];
  private readonly makers = new Map<string, Reaction[]>();
  private readonly users = new Map<string, Reaction[]>();
  private readonly inRates: Set<string>;

  constructor(readonly mechanism: Mechanism) {
    for (const each of mechanism.species) {
      if (!isCounter(each)) this.species.set(each.name, each);
    }
    const hasCounters = this.species.size < mechanism.species.length;
    this.reactions = mechanism.reactions.map((reaction) =>
      hasCounters
        ? { ...reaction, products: reaction.products.filter(({ name }) => this.species.has(name)) }
        : reaction,
    );
    for (const reaction of this.reactions) {
      for (const name of new Set(reaction.reactants)) append(this.users, name, reaction);
      for (const each of reaction.products)
        if (each.yield > 0) append(this.makers, each.name, reaction);
    }
    const { leaves } = reachedByRates(mechanism);
    this.inRates = new Set(
      leaves.flatMap((leaf) => (leaf.kind === "concentration" ? leaf.name : [])),
    );
  }

  making(name: string): readonly Reaction[] {
    return this.makers.get(name) ?? [];
  }

  using(name: string): readonly Reaction[] {
    return this.users.get(name) ?? [];
  }

  /** Whether the rate of some reaction depends on this species. */
  affectsRates(name: string): boolean {
    return this.users.has(name) || this.inRates.has(name);
  }

  /** A reactant with no source, as an emitted species is. */
  isNeverMade({ name, constant }: Species): boolean {
    return !constant && this.users.has(name) && !this.makers.has(name);
  }

  /** A product with no sink, as an end product is. */
  isNeverLost({ name, constant }: Species): boolean {
    return !constant && this.makers.has(name) && !this.users.has(name);
  }
}
