// For methods that keep a species' gas and its particles apart, as species of their own.
import type { Family, Mechanism, Species } from "../../compiler/ir/mechanism.js";
import { absorbs } from "../../runtime/model.js";

/** The mechanism's species, none of them at equilibrium with an organic phase. */
export function asGases({ species }: Mechanism): Species[] {
  return species.map((each) => (absorbs(each) ? { ...each, volatility: undefined } : each));
}

/** What a vapour has at `place`, such as "in section 3". */
export function condensedCopy(vapour: Species, place: string, isOnWall = false): Species {
  const { name, molarMass, composition, span } = vapour;
  return {
    name: `${name} ${place}`,
    role: { kind: "condensed", isOnWall },
    copyOf: name,
    constant: false,
    molarMass,
    composition,
    span,
  };
}

export function createFamily(name: string, members: readonly Species[]): Family {
  return {
    name,
    members: members.map((member) => ({ name: member.name, yield: 1 })),
    span: members[0].span,
  };
}
