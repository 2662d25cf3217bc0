// What each .LUMP section did, in numbers.
import { airDensity, STANDARD_PRESSURE } from "../../runtime/model.js";
import { evaluatorFor } from "../ir/evaluate.js";
import { equationOf, type Lumping, type Mechanism, type Reaction } from "../ir/mechanism.js";
import type { ReactionRate } from "../rates.js";

export interface LumpReport {
  readonly name: string;
  readonly molarMass: number | null;
  /** Of the whole mixture, on its basis. */
  readonly mixtureShare: number | null;
  readonly members: readonly {
    readonly name: string;
    /** The mole fraction in the lump. */
    readonly share: number;
    /** The sum over its reactions with each partner, such as OH, or "" for none. */
    readonly k: Readonly<Record<string, number | null>>;
  }[];
  readonly reactions: readonly (ReactionRate & { readonly fitError: number | null })[];
}

export interface LumpingReport extends Pick<Lumping, "weight" | "temperature"> {
  readonly mixture: string | null;
  readonly basis: "mole" | "mass" | "carbon" | null;
  readonly lumps: readonly LumpReport[];
  readonly unclaimed: readonly {
    readonly name: string;
    readonly mixtureShare: number;
    readonly fate: "explicit" | "no chemistry" | "assigned later";
  }[];
}

export function reportLumpings(mechanism: Mechanism): LumpingReport[] {
  const { lumpings = [], mixtures = [], compounds = [], species } = mechanism;
  const represented = new Set(compounds.map(({ name }) => name));
  const masses = new Map([...compounds, ...species].map((each) => [each.name, each.molarMass]));
  return lumpings.map(({ mixture, weight, temperature, lumps, unclaimed }) => {
    const air = airDensity(temperature, STANDARD_PRESSURE);
    const evaluate = evaluatorFor(mechanism, { temperature, air });
    const kOf = ({ rate }: Reaction): number | null => evaluate(rate) ?? null;
    return {
      mixture: mixture ?? null,
      basis: mixtures.find(({ name }) => name === mixture)?.basis ?? null,
      weight,
      temperature,
      lumps: lumps.map(({ name, mixtureShare, members, reactions }) => ({
        name,
        molarMass: masses.get(name) ?? null,
        mixtureShare: mixtureShare ?? null,
        members: members.map((member) => ({
          name: member.name,
          share: member.share,
          k: totalsByPartner(member.name, member.reactions, kOf),
        })),
        reactions: reactions.map((reaction) => ({
          label: reaction.label,
          reactants: reaction.reactants,
          products: Object.fromEntries(reaction.products.map((each) => [each.name, each.yield])),
          k: kOf(reaction),
          equation: equationOf(reaction),
          fitError: reaction.fitError ?? null,
        })),
      })),
      unclaimed: unclaimed.map(({ name, mixtureShare, isSpecies }) => ({
        name,
        mixtureShare,
        fate: represented.has(name) ? "assigned later" : isSpecies ? "explicit" : "no chemistry",
      })),
    };
  });
}

function totalsByPartner(
  member: string,
  reactions: readonly Reaction[],
  kOf: (reaction: Reaction) => number | null,
): Record<string, number | null> {
  const totals = new Map<string, number | null>();
  for (const reaction of reactions) {
    const { reactants, photolytic } = reaction;
    const others = reactants.toSpliced(reactants.indexOf(member), 1).sort();
    const partner = [...others, ...(photolytic ? ["hv"] : [])].join(" + ");
    const k = kOf(reaction);
    const before = totals.get(partner);
    totals.set(partner, k === null || before === null ? null : k + (before ?? 0));
  }
  return Object.fromEntries(totals);
}
