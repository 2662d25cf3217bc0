import type { DocumentSection } from "../../io/document/document.js";
import { figure } from "../../io/document/figures.js";
import { createPlot, createTable } from "../../io/document/tables.js";
import { quantile } from "../analysis/statistics.js";
import type { MonteCarloResult } from "./monte-carlo.js";

export function monteCarloSections(
  { samples, time_s: times, rates, species }: MonteCarloResult,
  isComplete: boolean,
): DocumentSection[] {
  const sizeOf = (rate: number): number => Math.abs(species[0].correlations[rate] ?? 0);
  return [
    {
      title: `Peaks in ${samples} samples`,
      table: createTable(
        ["species", "nominal", "mean", "deviation", "5 %", "50 %", "95 %"],
        species.map(({ name, unit, nominal, mean, deviation, peaks }) => [
          `${name} (${unit})`,
          quantile(nominal, 1),
          mean,
          deviation,
          ...[0.05, 0.5, 0.95].map((share) => quantile(peaks, share)),
        ]),
      ),
      plots: species.map(({ name, unit, nominal, percentiles }) =>
        createPlot(times, `${name} (${unit})`, [
          ...Object.entries(percentiles).map(([level, values]) => ({ name: `${level} %`, values })),
          { name: "nominal", values: nominal, colour: "currentColor" },
        ]),
      ),
    },
    {
      title: "Correlation of each peak with each rate",
      notes: [`Below ${figure(2 / Math.sqrt(samples), 2)}, a correlation may be chance.`],
      table: createTable(
        ["rate", "factor", ...species.map(({ name }) => name)],
        [...rates.keys()]
          .sort((a, b) => sizeOf(b) - sizeOf(a))
          .map((at) => [
            rates[at].name,
            rates[at].factor,
            ...species.map(({ correlations }) => correlations[at]?.toFixed(2)),
          ]),
        { isComplete, most: 10 },
      ),
    },
  ];
}

export function sampleRecords({ samples, species }: MonteCarloResult): object[] {
  return Array.from({ length: samples }, (_, at) => ({
    sample: at + 1,
    peak: Object.fromEntries(species.map(({ name, peaks }) => [name, peaks[at]])),
  }));
}
