// The sides of the adjoint benchmark. Each takes cells through one call, forward and backward, and gives
// its seconds of processor time, its steps, and the gradient of the final oxidant by the initial concentrations.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import koffi from "koffi";
import { createSensitivityCells } from "mechc/runtime/sensitivity";
import { Derivative, Step } from "../support/c-types.js";
import { buildWithKpp } from "./kpp.js";
import { buildC, CALL_SECONDS, conditionsOf, cStepOf, FLAGS } from "./solvers.js";

/** ∂J/∂c at the end of the call. J is O3 + NO2, since some dark cells have no ozone. */
function ofOxidant({ names, initial }) {
  return initial.map((_, at) => Number(["O3", "NO2"].includes(names[at % names.length])));
}

/** `hasRates` also asks for the gradient by every rate coefficient, which KPP does not compute. */
function timed(model, cells, hasRates, advance) {
  const concentrations = cells.initial.slice();
  const rates = hasRates ? new Float64Array(cells.count * model.reactions.length) : null;
  const adjoint = { concentrations: ofOxidant(cells), rates };
  const started = process.cpuUsage();
  const steps = advance(concentrations, adjoint);
  const { user, system } = process.cpuUsage(started);
  return { seconds: (user + system) / 1e6, steps, gradient: adjoint.concentrations };
}

export function nodeAdjoint(model, hasRates = false) {
  // A host keeps its solver, and with it the room for the steps.
  const solvers = new Map();
  return (cells, settings) => {
    if (!solvers.has(settings)) solvers.set(settings, createSensitivityCells(model, settings));
    const solver = solvers.get(settings);
    return timed(model, cells, hasRates, (concentrations, adjoint) => {
      const step = { ...conditionsOf(model, cells), concentrations, duration: CALL_SECONDS };
      const result = solver.advanceAdjoints(step, [adjoint]);
      if (result.status !== "ok") throw new Error(result.failures[0].message);
      return result.work.steps;
    });
  };
}

export async function cAdjoint(mechanism, model, parent) {
  const { call, withSolver } = await buildC(mechanism, parent, true);
  const parameters = ["void *", koffi.pointer(Step), koffi.pointer(Derivative), "size_t"];
  const advance = call("advance_adjoints", "size_t", ...parameters);
  return (cells, settings) => {
    const step = cStepOf(model, cells);
    return withSolver(settings, (solver, stepsOf) =>
      timed(model, cells, true, (concentrations, adjoint) =>
        stepsOf(advance(solver, { ...step, concentrations }, [adjoint], 1)),
      ),
    );
  };
}

/** Gives a side that keeps each step's factorisation for the way back, and one that computes it again. */
export function kppAdjoints(home, folder, definition, flags = FLAGS) {
  const driver = fileURLToPath(new URL("kpp-adjoint.f90", import.meta.url));
  const program = buildWithKpp({ home, folder, definition, driver, flags, isAdjoint: true });
  // The C library then keeps KPP's checkpoints from call to call, and need not ask the system for them.
  const env = { MALLOC_MMAP_MAX_: "0", MALLOC_TRIM_THRESHOLD_: String(2 ** 30) };
  const side =
    (keepsFactors) =>
    (cells, { method, rtol, atol, maxStep = 0, firstStep = 0 }) => {
      const { count, names, temperature, sun, initial } = cells;
      writeFileSync(
        join(folder, "cells.bin"),
        Float64Array.from([...temperature, ...sun, ...initial, ...ofOxidant(cells)]),
      );
      const number = { rodas3: 4, rodas4: 5 }[method];
      const settings = [count, CALL_SECONDS, number, rtol, atol, maxStep, firstStep, keepsFactors];
      const input = [settings.join(" "), ...names, ""].join("\n");
      const output = execFileSync(program, { cwd: folder, env, input, encoding: "utf8" });
      const [seconds, steps] = output.trim().split("\n").at(-1).trim().split(/\s+/).map(Number);
      const bytes = new Uint8Array(readFileSync(join(folder, "result.bin")));
      return { seconds, steps, gradient: new Float64Array(bytes.buffer) };
    };
  return { kpp: side(1), "kpp, no LU": side(0) };
}

/** Steps of 15 s, none of which is rejected, so that all sides differentiate the very same steps. */
export const EQUAL_STEPS = { method: "rodas3", rtol: 0.9, atol: 1e20, firstStep: 15, maxStep: 15 };

/**
 * Each entry of a gradient is weighted by its initial concentration, which gives the response to a
 * relative change. A cell's difference is the norm of the differences over that of the reference.
 */
export function differenceOf({ gradient }, { gradient: reference }, { count, names, initial }) {
  const byCell = Array.from({ length: count }, (_, cell) => {
    const norm = (value) =>
      Math.hypot(...names.map((_, species) => value(cell * names.length + species)));
    return (
      norm((at) => (gradient[at] - reference[at]) * initial[at]) /
      norm((at) => reference[at] * initial[at])
    );
  });
  return {
    rms: Math.sqrt(byCell.reduce((sum, each) => sum + each ** 2, 0) / count),
    worst: byCell.reduce((worst, each) => Math.max(worst, each), 0),
  };
}
