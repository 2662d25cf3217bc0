import {
  byPathway,
  leadingSpecies,
  particleMasses,
  rangeOf,
  type ResultSeries,
} from "../../drivers/results/highlights.js";
import { CHANGE, type RunResult } from "../../drivers/results/result.js";
import { brief, timeSpan } from "../../io/document/figures.js";
import { formatTable, printable } from "../../io/document/plain-text.js";
import { countOf, listNames } from "../../io/suggest.js";

const ROWS = 12;
const PATHWAYS = 4;
const SPARK_WIDTH = 24;
const BARS = "▁▂▃▄▅▆▇█";

function sparkline(values: readonly number[], low: number, high: number): string {
  if (high === low) return "";
  const width = Math.min(SPARK_WIDTH, values.length);
  return Array.from({ length: width }, (_, column) => {
    const value = values[Math.round((column * (values.length - 1)) / (width - 1))];
    return BARS[Math.round(((value - low) / (high - low)) * (BARS.length - 1))];
  }).join("");
}

function rowOf({ name, values }: ResultSeries): string[] {
  const [low, high] = rangeOf(values);
  return [name, ...[values[0], high, values.at(-1)!].map(brief), sparkline(values, low, high)];
}

/** A screenful: the notes, the usual species and those that changed most, and the aerosol. */
export function summarise(result: RunResult): string {
  const { mechanism, times, unit, solver, work, notes } = result;
  const families = new Set(result.families.map(({ name }) => name));
  const count = [...result.species.keys()].filter(
    (name) => !families.has(name) && !name.startsWith("particle:") && !name.startsWith(CHANGE),
  ).length;
  const table = (heading: string, series: readonly ResultSeries[]): string =>
    `\n${formatTable([[heading, "start", "peak", "end", ""], ...series.map(rowOf)], "lrrrl")}`;
  const pathways = byPathway(particleMasses(result))
    .slice(0, PATHWAYS)
    .map(({ name, values }) => ({ name: `  ${name}`, values }));
  return (
    `${printable(mechanism.name)}: ${countOf(count, "species", "species")} over ${timeSpan(times.at(-1)! - times[0])}, ` +
    `in ${countOf(work.steps, "step")} of ${solver.method} (${work.rejected} rejected)\n` +
    printable(notes.map((note) => `${note}\n`).join("")) +
    table(
      unit === "CFACTOR" ? "model units" : unit,
      leadingSpecies(result).slice(0, ROWS - pathways.length),
    ) +
    (pathways.length > 0
      ? table("ug/m3", [
          { name: "particle:total", values: result.particles.get("total")! },
          ...pathways,
        ])
      : "")
  );
}

export function clippingNotice({ clipped }: Pick<RunResult, "clipped">): string {
  const added = Object.entries(clipped).sort((a, b) => b[1] - a[1]);
  if (added.length === 0) return "";
  const list = listNames(
    added.map(([name, amount]) => `${brief(amount)} to ${name}`),
    6,
  );
  return printable(`Clipping added, in molecules/cm³: ${list}\n`);
}
