// The sides of the cell benchmark. Each takes cells and settings, and gives its seconds, steps and result.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import koffi from "koffi";
import { generate } from "mechc";
import { createCells } from "mechc/runtime";
import { Options, Step, Work } from "../support/c-types.js";
import { buildWithKpp } from "./kpp.js";

export const CALLS = 4;
export const CALL_SECONDS = 900;

/** For C and for Fortran alike. */
export const FLAGS = ["-O3", "-march=native"];

/** `advance` makes one call on the concentrations and the step sizes, and gives its steps. */
function timed({ count, initial }, isWarm, advance) {
  const concentrations = initial.slice();
  const stepSizes = isWarm ? new Float64Array(count) : undefined;
  let steps = 0;
  const started = performance.now();
  for (let call = 0; call < CALLS; call++) steps += advance(concentrations, stepSizes);
  return { seconds: (performance.now() - started) / 1000, steps, concentrations };
}

export function conditionsOf(model, { temperature, sun }) {
  return { temperature, air: model.storedRun.air, inputs: { SUN: sun } };
}

export function nodeSolver(model) {
  return (cells, { isWarm, ...settings }) => {
    const solver = createCells(model, settings);
    return timed(cells, isWarm, (concentrations, stepSizes) => {
      const result = solver.advance({
        ...conditionsOf(model, cells),
        concentrations,
        stepSizes,
        duration: CALL_SECONDS,
      });
      if (result.status !== "ok") throw new Error(result.failures[0].message);
      return result.work.steps;
    });
  };
}

/** Compiles the C target. `call` gives one of its functions, and `withSolver` lends a solver. */
export async function buildC(mechanism, parent, sensitivities = false) {
  const folder = join(parent, "c");
  mkdirSync(folder, { recursive: true });
  const files = await generate(mechanism, { target: "c", sensitivities });
  for (const { name, content } of files) writeFileSync(join(folder, name), content);
  const sources = files.map(({ name }) => name).filter((name) => name.endsWith(".c"));
  execFileSync("cc", [...FLAGS, "-shared", "-fPIC", ...sources, "-lm", "-o", "model.so"], {
    cwd: folder,
  });
  const library = koffi.load(join(folder, "model.so"));
  const [, prefix] = /(\w+)_advance/.exec(readFileSync(join(folder, "index.h"), "utf8"));
  const call = (name, result, ...parameters) =>
    library.func(`${prefix}_${name}`, result, parameters);
  const work = call("last_work", Work, "void *");
  return {
    call,
    /** `use` also gets a function that turns a call's count of failed cells into its steps. */
    withSolver({ method, ...numbers }, use) {
      const solver = call(
        "create",
        "void *",
        koffi.pointer(Options),
      )({
        ...call("default_options", Options)(),
        ...numbers,
        method: { rodas3: 2, rodas4: 3 }[method],
      });
      const run = use(solver, (failed) => {
        if (failed > 0) throw new Error(call("last_failure", "str", "void *")(solver));
        return work(solver).steps;
      });
      call("destroy", "void", "void *")(solver);
      return run;
    },
  };
}

/** The C target's step for these cells, but for its concentrations. */
export function cStepOf(model, { count, temperature, sun }) {
  const { air } = model.storedRun;
  const constants = model.constants.map(({ initial: { value, unit } }) =>
    unit === "mol/mol" ? value * air : value,
  );
  return {
    cells: count,
    conditions: Float64Array.from(
      [...temperature].flatMap((kelvin, cell) => [kelvin, air, ...constants, sun[cell]]),
    ),
    duration: CALL_SECONDS,
    start: 0,
    layout: 0,
    stepSizes: null,
    statuses: null,
    vary: null,
    context: null,
  };
}

export async function cSolver(mechanism, model, parent) {
  const { call, withSolver } = await buildC(mechanism, parent);
  const advance = call("advance", "size_t", "void *", koffi.pointer(Step));
  return (cells, { isWarm, ...settings }) => {
    const step = cStepOf(model, cells);
    return withSolver(settings, (solver, stepsOf) =>
      timed(cells, isWarm, (concentrations, stepSizes = null) =>
        stepsOf(advance(solver, { ...step, concentrations, stepSizes })),
      ),
    );
  };
}

/** kpp-cells.f90 reads the files written here. */
export function kppSolver(home, folder, definition) {
  const driver = fileURLToPath(new URL("kpp-cells.f90", import.meta.url));
  const program = buildWithKpp({ home, folder, definition, driver, flags: FLAGS });
  return ({ count, names, temperature, sun, initial }, { method, rtol, atol, isWarm }) => {
    writeFileSync(
      join(folder, "cells.bin"),
      Float64Array.from([...temperature, ...sun, ...initial]),
    );
    // The method's number is KPP's ICNTRL(3).
    const settings = [
      count,
      CALLS,
      CALL_SECONDS,
      { rodas3: 4, rodas4: 5 }[method],
      rtol,
      atol,
      isWarm ? "T" : "F",
    ];
    const input = [settings.join(" "), ...names, ""].join("\n");
    const output = execFileSync(program, { cwd: folder, input, encoding: "utf8" });
    const [seconds, steps] = output.trim().split(/\s+/).map(Number);
    const bytes = new Uint8Array(readFileSync(join(folder, "result.bin")));
    return { seconds, steps, concentrations: new Float64Array(bytes.buffer) };
  };
}
