// Loads the C target into this process, behind the interface of createCells, so that one suite runs on all.
import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { buildFiles, buildModel } from "../../compiler/backends.js";
import { prefixFor } from "../../compiler/emit/c/files.js";
import { wrapAsBox, BOX_DEFAULTS, withoutUndefined } from "../../runtime/box.js";
import { airDensityAt, fieldValue } from "../../runtime/conditions.js";
import { createCells as createInProcess } from "../../runtime/index.js";
import { METHODS } from "../../runtime/methods.js";
import { initialAmount } from "../../runtime/model.js";
import { Derivative, Options, Step, Work } from "./c-types.js";
import { folderWith } from "./cli.js";
import { REQUIRE_ALL } from "./shared.js";
import koffi from "koffi";

/** Whether a compiler is there. Where it is not, its tests are skipped, except in .ci/run. */
export function hasCompiler(name) {
  if (REQUIRE_ALL || !spawnSync(name, ["--version"]).error) return true;
  console.warn(`${name} is not installed, so its tests are skipped`);
  return false;
}

export const HAS_C = hasCompiler("cc");

export async function writeC(program, form?, sensitivities = false) {
  const files = await buildFiles(program, "c", form, sensitivities);
  const path = folderWith(Object.fromEntries(files.map(({ name, content }) => [name, content])));
  return { path, sources: readdirSync(path()).filter((name) => name.endsWith(".c")) };
}

/** A model whose `library` is compiled C. Tables get the widest lanes here, and straight code the narrowest. */
export async function modelInC(
  program,
  form?,
  flags = form === "tabled" ? ["-march=native"] : [],
  sensitivities = false,
) {
  const { path, sources } = await writeC(program, form, sensitivities);
  const strict = ["-std=c99", "-Wall", "-Wextra", "-Werror", "-Wno-type-limits"];
  execFileSync("cc", [...strict, ...flags, "-shared", "-fPIC", ...sources, "-lm", "-o", "m.so"], {
    cwd: path(),
  });
  return { ...(await buildModel(program, "ts", "tabled")), library: koffi.load(path("m.so")) };
}

const REASONS = [
  "ok",
  "invalid-input",
  "step-too-small",
  "too-many-steps",
  "overflow",
  "no-memory",
];

export function createCells(model, options = {}) {
  const inProcess = createInProcess(model, options);
  if (!model.library) return inProcess;
  const call = (name, result, parameters) =>
    model.library.func(`${prefixFor(model.name)}_${name}`, result, parameters);
  const { method = "rodas3", clip = false, ...numbers } = withoutUndefined(options);
  const solver = call("create", "void *", [koffi.pointer(Options)])({
    ...call("default_options", Options, [])(),
    ...numbers,
    method: Object.keys(METHODS).indexOf(method),
    clip: Number(clip),
  });
  const advance = call("advance", "size_t", ["void *", koffi.pointer(Step)]);
  const work = call("last_work", Work, ["void *"]);
  const failure = call("last_failure", "str", ["void *"]);
  const run = (step, advance) => {
    const { concentrations, stepSizes = null, start = 0, duration } = step;
    const cells = concentrations.length / model.species.length;
    const fields = [
      step.temperature,
      (time, cell) => airDensityAt(step, time, cell),
      ...model.constants.map(
        (info) =>
          step.constants?.[info.name] ??
          ((time, cell) => initialAmount(info, airDensityAt(step, time, cell))),
      ),
      ...model.photolysis.map(({ name }) => step.photolysis[name]),
      ...model.inputs.map(({ name, fallback }) => step.inputs?.[name] ?? fallback),
    ];
    const valuesAt = (time, cell) => fields.map((field) => fieldValue(field, time, cell));
    const given = [
      step.temperature,
      step.pressure,
      step.air,
      ...[step.constants, step.photolysis, step.inputs].flatMap((each) =>
        Object.values(each ?? {}),
      ),
    ];
    const vary = (_, cell, time, values) =>
      koffi.encode(values, "double", valuesAt(time, Number(cell)), fields.length);
    const isSpeciesMajor = step.layout === "species-major";
    const byCell = Array.from({ length: cells }, (_, cell) => valuesAt(start, cell));
    const statuses = new Int32Array(cells);
    const failed = advance(solver, {
      cells,
      concentrations,
      duration,
      start,
      stepSizes,
      statuses,
      layout: Number(isSpeciesMajor),
      context: null,
      conditions: Float64Array.from(
        isSpeciesMajor
          ? fields.flatMap((_, at) => byCell.map((values) => values[at]))
          : byCell.flat(),
      ),
      vary: given.some((field) => typeof field === "function") ? vary : null,
    });
    return {
      status: failed > 0 ? "failed" : "ok",
      work: work(solver),
      clipped: {},
      failures: [...statuses].flatMap((status, cell) =>
        status === 0 ? [] : { cell, reason: REASONS[status], message: failure(solver) },
      ),
    };
  };
  const differentiate = (name) => (step, derivatives) => {
    const parameters = ["void *", koffi.pointer(Step), koffi.pointer(Derivative), "size_t"];
    const given = derivatives.map((each) => ({ rates: null, ...each }));
    return run(step, (...first) => call(name, "size_t", parameters)(...first, given, given.length));
  };
  return {
    ...inProcess,
    advance: (step) => run(step, advance),
    advanceTangents: differentiate("advance_tangents"),
    advanceAdjoints: differentiate("advance_adjoints"),
  };
}

export function createBox(model, options = {}) {
  return wrapAsBox(
    createCells(model, { ...BOX_DEFAULTS, ...withoutUndefined(options) }),
    model,
    options,
  );
}
