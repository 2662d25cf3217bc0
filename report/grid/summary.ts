// What the terminal and the report say of a grid run in words and tables.
import { DateTime } from "luxon";
import { usualName } from "../../compiler/ir/synonyms.js";
import type { GridBudget, GridResult } from "../../drivers/grid/index.js";
import { BUDGET_TERMS } from "../../drivers/grid/threads/memory.js";
import { HEADLINE, rangeOf } from "../../drivers/results/highlights.js";
import { figure, timeSpan } from "../../io/document/figures.js";
import { formatTable, printable } from "../../io/document/plain-text.js";
import { countOf } from "../../io/suggest.js";

const FIRST = ["O3", "NO2", "particle:total", ...HEADLINE];
const SHOWN = 6;
const BUDGET_COLUMNS = ["initial", ...BUDGET_TERMS, "final"] as const;

/** The usual species first; the rest keep their order. */
export function sortByInterest(names: Iterable<string>): string[] {
  const rank = (name: string): number => {
    const place = FIRST.indexOf(name.includes(":") ? name : usualName(name));
    return place < 0 ? FIRST.length : place;
  };
  return [...names].sort((a, b) => rank(a) - rank(b));
}

export function describeGridRun({
  mechanism,
  nx,
  ny,
  nz,
  times,
  steps,
  solver,
  retried,
}: GridResult): string {
  const again = retried > 0 ? `; ${countOf(retried, "cell")} had to be tried again` : "";
  return `${mechanism.name} on ${nx} × ${ny} × ${nz} cells over ${timeSpan(times.at(-1)!)}, in ${countOf(steps, "step")} with ${solver.method}${again}`;
}

/** What the terms leave unexplained, as a share of the largest. */
function relativeImbalance(budget: GridBudget): number {
  const largest = Math.max(...Object.values(budget).map(Math.abs));
  return (
    largest &&
    Math.abs(
      BUDGET_TERMS.reduce((sum, term) => sum + budget[term], budget.initial) - budget.final,
    ) / largest
  );
}

/** The heading, and a row for each species that is ever there. */
export function budgetRows({ budget }: GridResult): string[][] {
  const names = sortByInterest(budget.keys()).filter((name) =>
    Object.values(budget.get(name)!).some((moles) => moles !== 0),
  );
  return [
    ["mol", ...BUDGET_COLUMNS],
    ...names.map((name) => [name, ...BUDGET_COLUMNS.map((key) => figure(budget.get(name)![key]))]),
  ];
}

/** The heading, and a row for each species, day and site that has an 8-hour maximum. */
export function maximumRows({ sites, days = [], start, unit }: GridResult): string[][] {
  const origin = start === undefined ? undefined : DateTime.fromISO(start, { setZone: true });
  const rows = days.flatMap((day, at) =>
    [...sites].flatMap(([site, { eightHourMaxima = [] }]) =>
      Array.from(eightHourMaxima, ([name, values]) => [
        origin?.plus({ seconds: day.start }).toISODate() ?? `day ${at + 1}`,
        site,
        name,
        figure(values[at]),
        String(day.windows),
      ]),
    ),
  );
  return [["Day", "Site", "Species", unit, "Windows"], ...rows];
}

export function describeClosure({ budget }: GridResult): string {
  const worst = [...budget.values()].reduce(
    (most, each) => Math.max(most, relativeImbalance(each)),
    0,
  );
  if (worst === 0) return "Every budget closes exactly.";
  return `Every budget closes to ${worst.toExponential(0)} of its largest term.`;
}

export function summariseGrid(result: GridResult): string {
  const { sites, unit, notes } = result;
  const all = [...sites.values()].map(({ species }) => species);
  const changes = (name: string): boolean =>
    all.some((species) => new Set(species.get(name)).size > 1);
  const names = sortByInterest(all.at(0)?.keys() ?? [])
    .filter((name) => !name.includes(":") && changes(name))
    .slice(0, SHOWN);
  const peaks = Array.from(sites, ([site, { species }]) => [
    site,
    ...names.map((name) => figure(rangeOf(species.get(name)!)[1])),
  ]);
  const budget = budgetRows(result).slice(0, SHOWN + 1);
  const table = (rows: string[][]): string =>
    `\n${formatTable(rows, "l".padEnd(rows[0].length, "r"))}`;
  return (
    printable([describeGridRun(result), ...notes].map((line) => `${line}\n`).join("")) +
    (names.length > 0 ? table([[`peak ${unit}`, ...names], ...peaks]) : "") +
    (budget.length > 1 ? `${table(budget)}${describeClosure(result)}\n` : "")
  );
}
