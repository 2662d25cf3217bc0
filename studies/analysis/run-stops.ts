import type { PreparedBox } from "../../drivers/box/prepared.js";
import { chooseSolver } from "../../drivers/box/solver-settings.js";
import { BoxTimeLoop, type Stop } from "../../drivers/box/time-loop.js";
import type { SolverSettings } from "../../drivers/results/result.js";
import type { Model } from "../../runtime/model.js";
import { RunError } from "../run-error.js";

/** The output stops of a box. Throws a `RunError` if the solver fails. */
export function* runStops(
  box: PreparedBox,
  model: Model,
  options: Partial<SolverSettings> = {},
): Generator<Stop> {
  const loop = new BoxTimeLoop({ model, setup: box.setup, solver: chooseSolver(box, options) });
  for (const stop of loop.stops()) if (stop.isOutput) yield stop;
  const { failures } = loop.result;
  if (failures.length > 0) throw new RunError(failures[0].message);
}
