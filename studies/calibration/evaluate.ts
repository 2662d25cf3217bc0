// The model's values and their derivatives, at one set of factors.
import { number, product } from "../../compiler/ir/expression.js";
import { scaleLeaves } from "../../compiler/transform/scale.js";
import type { PreparedBox } from "../../drivers/box/prepared.js";
import { sweepForward } from "../../drivers/box/sensitivity/sweeps.js";
import { startingAmount } from "../../scenario/setup.js";
import { StudyContext } from "../analysis/context.js";
import { readingTimes, regularTimes } from "../analysis/series.js";
import { lineariseBox, recordRun } from "../sensitivity/linearise.js";
import { ParameterFinder, type Parameter } from "../sensitivity/parameters.js";
import type { ModelValues } from "./least-squares.js";
import { loadWithOverlay, writeOverlay } from "./overlay.js";
import type { CalibrationProblem } from "./problem.js";

/** Observations come experiment by experiment, and series by series. Derivatives are by ln factor. */
export interface EvaluatedModel extends ModelValues {
  /** For each of those series: its course at the regular times of its run. */
  readonly curves: readonly (readonly number[])[];
}

export async function evaluateModel(
  { study, index }: StudyContext,
  { parameters, experiments }: CalibrationProblem,
  factors: readonly number[],
): Promise<EvaluatedModel> {
  const fitted = await loadWithOverlay(study.mechanisms[index], writeOverlay(parameters, factors));
  const mechanisms = study.mechanisms.with(index, fitted);
  const values: number[] = [];
  const jacobian: number[][] = [];
  const curves: number[][] = [];
  for (const { scenario, series } of experiments) {
    const context = new StudyContext({ ...study, scenario, mechanisms }, index);
    const finder = new ParameterFinder(context, await context.prepare());
    const found = parameters.map(
      ({ kind, name, key, path }): Parameter =>
        finder.find(kind, key, path) ?? { kind, name, path },
    );
    const linearised = await lineariseBox(context, {
      parameters: found,
      measures: series.map(({ measure }) => measure),
      prepare: async (mechanism) =>
        scaleScenario(await context.prepare([], { mechanism }), found, factors),
    });
    const { setup } = linearised.box;
    const times = readingTimes(
      setup,
      series.flatMap(({ observed }) => observed.map(({ time }) => time)),
    );
    const rows = new Map(times.map((time, row) => [time, row]));
    const run = recordRun(linearised, times);
    const tangents = sweepForward(run, linearised.directions);
    series.forEach(({ observed }, at) => {
      curves.push(regularTimes(setup).map((time) => run.values[at][rows.get(time)!]));
      for (const { time } of observed) {
        const row = rows.get(time)!;
        values.push(run.values[at][row]);
        jacobian.push(tangents.map((tangent) => tangent[at][row]));
      }
    });
  }
  return { values, jacobian, curves };
}

/** Initial amounts and emissions belong to a scenario, so no overlay can hold their factors. */
function scaleScenario(
  box: PreparedBox,
  parameters: readonly Parameter[],
  factors: readonly number[],
): PreparedBox {
  const initial = new Map(box.setup.initial);
  let { mechanism } = box.program;
  parameters.forEach(({ kind, species = [], reactions = [], leaves = [] }, at) => {
    if (kind !== "initial" && kind !== "emission") return;
    const factor = number(factors[at]);
    for (const each of mechanism.species.filter(({ name }) => species.includes(name)))
      initial.set(each.name, factors[at] * startingAmount(box.setup, each));
    const scaled = mechanism.reactions.map((each, place) =>
      reactions.includes(place) ? { ...each, rate: product(each.rate, factor) } : each,
    );
    mechanism = scaleLeaves(
      { ...mechanism, reactions: scaled },
      leaves.map((leaf) => [leaf, factor]),
    );
  });
  return { ...box, program: { ...box.program, mechanism }, setup: { ...box.setup, initial } };
}
