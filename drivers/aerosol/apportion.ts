// Says which reactions made the particles, where a species can have several sources.
import type { Flow } from "../results/result.js";

/** One species at each time: in gas and particles together in molecules cm⁻³, and its particles in µg m⁻³. */
export interface History {
  readonly totals: readonly number[];
  readonly particles: readonly number[];
}

/**
 * The µg m⁻³ that each flow accounts for, by label, and "initial". Losses take every source's share
 * alike, and what is made between two output times meets half of that interval's loss. What
 * comes from one of the `helpers` has only changed its phase.
 */
export function apportion(
  histories: ReadonlyMap<string, History>,
  flows: readonly Flow[],
  helpers: ReadonlySet<string>,
): Map<string, number[]> {
  const sources = new Map(Array.from(histories.keys(), (name) => [name, [] as [Flow, number][]]));
  for (const flow of flows) {
    const { changes, process } = flow;
    const isTransfer = process === "nucleation" || changes.some(([name]) => helpers.has(name));
    if (isTransfer || process === "expansion") continue;
    for (const [name, moles] of changes) if (moles > 0) sources.get(name)?.push([flow, moles]);
  }
  const pathways = new Map<string, number[]>();
  for (const [name, { totals, particles }] of histories) {
    const parts = sources.get(name)!;
    const labels = ["initial", ...parts.map(([{ label }]) => label)];
    let stocks = [totals[0], ...parts.map(() => 0)];
    particles.forEach((mass, row) => {
      const made = parts.map(([{ counter }, moles]) =>
        row > 0 ? Math.max(0, moles * (counter[row] - counter[row - 1])) : 0,
      );
      stocks = mixed(stocks, [0, ...made], Math.max(0, totals[row]));
      stocks.forEach((stock, at) => {
        if (!(mass > 0 && stock > 0)) return;
        if (!pathways.has(labels[at]))
          pathways.set(
            labels[at],
            particles.map(() => 0),
          );
        pathways.get(labels[at])![row] += (mass * stock) / totals[row];
      });
    });
  }
  return pathways;
}

/** With the share s² of the stocks left, and s of what was made, they sum to `total`. */
function mixed(stocks: readonly number[], made: readonly number[], total: number): number[] {
  const [old, fresh] = [stocks, made].map((list) => list.reduce((a, b) => a + b));
  const left = (2 * total) / (fresh + Math.sqrt(fresh ** 2 + 4 * old * total));
  return stocks.map((stock, at) => (Number.isFinite(left) ? left * (left * stock + made[at]) : 0));
}
