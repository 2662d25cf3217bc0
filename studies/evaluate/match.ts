// Pairs each observation of a table with what a run has at its site and time.
import { usualName } from "../../compiler/ir/synonyms.js";
import { programOf, type LoadedMechanism } from "../../compiler/library.js";
import type { GridResult } from "../../drivers/grid/result.js";
import type { RunResult } from "../../drivers/results/result.js";
import { formatDuration, readStart } from "../../io/calendar.js";
import { countOf, didYouMean, listNames } from "../../io/suggest.js";
import type { TimetableColumn } from "../../io/table/timetable.js";
import { findConverter, scaled, type QuantityKind } from "../../io/units/quantity.js";
import { PARTICLE } from "../../runtime/readout.js";
import { unitSize, type Unit } from "../../runtime/units.js";
import type { TableKeys } from "../../scenario/schema/shapes.js";
import { Polyline } from "../analysis/daily.js";
import { groupsOf, type Pair } from "./statistics.js";
import { SITE, type ObservationTable, type TableOptions } from "./table.js";
import * as quantities from "../../io/units/quantities.js";

type CommonResultKey = "times" | "start" | "unit";
/** The result of a box or of a grid. */
export type EvaluatedRun =
  | Pick<RunResult, CommonResultKey | "species" | "particles" | "conditions">
  | Pick<GridResult, CommonResultKey | "sites">;

export interface MatchOptions
  extends TableOptions, Pick<TableKeys, "time" | "timeUnit" | "zone" | "unit"> {
  /** What a heading means; null to leave it out. */
  readonly columns?: Readonly<Record<string, string | null>> | null;
  /** In seconds: each observation is the mean over this long from its time. By default it is an instant. */
  readonly average?: number;
  /** Gives the molar masses and carbon numbers that some units need. */
  readonly mechanism?: LoadedMechanism;
}

export interface TimedPair extends Pair {
  readonly site: string;
  readonly time: number;
  /** In kelvin and metres: those of the table, or else of the run. */
  readonly weather: Readonly<Record<keyof Pair, { temperature?: number; height?: number }>>;
  /** False where the table has winds, and the model's were wrong. */
  readonly hasRightWind: boolean;
}

export interface Matched {
  readonly name: string;
  readonly unit: Unit;
  /** A ppb in that unit, if that is the same throughout. */
  readonly ppb?: number;
  readonly pairs: readonly TimedPair[];
}

/** A mean that is taken from fewer of a run's instants gets a warning. */
export const MIN_SAMPLES_IN_MEAN = 4;

const BOX = "box";
const MIXING_RATIOS: readonly string[] = ["ppm", "ppb", "ppt", "ppbC"];

const kindOf = (
  name: string,
  example: string,
  units: Record<string, number>,
): QuantityKind<number> => ({
  name,
  example,
  units: scaled(units),
  check: (value: number) => value < 0 && "cannot be negative",
});
const SPEED = kindOf("a speed", "3 m/s", {
  "m/s ms-1": 1,
  "km/h": 1 / 3.6,
  "kt knots": 1852 / 3600,
  mph: 0.44704,
});
const DIRECTION = kindOf("a direction", "180 deg", { "deg degrees °": 1 });

/** Li's (2014) rule: within 1.5 m/s and 30°, or a calm below 0.5 m/s. It needs all four columns. */
function windRule(table: ObservationTable): (row: number) => boolean {
  const patterns = ["", "model[\\W_]*"].flatMap((whose) =>
    ["speed", "direction"].map((what) => new RegExp(`^${whose}wind[\\W_]*${what}$`, "i")),
  );
  if (!patterns.every((pattern) => table.columns.some(({ name }) => pattern.test(name))))
    return () => true;
  const series = patterns.map((pattern, at) =>
    table.values(table.find(pattern)!, at % 2 ? DIRECTION : SPEED),
  );
  return (row) => {
    const [speed, direction, modelSpeed, modelDirection] = series.map(
      (values) => values[row] ?? NaN,
    );
    const turn = Math.abs(direction - modelDirection) % 360;
    return speed < 0.5 || (Math.abs(speed - modelSpeed) < 1.5 && Math.min(turn, 360 - turn) < 30);
  };
}

