import { csvText } from "../../io/document/escape.js";
import { provenanceOf } from "./provenance.js";
import type { Flow, RunResult } from "./result.js";

const RESULT_VERSION = 1;

/** `label) equation`, and a number after any that is there already. */
function flowHeadings(flows: readonly Flow[]): string[] {
  const counts = new Map<string, number>();
  return flows.map(({ label, equation }) => {
    const heading = `${label}) ${equation}`;
    const count = (counts.get(heading) ?? 0) + 1;
    counts.set(heading, count);
    return count > 1 ? `${heading} [${count}]` : heading;
  });
}

/**
 * The column `time_s`, one for each species, then any flows' rates and counters. Every number reads
 * back as the same double.
 */
export function toCsv({ times, species, flows = [] }: RunResult): string {
  const headings = flowHeadings(flows);
  const columns = [
    ["time_s", times] as const,
    ...species,
    ...(["rate", "counter"] as const).flatMap((key) =>
      flows.map((flow, index) => [`${key}:${headings[index]}`, flow[key]] as const),
    ),
  ];
  const header = columns.map(([name]) => csvText(name)).join(",");
  const rows = times.map((_, row) => columns.map(([, values]) => values[row]).join(","));
  return [header, ...rows, ""].join("\n");
}

export function toJson(result: RunResult): string {
  const { status, work, failures, clipped, aerosol } = result;
  const document = {
    format: "mechc-result",
    version: RESULT_VERSION,
    ...provenanceOf(result),
    status,
    work,
    failures,
    clipped,
    time_s: result.times,
    species: Object.fromEntries(result.species),
    conditions: Object.fromEntries(result.conditions),
    particles: Object.fromEntries(result.particles),
    aerosol: aerosol && {
      ...aerosol,
      pathways: aerosol.pathways && Object.fromEntries(aerosol.pathways),
      ratios: Object.fromEntries(aerosol.ratios),
    },
    families: Object.fromEntries(
      result.families.map(({ name, members }) => [name, Object.fromEntries(members)]),
    ),
    observations: Object.fromEntries(
      Array.from(result.observations, ([name, { times, values }]) => [
        name,
        { time_s: times, values },
      ]),
    ),
    flows: result.flows?.map(({ label, equation, process, changes, rate, counter }) => ({
      label,
      equation,
      process: process ?? "reaction",
      changes: Object.fromEntries(changes),
      rate,
      counter,
    })),
  };
  return `${JSON.stringify(document)}\n`;
}

/** What made a result, to keep beside a CSV file, which has no place for it. */
export function toProvenance(result: RunResult): string {
  const document = { format: "mechc-provenance", version: RESULT_VERSION, ...provenanceOf(result) };
  return `${JSON.stringify(document, null, 2)}\n`;
}
