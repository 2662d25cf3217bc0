// Many cells on one core: every back end, and KPP's Fortran if KPP_HOME names a build.
// docs/performance.md describes the method.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { compile, load } from "mechc";
import { scratchFolder } from "./kpp.js";
import { LOOSE, makeCells } from "./make-cells.js";
import { MECHANISMS } from "./mechanisms.js";
import { precisionPlot } from "./precision-plot.js";
import { CALL_SECONDS, CALLS, cSolver, kppSolver, nodeSolver } from "./solvers.js";

const TIGHT = { method: "rodas4", rtol: 1e-8, atol: 1e-3 };
const PLOTTED_RTOLS = [1e-1, 1e-2, 1e-3, 1e-4, 1e-5];
/** Errors are measured on concentrations above this, in molecules/cm3. */
const FLOOR = 1e3;
/** KPP repeats the tight solution for this many cells, to show that it favours neither side. */
const CHECKED_CELLS = 64;

const { values: options } = parseArgs({
  options: {
    json: { type: "boolean" },
    mechanism: { type: "string", default: "saprc99" },
    cells: { type: "string" },
    rounds: { type: "string", default: "5" },
    plot: { type: "string" },
  },
});
const note = (text) => process.stderr.write(`${text}\n`);

function errorsOf(values, reference) {
  let squares = 0;
  let worst = 0;
  let count = 0;
  values.forEach((value, index) => {
    if (reference[index] <= FLOOR) return;
    const error = Math.abs(value / reference[index] - 1);
    [squares, worst, count] = [squares + error ** 2, Math.max(worst, error), count + 1];
  });
  return { rms: Math.sqrt(squares / count), worst };
}

const chosen = MECHANISMS[options.mechanism];
if (!chosen) throw new Error(`--mechanism is one of ${Object.keys(MECHANISMS).join(", ")}`);
const folder = scratchFolder();
const { file, spinUp } = await chosen.write(folder);
const mechanism = await load(join(folder, file));
const wasm = await compile(mechanism, { target: "wasm" });
const solvers = {
  ts: nodeSolver(await compile(mechanism, { target: "ts" })),
  wasm: nodeSolver(wasm),
};
if (spawnSync("cc", ["--version"]).error) note("There is no C compiler, so C is not timed");
else solvers.c = await cSolver(mechanism, wasm, folder);
if (process.env.KPP_HOME) {
  note("Generating and compiling KPP's Fortran");
  solvers.kpp = kppSolver(process.env.KPP_HOME, folder, file);
} else {
  note("KPP_HOME is not set, so KPP is not timed");
}

const cells = makeCells(wasm, Number(options.cells ?? chosen.cells), spinUp);
note("Computing the tight solution");
const reference = (solvers.c ?? solvers.wasm)(cells, TIGHT).concentrations;
const fewCells = makeCells(wasm, Math.min(cells.count, CHECKED_CELLS), spinUp);
const referenceGap =
  solvers.kpp && errorsOf(solvers.kpp(fewCells, TIGHT).concentrations, reference).worst;

/** The sides take turns, so that a noisy machine disturbs all alike. The best round of each counts. */
function measure(title, settings, rounds = Number(options.rounds)) {
  const best = {};
  for (let round = 1; round <= rounds; round++) {
    note(`${title}: round ${round} of ${rounds}`);
    for (const [name, solve] of Object.entries(solvers)) {
      const run = solve(cells, settings);
      if (!(best[name]?.seconds < run.seconds)) best[name] = run;
    }
  }
  const bySide = (value) =>
    Object.fromEntries(Object.entries(best).map(([name, run]) => [name, value(run)]));
  return {
    cells: bySide((run) => run.seconds),
    error: bySide((run) => errorsOf(run.concentrations, reference).rms),
    worstError: bySide((run) => errorsOf(run.concentrations, reference).worst),
    steps: bySide((run) => run.steps),
  };
}

/** `mechc --help` against an empty Node process. */
function startUp() {
  const seconds = (...args) => {
    const started = performance.now();
    // With no environment, in which extra certificates would slow both alike.
    spawnSync(process.execPath, args, { env: {} });
    return performance.now() - started;
  };
  const command = fileURLToPath(new URL("../../dist/mechc.js", import.meta.url));
  const ratios = Array.from({ length: 21 }, () => seconds(command, "--help") / seconds("-e", ""));
  return ratios.sort((a, b) => a - b)[10];
}

const report = {
  ...measure("Cold starts", LOOSE),
  warm: measure("Warm starts", { ...LOOSE, isWarm: true }, 2),
  precision:
    options.plot &&
    PLOTTED_RTOLS.map((rtol) => ({ rtol, ...measure(`rtol ${rtol}`, { ...LOOSE, rtol }, 3) })),
  referenceGap,
  startUp: startUp(),
  settings: {
    mechanism: options.mechanism,
    cells: cells.count,
    calls: CALLS,
    callSeconds: CALL_SECONDS,
    ...LOOSE,
  },
  machine: { processor: cpus()[0]?.model, node: process.version },
};
if (options.plot)
  writeFileSync(
    options.plot,
    precisionPlot(`${chosen.title}, ${cells.count} cells`, report.precision),
  );

if (options.json) {
  console.log(JSON.stringify(report, null, 2));
} else {
  const row = (columns) => console.log(columns.map((text) => String(text).padStart(13)).join(""));
  console.log(
    `${chosen.title}, ${cells.count} cells, ${CALLS} calls of ${CALL_SECONDS} s, Rodas3, rtol 1e-3`,
  );
  for (const [title, { cells: seconds, steps, error, worstError }] of [
    ["cold starts", report],
    ["warm starts", report.warm],
  ]) {
    row([title, "seconds", "speed / KPP", "steps", "rms error", "worst error"]);
    for (const name of Object.keys(solvers)) {
      const speed = seconds.kpp ? (seconds.kpp / seconds[name]).toFixed(2) : "-";
      row([
        name,
        seconds[name].toFixed(3),
        speed,
        steps[name],
        error[name].toExponential(2),
        worstError[name].toExponential(2),
      ]);
    }
  }
  console.log(`mechc --help takes ${report.startUp.toFixed(2)} times an empty Node process.`);
  if (solvers.kpp)
    console.log(`KPP's tight solution differs by at most ${referenceGap.toExponential(1)}.`);
}
