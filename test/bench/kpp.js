// Runs an existing build of KPP on a model, and compiles the Fortran that it generates.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** KPP's generated modules, in an order in which they compile. */
const MODULES = [
  "Precision",
  "Parameters",
  "Global",
  "Monitor",
  "JacobianSP",
  "Function",
  "Jacobian",
  "HessianSP",
  "Hessian",
  "Rates",
  "Util",
  "LinearAlgebra",
  "Initialize",
  "Integrator",
];

/** A folder that is removed when the process ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "mechc-bench-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/**
 * As it is generated, KPP's adjoint prints four lines and allocates room for 200,000 steps in every
 * call. A host model would take both out.
 */
function trimAdjoint(path) {
  const text = readFileSync(path, "utf8")
    .replace(/^ *PRINT\*,'\w+ STATISTICS'\n.*&\n.*/gm, "")
    .replace("bufsize = 200000", "bufsize = 2000");
  writeFileSync(path, text);
}

/**
 * Builds `folder`/model from the file `definition` in that folder and the Fortran program `driver`.
 * `libraries` are Fortran files that the generated rates use.
 */
export function buildWithKpp({
  home,
  folder,
  definition,
  driver,
  flags,
  libraries = [],
  isAdjoint = false,
}) {
  const settings = [
    "LANGUAGE Fortran90",
    `INTEGRATOR ${isAdjoint ? "rosenbrock_adj" : "rosenbrock"}`,
    "DRIVER none",
    `HESSIAN ${isAdjoint ? "on" : "off"}`,
    "STOICMAT off",
  ];
  writeFileSync(
    join(folder, "model.kpp"),
    [`INCLUDE ${definition}`, ...settings].map((line) => `#${line}\n`).join(""),
  );
  const options = {
    cwd: folder,
    env: { ...process.env, KPP_HOME: home },
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  };
  // KPP's exit status is not 0 after a mere warning, so success is judged by its output.
  const kpp = spawnSync(join(home, "bin", "kpp"), ["model.kpp"], options);
  if (!existsSync(join(folder, "model_Integrator.f90"))) {
    throw new Error(`KPP failed: ${kpp.error?.message ?? kpp.stdout + kpp.stderr}`);
  }
  if (isAdjoint) trimAdjoint(join(folder, "model_Integrator.f90"));
  const modules = MODULES.filter((name) => isAdjoint || !name.startsWith("Hessian"));
  const sources = modules.flatMap((name) => [
    ...(name === "Rates" ? libraries : []),
    `model_${name}.f90`,
  ]);
  // Without the last two flags a literal such as 2.59e-54 is single precision, and becomes zero.
  const language = ["-cpp", "-ffree-line-length-none", "-fdefault-real-8", "-fdefault-double-8"];
  execFileSync("gfortran", [...flags, ...language, ...sources, driver, "-o", "model"], options);
  return join(folder, "model");
}
