import type { Species } from "../ir/mechanism.js";
import { equationOf, mergeProducts } from "../ir/mechanism.js";
import { scaled } from "../ir/rewrite.js";
import { isInorganic } from "../ir/roles.js";
import { spellingOf } from "../ir/synonyms.js";
import type { RenamedMechanism } from "./comparison.js";
import type { ComparedChannel } from "./compared-mechanism.js";
import type { ChemistryClass, DiffReaction } from "./types.js";

const HALOGEN = /^X?(CL|BR|HCL|HBR|HOCL|HOBR|HOI|IO\b)/;

/** Turns a side's channels into the reactions of a report. */
export class Describer {
  private readonly formed = new Set<string>();
  private readonly radicals = new Set<string>();

  constructor(private readonly view: RenamedMechanism) {
    for (const { reaction, reactants, kind } of view.side.channels) {
      for (const { name } of reaction.products) this.formed.add(name);
      // Only radicals react with NO, NO2 or HO2 so fast, or fall apart within a second.
      const k = view.side.standard(reaction.rate) ?? 0;
      const withRadical = k > 1e-12 && reactants.some((name) => /^(NO|NO2|HO2)\.?$/i.test(name));
      if (kind === "state" || withRadical || (reactants.length === 1 && k > 1))
        for (const name of reactants) this.radicals.add(name);
    }
  }

  /** Parallel channels as one reaction, with the branching of the reference conditions. */
  describe(channels: readonly ComparedChannel[], useFits = false): DiffReaction {
    const { side } = this.view;
    const [first] = channels;
    const weights = channels.map(this.view.probe(0, useFits));
    const total = weights.reduce((a, b) => a + b);
    const products =
      channels.length === 1
        ? first.reaction.products
        : mergeProducts(
            channels.flatMap(({ reaction }, index) =>
              scaled(reaction.products, total > 0 ? weights[index] / total : 1 / channels.length),
            ),
          );
    // Channels may name the air differently, so k is in the terms of the first whose rate is not 0.
    const lead = Math.max(
      0,
      weights.findIndex((weight) => weight > 0),
    );
    const { reaction } = channels[lead];
    const k = side.standard(reaction.rate);
    return {
      label: channels.map((each) => each.reaction.label).join("+"),
      reactants: reaction.reactants,
      products: Object.fromEntries(products.map((each) => [each.name, each.yield])),
      k:
        k === undefined
          ? null
          : channels.length === 1 || total === 0
            ? k
            : (k * total) / weights[lead],
      equation: equationOf({
        ...reaction,
        products: products.map((each) => ({ ...each, yield: Number(each.yield.toPrecision(4)) })),
        photolytic: first.kind === "light",
      }),
      chemistry: this.chemistryOf(first),
    };
  }

  private chemistryOf({ reactants, kind }: ComparedChannel): ChemistryClass {
    const species = reactants.map((name) => this.view.side.species.get(name)!);
    const organic = species
      .filter((each) => isOperator(each) || !isInorganic(each))
      .map(({ name }) => name);
    if (kind === "input") return "surface";
    if (
      species.some(
        ({ name, composition }) =>
          ["Cl", "Br", "I"].some((atom) => composition?.atoms.get(atom)) ||
          HALOGEN.test(spellingOf(name)),
      )
    )
      return "halogen";
    if (organic.length === 0) return "inorganic";
    if (organic.every((name) => this.radicals.has(name))) return "radical";
    return organic.some((name) => !this.formed.has(name)) ? "emitted" : "product";
  }
}

/** A species such as SAPRC's RO2C, which stands for what organic radicals do and holds no atoms itself. */
function isOperator({ composition, constant }: Species): boolean {
  return !constant && composition !== undefined && ![...composition.atoms.values()].some(Boolean);
}
