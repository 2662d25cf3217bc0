// Where a series peaks, and how the peak's derivative follows from that of the series.
import { computeReactionRates } from "../../drivers/box/reaction-rates.js";
import { observedLoop } from "../../drivers/box/sensitivity/trajectory.js";
import { chooseSolver } from "../../drivers/box/solver-settings.js";
import { suddenTimes } from "../../drivers/box/time-loop.js";
import { readingTimes } from "../analysis/series.js";
import { indexOfMax, sumOf } from "../analysis/statistics.js";
import { RunError } from "../run-error.js";
import type { LinearisedBox } from "./linearise.js";

export interface Peak {
  readonly time: number;
  /** Two times just before it and two just after. Absent where an event or an end of the run fixes its time. */
  readonly flanks?: readonly number[];
}

/** Each round narrows the peak's interval sixteenfold, from two steps of the solver. */
const ROUNDS = 4;
const SAMPLES = 32;

export function locatePeak(linearised: LinearisedBox, series: number): Peak {
  const { setup } = linearised.box;
  let samples = sampleRun(linearised, series, readingTimes(setup));
  let spacing = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const best = indexOfMax(samples.map(({ value }) => value));
    const from = samples[Math.max(0, best - 1)].time;
    const to = samples[Math.min(samples.length - 1, best + 1)].time;
    spacing = (to - from) / SAMPLES;
    const between = Array.from({ length: SAMPLES }, (_, at) => from + at * spacing);
    const times = [...new Set([...between, samples[best].time, to])].sort((a, b) => a - b);
    samples = sampleRun(linearised, series, times).filter(({ time }) => times.includes(time));
  }
  const { time } = samples[indexOfMax(samples.map(({ value }) => value))];
  const fixedTimes = [setup.times[0], setup.times.at(-1)!, ...suddenTimes(setup)];
  if (fixedTimes.some((each) => Math.abs(each - time) <= 2 * spacing)) return { time };
  return { time, flanks: [-2, -1, 1, 2].map((steps) => time + steps * spacing) };
}

/**
 * The weights of the series at the four flanks in the derivative of its peak. At a kink, as where
 * condensation sets in, the peak is where a rising and a falling line meet. Each line's shift then counts
 * by the other's slope. At a smooth peak both shifts are the same, and any weights will do.
 */
export function shareFlanks([outerBefore, before, after, outerAfter]: readonly number[]): number[] {
  const rise = Math.max(0, before - outerBefore);
  const fall = Math.max(0, after - outerAfter);
  const share = rise + fall > 0 ? fall / (rise + fall) : 0.5;
  return [0, share, 1 - share, 0];
}

/** The series at `times`, and at every step of the solver between the first and the last of them. */
function sampleRun(
  { box, model, series }: LinearisedBox,
  index: number,
  times: readonly number[],
): { time: number; value: number }[] {
  const { memory, lanes, layout } = model.kernel;
  const samples = new Map<number, number>();
  let atStart = NaN;
  const loop = observedLoop(
    { model, setup: { ...box.setup, times }, solver: chooseSolver(box, {}) },
    {
      stages: {
        recordLater: () => {},
        recordTimeDerivative: () => {},
        recordStage(stage) {
          if (stage === 0)
            atStart = sumOf(series[index].map((at) => memory[(layout.rate + at) * lanes]));
        },
      },
      accepted: (_lane, { time }) => void (time > times[0] && samples.set(time, atStart)),
    },
  );
  for (const { isOutput, concentrations, conditions, time } of loop.stops()) {
    if (!isOutput) continue;
    const rates = computeReactionRates(model, concentrations, conditions, time);
    samples.set(time, sumOf(series[index].map((reaction) => rates[reaction])));
  }
  const failure = loop.result.failures.at(0);
  if (failure) throw new RunError(failure.message);
  return Array.from(samples, ([time, value]) => ({ time, value }));
}
