// What each reaction does to the three classes of radicals (Bowman 1997, ch. 2).
import { netChanges } from "../../compiler/ir/mechanism.js";
import { substanceName } from "../../compiler/ir/roles.js";
import type { NetYields, IntegratedRates } from "./integrated-rates.js";
import { YIELD_ROUNDING } from "./merged-mechanism.js";
import { sumOf } from "./statistics.js";

export const CLASSES = ["OH", "HO2", "RO2"] as const;
export type RadicalClass = (typeof CLASSES)[number];

/** Reactions with the same net effect, less those that undo them. Its extent may have either sign. */
export interface NetReaction {
  readonly forward: readonly number[];
  readonly backward: readonly number[];
}

/**
 * One for each reaction of the chemistry, except that a thermal equilibrium such as that of PAN or HNO4 is one channel: it
 * would else count as making and ending radicals many times over.
 */
export function netReactions(
  { reactions, species }: IntegratedRates,
  radicals: ReadonlyMap<string, number>,
): NetReaction[] {
  // A tally may be made by one direction, and left to a reaction of its own by the other.
  const counts = ([place]: NetYields[number]): boolean =>
    radicals.get(substanceName(species[place])) !== 0;
  const keyOf = (index: number, sign: number): string =>
    reactions[index].changes
      .filter(counts)
      .map(([place, moles]) => `${place}:${sign * moles}`)
      .sort()
      .join();
  const thermal = new Map<string, number[]>();
  reactions.forEach(({ photolytic, role, changes }, index) => {
    if (!photolytic && !role && changes.some(counts))
      thermal.set(keyOf(index, 1), [...(thermal.get(keyOf(index, 1)) ?? []), index]);
  });
  return reactions.flatMap(({ photolytic, role }, index): NetReaction[] => {
    if (role) return [];
    const backward = photolytic ? undefined : thermal.get(keyOf(index, -1));
    if (!backward) return [{ forward: [index], backward: [] }];
    const forward = thermal.get(keyOf(index, 1))!;
    return index === forward[0] && index < backward[0] ? [{ forward, backward }] : [];
  });
}

/** The reaction that runs on balance, and how far. */
export function netExtent(
  { forward, backward }: NetReaction,
  extents: ArrayLike<number>,
): [reaction: number, extent: number] {
  const net =
    sumOf(forward.map((index) => extents[index])) - sumOf(backward.map((index) => extents[index]));
  return net < 0 && backward.length > 0 ? [backward[0], -net] : [forward[0], net];
}

/** For one run of a reaction, by the place of each class in `CLASSES`. */
export interface RadicalEffect {
  readonly made: readonly number[];
  readonly ended: readonly number[];
  /** From one class to another. */
  readonly passed: readonly (readonly number[])[];
}

/** What a reaction takes of one class goes to the classes that it gives, as far as they reach. */
export function radicalEffects(
  integrated: IntegratedRates,
  radicals: ReadonlyMap<string, number>,
): RadicalEffect[] {
  const { merged, reactions } = integrated;
  // A constant OH or HO2 is a radical as much as a held one is.
  const weightsOf = (name: string): number[] => [
    Number(merged.usualNameOf(name) === "OH"),
    Number(merged.usualNameOf(name) === "HO2"),
    radicals.get(substanceName(merged.species.get(name)!)) ?? 0,
  ];
  return reactions.map((reaction) => {
    const changes = netChanges(reaction).map((each) =>
      weightsOf(each.name).map((weight) => weight * each.yield),
    );
    const net = CLASSES.map((_, at) => sumOf(changes.map((weights) => weights[at])));
    const [given, taken] = [1, -1].map((sign) =>
      net.map((each) => (sign * each > YIELD_ROUNDING ? sign * each : 0)),
    );
    const gain = sumOf(given);
    const loss = sumOf(taken);
    const most = Math.max(gain, loss) || 1;
    return {
      made: given.map((each) => (gain - loss > YIELD_ROUNDING ? (each * (gain - loss)) / gain : 0)),
      ended: taken.map((each) =>
        loss - gain > YIELD_ROUNDING ? (each * (loss - gain)) / loss : 0,
      ),
      passed: taken.map((from) => given.map((to) => (from * to) / most)),
    };
  });
}
