// The standard deviation of each observation: as the study states it, or as the residuals show it.
import { groupBy } from "../../compiler/ir/group.js";
import type { StudyContext } from "../analysis/context.js";
import { sumOf } from "../analysis/statistics.js";
import { inUnitOf } from "../sensitivity/observed.js";
import { PATH, type CalibrationProblem } from "./problem.js";
import type { CalibrationSettings } from "./schema.js";

/** A relative error is taken of at least this share of the species' largest observation. */
const MIN_RELATIVE_BASE = 0.01;
/** An estimated error is at least this share of that, since the solver is no more exact. */
const MIN_ESTIMATE = 1e-5;
/** Fewer observations of a species say too little of their own error. */
const MIN_OBSERVATIONS = 5;

export interface NoiseModel {
  readonly isEstimated: boolean;
  /** From the model's values, in the order of the observations. */
  readonly deviations: (values: readonly number[]) => number[];
}

export function readNoise(
  context: StudyContext,
  { experiments, parameters }: CalibrationProblem,
  errors: CalibrationSettings["errors"],
): NoiseModel {
  const points = experiments
    .flatMap(({ box, series }) =>
      series.flatMap(({ measure, observed }) =>
        observed.map((each) => ({ ...each, box, measure })),
      ),
    )
    .map((point, index) => ({ ...point, index }));
  const groups = groupBy(points, ({ measure }) => measure.name);
  const isStated = (name: string): boolean => Object.hasOwn(errors ?? {}, name);

  const rules = groups.map((group): ((values: readonly number[]) => number[]) => {
    const { name } = group[0].measure;
    const path = [...PATH, "errors", name];
    const largest = group.reduce((most, { value }) => Math.max(most, Math.abs(value)), 0);
    if (isStated(name)) {
      const { absolute, relative = 0 } = errors![name];
      const floors = group.map(({ box, measure, time }) =>
        absolute ? inUnitOf(context, box, measure, absolute, time, path) : 0,
      );
      if (!(floors[0] > 0 || relative * largest > 0))
        context.refuse(
          "invalid-value",
          `the error of ${name} must be above 0`,
          path,
          "give `absolute`, `relative` or both",
        );
      // Of the model's value: weights from noisy observations would favour those that came out low.
      return (values) =>
        group.map(({ index }, at) =>
          Math.hypot(
            floors[at],
            relative * Math.max(Math.abs(values[index]), MIN_RELATIVE_BASE * largest),
          ),
        );
    }
    if (largest === 0 || (group.length < MIN_OBSERVATIONS && groups.length > 1))
      context.refuse(
        "missing-input",
        `the observations of ${name} are too few, or all 0, to show their own error`,
        PATH,
        "state it under `errors`, or list the others under `species`",
      );
    const freedom = group.length * (1 - parameters.length / points.length);
    return (values) => {
      const variance =
        sumOf(group.map(({ index, value }) => (values[index] - value) ** 2)) / freedom;
      return group.map(() => Math.max(Math.sqrt(variance), MIN_ESTIMATE * largest));
    };
  });
  return {
    isEstimated: !groups.every(([{ measure }]) => isStated(measure.name)),
    deviations(values) {
      const all = new Array<number>(points.length);
      rules.forEach((rule, at) =>
        rule(values).forEach((each, place) => (all[groups[at][place].index] = each)),
      );
      return all;
    },
  };
}
