import type { FlowSeries } from "../../run/data.js";
import type { Sum } from "./sum.js";

/** A source or a sink. Amounts are in molecules cm⁻³, and are not negative. */
export interface PlottedTerm {
  readonly label: string;
  readonly equation: string;
  /** For each interval. */
  readonly amounts: number[];
  readonly total: number;
}

export interface PlottedBudget {
  /** The largest first. */
  readonly production: PlottedTerm[];
  readonly loss: PlottedTerm[];
  /** By the concentrations, and so independent of the terms. */
  readonly change: number;
  /** Members that have no budget, as they are constant or a part in particles. */
  readonly leftOut: string[];
}

/**
 * The budget of a sum, between the output times `first` and `last`. A reaction counts by its net yield,
 * so cycling within a family does not show. A process is one term for all members.
 */
export function computeBudget(
  sum: Sum,
  flowSeries: FlowSeries,
  first: number,
  last: number,
): PlottedBudget {
  const changes = new Map(flowSeries.changes.map(({ name, values }) => [name, values]));
  const weights = new Map<string, number>();
  const leftOut = new Set<string>();
  for (const [column, factor] of sum.terms) {
    for (const [name, weight] of column.members ?? [[column.name, 1]]) {
      if (changes.has(name)) weights.set(name, (weights.get(name) ?? 0) + factor * weight);
      else leftOut.add(name);
    }
  }

  const nets = new Map<unknown, Omit<PlottedTerm, "total">>();
  for (const flow of flowSeries.flows) {
    let net = 0;
    let gross = 0;
    for (const [name, change] of flow.changes) {
      const part = change * (weights.get(name) ?? 0);
      net += part;
      gross += Math.abs(part);
    }
    // Yields such as 0.1 + 0.2 + 0.7 − 1 leave a rounding error.
    if (Math.abs(net) <= 1e-12 * gross) continue;
    const term = nets.get(flow.process ?? flow) ?? {
      label: flow.process ? "" : flow.label,
      equation: flow.process ?? flow.equation,
      amounts: new Array<number>(last - first).fill(0),
    };
    for (let row = first; row < last; row++) term.amounts[row - first] += net * flow.amounts[row];
    nets.set(flow.process ?? flow, term);
  }

  const add = (a: number, b: number): number => a + b;
  // One term can be on both sides, as entrainment is when it turns from a source into a sink.
  const side = (sign: number): PlottedTerm[] =>
    Array.from(nets.values(), (term) => {
      const amounts = term.amounts.map((amount) => Math.max(0, sign * amount));
      return { ...term, amounts, total: amounts.reduce(add, 0) };
    })
      .filter(({ total }) => total > 0)
      .sort((a, b) => b.total - a.total);
  const change = Array.from(
    weights,
    ([name, weight]) => weight * changes.get(name)!.subarray(first, last).reduce(add, 0),
  ).reduce(add, 0);
  return { production: side(1), loss: side(-1), change, leftOut: [...leftOut] };
}
