// Writes a scenario's processes into a mechanism as reactions, so that they are in the Jacobian too.
import {
  concentration,
  negative,
  number,
  ONE,
  product,
  quotient,
  sum,
  type Expression,
} from "../compiler/ir/expression.js";
import type { Mechanism, Reaction } from "../compiler/ir/mechanism.js";
import { counterSpecies } from "../compiler/transform/count.js";
import type { Span } from "../io/source.js";
import type { ProcessTerm } from "../scenario/processes.js";
import type { Signal } from "../scenario/series/signal.js";
import type { Setup } from "../scenario/setup.js";

/**
 * In s⁻¹. Each member of a held family is lost at this rate times (1 − target / sum), so the sum
 * misses its target by its own relative tendency divided by this: 1e-9 for a lifetime of 3 hours.
 */
const HOLDING_RATE = 1e5;

/** The blanks keep these apart from any name in a mechanism. */
export const counterName = (reaction: number): string => `flow ${reaction}`;
const inputName = (index: number): string => `process ${index}`;

/** The mechanism with a reaction for each term after its own, and the inputs that those need. */
export function addProcessReactions(
  mechanism: Mechanism,
  setup: Setup,
  span: Span,
): { mechanism: Mechanism; setup: Setup } {
  const inputs = new Map<Signal, string>();
  const holding = new Map<ProcessTerm["family"], Expression>();
  const rateOf = ({ rate, family }: ProcessTerm): Expression => {
    if (!inputs.has(rate)) inputs.set(rate, inputName(inputs.size));
    const input: Expression = { kind: "input", name: inputs.get(rate)!, unit: "" };
    if (!family) return input;
    const total = sum(family.map(([name, weight]) => product(number(weight), concentration(name))));
    if (!holding.has(family))
      holding.set(
        family,
        product(number(HOLDING_RATE), sum([ONE, negative(quotient(input, total))])),
      );
    return holding.get(family)!;
  };
  const reactions = setup.terms.map((term): Reaction => ({
    label: term.label,
    reactants: term.reactant === undefined ? [] : [term.reactant],
    products: (term.products ?? []).map(([name, moles]) => ({ name, yield: moles })),
    rate: rateOf(term),
    photolytic: false,
    inAllPhases: term.inAllPhases,
    span,
  }));
  return {
    mechanism: {
      ...mechanism,
      species: mechanism.species.map((each) =>
        setup.held.has(each.name) ? { ...each, constant: true } : each,
      ),
      reactions: [...mechanism.reactions, ...reactions],
    },
    setup: {
      ...setup,
      inputs: {
        ...setup.inputs,
        ...Object.fromEntries(Array.from(inputs, ([signal, name]) => [name, signal])),
      },
    },
  };
}

/** Gives every reaction a counter. They ride along, so the run stays the same to the bit. */
export function addFlowCounters(mechanism: Mechanism): Mechanism {
  const { species, reactions } = mechanism;
  return {
    ...mechanism,
    species: [
      ...species,
      ...reactions.map(({ label, span }, index) => counterSpecies(counterName(index), label, span)),
    ],
    reactions: reactions.map((reaction, index) => ({
      ...reaction,
      products: [...reaction.products, { name: counterName(index), yield: 1 }],
    })),
  };
}
