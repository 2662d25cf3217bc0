import type { Mechanism } from "../../compiler/ir/mechanism.js";
import { substanceName } from "../../compiler/ir/roles.js";
import { usualName } from "../../compiler/ir/synonyms.js";
import type { Program } from "../../compiler/read.js";
import { buildRunnable } from "../../drivers/aerosol/select.js";
import { BoxTimeLoop, type BoxProblem } from "../../drivers/box/time-loop.js";
import { addProcessReactions } from "../../drivers/process-reactions.js";
import { airDensityAt, fieldValue } from "../../runtime/conditions.js";
import type { Scenario } from "../../scenario/read.js";
import type { Setup } from "../../scenario/setup.js";
import { RunError } from "../run-error.js";

/** What an air-quality modeller looks at first, with the usual names of the species that make each. */
const INDICATORS = {
  O3: ["O3"],
  OH: ["OH"],
  NOx: ["NO", "NO2"],
  PAN: ["PAN"],
  HNO3: ["HNO3"],
  HCHO: ["HCHO"],
};

export type Indicator = keyof typeof INDICATORS;

/** The change of each indicator's mean over the run, in ppb. */
export type IndicatorChanges = Partial<Record<Indicator, number>>;

/** In ppb. The mean is over the whole run. */
export interface TimeCourse {
  readonly mean: number;
  readonly peak: number;
  readonly end: number;
  readonly values: readonly number[];
}

export type TimeCourses = Partial<Record<Indicator, TimeCourse>>;

/** The run is sampled at this many equal intervals, whatever output the scenario asks for. */
const INTERVALS = 48;

export function sampleTimes({ times }: Setup): number[] {
  return Array.from(
    { length: INTERVALS + 1 },
    (_, interval) => (interval / INTERVALS) * times.at(-1)!,
  );
}

/** The indicators that the species `names` make up. */
export function findIndicators(
  { species }: Mechanism,
  names: readonly string[],
): { name: string; members: string[] }[] {
  const origins = new Map(species.map((each) => [each.name, substanceName(each)]));
  /** The first species of that usual name, with its other copies if it is tagged. */
  const copiesOf = (usual: string): string[] => {
    const first = names.find((name) => usualName(origins.get(name) ?? name) === usual);
    return first === undefined
      ? []
      : names.filter((name) => origins.get(name) === origins.get(first));
  };
  return Object.entries(INDICATORS)
    .map(([name, members]) => ({ name, members: members.flatMap(copiesOf) }))
    .filter(({ members }) => members.length > 0);
}

/**
 * Runs one cell, or one for each of the `variants`, and gives the indicators that the model has.
 * `program` comes from `withAerosol`.
 */
export async function runIndicators(
  program: Program,
  stated: Setup,
  scenario: Scenario,
  { solver, variants }: Pick<BoxProblem, "solver" | "variants">,
): Promise<TimeCourses[]> {
  const { mechanism, setup } = addProcessReactions(program.mechanism, stated, scenario.locate([]));
  const model = await buildRunnable({ ...program, mechanism }, scenario, "wasm");
  const size = model.species.length;
  const names = [...model.species.map(({ name }) => name), ...setup.held.keys()];
  const indicators = findIndicators(mechanism, names).map(({ name, members }) => ({
    name,
    places: members.map((member) => names.indexOf(member)),
  }));
  const series = Array.from({ length: variants?.count ?? 1 }, () =>
    indicators.map((): number[] => []),
  );
  const loop = new BoxTimeLoop({
    model,
    setup: { ...setup, times: sampleTimes(setup) },
    solver,
    variants,
  });
  for (const { time, isOutput, concentrations, conditions } of loop.stops()) {
    if (!isOutput) continue;
    const perPpb = airDensityAt(conditions, time, 0) / 1e9;
    series.forEach((ofCell, cell) => {
      const amountAt = (place: number): number =>
        place < size
          ? concentrations[cell * size + place]
          : fieldValue(conditions.constants![names[place]]!, time, 0);
      indicators.forEach(({ places }, index) =>
        ofCell[index].push(places.reduce((sum, place) => sum + amountAt(place), 0) / perPpb),
      );
    });
  }
  const { failures } = loop.result;
  if (failures.length > 0) throw new RunError(`${model.name}: ${failures[0].message}`);
  return series.map((ofCell) =>
    Object.fromEntries(indicators.map(({ name }, index) => [name, summariseCourse(ofCell[index])])),
  );
}

function summariseCourse(values: number[]): TimeCourse {
  const end = values.at(-1)!;
  const trapezoids = values.reduce((a, b) => a + b) - (values[0] + end) / 2;
  return { mean: trapezoids / INTERVALS, peak: Math.max(...values), end, values };
}
