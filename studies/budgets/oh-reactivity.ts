// The OH reactivity Σ k [X] (Li 2010, §2.3.2).
import { usualName } from "../../compiler/ir/synonyms.js";
import { computeReactionRates } from "../../drivers/box/reaction-rates.js";
import type { Stop } from "../../drivers/box/time-loop.js";
import { fieldValue, airDensityAt } from "../../runtime/conditions.js";
import { initialAmount, type SpeciesInfo } from "../../runtime/model.js";
import { isOrganic } from "../analysis/chemistry.js";
import type { IntegratedRates } from "../analysis/integrated-rates.js";
import { sumOf, meanOf } from "../analysis/statistics.js";

/** In s⁻¹ at each time, and null if the mechanism has no OH. `organic` leaves out CO and CH4. */
export interface OhReactivity {
  readonly total: readonly (number | null)[];
  readonly organic: readonly (number | null)[];
  readonly species: readonly { name: string; mean: number; values: readonly (number | null)[] }[];
}

/** In molecules cm⁻³. k [X] is the rate of X + OH over [OH], so where there is less OH, this much is put in. */
const MIN_OH = 1e-20;

/** At one time, the rate of each reaction of the model divided by [OH]. */
function ratesPerOh(
  { model, merged }: IntegratedRates,
  { concentrations, conditions, time }: Stop,
): number[] {
  const isOh = ({ name }: SpeciesInfo): boolean =>
    merged.usualNameOf(merged.nameOf(name) ?? name) === "OH";
  const state = concentrations.slice();
  const constants = { ...conditions.constants };
  let oh = 0;
  model.species.forEach((info, place) => {
    if (!isOh(info)) return;
    state[place] = Math.max(MIN_OH, state[place]);
    oh += state[place];
  });
  for (const info of model.constants.filter(isOh)) {
    const given = constants[info.name];
    const amount = Math.max(
      MIN_OH,
      given === undefined
        ? initialAmount(info, airDensityAt(conditions, time, 0))
        : fieldValue(given, time, 0),
    );
    constants[info.name] = amount;
    oh += amount;
  }
  return computeReactionRates(model, state, { ...conditions, constants }, time).map(
    (rate) => rate / oh,
  );
}

/** All channels of a species are added. */
export function computeOhReactivity(integrated: IntegratedRates): OhReactivity {
  const { merged, reactions, box, stops, shown } = integrated;
  const isOh = (name: string): boolean => merged.usualNameOf(name) === "OH";
  const indices = new Map(box.mechanism.reactions.map((reaction, index) => [reaction, index]));
  const channels = new Map<string, number[]>();
  for (const { role, reactants, parts } of reactions) {
    if (role || !reactants.some(isOh)) continue;
    const others = reactants.toSpliced(reactants.findIndex(isOh), 1);
    const partner =
      others.find((name) => !/^(M|O2|N2|H2O)$/.test(usualName(name))) ??
      others.at(0) ??
      "first order";
    channels.set(partner, [
      ...(channels.get(partner) ?? []),
      ...parts.map((part) => indices.get(part)!),
    ]);
  }

  const hasOh = [...merged.species.keys()].some(isOh);
  const rates = shown.map((row) => (hasOh ? ratesPerOh(integrated, stops[row]) : undefined));
  const seriesOf = (names: readonly string[]): (number | null)[] => {
    const own = names.flatMap((name) => channels.get(name)!);
    return rates.map((all) => (all ? sumOf(own.map((index) => all[index])) : null));
  };
  const isOrganicPartner = (name: string): boolean => {
    const species = merged.species.get(name);
    return species !== undefined && isOrganic(species) && usualName(name) !== "CH4";
  };
  const names = [...channels.keys()];
  return {
    total: seriesOf(names),
    organic: seriesOf(names.filter(isOrganicPartner)),
    species: names
      .map((name) => {
        const values = seriesOf([name]);
        return { name, mean: meanOf(values.filter((value) => value !== null)), values };
      })
      .filter(({ mean }) => mean > 0)
      .sort((a, b) => b.mean - a.mean),
  };
}
