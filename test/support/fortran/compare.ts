// Runs generated programs through gfortran and through mechc.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { evaluatorFor } from "../../../compiler/ir/evaluate.js";
import { readMechanism } from "../../../compiler/read.js";
import { createCells } from "../c.js";
import { inMemory, kpp, modelOf } from "../sources.js";
import { layOut, type FortranProgram } from "./programs.js";

export const TEMPERATURES = [217.31, 254.87, 281.13, 309.59];

/** Compiles and runs Fortran files, with every real in double precision, as mechc reads them. */
export function runGfortran(files: Record<string, string>): number[] {
  const folder = mkdtempSync(join(tmpdir(), "mechc-"));
  try {
    for (const [name, text] of Object.entries(files))
      writeFileSync(join(folder, name), `${text}\n`);
    const flags = [
      "-fdefault-real-8",
      "-fdefault-double-8",
      "-ffree-line-length-none",
      "-fcheck=bounds",
      "-w",
    ];
    execFileSync("gfortran", [...flags, ...Object.keys(files), "-o", "run"], {
      cwd: folder,
      stdio: "pipe",
    });
    return execFileSync(join(folder, "run"), { encoding: "utf8" }).trim().split(/\s+/).map(Number);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function moduleText({ name, form, declarations, subprograms }: FortranProgram) {
  // KPP's own modules have IMPLICIT NONE.
  const head = [
    `MODULE m${name}`,
    "USE model_Precision",
    ...(form === "F90" ? ["IMPLICIT NONE"] : []),
  ];
  const access = ["PRIVATE", `PUBLIC :: ${name}`];
  return layOut(
    [...head, ...access, ...declarations, "CONTAINS", ...subprograms, "END MODULE"],
    false,
  );
}

/** For each program, its value at each of TEMPERATURES. They are compiled together. */
export function valuesFromGfortran(programs: FortranProgram[]): number[][] {
  const modules = programs.filter(({ form }) => form !== "F77");
  const externals = programs.filter(({ form }) => form === "F77");
  const values = runGfortran({
    "modules.f90": [
      "MODULE model_Precision\nINTEGER, PARAMETER :: dp = 8\nEND MODULE",
      ...modules.map(moduleText),
    ].join("\n"),
    "externals.f": externals.map(({ subprograms }) => layOut(subprograms, true)).join("\n"),
    "main.f90": [
      ...modules.map(({ name }) => `USE m${name}`),
      ...externals.map(({ name }) => `REAL(8), EXTERNAL :: ${name}`),
      ...programs.flatMap(({ name }) =>
        TEMPERATURES.map((t) => `x = ${name}(${t}d0); PRINT '(ES26.17E3)', x`),
      ),
      "END",
    ].join("\n"),
  });
  return programs.map((_, at) =>
    values.slice(at * TEMPERATURES.length, (at + 1) * TEMPERATURES.length),
  );
}

/** A KPP model that makes A at the rate OFFSET + f(TEMP). */
export function modelFiles(program: FortranProgram) {
  const { name, form, declarations, subprograms } = program;
  const block = (type, text) => `#INLINE ${type}\n${text}\n#ENDINLINE\n`;
  const model = (rest) => kpp("A B", `PROD = A + B : ${OFFSET} + ${name}(TEMP);`, rest);
  if (form === "F77") return { "model.kpp": model(block("F77_RATES", layOut(subprograms, true))) };
  if (form === "module") {
    return {
      "model.kpp": model(block("F90_RCONST_USE", `USE m${name}`)),
      [`m${name}.f90`]: moduleText(program),
    };
  }
  return {
    "model.kpp": model(
      block("F90_GLOBAL", layOut(declarations, false)) +
        block("F90_RATES", layOut(subprograms, false)),
    ),
  };
}

/** Keeps the rate positive. */
export const OFFSET = 1000;

/** The program's value at each of TEMPERATURES, or the errors that refuse it. */
export function valuesFromMechc(program: FortranProgram): { values?: number[]; errors: string[] } {
  const { name, host } = inMemory(modelFiles(program));
  const { program: read, diagnostics } = readMechanism(name, { host });
  const errors = diagnostics
    .filter(({ severity }) => severity === "error")
    .map(({ file, line, message }) => `${file}:${line}: ${message}`);
  if (errors.length > 0) return { errors };
  const { mechanism } = read;
  const values = TEMPERATURES.map(
    (temperature) =>
      evaluatorFor(mechanism, { temperature, air: 1 })(mechanism.reactions[0].rate) - OFFSET,
  );
  return { values, errors };
}

/** The same values from a compiled kernel, as the amount of A after one second. */
export async function valuesFromKernel(files, target): Promise<number[]> {
  const model = await modelOf(files, target);
  const { length } = model.species;
  const concentrations = new Float64Array(TEMPERATURES.length * length);
  const temperature = Float64Array.from(TEMPERATURES);
  createCells(model).advance({ concentrations, duration: 1, temperature, pressure: 101325 });
  return TEMPERATURES.map((_, cell) => concentrations[cell * length] - OFFSET);
}
