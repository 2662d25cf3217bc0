// The controls of all mechanisms, side by side.
import type { DocumentSection } from "../../io/document/document.js";
import { isopleths } from "../../io/document/drawings.js";
import { figure } from "../../io/document/figures.js";
import { createTable, type Cell } from "../../io/document/tables.js";
import { countOf } from "../../io/suggest.js";
import type { NamedResult } from "../analysis/analysis.js";
import { rrfRatiosOf, type SiteResponse, type ControlsResult } from "./controls.js";

export const cellOf = (value: unknown): Cell =>
  typeof value === "number" || typeof value === "string" ? value : JSON.stringify(value);

const highestOf = ({ daily }: Pick<SiteResponse, "daily">): number | null =>
  Object.keys(daily).length > 0 ? Math.max(...Object.values(daily)) : null;

/** An axis as rising numbers, with the place of each among its values; undefined unless all have one unit. */
function readAxisScale(
  name: string,
  isScale: boolean,
  values: readonly unknown[],
): { label: string; values: number[]; places: number[] } | undefined {
  const parts = values.map((value) =>
    /^([-+]?[\d.]+(?:e[-+]?\d+)?)\s*([^\d:,-].*|)$/i.exec(String(cellOf(value))),
  );
  const numbers = parts.map((each) => Number(each?.[1]));
  const units = new Set(parts.map((each) => each?.[2]));
  if (
    units.size > 1 ||
    numbers.some(Number.isNaN) ||
    new Set(numbers).size < Math.max(2, values.length)
  )
    return undefined;
  const places = [...numbers.keys()].sort((a, b) => numbers[a] - numbers[b]);
  const unit = isScale ? "factor" : parts[0]![2];
  return {
    label: unit ? `${name} (${unit})` : name,
    values: places.map((at) => numbers[at]),
    places,
  };
}

export function controlSections(
  mechanisms: readonly NamedResult<ControlsResult>[],
  isComplete: boolean,
): DocumentSection[] {
  const { species, unit, threshold, axes, sites, runs } = mechanisms[0].result;
  const prefix = (name: string): string => (mechanisms.length > 1 ? `${name} ` : "");
  const scales = axes.map(({ name, isScale, values }) => readAxisScale(name, isScale, values));
  return sites.flatMap((site, index): DocumentSection[] => {
    const each = (
      name: string,
      valueOf: (response: SiteResponse) => number | null | undefined,
    ): ResponseColumn[] =>
      mechanisms.map((mechanism) => ({
        name,
        title: prefix(mechanism.name) + name,
        values: mechanism.result.runs.map((run) => valueOf(run.sites[index]) ?? NaN),
      }));
    const columns = [
      ...each("peak", ({ peak }) => peak),
      ...each("8-hour", highestOf),
      ...each("RRF", ({ rrf }) => rrf),
      ...each("design value", ({ designValue }) => designValue),
      ...mechanisms.slice(1).map(({ name, result }) => ({
        name: "ratio",
        title: mechanisms.length > 2 ? `RRF ratio to ${name}` : "RRF ratio",
        values: rrfRatiosOf(result, mechanisms[0].result).map((ratios) => ratios[index] ?? NaN),
      })),
    ].filter(({ values }) => values.some(Number.isFinite));
    const notes = mechanisms.map(({ name, result }) => {
      const { base, days } = result.sites[index];
      const all = Object.keys(base.daily).length;
      const response =
        all === 0
          ? "The run has no 8 full hours, and so no RRF."
          : `Its highest 8-hour mean is ${figure(highestOf(base))} ${unit}, and ${figure(threshold)} is reached on ${days.length} of ${countOf(all, "day")}.`;
      return `The base run of ${name} peaks at ${figure(base.peak)} ${unit}. ${response}`;
    });
    const where = sites.length > 1 || site.name !== "box" ? ` at ${site.name}` : "";
    const table = createTable(
      [...axes.map(({ name }) => name), ...columns.map(({ title }) => title)],
      runs.map(({ values }, run) => [
        ...values.map(cellOf),
        ...columns.map((column) => column.values[run]),
      ]),
      { labels: axes.length, isComplete },
    );
    return [
      { title: `Response of ${species}${where}`, notes, ...createCharts(columns, scales) },
      { title: `Runs${where}, in ${unit}`, table },
    ];
  });
}

interface ResponseColumn {
  readonly name: string;
  readonly title: string;
  readonly values: readonly number[];
}

/** Curves for one axis, and isopleths for two. */
function createCharts(
  columns: readonly ResponseColumn[],
  scales: readonly ReturnType<typeof readAxisScale>[],
): Pick<DocumentSection, "plots" | "drawings"> {
  const alike = (name: string): ResponseColumn[] =>
    columns.filter((column) => column.name === name);
  const [x, y] = scales;
  if (x && scales.length === 1) {
    const plots = [...new Set(columns.map(({ name }) => name))].map((name) => ({
      x,
      label: name,
      logarithmic: false,
      series: alike(name).map(({ title, values }) => ({
        name: title,
        values: x.places.map((at) => values[at]),
      })),
    }));
    return { plots };
  }
  if (!x || !y || scales.length > 2) return {};
  const drawings = columns
    .filter(({ values }) => values.every(Number.isFinite))
    .map(({ name, title, values }) => {
      const all = alike(name).flatMap((column) => column.values.filter(Number.isFinite));
      const range = [
        all.reduce((a, b) => Math.min(a, b)),
        all.reduce((a, b) => Math.max(a, b)),
      ] as const;
      return isopleths({
        title,
        x,
        y,
        range,
        valueAt: (column, row) => values[x.places[column] * y.values.length + y.places[row]],
      });
    });
  return { drawings };
}

export function controlRecords({ axes, sites, runs }: ControlsResult): object[] {
  return runs.flatMap((run) =>
    run.sites.map((response, site) => ({
      vary: Object.fromEntries(axes.map(({ name }, axis) => [name, cellOf(run.values[axis])])),
      site: sites[site].name,
      ...response,
    })),
  );
}
