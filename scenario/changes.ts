// The scenario's `output.changes`: amounts that are shown less their value at the start, such as Δ(O3 − NO).
import type { FamilyInfo } from "../runtime/model.js";
import type { Amounts } from "./amounts.js";
import type { ScenarioContext, Parts } from "./context.js";

/** The two sides of a difference such as `O3 - NO`. A name may hold a hyphen, so a known one is never split. */
export function splitDifference(
  text: string,
  isKnown: (name: string) => boolean,
): [string, string] | undefined {
  if (isKnown(text)) return undefined;
  const sides = text.replaceAll("−", "-").split(/ [-−] /.test(text) ? " - " : "-");
  return sides.length === 2 ? [sides[0].trim(), sides[1].trim()] : undefined;
}

/** Each difference becomes a further family, named as it is written. */
export function readChanges(
  context: ScenarioContext,
  amounts: Amounts,
  declared: readonly FamilyInfo[],
): { families: FamilyInfo[]; changes: string[] } {
  const families = new Map(declared.map((family) => [family.name, family]));
  const isKnown = (name: string): boolean => families.has(name) || amounts.species.has(name);
  const changes = context.data.output?.changes ?? [];
  changes.forEach((name, index) => {
    if (isKnown(name)) return;
    const termsOf = (side: string, sign: number): Parts => {
      const members =
        families.get(side)?.members ??
        amounts
          .resolveSpecies(side, ["output", "changes", index])
          .map((species) => [species, 1] as const);
      return members.map(([species, weight]) => [species, sign * weight]);
    };
    const [first, second] = splitDifference(name, isKnown) ?? [name];
    const members = [...termsOf(first, 1), ...(second === undefined ? [] : termsOf(second, -1))];
    families.set(name, { name, members });
  });
  return { families: [...families.values()], changes };
}
