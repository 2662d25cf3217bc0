// Which reactant each reaction is credited to.
import { netChanges, type Reaction, type Species } from "../../compiler/ir/mechanism.js";
import { substanceName } from "../../compiler/ir/roles.js";
import { usualName } from "../../compiler/ir/synonyms.js";
import type { PreparedBox } from "../../drivers/box/prepared.js";
import { listNames } from "../../io/suggest.js";
import type { Path } from "../../scenario/context.js";
import { isPrecursor, readRadicals } from "../analysis/chemistry.js";
import type { StudyContext } from "../analysis/context.js";
import { findReactions } from "../analysis/find-reactions.js";
import type { MergedMechanism, MergedReaction } from "../analysis/merged-mechanism.js";

export interface Dominance {
  readonly dominant?: Readonly<Record<string, string>> | null;
  readonly aerosol?: "parent" | "oxidant";
}

/**
 * By usual name. Any other inorganic species, such as O3, has the rank 4. OH comes last, or what each
 * precursor is charged for the OH that it used would pass into nitric acid and ozone.
 */
const RANKS: Record<string, number> = { HO2: 5, NO3: 3, NO2: 2, NO: 1, OH: 0 };
const RADICAL = 6;
const STABLE = 8;
const OXIDANTS = ["OH", "NO3", "O3", "O3P", "CL"];

/** For each reaction of the merged mechanism; undefined where no reactant can be credited. */
export function chooseDominantReactants(
  context: StudyContext,
  box: PreparedBox,
  merged: MergedMechanism,
  { dominant, aerosol }: Dominance,
  path: Path,
): (string | undefined)[] {
  const { species } = merged;
  const variable = new Set(box.description.model.species.map(({ name }) => merged.nameOf(name)));
  const radicals = readRadicals(context);
  const rankOf = (each: Species): number => {
    const weight = radicals.get(substanceName(each));
    if (weight !== undefined) return RADICAL + Number(weight > 0);
    return isPrecursor(each) ? STABLE : (RANKS[merged.usualNameOf(each.name)] ?? 4);
  };
  const carbonOf = ({ composition }: Species): number => composition?.atoms.get("C") ?? 0;
  const chosen = readChoices(context, box, merged, dominant ?? {}, [...path, "dominant"]);

  // A method with particles of their own takes the volatility from a vapour, and gives it copies.
  const condensable = new Set(
    [...species.values()].flatMap(
      ({ name, role, copyOf, volatility }) => (role ? copyOf : volatility && name) ?? [],
    ),
  );
  const oxidantOf = ({ reactants, products }: Reaction): string | undefined => {
    const makesAerosol = products.some(
      ({ name }) => condensable.has(name) || /^(HNO3|SULF)$/.test(merged.usualNameOf(name)),
    );
    if (aerosol !== "oxidant" || !makesAerosol) return undefined;
    return OXIDANTS.flatMap((oxidant) =>
      reactants.filter((name) => merged.usualNameOf(name) === oxidant),
    ).at(0);
  };
  const byRank = (reaction: Reaction): string | undefined => {
    // A rate may hold all of its reactants, as that of nucleation does. What it uses up then stands for them.
    const named =
      reaction.reactants.length > 0
        ? reaction.reactants
        : reaction.products.flatMap((each) => (each.yield < 0 ? each.name : []));
    const reactants = named.map((name) => species.get(name)!);
    const consumed = new Set(
      netChanges(reaction).flatMap((each) => (each.yield < 0 ? each.name : [])),
    );
    // A catalyst is credited only where nothing is used up.
    const used = reactants.filter((each) =>
      variable.has(each.name) ? consumed.has(each.name) : isPrecursor(each),
    );
    const candidates = used.length > 0 ? used : reactants.filter(({ name }) => variable.has(name));
    return candidates.toSorted((a, b) => rankOf(b) - rankOf(a) || carbonOf(b) - carbonOf(a)).at(0)
      ?.name;
  };

  return merged.mechanism.reactions.map((own: MergedReaction) => {
    // What condenses as it is made goes to the sources of the reaction that makes it.
    const reaction = own.role && own.copyOf ? merged.rename(own.copyOf) : own;
    const choice = own.parts.map((part) => chosen.get(part)).find((name) => name !== undefined);
    return choice ?? oxidantOf(reaction) ?? byRank(reaction);
  });
}

/** What the study says under `dominant`, by reaction of the box's mechanism. */
function readChoices(
  context: StudyContext,
  { mechanism }: PreparedBox,
  merged: MergedMechanism,
  choices: Readonly<Record<string, string>>,
  path: Path,
): Map<Reaction, string> {
  const chosen = new Map<Reaction, string>();
  for (const [key, written] of Object.entries(choices)) {
    const own = merged.nameOf(context.own(written) ?? written);
    for (const reaction of findReactions(context, mechanism, key, [...path, key])) {
      const { reactants, label } = merged.rename(reaction);
      chosen.set(
        reaction,
        reactants.find((name) => name === own) ??
          reactants.find((name) => merged.usualNameOf(name) === usualName(written)) ??
          context.refuse(
            "unknown-species",
            `${written} is no reactant of ${label}`,
            [...path, key],
            `it has ${listNames(reactants)}`,
          ),
      );
    }
  }
  return chosen;
}