/** The columns that are species of the run, by their names there. The others get one warning. */
function speciesColumns(
  table: ObservationTable,
  known: readonly string[],
  { columns }: MatchOptions,
): Map<string, TimetableColumn> {
  const { diagnostics } = table;
  const matched = new Map<string, TimetableColumn>();
  const add = (name: string, column: TimetableColumn): void => {
    if (matched.has(name))
      diagnostics.report("ambiguous-column", `two columns hold ${name}`, column.heading.span);
    matched.set(name, column);
  };
  for (const [heading, name] of Object.entries(columns ?? {})) {
    const column = table.find(heading)!;
    if (name !== null && known.includes(name)) add(name, column);
    else if (name !== null)
      diagnostics.report("unknown-species", `the run has no species ${name}`, column.heading.span, {
        hint: didYouMean(name, known),
      });
  }
  const unmatched = table.unused.filter((column) => {
    if (column === table.first) return false;
    const [, stem, suffix = ""] = /^(.+?)[\s_/]([^\s_]+)$/.exec(column.name) ?? [];
    const spellings = [
      column.heading.text,
      column.name,
      ...(findConverter(quantities.concentration.kind, suffix) ? [stem] : []),
    ];
    const alike = known.filter((name) =>
      spellings.some((text) => usualName(text) === usualName(name)),
    );
    const name =
      spellings.find((text) => known.includes(text)) ?? (alike.length === 1 ? alike[0] : undefined);
    if (name !== undefined) add(name, column);
    return name === undefined;
  });
  if (unmatched.length > 0)
    diagnostics.report(
      "unmatched-column",
      `these columns are no species or family of the run: ${listNames(
        unmatched.map(({ name }) => name),
        Infinity,
      )}`,
      unmatched[0].heading.span,
      {
        hint: didYouMean(unmatched[0].name, known),
      },
    );
  return matched;
}

/** The site of the run that each row is compared with. A box stands for every site. */
function rowsBySite(table: ObservationTable, run: EvaluatedRun): Map<string, number[]> {
  const column = table.find(SITE);
  const names = "sites" in run ? [...run.sites.keys()] : [BOX];
  if (!column && names.length > 1)
    table.diagnostics.abort(
      "missing-input",
      "the grid has several sites, so this table needs a column `site`",
      table.first.heading.span,
    );
  const groups = groupsOf(
    [...table.first.cells.keys()],
    (row) => column?.cells[row].text ?? names[0],
  );
  for (const [site, [row]] of "sites" in run ? groups : []) {
    if (names.includes(site)) continue;
    groups.delete(site);
    table.diagnostics.report(
      "doubtful-data",
      `the run has no site '${site}', so its rows are left out`,
      (column ?? table.first).cells[row].span,
      {
        hint: didYouMean(site, names) ?? `it has ${listNames(names) || "none"}`,
      },
    );
  }
  return groups;
}

