import { absorbs, micrograms } from "../../runtime/model.js";
import {
  apply,
  concentration,
  negative,
  number,
  ONE,
  product,
  quotient,
  sum,
  type Expression,
} from "../ir/expression.js";
import type { Mechanism } from "../ir/mechanism.js";
import { replaceLeaves } from "../ir/rewrite.js";
import { ABSORBING_MASS, halfCondensedAt, PRIMARY, PRIMARY_MOLAR_MASS } from "../ir/volatility.js";

/** An unknown that satisfies unknown = value, where `value` may use it. The runtime solves that. */
export interface Implicit {
  readonly name: string;
  readonly value: Expression;
}

// No species of a mechanism has a blank in its name.
const MASS = "Absorbing mass";
const MOLES = "Absorbing moles";

/**
 * Makes only the gas fraction of each condensable species react. That fraction depends on the mass
 * and the moles of the organic phase, which become two implicit unknowns: the derivatives of their
 * equations make the Jacobian exact. runtime/partition.ts solves the same equations. Activity
 * coefficients are further unknowns, which the Jacobian takes to be constant.
 */
export function withGasFractions(
  mechanism: Mechanism,
  inSlotOrder: Mechanism["species"],
): { mechanism: Mechanism; implicit: Implicit[] } {
  const fractions = new Map<string, Record<"gas" | "particle", Expression>>();
  const masses: Expression[] = [];
  const moles: Expression[] = [];
  const activities: Implicit[] = [];
  for (const species of inSlotOrder.filter(absorbs)) {
    const { name, volatility, molarMass } = species;
    const activity = `Activity of ${name}`;
    if (mechanism.isNonIdeal) activities.push({ name: activity, value: ONE });
    const scale = product(
      halfCondensedAt(species),
      mechanism.isNonIdeal ? concentration(activity) : ONE,
    );
    const phase = concentration(volatility!.form === "raoult" ? MOLES : MASS);
    const both = sum([phase, scale]);
    const particle = quotient(phase, both);
    const absorbed = product(concentration(name), particle);
    fractions.set(name, { gas: quotient(scale, both), particle });
    masses.push(product(number(micrograms(molarMass!)), absorbed));
    moles.push(product(number(micrograms(1)), absorbed));
  }

  const inGas = replaceLeaves(mechanism, (leaf) => {
    const fraction = leaf.kind === "concentration" ? fractions.get(leaf.name) : undefined;
    return fraction && product(leaf, fraction.gas);
  });
  const reactions = inGas.reactions.map((reaction) => ({
    ...reaction,
    rate: product(
      reaction.rate,
      ...(reaction.inAllPhases ? [] : reaction.reactants).flatMap(
        (name) => fractions.get(name)?.[reaction.inParticles ? "particle" : "gas"] ?? [],
      ),
    ),
  }));
  const secondary = sum(masses);
  const primary = apply("max", PRIMARY, sum([ABSORBING_MASS, negative(secondary)]));
  return {
    mechanism: { ...inGas, reactions },
    implicit: [
      { name: MASS, value: apply("max", sum([PRIMARY, secondary]), ABSORBING_MASS) },
      { name: MOLES, value: sum([quotient(primary, PRIMARY_MOLAR_MASS), ...moles]) },
      ...activities,
    ],
  };
}
