import type { Mechanism } from "../ir/mechanism.js";
import { ChangeFinder, type ReactionChange } from "./changes.js";
import {
  Comparison,
  isAmbient,
  ONLY_IN_A,
  type Pairing,
  type RenamedMechanism,
} from "./comparison.js";
import { Describer } from "./describe.js";
import { withShippedLight } from "./light.js";
import { findPropertyChanges } from "./property-changes.js";
import type { ChangedReaction, Diff, DiffOptions, DiffReaction } from "./types.js";

/** Published listings round Ea to 1 K and A to three digits, which moves k by up to half a percent. */
const DEFAULT_TOLERANCE = 0.005;
/** They round yields to three decimals. */
const DEFAULT_YIELD_TOLERANCE = 0.001;

/** A diff, and the matching behind it. */
export interface DiffAnalysis {
  readonly diff: Diff;
  readonly comparison: Comparison;
  /** Every pairing that differs, with its reactions as the diff has them. */
  readonly differences: readonly {
    pairing: Pairing;
    a?: DiffReaction;
    b?: DiffReaction;
    change?: ReactionChange;
  }[];
}

export function analyse(first: Mechanism, second: Mechanism, options: DiffOptions): DiffAnalysis {
  const { tolerance = DEFAULT_TOLERANCE, yieldTolerance = DEFAULT_YIELD_TOLERANCE } = options;
  if (!(tolerance >= 0 && yieldTolerance >= 0))
    throw new RangeError("A tolerance cannot be negative");
  const lit = [withShippedLight(first), withShippedLight(second)];
  const comparison = new Comparison(lit[0].mechanism, lit[1].mechanism, options.aliases);
  const finder = new ChangeFinder(comparison, { tolerance, yieldTolerance });
  const inA = new Describer(comparison.a);
  const inB = new Describer(comparison.b);

  const added: DiffReaction[] = [];
  const removed: DiffReaction[] = [];
  const changed: ChangedReaction[] = [];
  const differences: DiffAnalysis["differences"][number][] = [];
  let unchanged = 0;
  for (const pairing of comparison.compared) {
    const change =
      pairing.a.length > 0 && pairing.b.length > 0 ? finder.compare(pairing) : undefined;
    if (pairing.a.length === 0) added.push(...pairing.b.map((channel) => inB.describe([channel])));
    else if (pairing.b.length === 0)
      removed.push(...pairing.a.map((channel) => inA.describe([channel])));
    else if (!change) {
      unchanged += pairing.a.length;
      continue;
    }
    const a = pairing.a.length > 0 ? inA.describe(pairing.a, pairing.basis === "fits") : undefined;
    const b = pairing.b.length > 0 ? inB.describe(pairing.b, pairing.basis === "fits") : undefined;
    differences.push({ pairing, a, b, change });
    if (a && b && change) changed.push({ a, b, ...change });
  }
  changed.sort((x, y) => y.size - x.size);

  const species = speciesChanges(comparison);
  const other = findPropertyChanges(comparison, finder.changedCounters, {
    tolerance,
    yieldTolerance,
  });
  const differs = [
    species.added,
    species.removed,
    species.renamed,
    species.suspect,
    added,
    removed,
    changed,
    other,
  ].some(({ length }) => length > 0);
  const reactions = { added, removed, changed, unchanged };
  return {
    diff: {
      a: first.name,
      b: second.name,
      differs,
      tolerance,
      yieldTolerance,
      photolysisTables: { a: lit[0].table ?? null, b: lit[1].table ?? null },
      species,
      reactions,
      other,
    },
    comparison,
    differences,
  };
}

function speciesChanges({ a, b, matching, ignored }: Comparison): Diff["species"] {
  const alone = (view: RenamedMechanism): string[] =>
    view.side.mechanism.species
      .filter(
        ({ name, constant }) => view.shared(name) === undefined && !(constant && isAmbient(name)),
      )
      .map(({ name }) => name);
  const made = new Set(
    [a, b].flatMap((view) =>
      view.side.mechanism.reactions.flatMap(({ products }) =>
        products.map(({ name }) => view.nameOf(name)),
      ),
    ),
  );
  const renamed = [...matching.toB].filter(([before, after]) => before !== after);
  return {
    added: alone(b),
    removed: alone(a),
    renamed,
    evidence: renamed.map(([before]) => matching.evidence.get(before)!),
    suspect: matching.suspect,
    ignored: [
      ...new Set(
        [...ignored].filter((name) => made.has(name)).map((name) => name.replace(ONLY_IN_A, "")),
      ),
    ],
  };
}
