// The exact derivatives of a run's results by its parameters.
import {
  sweepBackward,
  sweepForward,
  type Weighting,
} from "../../drivers/box/sensitivity/sweeps.js";
import type { Trajectory } from "../../drivers/box/sensitivity/trajectory.js";
import { micrograms } from "../../runtime/model.js";
import { valueAt } from "../../scenario/series/signal.js";
import { single } from "../analysis/analysis.js";
import type { StudyContext } from "../analysis/context.js";
import type { Measure } from "../analysis/measure.js";
import { readingTimes, regularTimes } from "../analysis/series.js";
import { ratioOf, sumOf } from "../analysis/statistics.js";
import { RunError } from "../run-error.js";
import { lineariseBox, recordRun, type LinearisedBox } from "./linearise.js";
import { nameOf, type ParameterName } from "./parameters.js";
import { readQuestion, type Question } from "./question.js";
import type { SensitivitySettings } from "./schema.js";
import { shareVariance, type VarianceShares } from "./variance.js";

export interface SensitivityCoefficient extends ParameterName {
  readonly of: string;
  readonly at: string;
  /** ∂ ln c / ∂ ln p. Null where c is too near 0 for the solver to resolve it. */
  readonly value: number | null;
  /** ∂c / ∂ ln p, in the result's unit. */
  readonly change: number;
}

export interface SensitivityResult {
  readonly method: "forward" | "adjoint";
  readonly results: readonly {
    readonly of: string;
    readonly at: string;
    readonly value: number;
    readonly unit: Measure["unit"];
    /** When it is read, or when its window of 8 hours begins. */
    readonly time_s?: number;
    readonly variance?: VarianceShares;
  }[];
  /** Result by result, the largest first. */
  readonly coefficients: readonly SensitivityCoefficient[];
  readonly time_s: readonly number[];
  /** At each of those times: the amount, and ∂c / ∂ ln p for the leading parameters. */
  readonly courses: readonly {
    readonly of: string;
    readonly unit: Measure["unit"];
    readonly values: readonly number[];
    readonly parameters: readonly (ParameterName & { readonly changes: readonly number[] })[];
  }[];
}

/** The measures that get time courses. */
const MAX_COURSES = 12;
/** The derivatives that the forward method may hold: of each series, in each row, by each parameter. */
const MAX_FORWARD_VALUES = 5e7;
/** An amount below this many absolute tolerances has no reliable logarithm. */
const MIN_TOLERANCES = 100;

const questionOf = (context: StudyContext, settings: SensitivitySettings): Promise<Question> =>
  context.once("sensitivity", () => readQuestion(context, settings));

export const sensitivityAnalysis = single(
  questionOf,
  async (context, settings): Promise<SensitivityResult> => {
    const question = await questionOf(context, settings);
    const { measures, results, parameters, uncertain } = question;
    const linearised = await lineariseBox(context, {
      parameters: [...parameters, ...uncertain],
      measures,
      withIntegrals: results.some(({ statistic }) => statistic.needsIntegral),
    });
    const times = readingTimes(
      linearised.box.setup,
      results.flatMap(({ statistic, measure }) => statistic.times(linearised, measure)),
    );
    const rows = new Map(times.map((time, row) => [time, row]));
    const run = recordRun(linearised, times);
    const readings = results.map(({ statistic, measure }) =>
      statistic.read({
        series: measure,
        integral: measures.length + measure,
        values: run.values,
        rowAt: (time) => rows.get(time)!,
      }),
    );

    const method = chooseMethod(context, settings, linearised, results.length, times.length);
    const weightings = readings.map(({ weighting }) => weighting);
    const tangents = method === "forward" ? sweepForward(run, linearised.directions) : undefined;
    const changes = tangents
      ? weightings.map((weighting) => tangents.map((tangent) => weigh(weighting, tangent)))
      : sweepBackward(run, weightings, linearised.directions);
    if (!changes.every((all) => all.every(Number.isFinite)))
      throw new RunError("a sensitivity is not finite");
    const rankings = changes.map((all) =>
      [...parameters.keys()].sort((a, b) => Math.abs(all[b]) - Math.abs(all[a])),
    );

    const shown = regularTimes(linearised.box.setup);
    const leading = measures
      .slice(0, settings.courses > 0 ? MAX_COURSES : 0)
      .map((_, index) =>
        rankings[results.findIndex(({ measure }) => measure === index)].slice(0, settings.courses),
      );
    const tangentOf = tangents
      ? (index: number) => tangents[index]
      : sweepSome(run, linearised, leading.flat());
    return {
      method,
      results: results.map(({ measure, at }, index) => {
        const { value, time } = readings[index];
        const variance =
          uncertain.length > 0
            ? shareVariance(uncertain, changes[index].slice(parameters.length), value)
            : undefined;
        return {
          of: measures[measure].name,
          at,
          value,
          unit: measures[measure].unit,
          time_s: time,
          variance,
        };
      }),
      coefficients: results.flatMap(({ measure, at }, index) => {
        const { value } = readings[index];
        const isResolved = Math.abs(value) >= resolution(run, measures[measure]);
        return rankings[index].map((place) => ({
          of: measures[measure].name,
          at,
          ...nameOf(parameters[place]),
          value: isResolved ? ratioOf(changes[index][place], value) : null,
          change: changes[index][place],
        }));
      }),
      time_s: shown,
      courses: leading.map((places, index) => {
        const { name, unit, isRise } = measures[index];
        const course = (values: readonly number[]): number[] =>
          shown.map((time) => values[rows.get(time)!] - (isRise ? values[0] : 0));
        return {
          of: name,
          unit,
          values: course(run.values[index]),
          parameters: places.map((place) => ({
            ...nameOf(parameters[place]),
            changes: course(tangentOf(place)[index]),
          })),
        };
      }),
    };
  },
);

function weigh(weighting: Weighting, values: readonly (readonly number[])[]): number {
  return sumOf(weighting.map(({ series, row, weight }) => weight * values[series][row]));
}

function sweepSome(
  run: Trajectory,
  { directions }: LinearisedBox,
  wanted: readonly number[],
): (index: number) => number[][] {
  const indices = [...new Set(wanted)];
  const tangents = sweepForward(
    run,
    indices.map((index) => directions[index]),
  );
  return (index) => tangents[indices.indexOf(index)];
}

/** A tangent and an adjoint cost about the same, so the fewer of the two are taken. */
function chooseMethod(
  context: StudyContext,
  { method, courses }: SensitivitySettings,
  { directions, series }: LinearisedBox,
  resultCount: number,
  rowCount: number,
): SensitivityResult["method"] {
  const fits = directions.length * series.length * rowCount <= MAX_FORWARD_VALUES;
  if (method === "forward" && !fits)
    context.refuse("limit-exceeded", "the forward method cannot hold so many time courses", [
      "sensitivity",
      "method",
    ]);
  if (method !== "auto") return method;
  return fits && directions.length <= resultCount + courses ? "forward" : "adjoint";
}

/** The least value of a measure, in its unit, that the solver's absolute tolerance resolves. */
function resolution({ problem: { setup, solver } }: Trajectory, { phase, terms }: Measure): number {
  const [[{ molarMass }]] = terms;
  const perMolecule =
    phase === "gas" ? 1e9 / valueAt(setup.air, setup.first) : micrograms(molarMass!);
  return MIN_TOLERANCES * solver.atol! * perMolecule;
}
