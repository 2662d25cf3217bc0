// What a monitor would see of a run.
import { isAerosol, selectOutput } from "../../drivers/grid/output/selection.js";
import { prepare } from "../../drivers/grid/prepare.js";
import { runGrid } from "../../drivers/grid/run.js";
import { Diagnostics } from "../../io/diagnostic.js";
import type { StudyContext } from "../analysis/context.js";
import { createWallClock, dailyMaxima } from "../analysis/daily.js";
import { resolveSeriesName, readMeasure } from "../analysis/measure.js";
import { runBoxSeries } from "../analysis/series.js";
import { meanOf, indexOfMax } from "../analysis/statistics.js";
import type { ScenarioChange } from "../file/changes.js";
import { RunError } from "../run-error.js";
import type { ControlsSettings } from "./schema.js";

export interface SiteValues {
  readonly peak: number;
  /** The largest 8-hour mean of each day. */
  readonly daily: Readonly<Record<string, number>>;
}

export interface Monitors {
  readonly sites: readonly string[];
  run(): Promise<(SiteValues & { name: string })[]>;
}

const BOX = "box";
const PATH = ["controls", "species"];

function summariseSite(
  times: readonly number[],
  values: readonly number[],
  start?: string,
  means?: readonly number[],
): SiteValues {
  return {
    peak: values[indexOfMax(values)],
    daily: dailyMaxima(times, values, createWallClock(start), means),
  };
}

/** Checks the changed scenario, which is then ready to run. */
export async function prepareMonitors(
  context: StudyContext,
  keys: ControlsSettings,
  changes: readonly ScenarioChange[],
): Promise<Monitors> {
  if (context.study.scenario.data?.grid) return prepareGridMonitors(context, keys, changes);
  const prepared = await context.prepare(changes);
  const measure = readMeasure(context, prepared, keys.species, PATH);
  return {
    sites: [BOX],
    async run() {
      const { times, series } = await runBoxSeries(context, prepared, [measure]);
      return [{ name: BOX, ...summariseSite(times, series[0], prepared.setup.start) }];
    },
  };
}

/** The cells within `reach` of one along both axes, as far as the grid goes. */
function blockOf(cell: number, reach: number, nx: number, ny: number): number[] {
  const around = (middle: number, count: number): number[] =>
    Array.from({ length: count }, (_, at) => at).filter((at) => Math.abs(at - middle) <= reach);
  return around(Math.floor(cell / nx), ny).flatMap((y) =>
    around(cell % nx, nx).map((x) => y * nx + x),
  );
}

async function prepareGridMonitors(
  context: StudyContext,
  { species, block }: ControlsSettings,
  changes: readonly ScenarioChange[],
): Promise<Monitors> {
  const written = context.scenarioWith(changes);
  const change = (key: string, value: unknown): ScenarioChange => ({
    key,
    value,
    span: context.span(["controls"]),
  });
  const isHourly = (written.data!.time.output ?? Infinity) <= 3600;
  const hourly = [...changes, ...(isHourly ? [] : [change("time.output", "1 h")])];
  const scenario = context.scenarioWith(hourly);
  const diagnostics = new Diagnostics();
  const { planner, plan } = await prepare(context.program, scenario, {}, diagnostics);
  const { sites, atSites } = selectOutput(planner, "ppb");
  diagnostics.throwIfErrors();
  context.warn(diagnostics.sorted());
  if (sites.length === 0)
    context.refuse("missing-input", "controls on a grid need its `grid.sites`", ["scenario"]);
  const name = resolveSeriesName(
    context,
    atSites.map((each) => each.name),
    species,
    PATH,
  );
  if (isAerosol(name)) context.refuse("unsupported", "controls on a grid take a gas", PATH);
  const blocks = sites.map(({ column }) =>
    blockOf(column, (block.size - 1) / 2, plan.mesh.nx, plan.mesh.ny),
  );
  return {
    sites: sites.map((site) => site.name),
    async run() {
      const emptySeries = (): number[][][] => blocks.map((cells) => cells.map(() => []));
      const series = emptySeries();
      const means = emptySeries();
      const append = (all: number[][][], field: Float64Array): void =>
        blocks.forEach((cells, site) =>
          cells.forEach((cell, at) => all[site][at].push(field[cell])),
        );
      const { times, start, failure } = await runGrid(
        context.study.mechanisms[context.index],
        context.scenarioWith([
          ...hourly,
          change("grid.output.means", [name]),
          change("grid.output.layers", 1),
        ]),
        {
          // The members of the study take the threads.
          threads: 1,
          units: "ppb",
          onOutput(frame) {
            append(series, frame.surface(name));
            append(means, frame.surfaceMean(name)!);
          },
        },
      );
      if (failure) throw new RunError(failure.message);
      return series.map((cells, site) => {
        // Li averages the block, and then finds the maxima. The US EPA takes the largest of the cells' own.
        const [seen, seenMeans] = [cells, means[site]].map((own) =>
          block.take === "mean"
            ? [times.map((_, row) => meanOf(own.map((values) => values[row])))]
            : own,
        );
        const all = seen.map((values, at) => summariseSite(times, values, start, seenMeans[at]));
        const most = (valueOf: (values: SiteValues) => number): number =>
          Math.max(...all.map(valueOf));
        const days = Object.keys(all[0].daily).map(
          (day) => [day, most(({ daily }) => daily[day])] as const,
        );
        return {
          name: sites[site].name,
          peak: most(({ peak }) => peak),
          daily: Object.fromEntries(days),
        };
      });
    },
  };
}
