// The settings of a calibration, matched to its scenarios.
import type { PreparedBox } from "../../drivers/box/prepared.js";
import { listNames } from "../../io/suggest.js";
import type { Path } from "../../scenario/context.js";
import type { Scenario } from "../../scenario/read.js";
import { StudyContext } from "../analysis/context.js";
import { createMeasureReader, type Measure } from "../analysis/measure.js";
import { readFurtherScenario } from "../file/scenarios.js";
import { refuseUncovered } from "../sensitivity/coverage.js";
import { readObserved, type ObservedValue } from "../sensitivity/observed.js";
import {
  nameOf,
  PARAMETER_KINDS,
  ParameterFinder,
  type Parameter,
  type ParameterName,
} from "../sensitivity/parameters.js";
import type { CalibrationSettings } from "./schema.js";

export interface FittedParameter
  extends ParameterName, Pick<Parameter, "path" | "product" | "constant"> {
  /** As the study writes it. */
  readonly key: string;
  readonly factors: readonly [least: number, largest: number];
  /** Of the reactions that an overlay names for a rate or a yield. */
  readonly labels?: readonly string[];
}

/** One scenario, with the series of it that are fitted. */
export interface Experiment {
  readonly scenario: Scenario;
  readonly box: PreparedBox;
  readonly series: readonly { measure: Measure; observed: readonly ObservedValue[] }[];
}

export interface CalibrationProblem {
  readonly parameters: readonly FittedParameter[];
  readonly experiments: readonly Experiment[];
}

export const PATH = ["calibration"];

export async function readProblem(
  context: StudyContext,
  settings: CalibrationSettings,
): Promise<CalibrationProblem> {
  const scenarios = [context.study.scenario];
  for (const [at, written] of (settings.scenarios ?? []).entries()) {
    const path = [...PATH, "scenarios", at];
    const scenario = await readFurtherScenario(context.study, written, context.span(path));
    if (scenarios.slice(1).some(({ file }) => file === scenario.file))
      context.refuse("redeclared", `${written} is listed twice`, path);
    if (scenario.file !== scenarios[0].file) scenarios.push(scenario);
  }

  const experiments: Experiment[] = [];
  const finders: ParameterFinder[] = [];
  for (const scenario of scenarios) {
    const own = new StudyContext({ ...context.study, scenario }, context.index);
    const box = await own.prepare();
    context.warn([...own.warnings.values()]);
    experiments.push({ scenario, box, series: readSeries(own, box, settings) });
    finders.push(new ParameterFinder(own, box));
  }
  const fitted = new Set(
    experiments.flatMap(({ series }) => series.map(({ measure }) => measure.name)),
  );
  const stray = (names: readonly string[]): string | undefined =>
    names.find((name) => !fitted.has(name));
  const [unobserved, unfitted] = [settings.species ?? [], Object.keys(settings.errors ?? {})].map(
    stray,
  );
  if (unobserved !== undefined)
    context.refuse(
      "missing-input",
      `no scenario has observations of a free ${unobserved} within its run`,
      [...PATH, "species", settings.species!.indexOf(unobserved)],
    );
  if (unfitted !== undefined)
    context.refuse(
      "unknown-name",
      `${unfitted} is not fitted`,
      [...PATH, "errors", unfitted],
      `the fit has ${listNames([...fitted])}`,
    );

  const parameters = settings.fit.map((entry, at) =>
    readParameter(context, entry, [...PATH, "fit", at], finders, experiments),
  );
  refuseOverlap(context, parameters);
  const count = experiments.flatMap(({ series }) =>
    series.flatMap(({ observed }) => observed),
  ).length;
  if (count <= parameters.length)
    context.refuse(
      "missing-input",
      `${count} observations cannot determine ${parameters.length} parameters`,
      [...PATH, "fit"],
    );
  return { parameters, experiments };
}

/** What is held at a value cannot be fitted to it. */
function readSeries(
  context: StudyContext,
  box: PreparedBox,
  { species }: CalibrationSettings,
): Experiment["series"] {
  const { setup, mechanism, scenario } = box;
  const held = new Set([
    ...mechanism.species.filter(({ constant }) => constant).map(({ name }) => name),
    ...setup.terms.flatMap(({ family }) => family?.name ?? []),
  ]);
  const read = createMeasureReader(context, box);
  const series = [...new Set(species ?? setup.observations.keys())].flatMap((name, at) => {
    const path = species ? [...PATH, "species", at] : PATH;
    const measure = read(name, path);
    const isHeld =
      held.has(measure.readouts[0][0]) || measure.terms.every(([info]) => held.has(info.name));
    const observed = isHeld ? [] : readObserved(context, box, measure, path);
    return observed.length > 0 ? { measure, observed } : [];
  });
  if (series.length === 0)
    context.refuse(
      "missing-input",
      `${scenario.file} has no observations to fit`,
      PATH,
      "give it `observations` of species that it does not hold",
    );
  return series;
}

function readParameter(
  context: StudyContext,
  entry: CalibrationSettings["fit"][number],
  entryPath: Path,
  finders: readonly ParameterFinder[],
  experiments: readonly Experiment[],
): FittedParameter {
  const [kind, ...others] = PARAMETER_KINDS.filter((each) => entry[each] !== undefined);
  if (kind === undefined || others.length > 0)
    context.refuse(
      "invalid-scenario",
      `each parameter needs one of ${PARAMETER_KINDS.join(", ")}`,
      entryPath,
    );
  const { factors } = entry;
  if (factors[0] >= factors[1])
    context.refuse("invalid-scenario", "the least factor must lie below the largest", [
      ...entryPath,
      "factors",
    ]);

  const key = entry[kind]!;
  const path = [...entryPath, kind];
  const found = finders.map((finder) => finder.find(kind, key, path));
  const index = Math.max(0, found.findIndex(Boolean));
  const parameter = found[index] ?? finders[0].require(kind, key, path);
  experiments.forEach(({ box, series }, at) => {
    if (!found[at]) return;
    refuseUncovered(
      context,
      box,
      [found[at]],
      series.map(({ measure }) => measure),
    );
    if (found[at].constant !== undefined && Object.hasOwn(box.scenario.data?.inputs ?? {}, key))
      context.refuse(
        "invalid-scenario",
        `${box.scenario.file} sets ${key}, and would override the fitted value`,
        path,
        "remove it from that scenario's inputs",
      );
  });
  const { constant, product, originals } = parameter;
  if (constant === 0)
    context.refuse(
      "invalid-value",
      `${key} is 0, which no factor can change`,
      path,
      "give it a first guess under .LET",
    );

  const { written } = finders[index];
  const named = originals && (kind === "rate" ? written.independent(originals) : originals);
  const labels = named && [...new Set(named.map(({ label }) => label))];
  const namesake = [...written.copies.keys()].find(
    (each) =>
      labels?.includes(each.label) &&
      !originals!.includes(each) &&
      (!product || written.productsOf(each).includes(product)),
  );
  if (namesake)
    context.refuse(
      "redeclared",
      `another reaction is labelled ${namesake.label} too, so no overlay could tell them apart`,
      path,
    );
  return { ...nameOf(parameter), key, path, factors, constant, product, labels };
}

function refuseOverlap(context: StudyContext, parameters: readonly FittedParameter[]): void {
  const taken = new Set<string>();
  for (const { kind, name, labels = [name], product, path } of parameters) {
    for (const label of labels) {
      const key = JSON.stringify([kind, label, product]);
      if (taken.has(key)) context.refuse("redeclared", `this ${kind} is fitted already`, path);
      taken.add(key);
    }
  }
}
