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
import type { Span } from "../io/source.js";
import type { ProcessTerm } from "../scenario/processes.js";
import type { Signal } from "../scenario/series/signal.js";
import type { Setup } from "../scenario/setup.js";

/**
 * In s⁻¹. Each member of a held family is lost at this rate times (1 − target / sum), so the sum
 * misses its target by its own relative tendency divided by this: 1e-9 for a lifetime of 3 hours.
 */
const HOLDING_RATE = 1e5;

/** No mechanism has a blank in a name, so these clash with none. */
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
    const total = sum(
      family.members.map(([name, weight]) => product(number(weight), concentration(name))),
    );
    if (!holding.has(family))
      holding.set(
        family,
        product(number(HOLDING_RATE), sum([ONE, negative(quotient(input, total))])),
      );
    return holding.get(family)!;
  };
  const reactions = setup.terms.map((term): Reaction => {
    const rate = rateOf(term);
    return {
      label: term.label,
      role: {
        kind: "process",
        process: term.process,
        input: inputs.get(term.rate)!,
        holds: term.family?.name,
      },
      reactants: term.reactant === undefined ? [] : [term.reactant],
      products: (term.products ?? []).map(([name, moles]) => ({ name, yield: moles })),
      rate,
      photolytic: false,
      inAllPhases: term.inAllPhases,
      span,
    };
  });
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
