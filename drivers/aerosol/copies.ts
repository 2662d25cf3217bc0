// For methods that keep a species' gas and its particles apart, as species of their own.
import type { Family, Mechanism, Species } from "../../compiler/ir/mechanism.js";
import { absorbs } from "../../runtime/model.js";

/** The mechanism's species, none of them at equilibrium with an organic phase. */
export function asGases({ species }: Mechanism): Species[] {
  return species.map((each) => (absorbs(each) ? { ...each, volatility: undefined } : each));
}

/** The blank in its name makes it internal. */
export function copyOf({ name, molarMass, composition, span }: Species, place: string): Species {
  return { name: `${name} ${place}`, constant: false, molarMass, composition, span };
}

export function familyOf(name: string, members: readonly Species[]): Family {
  return {
    name,
    members: members.map((member) => ({ name: member.name, yield: 1 })),
    span: members[0].span,
  };
}
