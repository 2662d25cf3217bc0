// The times at which an analysis reads a run.
import type { PreparedBox } from "../../drivers/box/prepared.js";
import { suddenTimes } from "../../drivers/box/time-loop.js";
import type { Path } from "../../scenario/context.js";
import type { Setup } from "../../scenario/setup.js";
import type { StudyContext } from "./context.js";
import { addExposureCounters } from "./exposure.js";

/** From `from` to the end of the run at every multiple of `step` after its start, and at both ends. */
export function timesEvery(step: number, { times }: Setup, from = times[0]): number[] {
  const start = times[0];
  const end = times.at(-1)!;
  const first = Math.floor((from - start) / step + 1e-9) + 1;
  const last = Math.ceil((end - start) / step - 1e-9) - 1;
  const within = Array.from({ length: last - first + 1 }, (_, at) => start + (first + at) * step);
  return [from, ...within, end];
}

/** Values that the integrated rates of one run may hold. */
const MAX_VALUES = 5e7;

/** A box with the output times and the counters that integrated rates need. */
export interface SteppedBox extends PreparedBox {
  /** The times that results show: the multiples of the step from the run's start, and its end. */
  readonly shownTimes: readonly number[];
}

/**
 * Divides the run into steps, by default with its spin-up. A key of the study gives their length at `path`. A step also
 * ends at each event and switch, so that nothing jumps within one.
 */
export function withTimeStep(
  context: StudyContext,
  box: PreparedBox,
  step: number,
  path: Path,
  from = box.setup.first,
): SteppedBox {
  const { setup, program } = box;
  const sudden = suddenTimes(setup).filter((time) => time >= from);
  const count = (setup.times.at(-1)! - from) / step + sudden.length;
  if (count * program.mechanism.species.length > MAX_VALUES)
    context.refuse(
      "limit-exceeded",
      `${Math.ceil(count)} steps are too many to keep`,
      path,
      "take a longer `step`",
    );
  const regular = timesEvery(step, setup, from);
  const times = [...new Set([...regular, ...sudden])].sort((a, b) => a - b);
  const shownTimes = regular.filter((time) => time >= setup.times[0]);
  const mechanism = addExposureCounters(program.mechanism);
  return { ...box, program: { ...program, mechanism }, setup: { ...setup, times }, shownTimes };
}
