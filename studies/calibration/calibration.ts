// Fits parameters to the observations of one or more scenarios.
import { basename } from "node:path";
import { figure } from "../../io/document/figures.js";
import { single } from "../analysis/analysis.js";
import type { StudyContext } from "../analysis/context.js";
import type { Measure } from "../analysis/measure.js";
import { regularTimes } from "../analysis/series.js";
import { meanOf, sumOf } from "../analysis/statistics.js";
import { RunError } from "../run-error.js";
import { nameOf, type ParameterName } from "../sensitivity/parameters.js";
import { evaluateModel, type EvaluatedModel } from "./evaluate.js";
import { fitLeastSquares, weightRows } from "./least-squares.js";
import { readNoise, type NoiseModel } from "./noise.js";
import { writeOverlay } from "./overlay.js";
import { assessPrecision } from "./precision.js";
import { readProblem, type CalibrationProblem } from "./problem.js";
import type { CalibrationSettings } from "./schema.js";

export interface CalibratedParameter extends ParameterName {
  /** What multiplies the parameter as it was written. */
  readonly factor: number;
  /** The standard error of ln factor, which is the relative error. Null if the data leave it open. */
  readonly error: number | null;
  /** The new value of a number of .LET or .COE. */
  readonly value?: number;
  readonly bound?: "least" | "largest";
}

export interface CalibrationResult {
  readonly isConverged: boolean;
  readonly iterations: number;
  readonly observations: number;
  /** Per degree of freedom. Where errors are estimated from the residuals, it is near 1 by construction. */
  readonly chiSquare: number;
  readonly hasEstimatedErrors: boolean;
  readonly parameters: readonly CalibratedParameter[];
  readonly correlations: readonly (readonly number[])[];
  /** The groups, by their places in `parameters`, that the data cannot tell apart. */
  readonly confounded: readonly (readonly number[])[];
  readonly series: readonly {
    readonly scenario: string;
    readonly of: string;
    readonly unit: Measure["unit"];
    /** The root of the mean square of model less observation. */
    readonly misfit: { readonly before: number; readonly after: number };
    readonly observed: { readonly time_s: readonly number[]; readonly values: readonly number[] };
    readonly time_s: readonly number[];
    readonly before: readonly number[];
    readonly after: readonly number[];
  }[];
  /** The lines that give the mechanism its fitted values, below an `@` line that includes it. */
  readonly overlay: string;
}

function prepareCalibration(
  context: StudyContext,
  settings: CalibrationSettings,
): Promise<{ problem: CalibrationProblem; noise: NoiseModel }> {
  return context.once("calibration", async () => {
    const problem = await readProblem(context, settings);
    return { problem, noise: readNoise(context, problem, settings.errors) };
  });
}

/** Without the last digits that exp and log leave, so that a bound is met exactly. */
const factorOf = (logarithm: number): number => Number(Math.exp(logarithm).toPrecision(10));

export const calibrationAnalysis = single(
  prepareCalibration,
  async (context, settings): Promise<CalibrationResult> => {
    const { problem, noise } = await prepareCalibration(context, settings);
    const observed = problem.experiments.flatMap(({ series }) =>
      series.flatMap((each) => each.observed.map(({ value }) => value)),
    );
    const bounds = problem.parameters.map(
      ({ factors }) => [Math.log(factors[0]), Math.log(factors[1])] as const,
    );
    const evaluate = (point: readonly number[]): Promise<EvaluatedModel> =>
      evaluateModel(context, problem, point.map(factorOf));

    const before = await evaluate(bounds.map(() => 0));
    const start = bounds.map(([lower, upper]) => Math.min(upper, Math.max(lower, 0)));
    const { point, model, iterations, isConverged } = await fitLeastSquares(
      {
        observed,
        bounds,
        maxIterations: settings.iterations,
        deviations: noise.deviations,
        evaluate: (trial) =>
          evaluate(trial).catch((error: unknown) => {
            if (error instanceof RunError) return undefined;
            throw error;
          }),
      },
      start,
      start.some(Boolean) ? await evaluate(start) : before,
    );

    const deviations = noise.deviations(model.values);
    const residuals = observed.map((value, at) => (value - model.values[at]) / deviations[at]);
    const { errors, correlations, confounded } = assessPrecision(
      weightRows(model.jacobian, deviations),
      residuals,
      noise.isEstimated,
    );
    const parameters = problem.parameters.map((each, at): CalibratedParameter => {
      const factor = factorOf(point[at]);
      const side = bounds[at].findIndex((bound) => factorOf(bound) === factor);
      return {
        ...nameOf(each),
        factor,
        error: errors[at],
        value: each.constant && each.constant * factor,
        bound: (["least", "largest"] as const)[side],
      };
    });
    return {
      isConverged,
      iterations,
      observations: observed.length,
      chiSquare: sumOf(residuals.map((each) => each ** 2)) / (observed.length - parameters.length),
      hasEstimatedErrors: noise.isEstimated,
      parameters,
      correlations,
      confounded,
      series: compareSeries(problem, before, model),
      overlay:
        (isConverged ? "" : "! The fit had not converged.\n") +
        writeOverlay(problem.parameters, point.map(factorOf), parameters.map(commentOn)),
    };
  },
);

function commentOn({ error, bound, equation }: CalibratedParameter): string {
  const precision =
    error === null ? "not determined" : `standard error ${figure(100 * error, 2)} %`;
  return [
    precision,
    ...(bound ? [`at its ${bound} factor`] : []),
    ...(equation ? [equation] : []),
  ].join("; ");
}

function compareSeries(
  { experiments }: CalibrationProblem,
  before: EvaluatedModel,
  after: EvaluatedModel,
): CalibrationResult["series"] {
  const all = experiments.flatMap(({ scenario, box, series }) =>
    series.map((each) => ({ ...each, scenario, box })),
  );
  let first = 0;
  return all.map(({ scenario, box, measure, observed }, at) => {
    const misfitOf = ({ values }: EvaluatedModel): number =>
      Math.sqrt(meanOf(observed.map(({ value }, place) => (values[first + place] - value) ** 2)));
    const misfit = { before: misfitOf(before), after: misfitOf(after) };
    first += observed.length;
    return {
      scenario: basename(scenario.file),
      of: measure.name,
      unit: measure.unit,
      misfit,
      observed: {
        time_s: observed.map(({ time }) => time),
        values: observed.map(({ value }) => value),
      },
      time_s: regularTimes(box.setup),
      before: before.curves[at],
      after: after.curves[at],
    };
  });
}
