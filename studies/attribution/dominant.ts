// Which reactant each reaction is credited to.
import { netChanges, type Reaction, type Species } from "../../compiler/ir/mechanism.js";
import { usualName } from "../../compiler/ir/synonyms.js";
import type { PreparedBox } from "../../drivers/box/run.js";
import { listNames } from "../../io/suggest.js";
import type { Path } from "../../scenario/context.js";
import { isPrecursor, readRadicals, findReactions } from "../analysis/chemistry.js";
import type { StudyContext } from "../analysis/context.js";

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

/** For each of the mechanism's own reactions; undefined where no reactant can be credited. */
export function chooseDominantReactants(
  context: StudyContext,
  { counted, setup, description: description }: PreparedBox,
  { dominant, aerosol }: Dominance,
  path: Path,
): (string | undefined)[] {
  const reactions = counted!.reactions.slice(0, counted!.reactions.length - setup.terms.length);
  const species = new Map(counted!.species.map((each) => [each.name, each]));
  const variable = new Set(description.model.species.map(({ name }) => name));
  const radicals = readRadicals(context);
  const rankOf = (each: Species): number => {
    const weight = radicals.get(each.name);
    if (weight !== undefined) return RADICAL + Number(weight > 0);
    return isPrecursor(each) ? STABLE : (RANKS[usualName(each.name)] ?? 4);
  };
  const carbonOf = ({ composition }: Species): number => composition?.atoms.get("C") ?? 0;

  const chosen = new Map<Reaction, string>();
  for (const [key, written] of Object.entries(dominant ?? {})) {
    const place = [...path, "dominant", key];
    for (const reaction of findReactions(context, reactions, key, place)) {
      const { reactants, label } = reaction;
      chosen.set(
        reaction,
        reactants.find((name) => name === context.own(written)) ??
          reactants.find((name) => usualName(name) === usualName(written)) ??
          context.refuse(
            "unknown-species",
            `${written} is no reactant of ${label}`,
            place,
            `it has ${listNames(reactants)}`,
          ),
      );
    }
  }

  // A method with particles of their own has left the volatilities in the mechanism as written only.
  const condensable = new Set(
    [...context.program.mechanism.species, ...species.values()].flatMap(({ name, volatility }) =>
      volatility ? name : [],
    ),
  );
  const oxidantOf = ({ reactants, products }: Reaction): string | undefined => {
    const makesAerosol = products.some(
      ({ name }) => condensable.has(name) || /^(HNO3|SULF)$/.test(usualName(name)),
    );
    if (aerosol !== "oxidant" || !makesAerosol) return undefined;
    return OXIDANTS.flatMap((oxidant) =>
      reactants.filter((name) => usualName(name) === oxidant),
    ).at(0);
  };

  return reactions.map((reaction) => {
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
    const best = candidates.toSorted((a, b) => rankOf(b) - rankOf(a) || carbonOf(b) - carbonOf(a));
    return chosen.get(reaction) ?? oxidantOf(reaction) ?? best.at(0)?.name;
  });
}
