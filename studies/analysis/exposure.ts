// Counts the exposure ∫ c dt of each reactant. A loss divided by it is that loss's mean frequency.
import { ONE } from "../../compiler/ir/expression.js";
import type { Mechanism, Reaction } from "../../compiler/ir/mechanism.js";
import { counterSpecies } from "../../compiler/transform/count.js";

/** No mechanism has a blank in a name, so these clash with none. */
export const exposureName = (species: string): string => `exposure ${species}`;

export function addExposureCounters(mechanism: Mechanism): Mechanism {
  const reacting = new Set(mechanism.reactions.flatMap(({ reactants }) => reactants));
  const exposed = mechanism.species.filter(({ name }) => reacting.has(name));
  const reactions = exposed.map(({ name, span }): Reaction => ({
    label: exposureName(name),
    role: { kind: "counting" },
    reactants: [name],
    products: [
      { name, yield: 1 },
      { name: exposureName(name), yield: 1 },
    ],
    rate: ONE,
    photolytic: false,
    inAllPhases: true,
    span,
  }));
  const counters = exposed.map(({ name, span }) =>
    counterSpecies(exposureName(name), { kind: "flow" }, span),
  );
  return {
    ...mechanism,
    species: [...mechanism.species, ...counters],
    reactions: [...mechanism.reactions, ...reactions],
  };
}