export function matchRun(
  run: EvaluatedRun,
  table: ObservationTable,
  options: MatchOptions,
): Matched[] {
  const { diagnostics } = table;
  const { average = 0, mechanism } = options;
  const { times, start } = run;
  if (run.unit === "CFACTOR")
    throw new RangeError("A run in a KPP model's own unit cannot be evaluated; give `units`");
  const own: Unit = run.unit;
  const calendar = readStart(start);
  const groups = rowsBySite(table, run);
  const rows = [...groups].flatMap(([site, all]) => {
    const moments = table.times(all, calendar, options);
    const twice = moments.findIndex(
      (
        (seen) => (time) =>
          seen.size === seen.add(time).size
      )(new Set<number>()),
    );
    if (twice >= 0)
      diagnostics.report(
        "doubtful-data",
        "this time has a row already; both count",
        table.first.cells[all[twice]].span,
      );
    return all.map((row, at) => ({ site, row, time: moments[at] }));
  });
  const [within, outside] = [true, false].map((wanted) =>
    rows.filter(({ time }) => (time >= times[0] && time + average <= times.at(-1)!) === wanted),
  );
  if (outside.length > 0)
    diagnostics.report(
      "doubtful-data",
      `outside the run, and left out: ${countOf(outside.length, "row")}`,
      table.first.cells[outside[0].row].span,
    );

  const meanOf = (
    values?: readonly number[],
    means?: readonly number[],
  ): ((time: number) => number | undefined) => {
    const line = values && new Polyline(times, values, means);
    return (time) => line?.mean(time, time + average);
  };
  const [temperatureAt, heightAt, airAt] = ["temperature", "mixingHeight", "air"].map((name) =>
    meanOf("conditions" in run ? run.conditions.get(name)?.values : undefined),
  );
  const [temperatures, heights] = (
    [
      [/^(T|temp(erature)?)$/i, quantities.temperature],
      [/^(mixing[\W_]*height|PBL|BLH)$/i, quantities.height],
    ] as const
  ).map(([pattern, { kind }]) => {
    const column = table.find(pattern);
    return column ? table.values(column, kind) : [];
  });
  const hasRightWind = windRule(table);

  const seriesAt = (site: string): ReadonlyMap<string, readonly number[]> =>
    "sites" in run ? run.sites.get(site)!.species : run.species;
  const meansAt = (site: string, name: string): readonly number[] | undefined =>
    "sites" in run ? run.sites.get(site)!.means?.get(name) : undefined;
  const known = [...(groups.size > 0 ? seriesAt([...groups.keys()][0]).keys() : [])];
  const species = mechanism ? programOf(mechanism).mechanism.species : [];
  const matched = Array.from(speciesColumns(table, known, options), ([name, column]): Matched => {
    const mass =
      "particles" in run && name.startsWith(PARTICLE)
        ? run.particles.get(name.slice(PARTICLE.length))
        : undefined;
    const unit = mass ? "ug/m3" : own;
    const { molarMass, composition } =
      species.find((each) => each.name === name || each.copyOf === name) ?? {};
    const info = { name, molarMass, carbon: composition?.atoms.get("C") };
    const sizeIn = (from: Unit, air: number | undefined): number => {
      const needsAir = MIXING_RATIOS.includes(from) !== MIXING_RATIOS.includes(unit);
      const [a, b] = [from, unit].map(
        (each) => unitSize(each, info, air ?? (needsAir ? NaN : 1e9)) ?? NaN,
      );
      return from === unit ? 1 : a / b;
    };
    const values = table.values(column, quantities.concentration.kind, options);
    const predictions = new Map(
      [...groups.keys()].map((site) => [
        site,
        meanOf(mass ?? seriesAt(site).get(name), meansAt(site, name)),
      ]),
    );
    const pairs = within.flatMap(({ site, row, time }): TimedPair[] => {
      const value = values[row];
      if (!value) return [];
      const observed = value.value * sizeIn(value.unit, airAt(time));
      if (Number.isNaN(observed))
        diagnostics.abort(
          "invalid-value",
          `${name} is observed in ${value.unit}, which cannot be turned into the run's ${unit}`,
          column.heading.span,
          {
            hint: "evaluate the scenario in that unit, with --units",
          },
        );
      const modelled = { temperature: temperatureAt(time), height: heightAt(time) };
      const measured = {
        temperature: temperatures.length > 0 ? temperatures[row] : modelled.temperature,
        height: heights.length > 0 ? heights[row] : modelled.height,
      };
      const weather = {
        observed: measured,
        predicted: {
          temperature: modelled.temperature ?? measured.temperature,
          height: modelled.height ?? measured.height,
        },
      };
      return [
        {
          site,
          time,
          observed,
          predicted: predictions.get(site)!(time)!,
          weather,
          hasRightWind: hasRightWind(row),
        },
      ];
    });
    return { name, unit, ppb: sizeIn("ppb", undefined) || undefined, pairs };
  }).filter(({ pairs }) => pairs.length > 0);
  const interval = times.reduce((most, time, row) => Math.max(most, time - times[row - 1] || 0), 0);
  const outputs = new Set(times);
  const estimated = matched.filter(({ name, pairs }) =>
    pairs.some(
      ({ site, time }) =>
        !(meansAt(site, name) && outputs.has(time) && outputs.has(time + average)),
    ),
  );
  if (average > 0 && interval * MIN_SAMPLES_IN_MEAN > average && estimated.length > 0)
    diagnostics.report(
      "doubtful-data",
      `the run's means of ${listNames(estimated.map(({ name }) => name))} come from instants ${formatDuration(interval)} apart, and miss what happens between them`,
      table.first.heading.span,
      {
        hint: `run it with ${"sites" in run ? "grid.output.means, and an output at each end of the observations' periods" : "a shorter time.output"}`,
      },
    );
  if (matched.length === 0 && diagnostics.errorCount === 0)
    diagnostics.abort(
      "missing-input",
      "no observation is of a species of the run, at one of its sites and within its time",
      table.first.heading.span,
    );
  return matched;
}
