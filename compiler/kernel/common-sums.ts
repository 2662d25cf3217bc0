// Finds the partial sums that several sums have in common, such as a reaction less its reverse.
import TinyQueue from "tinyqueue";
import type { WeightedSum } from "./plan.js";

export interface SharedSums {
  /** Part i is the source `sources` + i. Each uses only the sources before it. */
  readonly parts: readonly WeightedSum[];
  readonly sums: readonly WeightedSum[];
}

type SparseRow = Map<number, number>;

/**
 * Takes out, again and again, the sum or difference of two sources that most rows hold (Paar 1997).
 * Only signs enter a part, so no weight is rounded.
 */
export function findCommonSubsums(sums: readonly WeightedSum[], sources: number): SharedSums {
  const rows = sums.map(
    ({ terms }): SparseRow => new Map(terms.map(({ source, weight }) => [source, weight])),
  );
  const rowsOf = Array.from({ length: sources }, () => new Set<SparseRow>());
  for (const row of rows) for (const source of row.keys()) rowsOf[source].add(row);

  /** The partner is `other`, or its complement if the two have opposite signs. */
  const bestPair = (source: number): { source: number; partner: number; count: number } => {
    const best = { source, partner: 0, count: 0 };
    if (rowsOf[source].size < 2) return best;
    const counts = new Map<number, number>();
    for (const row of rowsOf[source]) {
      const own = row.get(source)!;
      row.forEach((weight, other) => {
        if (other >= source || Math.abs(weight) !== Math.abs(own)) return;
        const partner = weight === own ? other : ~other;
        const count = (counts.get(partner) ?? 0) + 1;
        counts.set(partner, count);
        if (count > best.count) [best.partner, best.count] = [partner, count];
      });
    }
    return best;
  };

  const parts: SparseRow[] = [];
  const queue = new TinyQueue(
    rowsOf.map((_, source) => bestPair(source)),
    (a, b) => b.count - a.count || b.source - a.source,
  );
  for (let next; (next = queue.pop()) && next.count > 1;) {
    // Counts only ever fall, so one that still holds is the largest.
    const pair = bestPair(next.source);
    if (pair.count === next.count) {
      const { source, partner } = pair;
      const [other, sign] = partner < 0 ? [~partner, -1] : [partner, 1];
      const holders = [...rowsOf[source]].filter(
        (row) => row.get(other) === sign * row.get(source)!,
      );
      for (const row of holders) {
        row.set(rowsOf.length, row.get(other)!);
        for (const each of [source, other]) {
          row.delete(each);
          rowsOf[each].delete(row);
        }
      }
      parts.push(
        new Map([
          [other, 1],
          [source, sign],
        ]),
      );
      queue.push(bestPair(rowsOf.push(new Set(holders)) - 1));
    }
    queue.push(pair);
  }
  return withoutSingleUses(parts, rows, sources);
}

/** A part that only one larger part uses needs no slot of its own. */
function withoutSingleUses(
  parts: readonly SparseRow[],
  rows: readonly SparseRow[],
  sources: number,
): SharedSums {
  const uses = new Int32Array(sources + parts.length);
  for (const row of [...parts, ...rows]) for (const source of row.keys()) uses[source]++;
  const kept = [...parts.keys()].filter((part) => uses[sources + part] > 1);
  const renumbered = new Map(kept.map((part, at) => [sources + part, sources + at]));
  const termsOf = (row: SparseRow, scale: number): WeightedSum["terms"] =>
    [...row].flatMap(([source, weight]) =>
      source < sources || renumbered.has(source)
        ? [{ source: renumbered.get(source) ?? source, weight: scale * weight }]
        : termsOf(parts[source - sources], scale * weight),
    );
  return {
    parts: kept.map((part) => ({ terms: termsOf(parts[part], 1) })),
    sums: rows.map((row) => ({ terms: termsOf(row, 1) })),
  };
}
