// The settings of a box's solver, where neither the caller nor the scenario gives them.
import { BOX_DEFAULTS } from "../../runtime/box.js";
import type { ModelDescription } from "../../scenario/context.js";
import { valueAt } from "../../scenario/series/signal.js";
import { startingAmount, type Setup } from "../../scenario/setup.js";
import type { SolverSettings } from "../results/result.js";
import type { PreparedBox } from "./prepared.js";

/** Scaled down for a model in units of its own, whose concentrations may all be far below 1. */
function defaultAtol({ model }: ModelDescription, setup: Setup): number {
  const { air, first, terms, events } = setup;
  const largest = model.species.reduce(
    (most, info) => Math.max(most, startingAmount(setup, info)),
    terms.length + events.length > 0 ? 1e-9 * valueAt(air, first) : 0,
  );
  return Math.min(BOX_DEFAULTS.atol, 1e-13 * (largest || 1e-2));
}

export function chooseSolver(
  { scenario, description, setup }: PreparedBox,
  options: Partial<SolverSettings>,
): SolverSettings {
  const stated = scenario.data?.solver;
  return {
    method: options.method ?? stated?.method ?? BOX_DEFAULTS.method,
    rtol: options.rtol ?? stated?.rtol ?? BOX_DEFAULTS.rtol,
    atol: options.atol ?? stated?.atol ?? defaultAtol(description, setup),
    clip: options.clip ?? stated?.clip ?? false,
  };
}
