import {
  negative,
  ONE,
  product,
  quotient,
  substitution,
  sum,
  ZERO,
  concentration,
  type Expression,
} from "../ir/expression.js";
import type { Mechanism, Reaction } from "../ir/mechanism.js";
import type { DiffAnalysis } from "./diff.js";
import type { ComparedChannel } from "./compared-mechanism.js";

/** Put before the names of B's photolysis rates, inputs, definitions and own constants in a hybrid. */
export const FROM_B = "B: ";

/** A difference that can be made in A alone. The input `name` makes it when 1, and not when 0. */
export interface Switch {
  readonly name: string;
  readonly difference: DiffAnalysis["differences"][number];
  /** Whether only the rate is taken over, because B's products need species that A lacks. */
  readonly rateOnly: boolean;
}

/**
 * A with a switch for each of the `most` largest differences that its species can express. One
 * compiled model then runs every variant, each in a cell of its own.
 */
export function buildHybrid(
  { comparison, differences }: DiffAnalysis,
  most: number,
): { mechanism: Mechanism; switches: Switch[] } {
  const { a, b, matching } = comparison;
  const own = b.side.mechanism.species.filter(
    ({ name, constant }) => constant && !matching.toA.has(name),
  );
  const inA = new Map([
    ...matching.toA,
    ...own.map(({ name }): [string, string] => [name, FROM_B + name]),
  ]);
  const reactsInB = new Set(b.side.channels.flatMap(({ reactants }) => reactants));
  const translate = substitution((leaf) => {
    if (leaf.kind === "number" || leaf.kind === "condition") return undefined;
    if (leaf.kind !== "concentration") return { ...leaf, name: FROM_B + leaf.name };
    return inA.has(leaf.name) ? concentration(inA.get(leaf.name)!) : ZERO;
  });
  const fits = ({ reaction }: ComparedChannel): boolean =>
    reaction.reactants.every((name) => inA.has(name)) &&
    reaction.products.every(({ name }) => inA.has(name) || !reactsInB.has(name));
  /** The channels' summed rate, divided by the reactants that they share. */
  const summedRate = (
    channels: readonly ComparedChannel[],
    rewrite: (rate: Expression) => Expression,
  ): Expression =>
    sum(
      channels.map(({ reaction, air, constantFactors }) =>
        rewrite(
          quotient(
            product(reaction.rate, ...air.map(concentration)),
            product(...constantFactors.map(concentration)),
          ),
        ),
      ),
    );

  const applicable = differences.flatMap((difference) => {
    const { pairing, change } = difference;
    // A reaction of a species that B has dropped goes with that species, which is a change of structure.
    if (!pairing.a.every(({ reactants }) => reactants.every((name) => matching.toB.has(name))))
      return [];
    if (pairing.b.every(fits)) return [{ difference, rateOnly: false }];
    return change?.rateChanged && change.rateRatio !== null && pairing.a[0].kind === "thermal"
      ? [{ difference, rateOnly: true }]
      : [];
  });
  const switches = applicable
    .sort((x, y) => (y.difference.change?.size ?? 1) - (x.difference.change?.size ?? 1))
    .slice(0, most)
    .map((each, index): Switch => ({ ...each, name: `switch ${index}` }));

  const factors = new Map<Reaction, Expression>();
  const added: Reaction[] = [];
  for (const { name, difference, rateOnly } of switches) {
    const { pairing } = difference;
    const on: Expression = { kind: "input", name, unit: "", fallback: 0 };
    const taken = rateOnly
      ? product(
          on,
          quotient(
            summedRate(pairing.b, translate),
            summedRate(pairing.a, (rate) => rate),
          ),
        )
      : ZERO;
    for (const { reaction } of pairing.a) factors.set(reaction, sum([ONE, negative(on), taken]));
    for (const { reaction } of rateOnly ? [] : pairing.b) {
      added.push({
        ...reaction,
        reactants: reaction.reactants.map((each) => inA.get(each)!),
        products: reaction.products
          .filter((each) => inA.has(each.name))
          .map((each) => ({ ...each, name: inA.get(each.name)! })),
        rate: product(on, translate(reaction.rate)),
      });
    }
  }
  const base = a.side.mechanism;
  return {
    switches,
    mechanism: {
      ...base,
      species: [...base.species, ...own.map((each) => ({ ...each, name: FROM_B + each.name }))],
      definitions: [
        ...base.definitions,
        ...b.side.mechanism.definitions.map((each) => ({
          ...each,
          name: FROM_B + each.name,
          value: translate(each.value),
        })),
      ],
      reactions: [
        ...base.reactions.map((each) => ({
          ...each,
          rate: product(factors.get(each) ?? ONE, each.rate),
        })),
        ...added,
      ],
    },
  };
}
