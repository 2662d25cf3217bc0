// The reports of `mechc evaluate`.
import type { Views, DocumentSection } from "../../io/document/document.js";
import { scatter } from "../../io/document/drawings.js";
import { figure } from "../../io/document/figures.js";
import {
  formatCsv,
  flattened,
  percent,
  createPlot,
  createTable,
  type Cell,
} from "../../io/document/tables.js";
import { meanOf } from "../analysis/statistics.js";
import type {
  EcTracerEstimate,
  PairsEvaluation,
  RunEvaluation,
  SmokeEstimate,
  Statistics,
} from "../index.js";
import { groupsOf, type Pair } from "./statistics.js";

const FRACTIONS = ["nmb", "nme", "mnb", "mne", "mfb", "mfe"] as const;

function statisticsTable(
  rows: readonly (readonly [string, Statistics])[],
): DocumentSection["table"] {
  return createTable(
    [
      "",
      "n",
      "observed",
      "predicted",
      "MB",
      "ME",
      "RMSE",
      ...FRACTIONS.map((key) => `${key.toUpperCase()} %`),
      "r",
      "FAC2 %",
    ],
    rows.map(([name, each]) => [
      name,
      String(each.count),
      each.meanObserved,
      each.meanPredicted,
      each.mb,
      each.me,
      each.rmse,
      ...FRACTIONS.map((key) => percent(each[key])),
      each.r?.toFixed(3),
      percent(each.withinFactorOf2),
    ]),
  );
}

const scatterOf = (title: string, pairs: readonly Pair[]): string =>
  scatter(
    title,
    ["observed", "predicted"],
    pairs.map(({ observed, predicted }) => [observed, predicted]),
  );

function createViews(
  json: object,
  title: string,
  sections: (isComplete: boolean) => DocumentSection[],
  records: readonly object[],
): Views {
  return {
    json,
    document: (isComplete) => ({ title, notes: [], sections: sections(isComplete) }),
    csv: () => formatCsv(records.map((record) => flattened(record))),
  };
}

function runSections({ species, start }: RunEvaluation): DocumentSection[] {
  const bySite = species.flatMap((each) => [
    { ...each, label: `${each.name} (${each.unit})` },
    ...(each.sites.length > 1
      ? each.sites.map((site) => ({ ...each, ...site, label: `  ${site.name}` }))
      : []),
  ]);
  const fits = species.flatMap(({ name, temperatureFit }) =>
    (["observed", "predicted"] as const).flatMap((key): Cell[][] => {
      const line = temperatureFit[key];
      return line
        ? [[name, key, line.slope, line.intercept, line.r2.toFixed(3), String(line.count)]]
        : [];
    }),
  );
  const charts = species.map(({ name, unit, pairs, diurnal }): DocumentSection => {
    const label = `${name} (${unit})`;
    const curves = (key: keyof Pair, colour: string): Parameters<typeof createPlot>[2] =>
      [`${key}, 25 %`, key, `${key}, 75 %`].flatMap((title, at) =>
        at === 1 || diurnal.some(({ count }) => count > 1)
          ? {
              name: title,
              colour: at === 1 ? colour : `${colour}55`,
              values: diurnal.map((hour) => hour[key][at]),
            }
          : [],
      );
    const daily = createPlot(
      diurnal.map(({ hour }) => 3600 * hour),
      label,
      [...curves("observed", "#d55e00"), ...curves("predicted", "#1f83c4")],
    );
    const courses = Array.from(
      groupsOf(
        pairs.toSorted((a, b) => a.time - b.time),
        ({ site }) => site,
      ),
      ([site, own]) =>
        createPlot(
          own.map(({ time }) => time),
          site === "box" ? label : `${label} at ${site}`,
          [
            { name: "predicted", values: own.map(({ predicted }) => predicted) },
            { name: "observed", values: own.map(({ observed }) => observed), kind: "points" },
          ],
        ),
    );
    return {
      title: name,
      plots: [
        ...(diurnal.length > 0
          ? [{ ...daily, x: { ...daily.x, label: start ? "hour of the day" : "hour of each 24" } }]
          : []),
        ...courses,
      ],
      drawings: [scatterOf(label, pairs)],
    };
  });
  return [
    {
      title: "Statistics",
      table: statisticsTable(
        bySite.flatMap(({ label, all, above, cutoff }) => [
          [label, all] as const,
          ...(above ? [[`${label} > ${figure(cutoff!)}`, above] as const] : []),
        ]),
      ),
    },
    {
      title: "Daily peaks, in % of those observed",
      table: createTable(
        ["", "days", "AUP", "AAUP", "paired", "highest"],
        bySite.map(({ label, peaks }) => [
          label,
          String(peaks.count),
          ...[peaks.aup, peaks.aaup, peaks.app, peaks.unpaired].map((each) => percent(each)),
        ]),
      ),
    },
    ...(fits.length > 0
      ? [
          {
            title: "ln(C H / 100 m) = A/T + B, from 12:00 to 20:00",
            table: createTable(["", "", "A (K)", "B", "r2", "hours"], fits, { labels: 2 }),
          },
        ]
      : []),
    ...charts,
  ];
}

