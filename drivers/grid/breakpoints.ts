// The times at which a grid run stops. Between two of them every input is smooth, and the steps are equal.
import { evaluate } from "../../scenario/series/signal.js";
import type { PreparedGrid } from "./prepare.js";

/** Breakpoints that are closer than this, in seconds, differ only by rounding. */
export const TIME_TOLERANCE = 1e-6;
/** A smaller relative change of a series across a break is rounding: the break is a kink. */
const LEAST_JUMP = 1e-6;
/**
 * Seconds after a jump. A fast species settles well within a step, and the trapezoidal rule would
 * spread that change over the whole of it. Steps that double follow any rate of settling to about 8 %.
 */
const SETTLING_STOPS = [2.5, 5, 10, 20, 40, 80, 160, 320, 640];

/** The start of the run, and each time at which an input changes at once. */
function jumpsOf({ planner, plan }: PreparedGrid): Set<number> {
  const ofSeries = planner.signals.flatMap((signal) =>
    signal.breaks.filter((time) => {
      const before = evaluate(signal.pieceAt(time - TIME_TOLERANCE), time);
      const after = evaluate(signal.pieceAt(time + TIME_TOLERANCE), time);
      return Math.abs(after - before) > LEAST_JUMP * Math.max(Math.abs(before), Math.abs(after));
    }),
  );
  const ofFields = plan.buffers.flatMap(({ times, inSteps }) => (inSteps ? times.slice(1) : []));
  return new Set([planner.setup.first, ...ofSeries, ...ofFields]);
}

/** Rising, from the start of the run to its end. A run that keeps means has more of them. */
export function breakpointsOf(prepared: PreparedGrid, isAveraging: boolean): number[] {
  const { setup, signals } = prepared.planner;
  const outputs = new Set([setup.first, ...setup.times]);
  const lists = new Set([
    ...signals.map(({ breaks }) => breaks),
    ...prepared.plan.buffers.map(({ times }) => (times.length > 1 ? times : [])),
  ]);
  const settling = [...(isAveraging ? jumpsOf(prepared) : [])].flatMap((jump) =>
    SETTLING_STOPS.map((delay) => jump + delay).filter((time) => time > 0),
  );
  const all = [...new Set([...outputs, ...[...lists].flat(), ...settling])]
    .filter((time) => time >= setup.first && time <= setup.times.at(-1)!)
    .sort((a, b) => a - b);
  const isNear = (a: number, b: number): boolean => Math.abs(a - b) < TIME_TOLERANCE;
  return all.filter(
    (time, at) =>
      outputs.has(time) ||
      !(isNear(time, all[at - 1]) || (isNear(time, all[at + 1]) && outputs.has(all[at + 1]))),
  );
}
