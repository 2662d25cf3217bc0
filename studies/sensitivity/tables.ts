import { groupBy } from "../../compiler/ir/group.js";
import type { DocumentSection } from "../../io/document/document.js";
import { bars } from "../../io/document/drawings.js";
import { figure, timeSpan } from "../../io/document/figures.js";
import { createPlot, createTable, percent } from "../../io/document/tables.js";
import type { ParameterName } from "./parameters.js";
import type { SensitivityCoefficient, SensitivityResult } from "./sensitivity.js";

type ResultValue = SensitivityResult["results"][number];

/** The rows of a ranking on a terminal, and in a page. JSON and CSV have them all. */
const TERMINAL_ROWS = 12;
const PAGE_ROWS = 25;
const BARS = 12;
/** With more results than this, they share one table. */
const MAX_SECTIONS = 12;
const MAX_EQUATION_LENGTH = 56;

const shortened = (text = ""): string =>
  text.length > MAX_EQUATION_LENGTH ? `${text.slice(0, MAX_EQUATION_LENGTH - 1)}…` : text;

export function describeParameter({ kind, name, equation }: ParameterName): string {
  const reactants = equation?.split(/ ?= ?/)[0];
  if (kind === "rate" && reactants && !name.includes("+")) return `${name}) ${reactants}`;
  return kind === "photolysis"
    ? `j(${name})`
    : kind === "value" || kind === "rate"
      ? name
      : `${kind} ${name}`;
}

function titleOf({ of, at }: Pick<ResultValue, "of" | "at">): string {
  const titles: Record<string, string> = {
    end: `${of} at the end`,
    peak: `the peak of ${of}`,
    mean: `the mean of ${of}`,
    mda8: `the 8-hour maximum of ${of}`,
    misfit: `the misfit of ${of}`,
  };
  return titles[at] ?? `${of} at ${at}`;
}

export function sensitivitySections(
  { results, coefficients, courses, time_s: times }: SensitivityResult,
  isComplete: boolean,
): DocumentSection[] {
  const rankings = groupBy(coefficients, ({ of, at }) => JSON.stringify([of, at]));
  const ranked =
    results.length > MAX_SECTIONS
      ? [overview(results, rankings, isComplete)]
      : results.flatMap((result, index) => [
          rankingSection(result, rankings[index], isComplete),
          ...varianceSections(result, isComplete),
        ]);
  const plots = courses.flatMap(({ of, unit, values, parameters }) => [
    createPlot(times, `${of} (${unit})`, [{ name: of, values }]),
    createPlot(
      times,
      `∂ ${of} / ∂ ln p (${unit})`,
      parameters.map((each) => ({ name: describeParameter(each), values: each.changes })),
    ),
  ]);
  return [...ranked, ...(plots.length > 0 ? [{ title: "Time courses", plots }] : [])];
}

function rankingSection(
  result: ResultValue,
  ranking: readonly SensitivityCoefficient[],
  isComplete: boolean,
): DocumentSection {
  const { at, value, unit, time_s: time } = result;
  const when =
    at === "peak"
      ? `, ${timeSpan(time!)} after the start`
      : at === "mda8"
        ? `, from ${timeSpan(time!)} after the start`
        : "";
  const isResolved = ranking[0].value !== null;
  const leading = ranking.slice(0, BARS).filter(({ change }) => change !== 0);
  const meaning = isResolved
    ? "A sensitivity of 0.5 means that 1 % more of the parameter gives 0.5 % more."
    : "That is too near 0 for relative changes.";
  return {
    title: `Sensitivity of ${titleOf(result)}`,
    notes: [`It is ${figure(value)} ${unit}${when}. ${meaning}`],
    table: {
      ...createTable(
        ["kind", "name", "sensitivity", `${unit} for 1 %`, "reaction"],
        ranking.map((each) => [
          each.kind,
          each.name,
          each.value,
          each.change / 100,
          shortened(each.equation),
        ]),
        { isComplete: false, most: isComplete ? PAGE_ROWS : TERMINAL_ROWS },
      ),
      alignment: "llrrl",
    },
    drawings:
      isResolved && leading.length > 0
        ? [
            bars(
              titleOf(result),
              "∂ ln c / ∂ ln p",
              leading.map((each) => [describeParameter(each), each.value!]),
            ),
          ]
        : [],
  };
}

function varianceSections(result: ResultValue, isComplete: boolean): DocumentSection[] {
  if (!result.variance) return [];
  const { deviation, relativeDeviation, shares } = result.variance;
  const relative = relativeDeviation === null ? "" : `, or ${percent(relativeDeviation)} %`;
  const leading = shares.slice(0, BARS).filter(({ share }) => share);
  const title = `Variance of ${titleOf(result)}`;
  const lengths = leading.map(
    (each) => [describeParameter({ ...each, kind: "rate" }), 100 * each.share!] as const,
  );
  return [
    {
      title,
      notes: [
        `To first order, its standard deviation is ${figure(deviation)} ${result.unit}${relative}.`,
      ],
      table: {
        ...createTable(
          ["rate", "factor", "share %", "reaction"],
          shares.map(({ name, factor, share, equation }) => [
            name,
            factor,
            percent(share),
            shortened(equation),
          ]),
          { isComplete: false, most: isComplete ? PAGE_ROWS : TERMINAL_ROWS },
        ),
        alignment: "lrrl",
      },
      drawings: leading.length > 0 ? [bars(title, "share (%)", lengths)] : [],
    },
  ];
}

/** The leading parameters of each result, with the most sensitive results first. */
function overview(
  results: SensitivityResult["results"],
  rankings: readonly (readonly SensitivityCoefficient[])[],
  isComplete: boolean,
): DocumentSection {
  const sizeOf = (index: number): number => Math.abs(rankings[index][0].value ?? 0);
  const rows = [...results.keys()]
    .sort((a, b) => sizeOf(b) - sizeOf(a))
    .map((index) => {
      const { value, unit } = results[index];
      const leading = rankings[index]
        .slice(0, 3)
        .map((each) => `${describeParameter(each)}: ${figure(each.value, 3)}`);
      return [titleOf(results[index]), `${figure(value)} ${unit}`, leading.join("; ")];
    });
  const table = createTable(["result", "value", "largest ∂ ln c / ∂ ln p"], rows, {
    isComplete: false,
    most: isComplete ? 8 * PAGE_ROWS : 2 * TERMINAL_ROWS,
  });
  return {
    title: `Sensitivities of ${results.length} results`,
    table: { ...table, alignment: "lrl" },
  };
}
