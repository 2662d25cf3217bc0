// Runs a box for a few series.
import type { PreparedBox } from "../../drivers/box/prepared.js";
import { suddenTimes } from "../../drivers/box/time-loop.js";
import { Sampler } from "../../runtime/readout.js";
import type { Setup } from "../../scenario/setup.js";
import type { StudyContext } from "./context.js";
import type { Measure } from "./measure.js";
import { runStops } from "./run-stops.js";
import { sumOf } from "./statistics.js";
import { timesEvery } from "./time-steps.js";

/** In seconds: peaks and means need more rows than a scenario may ask for. */
const MAX_OUTPUT_STEP = 600;
const MAX_ROWS = 20000;
/** In seconds: how long before an event the state that it ends is read. */
const BEFORE_EVENT = 1e-6;

export interface BoxSeries {
  /** Regular times, and besides them those of each event and switch, where a series may peak or jump. */
  readonly times: readonly number[];
  /** The rows of the regular times. */
  readonly shown: readonly number[];
  /** One for each measure, in its unit. */
  readonly series: readonly (readonly number[])[];
}

export function regularTimes(setup: Setup): readonly number[] {
  const step = Math.max(MAX_OUTPUT_STEP, (setup.times.at(-1)! - setup.times[0]) / MAX_ROWS);
  return setup.times[1] - setup.times[0] > step ? timesEvery(step, setup) : setup.times;
}

/** The regular times, those of each event and switch, and any `more`. */
export function readingTimes(setup: Setup, more: readonly number[] = []): number[] {
  const sudden = [...suddenTimes(setup), ...setup.events.map(({ time }) => time - BEFORE_EVENT)];
  return [...new Set([...regularTimes(setup), ...sudden, ...more])]
    .filter((time) => time >= setup.times[0] && time <= setup.times.at(-1)!)
    .sort((a, b) => a - b);
}

export async function runBoxSeries(
  context: StudyContext,
  box: PreparedBox,
  measures: readonly Measure[],
): Promise<BoxSeries> {
  const { setup } = box;
  const regular = new Set(regularTimes(setup));
  const times = readingTimes(setup);

  const model = await context.compile(box);
  const sampler = new Sampler({ ...model, families: setup.families });
  const series = measures.map((): number[] => []);
  for (const { concentrations, conditions, time } of runStops(
    { ...box, setup: { ...setup, times } },
    model,
  )) {
    const read = sampler.read(concentrations, conditions, time);
    measures.forEach(({ readouts, unit }, at) =>
      series[at].push(sumOf(readouts.map(([name, sign]) => sign * read(name, unit)))),
    );
  }
  return {
    times,
    shown: [...times.keys()].filter((row) => regular.has(times[row])),
    series: series.map((values, at) =>
      measures[at].isRise ? values.map((value) => value - values[0]) : values,
    ),
  };
}
