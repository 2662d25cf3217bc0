// The settings of a sensitivity study, matched to its box.
import { substanceName } from "../../compiler/ir/roles.js";
import type { PreparedBox } from "../../drivers/box/prepared.js";
import { Diagnostics } from "../../io/diagnostic.js";
import type { StudyContext } from "../analysis/context.js";
import { createMeasureReader, type Measure } from "../analysis/measure.js";
import { refuseUncovered } from "./coverage.js";
import { ParameterFinder, type Parameter } from "./parameters.js";
import { KIND_OF_WORD, type SensitivitySettings } from "./schema.js";
import { createStatistic, type Statistic } from "./statistics.js";
import { findUncertainRates, type UncertainParameter } from "./variance.js";

export interface Question {
  readonly measures: readonly Measure[];
  /** Each of `at` for each measure. */
  readonly results: readonly { measure: number; at: string; statistic: Statistic }[];
  readonly parameters: readonly Parameter[];
  readonly uncertain: readonly UncertainParameter[];
}

const PATH = ["sensitivity"];
const MAX_COEFFICIENTS = 2e6;

export async function readQuestion(
  context: StudyContext,
  settings: SensitivitySettings,
): Promise<Question> {
  const box = await context.prepare();
  const measures = readMeasures(context, box, settings.of);
  const results = measures.flatMap((measure, index) =>
    [...new Set(settings.at)].map((at) => ({
      measure: index,
      at,
      statistic: createStatistic(context, box, measure, at, [
        ...PATH,
        "at",
        settings.at.indexOf(at),
      ]),
    })),
  );
  const finder = new ParameterFinder(context, box);
  const parameters = selectParameters(context, finder, settings.to);
  const uncertain = findUncertainRates(context, finder, settings);
  const count = results.length * (parameters.length + uncertain.length);
  if (count > MAX_COEFFICIENTS)
    context.refuse(
      "limit-exceeded",
      `${count} sensitivities are over the limit of ${MAX_COEFFICIENTS}`,
      PATH,
      "ask for fewer results, or fewer parameters",
    );
  refuseUncovered(context, box, [...parameters, ...uncertain], measures);
  return { measures, results, parameters, uncertain };
}

function readMeasures(
  context: StudyContext,
  box: PreparedBox,
  names: readonly string[],
): Measure[] {
  const read = createMeasureReader(context, box);
  const { species } = box.mechanism;
  const all = species.filter((each) => !each.constant && !each.role).map(substanceName);
  const measures = names.flatMap((name, at) => {
    const isAll = name === "all" && !species.some((each) => each.name === name);
    return (isAll ? all : [name]).map((each) => read(each, [...PATH, "of", at]));
  });
  return [...new Map(measures.map((measure) => [measure.name, measure])).values()];
}

function selectParameters(
  context: StudyContext,
  finder: ParameterFinder,
  selections: SensitivitySettings["to"],
): Parameter[] {
  const isList = Array.isArray(
    (context.study.content as { sensitivity?: { to?: unknown } }).sensitivity?.to,
  );
  const diagnostics = new Diagnostics();
  const chosen = selections.flatMap((selection, index) => {
    const path = [...PATH, "to", ...(isList ? [index] : [])];
    if (typeof selection !== "string")
      return Object.entries(selection).flatMap(([word, keys]) =>
        keys.map((key, at) =>
          finder.require(KIND_OF_WORD[word as keyof typeof selection], key, [...path, word, at]),
        ),
      );
    const all = finder.all(KIND_OF_WORD[selection], path);
    if (all.length === 0)
      diagnostics.report(
        "unused-input",
        `this run has nothing under ${selection}`,
        context.span(path),
      );
    return all;
  });
  context.warn(diagnostics.sorted());
  if (chosen.length === 0)
    context.refuse("missing-input", "the run has none of these parameters", [...PATH, "to"]);

  // Two reactions may share a label, and even an equation, so they are told apart by their places.
  const keyOf = ({ kind, name, reactions, leaves, yields }: Parameter): string =>
    JSON.stringify([kind, name, reactions, leaves, yields?.map(([place]) => place)]);
  return [...new Map(chosen.map((each) => [keyOf(each), each])).values()];
}
