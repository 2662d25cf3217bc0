import type { DocumentSection } from "../../io/document/document.js";
import { timeSpan } from "../../io/document/figures.js";
import { stackLayers, percent, createPlot, createTable } from "../../io/document/tables.js";
import type { AttributionResult } from "./attribution.js";

export function attributionSections(
  result: AttributionResult,
  isComplete: boolean,
): DocumentSection[] {
  const { time_s: times, at, sources, targets, inputUnit, species, dominant, closure } = result;
  const row = times.indexOf(at);
  const order = [...sources.keys()].sort(
    (a, b) => targets[0].bySource[b][row] - targets[0].bySource[a][row],
  );
  // One order for all plots, so that a source keeps its colour.
  const sizeOf = (source: number): number => Math.abs(targets[0].bySource[source][row]);
  const bySize = order.toSorted((a, b) => sizeOf(b) - sizeOf(a));
  const gases = targets.filter(({ unit }) => unit === "ppb");
  const shares: DocumentSection = {
    title: `Sources at ${timeSpan(at)}`,
    notes: [
      `The sources add up to each species within ${closure.toExponential(0)} of what has passed through it.`,
    ],
    table: createTable(
      [
        "source",
        `${targets[0].name} (${targets[0].unit})`,
        ...targets.map(({ name }) => `${name} %`),
      ],
      [
        [
          "all",
          targets[0].total[row],
          ...targets.map(({ total, unit }) => `${total[row].toPrecision(4)} ${unit}`),
        ],
        ...order.map((source) => [
          sources[source].name,
          targets[0].bySource[source][row],
          ...targets.map(({ bySource, total }) => percent(bySource[source][row], total[row])),
        ]),
      ],
      { isComplete },
    ),
    plots: targets.map(({ name, unit, bySource, total }) =>
      createPlot(times, `${name} (${unit})`, [
        ...stackLayers(
          bySize.map((source) => ({ name: sources[source].name, values: bySource[source] })),
        ),
        { name: "all", values: total, colour: "currentColor" },
      ]),
    ),
  };
  const productivity: DocumentSection = {
    title: "Productivity",
    notes: [
      `Moles for a mole of the source's carbon. That of ${targets[0].name} is the share that reacted times the mechanistic productivity.`,
    ],
    table: createTable(
      [
        "source",
        `input (${inputUnit})`,
        "reacted %",
        "mechanistic",
        ...gases.map(({ name }) => name),
      ],
      order
        .filter((source) => sources[source].input !== null)
        .map((source) => {
          const { name, input, reacted } = sources[source];
          const mechanistic = (targets[0].productivity[source] ?? NaN) / (reacted ?? NaN);
          return [
            name,
            input,
            percent(reacted),
            mechanistic,
            ...gases.map((each) => each.productivity[source]),
          ];
        }),
      { isComplete },
    ),
  };
  if (!isComplete) return [shares, productivity];
  const present = Object.entries(species)
    .map(([name, parts]) => ({ name, parts, total: parts.reduce((a, b) => a + b) }))
    .filter(({ total }) => total > 1e-9)
    .sort((a, b) => b.total - a.total);
  const leading = ({ parts, total }: (typeof present)[number]): string =>
    [...parts.keys()]
      .sort((a, b) => Math.abs(parts[b]) - Math.abs(parts[a]))
      .slice(0, 5)
      .filter((source) => Math.abs(parts[source]) > 1e-3 * total)
      .map((source) => `${sources[source].name} ${percent(parts[source], total)} %`)
      .join(", ");
  return [
    shares,
    productivity,
    {
      title: "Every species",
      notes: [
        "A source is charged for the OH or NO that it used, so its part can be far below zero.",
      ],
      table: {
        ...createTable(
          ["species", "ppb", "largest sources"],
          present.map((each) => [each.name, each.total, leading(each)]),
        ),
        alignment: "lrl",
      },
    },
    {
      title: "Dominant reactants",
      table: createTable(
        ["label", "credited to", "reaction"],
        dominant.map(({ label, reactant, equation }) => [label, reactant, equation]),
        { labels: 3 },
      ),
    },
  ];
}

export function attributionRecords({
  time_s: times,
  sources,
  targets,
}: AttributionResult): object[] {
  return times.flatMap((time, row) =>
    sources.map(({ name }, source) => ({
      time_s: time,
      source: name,
      ...Object.fromEntries(
        targets.map(({ name: target, unit, bySource }) => [
          `${target} (${unit})`,
          bySource[source][row],
        ]),
      ),
    })),
  );
}
