// A grid run's series at sites and its budget, as CSV and JSON.
import type { GridResult } from "../../drivers/grid/index.js";
import { csvText } from "../../io/document/escape.js";

const GRID_RESULT_VERSION = 1;

/** The columns `time_s` and `site`, then one for each species. */
export function toSiteCsv({ times, sites }: GridResult): string {
  const names = [...([...sites.values()].at(0)?.species.keys() ?? [])];
  const rows = [...sites].flatMap(([site, { species }]) =>
    times.map((time, row) =>
      [time, csvText(site), ...names.map((name) => species.get(name)![row])].join(","),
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
    { ...site, species: Object.fromEntries(site.species) },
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
    sites: Object.fromEntries(sites) as object,
    budget: Object.fromEntries(result.budget),
  };
  return `${JSON.stringify(document)}\n`;
}