function runViews(result: RunEvaluation, title: string): Views {
  const records = result.species.flatMap(({ name, unit, all, above, peaks, sites }) =>
    [{ name: "", all, above, peaks }, ...sites].map(({ name: site, ...performance }) => ({
      species: name,
      unit,
      site,
      ...performance,
    })),
  );
  return createViews(result, title, () => runSections(result), records);
}

function pairsViews(result: PairsEvaluation, title: string): Views {
  const rows = [...result.groups, { name: "all", statistics: result.statistics }];
  const section = (): DocumentSection => ({
    title: "Statistics",
    table: statisticsTable(rows.map(({ name, statistics }) => [name, statistics])),
    drawings: [scatterOf(title, result.pairs)],
  });
  return createViews(
    result,
    title,
    () => [section()],
    rows.map(({ name, statistics }) => ({ group: name, ...statistics })),
  );
}

function smokeViews(result: SmokeEstimate, title: string): Views {
  const { samples } = result;
  const titles = {
    particles: "Fine particles",
    sulfate: "Sulfate",
    organicCarbon: "Organic carbon",
  };
  const sections = (["particles", "sulfate", "organicCarbon"] as const).flatMap(
    (key): DocumentSection[] => {
      const estimates = samples.map((sample) => new Map(Object.entries(sample[key])));
      const kinds = [...estimates[0].keys()].filter((kind) =>
        estimates.some((each) => each.get(kind)!.mass !== null),
      );
      const rows = estimates.map((each, row) => [
        samples[row].name,
        ...kinds.flatMap((kind) => [
          each.get(kind)!.mass,
          figure(each.get(kind)!.share && 100 * each.get(kind)!.share!, 3),
        ]),
      ]);
      const table = createTable(["sample", ...kinds.flatMap((kind) => [kind, "% of all"])], rows);
      return kinds.length > 0 ? [{ title: `${titles[key]} from smoke, in ug/m3`, table }] : [];
    },
  );
  return createViews(result, title, () => sections, samples);
}

function ecTracerViews(result: EcTracerEstimate, title: string): Views {
  const { fits, days } = result;
  const PARTS = ["primary", "secondary", "primaryLow", "secondaryHigh"] as const;
  const headings = ["primary", "secondary", "least primary", "most secondary"];
  const months = groupsOf(
    days.filter(({ split }) => split),
    ({ site, date }) => `${site} ${date.slice(0, 7)}`.trim(),
  );
  const sections = (isComplete: boolean): DocumentSection[] => [
    {
      title: "OC = a EC + b, on days of low ozone",
      table: createTable(
        ["site", "season", "days", "a", "error", "b", "error", "r2", "confidence %", "used"],
        fits.map(({ site, season, line, confidence, isUsed }) => [
          site,
          season,
          line?.count,
          line?.slope,
          line?.slopeError,
          line?.intercept,
          line?.interceptError,
          line?.r2.toFixed(3),
          percent(confidence),
          isUsed ? "yes" : "no",
        ]),
        { labels: 2 },
      ),
    },
    {
      title: "Monthly means, in ug/m3 of carbon",
      table: createTable(
        ["month", "days", ...headings],
        Array.from(months, ([name, own]) => [
          name,
          own.length,
          ...PARTS.map((part) => meanOf(own.map(({ split }) => split![part]))),
        ]),
      ),
    },
    ...(isComplete
      ? [
          {
            title: "Days",
            table: createTable(
              ["site", "date", "left out", "OC", "EC", ...headings],
              days.map(({ site, date, left, oc, ec, split }) => [
                site,
                date,
                left ?? "",
                oc,
                ec,
                ...PARTS.map((part) => split?.[part]),
              ]),
              { labels: 3 },
            ),
          },
        ]
      : []),
  ];
  return createViews(result, title, sections, days);
}

export type Evaluation = RunEvaluation | PairsEvaluation | EcTracerEstimate | SmokeEstimate;

/** `name` is that of the input. */
export function evaluationViews(evaluation: Evaluation, name: string): Views {
  switch (evaluation.method) {
    case "run":
      return runViews(evaluation, `${name} against observations`);
    case "pairs":
      return pairsViews(evaluation, name);
    case "ec-tracer":
      return ecTracerViews(evaluation, `Secondary carbon in ${name}`);
    case "smoke":
      return smokeViews(evaluation, `Wood smoke in ${name}`);
  }
}
