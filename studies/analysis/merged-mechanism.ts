// A mechanism as its author wrote it: without counters, and with the copies of a species as one. The
// analyses work on this, so that a tag, a counter or the sections of an aerosol change no answer.
import { concentration, ZERO } from "../../compiler/ir/expression.js";
import { groupBy } from "../../compiler/ir/group.js";
import {
  mergeProducts,
  netChanges,
  type Reaction,
  type Mechanism,
  type Species,
} from "../../compiler/ir/mechanism.js";
import { replaceLeaves } from "../../compiler/ir/rewrite.js";
import { substanceName, originalOf } from "../../compiler/ir/roles.js";
import { usualName } from "../../compiler/ir/synonyms.js";
import { taggedSpecies } from "../../compiler/transform/tag.js";
import { condensedCopy } from "../../drivers/aerosol/copies.js";

export interface MergedReaction extends Reaction {
  /** The reactions of the mechanism that this is the sum of. */
  readonly parts: readonly Reaction[];
}

export class MergedMechanism {
  readonly mechanism: Mechanism & { readonly reactions: readonly MergedReaction[] };
  /** By their merged names. */
  readonly species = new Map<string, Species>();
  private readonly names = new Map<string, string>();

  /** The tagged species in `apart` keep their copies. */
  constructor(source: Mechanism, apart: ReadonlySet<string> = new Set()) {
    const tagged = new Map([...taggedSpecies(source)].filter(([name]) => !apart.has(name)));
    for (const each of source.species.filter(({ role }) => role === undefined)) {
      const isMerged = each.copyOf !== undefined && tagged.has(each.copyOf);
      this.add(each, isMerged ? { ...each, name: each.copyOf, copyOf: undefined } : each);
    }
    for (const each of source.species) {
      if (each.role?.kind !== "condensed") continue;
      const vapour = this.species.get(this.nameOf(each.copyOf!)!)!;
      const { isOnWall } = each.role;
      this.add(each, condensedCopy(vapour, isOnWall ? "on the wall" : "in particles", isOnWall));
    }

    // In a rate, the first copy stands for the whole species.
    const { definitions } = replaceLeaves({ ...source, reactions: [] }, (leaf) => {
      if (leaf.kind !== "concentration") return undefined;
      const copies = tagged.get(this.nameOf(leaf.name) ?? leaf.name);
      if (!copies) return undefined;
      return leaf.name === copies[0] ? concentration(this.nameOf(leaf.name)!) : ZERO;
    });
    this.mechanism = {
      ...source,
      species: [...this.species.values()],
      definitions,
      reactions: this.mergeReactions(
        source.reactions.filter(({ role }) => role?.kind !== "process"),
      ),
    };
  }

  /** Undefined for what is no matter, as a counter is not. */
  nameOf(species: string): string | undefined {
    return this.names.get(species);
  }

  /** The usual name of the substance, which the copies of a species share. */
  usualNameOf(name: string): string {
    const species = this.species.get(name);
    return usualName(species ? substanceName(species) : name);
  }

  /** A reaction of the source, in merged names. */
  rename(reaction: Reaction): Reaction {
    const products = reaction.products.flatMap((each) => {
      const name = this.nameOf(each.name);
      return name === undefined ? [] : { ...each, name };
    });
    return {
      ...reaction,
      reactants: reaction.reactants.flatMap((name) => this.nameOf(name) ?? []),
      products: mergeProducts(products),
    };
  }

  private add({ name }: Species, merged: Species): void {
    this.names.set(name, merged.name);
    this.names.set(merged.name, merged.name);
    if (!this.species.has(merged.name)) this.species.set(merged.name, merged);
  }

  /** The copies of one reaction become one again, unless a later section made them differ. */
  private mergeReactions(reactions: readonly Reaction[]): MergedReaction[] {
    const originals = new Map(reactions.map((reaction, index) => [originalOf(reaction), index]));
    const keyOf = (reaction: Reaction): string => {
      const renamed = this.rename(reaction);
      const changes = netChanges(renamed)
        .filter((each) => Math.abs(each.yield) > YIELD_ROUNDING)
        .map((each) => `${each.name} ${each.yield.toPrecision(12)}`);
      return JSON.stringify([
        originals.get(originalOf(reaction)),
        reaction.role?.kind,
        renamed.reactants.toSorted(),
        changes.sort(),
      ]);
    };
    return groupBy(reactions, keyOf).map((parts) => {
      const original = originalOf(parts[0]);
      const isWhole = parts.length > 1 && keyOf(original) === keyOf(parts[0]);
      return { ...this.rename(isWhole ? original : parts[0]), rate: parts[0].rate, parts };
    });
  }
}

/** Yields such as 0.89 + 0.11 - 1 leave a rounding error below this, which is no flux. */
export const YIELD_ROUNDING = 1e-12;
