import type { DocumentSection, Plot } from "../../io/document/document.js";
import { figure } from "../../io/document/figures.js";
import { createPlot, createTable } from "../../io/document/tables.js";
import { listNames } from "../../io/suggest.js";
import { describeParameter } from "../sensitivity/tables.js";
import type { CalibrationResult } from "./calibration.js";

/** Above this χ² per degree of freedom, the model does not explain the data within their stated errors. */
const POOR_FIT = 2;

export function calibrationSections(
  result: CalibrationResult,
  isComplete: boolean,
): DocumentSection[] {
  const { parameters, correlations, series } = result;
  const names = parameters.map(describeParameter);
  const hasValues = parameters.some(({ value }) => value !== undefined);
  const fitted: DocumentSection = {
    title: "Fitted parameters",
    notes: describeFit(result, names),
    table: createTable(
      ["parameter", "factor", "standard error", ...(hasValues ? ["new value"] : [])],
      parameters.map(({ factor, error, value }, at) => [
        names[at],
        factor,
        error === null ? "not determined" : `${figure(100 * error, 2)} %`,
        ...(hasValues ? [value ?? ""] : []),
      ]),
    ),
  };
  const correlated: DocumentSection = {
    title: "Correlations",
    table: createTable(
      ["parameter", ...names.map((_, at) => `(${at + 1})`)],
      correlations.map((row, at) => [
        `(${at + 1}) ${names[at]}`,
        ...row.map((each) => each.toFixed(2).replace("-0.00", "0.00")),
      ]),
    ),
  };
  const misfits: DocumentSection = {
    title: "Root-mean-square misfit",
    table: createTable(
      ["scenario", "species", "observations", "before", "after"],
      series.map(({ scenario, of, unit, observed, misfit }) => [
        scenario,
        `${of} (${unit})`,
        String(observed.values.length),
        misfit.before,
        misfit.after,
      ]),
      { labels: 2, isComplete },
    ),
    plots: series.map(plotSeries),
  };
  return [fitted, ...(isComplete && parameters.length > 1 ? [correlated] : []), misfits];
}

function describeFit(result: CalibrationResult, names: readonly string[]): string[] {
  const {
    isConverged,
    iterations,
    observations,
    chiSquare,
    hasEstimatedErrors,
    parameters,
    confounded,
  } = result;
  const fit = `The fit to ${observations} observations`;
  const bounded = names.filter((_, at) => parameters[at].bound);
  return [
    isConverged
      ? `${fit} converged after ${iterations} ${iterations === 1 ? "iteration" : "iterations"}.`
      : `${fit} had NOT converged when it reached its limit of iterations, ${iterations}. Raise that, or start nearer.`,
    hasEstimatedErrors
      ? "Errors that the study does not state are estimated from the residuals."
      : `χ² per degree of freedom is ${figure(chiSquare, 3)}.`,
    ...(chiSquare > POOR_FIT
      ? [
          "The model misses the observations by more than their errors. The standard errors are widened for that, but cannot tell what a wrong model does.",
        ]
      : []),
    ...(bounded.length > 0
      ? [`At a bound, and so not at their best: ${listNames(bounded, Infinity)}.`]
      : []),
    ...confounded.map(
      (group) =>
        `The data cannot tell these apart: ${listNames(
          group.map((at) => names[at]),
          Infinity,
        )}.`,
    ),
  ];
}

function plotSeries({
  scenario,
  of,
  unit,
  observed,
  time_s: times,
  before,
  after,
}: CalibrationResult["series"][number]): Plot {
  const plot = createPlot(times, `${of} (${unit}) in ${scenario}`, [
    { name: "before", values: before, colour: "#999" },
    { name: "fitted", values: after },
  ]);
  const x = observed.time_s.map((time) => time / 3600);
  return {
    ...plot,
    series: [...plot.series, { name: "observed", values: observed.values, x, kind: "points" }],
  };
}
