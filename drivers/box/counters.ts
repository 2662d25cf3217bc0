// The counters of a box: one for each flow, and the mechanism's own while the air expands.
import { product, type Expression } from "../../compiler/ir/expression.js";
import {
  mergeProducts,
  type Mechanism,
  type Reaction,
  type Product,
} from "../../compiler/ir/mechanism.js";
import { countersReadByRates, isCounter } from "../../compiler/ir/roles.js";
import { counterSpecies } from "../../compiler/transform/count.js";
import type { Model } from "../../runtime/model.js";
import { valueAt, combine } from "../../scenario/series/signal.js";
import type { Setup } from "../../scenario/setup.js";

/** No mechanism has a blank in a name, so these clash with none. */
const flowCounterName = (reaction: number): string => `flow ${reaction}`;
const VOLUME_INPUT = "relative volume";

/** Gives every reaction a counter. Those are only products, so the run stays the same to the bit. */
export function addFlowCounters(mechanism: Mechanism): Mechanism {
  const { species, reactions } = mechanism;
  return {
    ...mechanism,
    species: [
      ...species,
      ...reactions.map(({ span }, index) =>
        counterSpecies(flowCounterName(index), { kind: "flow" }, span),
      ),
    ],
    reactions: reactions.map((reaction, index) => ({
      ...reaction,
      products: [...reaction.products, { name: flowCounterName(index), yield: 1 }],
    })),
  };
}

/** For each of the reactions that `addFlowCounters` was given, the index of its counter in the model's state. */
export function findFlowCounters(model: Model, reactions: readonly Reaction[]): number[] {
  const places = new Map(model.species.map(({ name }, place) => [name, place]));
  return reactions.map((_, index) => places.get(flowCounterName(index))!);
}

/**
 * A counter keeps its mixing ratio as the air expands. A loss term would bring it into the Jacobian, and
 * so change the last digits of every species. Its state is therefore c M₀/M instead, which a copy of
 * each counted reaction feeds at M₀/M times its rate.
 */
export function expandCounters(
  mechanism: Mechanism,
  setup: Setup,
): { mechanism: Mechanism; setup: Setup } {
  if (!setup.expands) return { mechanism, setup };
  const readByRates = new Set(countersReadByRates(mechanism));
  const counters = new Set(
    mechanism.species
      .filter((each) => isCounter(each) && each.role?.kind !== "flow")
      .map(({ name }) => name)
      .filter((name) => !readByRates.has(name) && !setup.held.has(name)),
  );
  const isCounted = ({ name }: Product): boolean => counters.has(name);
  const counted = mechanism.reactions.filter(({ products }) => products.some(isCounted));
  if (counted.length === 0) return { mechanism, setup };

  const volume: Expression = { kind: "input", name: VOLUME_INPUT, unit: "" };
  const copies = counted.map((reaction): Reaction => ({
    ...reaction,
    role: { kind: "counting" },
    copyOf: reaction,
    rate: product(reaction.rate, volume),
    products: mergeProducts([
      ...reaction.reactants.map((name) => ({ name, yield: 1 })),
      ...reaction.products.filter(isCounted),
    ]),
  }));
  const uncounted = mechanism.reactions.map((reaction) => ({
    ...reaction,
    products: reaction.products.filter((each) => !isCounted(each)),
  }));
  const atFirst = valueAt(setup.air, setup.first);
  return {
    mechanism: { ...mechanism, reactions: [...uncounted, ...copies] },
    setup: {
      ...setup,
      inputs: { ...setup.inputs, [VOLUME_INPUT]: combine([setup.air], (air) => atFirst / air) },
      scaledCounters: [...counters],
    },
  };
}
