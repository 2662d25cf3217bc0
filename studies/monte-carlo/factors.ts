// Gives each uncertain rate constant an input as its factor.
import { product, type Expression } from "../../compiler/ir/expression.js";
import {
  reachedByRates,
  type Mechanism,
  type Reaction,
  type Definition,
} from "../../compiler/ir/mechanism.js";
import { originalOf, substanceName } from "../../compiler/ir/roles.js";
import type { StudyContext } from "../analysis/context.js";
import { findReactions } from "../analysis/find-reactions.js";
import type { MonteCarloSettings } from "./schema.js";

export interface UncertainRate {
  readonly name: string;
  /** The factor that is one standard deviation. */
  readonly factor: number;
}

/** The input of the uncertain rate with this index. No mechanism has a blank in a name. */
export const factorInput = (index: number): string => `uncertainty ${index}`;

/**
 * The copies of a reaction have its factor. So have the reactions that take its k by SAMEK or K(),
 * because that shared k is what is scaled; they get no default of their own.
 */
export function addRateFactors(
  context: StudyContext,
  mechanism: Mechanism,
  settings: MonteCarloSettings,
): { mechanism: Mechanism; rates: UncertainRate[] } {
  const rates: UncertainRate[] = [];
  const factors = new Map<Reaction, Expression>();
  const vary = (name: string, factor: number, group: readonly Reaction[]): void => {
    const input: Expression = { kind: "input", name: factorInput(rates.length), unit: "" };
    for (const reaction of group) factors.set(reaction, input);
    rates.push({ name, factor });
  };
  for (const [key, factor] of Object.entries(settings.uncertainty ?? {})) {
    const path = ["monteCarlo", "uncertainty", key];
    const group = findReactions(context, mechanism, key, path);
    const twice = group.find((reaction) => factors.has(reaction));
    if (twice)
      context.refuse("redeclared", `the reaction ${twice.label} has an uncertainty already`, path);
    vary(key, factor, group);
  }

  const hasShared = mechanism.definitions.some(
    ({ rateConstantOf }) => rateConstantOf !== undefined,
  );
  const sharedBy = (reaction: Reaction): Definition[] =>
    hasShared
      ? reachedByRates({ ...mechanism, reactions: [reaction] }).definitions.filter(
          ({ rateConstantOf }) => rateConstantOf !== undefined,
        )
      : [];
  const chemistry = groupCopies(mechanism.reactions);
  const labels = new Set([...chemistry.keys()].map(({ label }) => label));
  const nameOf = createNamer(mechanism);
  const owned = new Set<Definition>();
  const sharedFactors = new Map<Definition, Expression>();
  for (const [original, copies] of chemistry) {
    const shared = sharedBy(copies[0]);
    const own = shared.find((each) => each.rateConstantOf === original.label && !owned.has(each));
    const follows = shared.some((each) => each !== own && labels.has(each.rateConstantOf!));
    const open = copies.filter((copy) => !factors.has(copy));
    if (settings.default !== undefined && open.length > 0 && !follows)
      vary(nameOf(original), settings.default, open);
    if (!own) continue;
    owned.add(own);
    const [factor, ...others] = new Set(copies.map((copy) => factors.get(copy)));
    if (factor && others.length === 0) sharedFactors.set(own, factor);
  }

  const definitions = mechanism.definitions.map((each) => {
    const factor = sharedFactors.get(each);
    return factor ? { ...each, value: product(each.value, factor) } : each;
  });
  const reactions = mechanism.reactions.map((each) => {
    const factor = factors.get(each);
    const hasIt = !factor || sharedBy(each).some((shared) => sharedFactors.get(shared) === factor);
    return hasIt ? each : { ...each, rate: product(each.rate, factor) };
  });
  return { rates, mechanism: { ...mechanism, definitions, reactions } };
}

/** By each reaction of the chemistry as it was written, those that stem from it. */
function groupCopies(reactions: readonly Reaction[]): Map<Reaction, Reaction[]> {
  const groups = new Map<Reaction, Reaction[]>();
  for (const reaction of reactions) {
    const original = originalOf(reaction);
    if (!original.role) groups.set(original, [...(groups.get(original) ?? []), reaction]);
  }
  return groups;
}

/** Gives names such as "8) O3 + NO", with a number after one that is taken. */
function createNamer({ species }: Mechanism): (reaction: Reaction) => string {
  const substances = new Map(species.map((each) => [each.name, substanceName(each)]));
  const uses = new Map<string, number>();
  return ({ label, reactants, photolytic }) => {
    const names = reactants.map((each) => substances.get(each) ?? each);
    const name = `${label}) ${[...names, ...(photolytic ? ["hv"] : [])].join(" + ")}`;
    const count = (uses.get(name) ?? 0) + 1;
    uses.set(name, count);
    return count === 1 ? name : `${name} [${count}]`;
  };
}
