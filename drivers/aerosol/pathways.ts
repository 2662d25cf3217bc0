// Aerosol as a yield of each pathway (Russell 2003, section 5.5; Bowman 1997, chapter 4).
import {
  apply,
  ONE,
  product,
  quotient,
  sum,
  type Expression,
} from "../../compiler/ir/expression.js";
import { groupBy } from "../../compiler/ir/group.js";
import {
  mergeProducts,
  type Family,
  type Mechanism,
  type Reaction,
  type Species,
} from "../../compiler/ir/mechanism.js";
import {
  ABSORBING_MASS,
  halfCondensedAt,
  isSemiVolatile,
  PRIMARY,
  PRIMARY_MOLAR_MASS,
} from "../../compiler/ir/volatility.js";
import { counterSpecies } from "../../compiler/transform/count.js";
import { absorbs } from "../../runtime/model.js";
import { PARTICLE } from "../../runtime/readout.js";
import { asGases, createFamily, condensedCopy } from "./copies.js";

/** The family of all particles that one reaction has formed. */
export const pathwayName = (label: string): string => `pathway:${label}`;

/** K Mo / (1 + K Mo), at an absorbing mass that the aerosol formed does not change. */
export function condensedShare(species: Species): Expression {
  if (!isSemiVolatile(species)) return ONE;
  const mass = apply("max", PRIMARY, ABSORBING_MASS);
  const phase = species.volatility!.form === "odum" ? mass : quotient(mass, PRIMARY_MOLAR_MASS);
  return quotient(phase, sum([phase, halfCondensedAt(species)]));
}

/**
 * The share of a condensable product goes into particles as it is made, and stays there. Beside each
 * such reaction runs one that gives its reactants back, and moves and counts that share.
 */
export function withPathwayYields(
  mechanism: Mechanism,
  shareOf: (species: Species) => Expression,
): Mechanism {
  const condensable = new Map(mechanism.species.filter(absorbs).map((each) => [each.name, each]));
  const particles = new Map(
    Array.from(condensable, ([name, species]) => [name, condensedCopy(species, "in particles")]),
  );
  const formed = mechanism.reactions.flatMap((reaction, index) =>
    reaction.products.flatMap(({ name, yield: moles }) => {
      const species = condensable.get(name);
      if (!species) return [];
      const { label, reactants, span } = reaction;
      const counter: Species = {
        ...counterSpecies(
          `${name} from ${index}`,
          { kind: "pathway", label },
          span,
          species.molarMass,
        ),
        composition: species.composition,
      };
      const condensation: Reaction = {
        ...reaction,
        label: `${label}/${PARTICLE}${name}`,
        role: { kind: "aerosol" },
        copyOf: reaction,
        rate: product(reaction.rate, shareOf(species)),
        products: mergeProducts([
          ...reactants.map((reactant) => ({ name: reactant, yield: 1 })),
          { name, yield: -moles },
          { name: particles.get(name)!.name, yield: moles },
          { name: counter.name, yield: moles },
        ]),
      };
      return { label, counter, condensation };
    }),
  );
  const families: Family[] = [
    ...Array.from(particles, ([name, copy]) => createFamily(PARTICLE + name, [copy])),
    ...groupBy(formed, ({ label }) => label).map((parts) =>
      createFamily(
        pathwayName(parts[0].label),
        parts.map(({ counter }) => counter),
      ),
    ),
  ];
  return {
    ...mechanism,
    species: [
      ...asGases(mechanism),
      ...particles.values(),
      ...formed.map(({ counter }) => counter),
    ],
    reactions: [...mechanism.reactions, ...formed.map(({ condensation }) => condensation)],
    families: [...(mechanism.families ?? []), ...families],
  };
}
