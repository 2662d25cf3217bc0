// Takes the assignment through a run.
import { isHelper } from "../../compiler/ir/roles.js";
import { isPrecursor } from "../analysis/chemistry.js";
import type { IntegratedRates } from "../analysis/integrated-rates.js";
import { RunError } from "../run-error.js";
import { Assignment, type Pathway } from "./assignment.js";

/** The first source: NOx, ozone and whatever else is no precursor. */
export const INORGANIC = "inorganic";

export interface Tracing {
  /** At each time, with the amounts by source and then species, which hold only during the call. */
  onRow(row: number, stocks: readonly Float64Array[]): void;
  onExtents?(step: number, source: number, extents: Float64Array): void;
}

/** Each precursor that was there at first or came from outside, and each constant one that reacts. */
export function findSources(
  integrated: IntegratedRates,
  dominants: readonly (string | undefined)[],
): string[] {
  const { species, amounts, steps, places, merged } = integrated;
  const supplied = species.filter(
    (each, place) =>
      isPrecursor(each) &&
      !isHelper(each) &&
      (amounts[0][place] !== 0 ||
        steps.some(({ inputs, injected }) => inputs[place] !== 0 || injected[place] !== 0)),
  );
  const reacting = new Set(
    dominants.filter((_, index) => steps.some(({ extents }) => extents[index] !== 0)),
  );
  const constant = merged.mechanism.species.filter(
    (each) => !places.has(each.name) && reacting.has(each.name) && isPrecursor(each),
  );
  return [INORGANIC, ...[...supplied, ...constant].map(({ name }) => name)];
}

/**
 * Gives the closure: the most by which the sources miss an amount, relative to that amount and all that
 * has passed through the species, which is what rounding acts on.
 */
export function traceSources(
  integrated: IntegratedRates,
  dominants: readonly (string | undefined)[],
  sources: readonly string[],
  tracing: Tracing,
): number {
  const { species, amounts, steps, places, reactions } = integrated;
  const rows = new Map(sources.map((name, source) => [name, source]));
  const pathways = reactions.map(({ changes }, index): Pathway => {
    const name = dominants[index] ?? "";
    return places.has(name)
      ? { changes, dominant: places.get(name) }
      : { changes, source: rows.get(name) };
  });
  const assignment = new Assignment(species.length, pathways);
  const stocks = sources.map(() => new Float64Array(species.length));
  const add = (inputs: Float64Array): void =>
    species.forEach(({ name }, place) => (stocks[rows.get(name) ?? 0][place] += inputs[place]));
  const passed = amounts[0].map(Math.abs);
  let closure = 0;

  add(amounts[0]);
  tracing.onRow(0, stocks);
  steps.forEach(({ retained, inputs, removals, extents, end, kept, injected }, at) => {
    // Mixing thins every source's stock alike, even one below zero: half before the chemistry, half after.
    const half = Math.sqrt(retained);
    const thin = (): void =>
      stocks.forEach((stock) => stock.forEach((value, place) => (stock[place] = value * half)));
    const before = amounts[at];
    const after = amounts[at + 1];
    const rest = removals.map(
      (removed, place) =>
        removed + before[place] * (1 - half) + end.amounts[place] * (1 / half - 1),
    );
    thin();
    add(inputs);
    assignment.advance(stocks, extents, rest, (source, own) =>
      tracing.onExtents?.(at, source, own),
    );
    thin();
    for (const stock of stocks)
      stock.forEach((value, place) => (stock[place] = value * kept[place]));
    add(injected);

    reactions.forEach(({ changes }, index) => {
      for (const [place, moles] of changes) passed[place] += Math.abs(moles * extents[index]);
    });
    after.forEach((amount, place) => {
      passed[place] += Math.abs(inputs[place]) + Math.abs(removals[place]) + injected[place];
      const miss = stocks.reduce((sum, stock) => sum + stock[place], -amount);
      // Less than a molecule in a cubic centimetre is nothing.
      closure = Math.max(closure, Math.abs(miss) / (passed[place] + 1));
    });
    if (!Number.isFinite(closure))
      throw new RunError(
        `the assignment has no solution in the step from ${integrated.times[at]} s`,
      );
    tracing.onRow(at + 1, stocks);
  });
  return closure;
}
