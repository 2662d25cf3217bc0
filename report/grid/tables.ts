// A grid run's series at sites and its budget, as CSV and JSON.
import type { GridResult, GridSite } from "../../drivers/grid/index.js";
import { csvText } from "../../io/document/escape.js";

const GRID_RESULT_VERSION = 1;

/** In seconds. */
const DAY = 86400;

/** The place among the result's `days` of the one that holds a time, or −1. */
export function findDay({ days = [] }: GridResult, time: number): number {
  return days.findIndex(({ start }) => time >= start && time < start + DAY);
}

/** The columns `time_s` and `site`, then one for each species, mean and 8-hour maximum. */
export function toSiteCsv(result: GridResult): string {
  const { times, sites } = result;
  const columnsOf = (site: GridSite): (readonly [name: string, values: readonly number[]])[] => [
    ...site.species,
    ...Array.from(site.means ?? [], ([name, values]) => [`mean:${name}`, values] as const),
    ...Array.from(
      site.eightHourMaxima ?? [],
      ([name, values]) =>
        [`mda8:${name}`, times.map((time) => values[findDay(result, time)] ?? NaN)] as const,
    ),
  ];
  const tables = Array.from(sites, ([name, site]) => ({ name, columns: columnsOf(site) }));
  const names = tables.at(0)?.columns.map(([name]) => name) ?? [];
  const cell = (value: number): number | string => (Number.isNaN(value) ? "" : value);
  const rows = tables.flatMap(({ name, columns }) =>
    times.map((time, row) =>
      [time, csvText(name), ...columns.map(([, values]) => cell(values[row]))].join(","),
    ),
  );
  return [["time_s", "site", ...names].map(csvText).join(","), ...rows, ""].join("\n");
}

function provenanceOf(result: GridResult): object {
  const { mechcVersion, mechanism, scenario, solver, start, unit, notes, warnings } = result;
  const made = { mechcVersion, mechanism, scenario, solver };
  return { version: GRID_RESULT_VERSION, ...made, start, unit, notes, warnings };
}

export function toGridProvenance(result: GridResult): string {
  return `${JSON.stringify({ format: "mechc-provenance", ...provenanceOf(result) }, null, 2)}\n`;
}

/** Without the timings, so that the same run gives the same file. */
export function toGridJson(result: GridResult): string {
  const { status, failure, nx, ny, nz, steps, work, retried, clipped } = result;
  const sites = Array.from(result.sites, ([name, site]) => [
    name,
    {
      ...site,
      species: Object.fromEntries(site.species),
      means: site.means && Object.fromEntries(site.means),
      eightHourMaxima: site.eightHourMaxima && Object.fromEntries(site.eightHourMaxima),
    },
  ]);
  const document = {
    format: "mechc-grid-result",
    ...provenanceOf(result),
    status,
    failure,
    nx,
    ny,
    nz,
    steps,
    work,
    retried,
    clipped,
    time_s: result.times,
    days: result.days,
    sites: Object.fromEntries(sites) as object,
    budget: Object.fromEntries(result.budget),
  };
  return `${JSON.stringify(document)}\n`;
}
