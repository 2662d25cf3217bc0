// What controls would do: a run for every combination of values, and its response (Li 2010, §2.3.3).
import { usualName } from "../../compiler/ir/synonyms.js";
import { didYouMean, listNames } from "../../io/suggest.js";
import type { Analysis } from "../analysis/analysis.js";
import type { StudyContext } from "../analysis/context.js";
import { unitOf } from "../analysis/measure.js";
import { meanOf, ratioOf } from "../analysis/statistics.js";
import type { ScenarioChange } from "../file/changes.js";
import type { ControlsSettings } from "./schema.js";
import { prepareMonitors, type SiteValues } from "./sites.js";

export interface SiteResponse extends SiteValues {
  /** The mean of `daily` over the site's `days`, divided by the base run's. Null without such days. */
  readonly rrf: number | null;
  readonly designValue?: number | null;
}

export interface ControlsResult {
  readonly species: string;
  readonly unit: "ppb" | "ug/m3";
  readonly threshold: number;
  /** `values` are factors if `isScale`. */
  readonly axes: readonly { name: string; isScale: boolean; values: readonly unknown[] }[];
  /** A box is the one site "box". `days` are those whose base value reaches the threshold. */
  readonly sites: readonly {
    name: string;
    base: SiteValues;
    days: readonly string[];
    baseline?: number;
  }[];
  /** The last axis changes fastest. `sites` are in the order above. */
  readonly runs: readonly { values: readonly unknown[]; sites: readonly SiteResponse[] }[];
}

/** The place on each axis; null is the base run. */
type ControlsTask = number[] | null;
type ControlsOutput = (SiteValues & { name: string })[];

const PATH = ["controls"];
/** In ppb. */
const OZONE_THRESHOLD = 70;
const MAX_RUNS = 1e6;

const axesOf = ({ vary }: ControlsSettings): ControlsResult["axes"] =>
  Object.entries(vary).map(([name, { by, to }]) => ({
    name,
    isScale: by !== undefined,
    values: (by ?? to)!,
  }));

function changesOn(
  context: StudyContext,
  { vary }: ControlsSettings,
  name: string,
  place: number,
): ScenarioChange[] {
  const { scale, by, set, to } = vary[name];
  const path = [...PATH, "vary", name];
  return scale
    ? scale.map((key, at) => ({
        key,
        factor: by![place],
        span: context.span([...path, "scale", at]),
      }))
    : set!.map((key) => ({ key, value: to![place], span: context.span([...path, "to", place]) }));
}

export const controlsAnalysis: Analysis<
  ControlsSettings,
  ControlsTask,
  ControlsOutput,
  ControlsResult
> = {
  async plan(context, keys) {
    const path = [...PATH, "vary"];
    for (const [name, axis] of Object.entries(keys.vary)) {
      if (!["by,scale", "set,to"].includes(Object.keys(axis).sort().join()))
        context.refuse(
          "invalid-scenario",
          `${name} needs either \`scale\` and \`by\`, or \`set\` and \`to\``,
          [...path, name],
        );
    }
    const axes = axesOf(keys);
    const count = axes.reduce((product, { values }) => product * values.length, 1);
    if (axes.length === 0) context.refuse("missing-input", "there is nothing to vary", path);
    if (count > MAX_RUNS)
      context.refuse(
        "limit-exceeded",
        `these values make ${count} runs, over the limit of ${MAX_RUNS}`,
        path,
      );

    const unit = unitOf(keys.species);
    const levels = {
      threshold: [keys.threshold ?? []],
      designValues: Object.values(keys.designValues ?? {}),
    };
    for (const [key, given] of Object.entries(levels))
      if (given.flat().some((each) => each.unit !== unit))
        context.refuse("invalid-scenario", `${keys.species} is measured in ${unit}`, [
          ...PATH,
          key,
        ]);

    const { sites } = await prepareMonitors(context, keys, []);
    for (const site of Object.keys(keys.designValues ?? {}).filter((name) => !sites.includes(name)))
      context.refuse(
        "unknown-name",
        `there is no site ${site}`,
        [...PATH, "designValues", site],
        didYouMean(site, sites) ?? `the sites are ${listNames(sites)}`,
      );
    let tasks: number[][] = [[]];
    for (const { name, values } of axes) {
      for (const place of values.keys())
        await prepareMonitors(context, keys, changesOn(context, keys, name, place));
      tasks = tasks.flatMap((task) => values.map((_, place) => [...task, place]));
    }
    return [null, ...tasks];
  },

  describe: (task, keys) =>
    task
      ? `the run with ${listNames(axesOf(keys).map(({ name, values }, axis) => `${name} at ${JSON.stringify(values[task[axis]])}`))}`
      : "the base run",

  async run(context, keys, task) {
    const changes = task
      ? Object.keys(keys.vary).flatMap((name, axis) => changesOn(context, keys, name, task[axis]))
      : [];
    return (await prepareMonitors(context, keys, changes)).run();
  },

  combine(keys, tasks, [base, ...outputs]) {
    const { species } = keys;
    const threshold = keys.threshold?.value ?? (usualName(species) === "O3" ? OZONE_THRESHOLD : 0);
    const axes = axesOf(keys);
    const baselines = new Map(Object.entries(keys.designValues ?? {}));
    const sites = base.map(({ name, ...values }) => ({
      name,
      base: values,
      days: Object.keys(values.daily).filter((day) => values.daily[day] >= threshold),
      ...(baselines.has(name) && {
        baseline: meanOf(baselines.get(name)!.map(({ value }) => value)),
      }),
    }));
    const runs = outputs.map((output, index) => ({
      values: axes.map(({ values }, axis) => values[tasks[index + 1]![axis]]),
      sites: sites.map(({ name, base: before, days, baseline }): SiteResponse => {
        const { peak, daily } = output.find((each) => each.name === name)!;
        const rrf = ratioOf(
          meanOf(days.map((day) => daily[day])),
          meanOf(days.map((day) => before.daily[day])),
        );
        return {
          peak,
          daily,
          rrf,
          ...(baseline !== undefined && { designValue: rrf && rrf * baseline }),
        };
      }),
    }));
    return { species, unit: unitOf(species), threshold, axes, sites, runs };
  },
};

/** The first mechanism's response factor over another's, by run and then by site. */
export function rrfRatiosOf({ runs }: ControlsResult, first: ControlsResult): (number | null)[][] {
  return runs.map(({ sites }, run) =>
    sites.map(({ rrf }, site) => ratioOf(first.runs[run].sites[site].rrf ?? NaN, rrf ?? NaN)),
  );
}
