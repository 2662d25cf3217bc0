// The adjoint of many cells on one core, and KPP's if KPP_HOME names a build.
// docs/performance.md describes the method.
import { spawnSync } from "node:child_process";
import { cpus } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { compile, load } from "mechc";
import {
  cAdjoint,
  differenceOf,
  EQUAL_STEPS,
  kppAdjoints,
  nodeAdjoint,
} from "./adjoint-solvers.js";
import { scratchFolder } from "./kpp.js";
import { LOOSE, makeCells } from "./make-cells.js";
import { MECHANISMS } from "./mechanisms.js";
import { CALL_SECONDS } from "./solvers.js";
import { measureWholeMcm, printWholeMcm } from "./whole-mcm-adjoint.js";

const TIGHT = { method: "rodas4", rtol: 1e-8, atol: 1e-3 };
/** In seconds. The cells then hold products, as those of a running model do. */
const SPIN_UP = 3600;
/** Tight and equal steps are many, so only these cells take them. */
const CHECKED_CELLS = 128;

const { values: options } = parseArgs({
  options: {
    json: { type: "boolean" },
    cells: { type: "string", default: "1024" },
    rounds: { type: "string", default: "20" },
  },
});
const note = (text) => process.stderr.write(`${text}\n`);

async function measureCells(count, rounds) {
  const folder = scratchFolder();
  const { file } = MECHANISMS.saprc99.write(folder);
  const mechanism = await load(join(folder, file));
  const model = await compile(mechanism, { target: "wasm", sensitivities: true });
  const sides = { wasm: nodeAdjoint(model), "wasm, ln k": nodeAdjoint(model, true) };
  if (spawnSync("cc", ["--version"]).error) note("There is no C compiler, so C is not timed");
  else sides["c, ln k"] = await cAdjoint(mechanism, model, folder);
  if (process.env.KPP_HOME) {
    note("Generating and compiling KPP's Fortran");
    Object.assign(sides, kppAdjoints(process.env.KPP_HOME, folder, file));
  } else {
    note("KPP_HOME is not set, so KPP is not timed");
  }

  // The sides take turns, so that a noisy machine disturbs all alike. The best round of each counts.
  const cells = makeCells(model, count, SPIN_UP);
  const best = {};
  for (let round = 1; round <= rounds; round++) {
    note(`Round ${round} of ${rounds}`);
    for (const [name, solve] of Object.entries(sides)) {
      const run = solve(cells, LOOSE);
      if (!(best[name]?.seconds < run.seconds)) best[name] = run;
    }
  }

  const few = makeCells(model, Math.min(count, CHECKED_CELLS), SPIN_UP);
  const judge = sides.kpp ?? sides.wasm;
  const [tight, equal] = [TIGHT, EQUAL_STEPS].map((settings) => judge(few, settings));
  const kppSeconds = best.kpp && Math.min(best.kpp.seconds, best["kpp, no LU"].seconds);
  const results = Object.entries(best).map(([name, run]) => [
    name,
    {
      seconds: run.seconds,
      speed: kppSeconds && kppSeconds / run.seconds,
      steps: run.steps,
      error: differenceOf(run, tight, few),
      tightGap: differenceOf(sides[name](few, TIGHT), tight, few).worst,
      equalStepsGap: differenceOf(sides[name](few, EQUAL_STEPS), equal, few).worst,
    },
  ]);
  return { count, reference: sides.kpp ? "kpp" : "wasm", sides: Object.fromEntries(results) };
}

function printCells({ count, reference, sides }) {
  const row = (columns) => console.log(columns.map((text) => String(text).padStart(13)).join(""));
  console.log(`SAPRC-99, ${count} cells, ${CALL_SECONDS} s forward and back, Rodas3, rtol 1e-3`);
  row([
    "",
    "seconds",
    "speed / KPP",
    "steps",
    "rms error",
    "worst error",
    "tight gap",
    "equal steps",
  ]);
  for (const [name, side] of Object.entries(sides)) {
    const differences = [side.error.rms, side.error.worst, side.tightGap, side.equalStepsGap];
    row([
      name,
      side.seconds.toFixed(3),
      side.speed?.toFixed(2) ?? "-",
      side.steps,
      ...differences.map((value) => value.toExponential(1)),
    ]);
  }
  console.log(`The last four columns compare each gradient with that of ${reference}.`);
}

const report = {
  cells: await measureCells(Number(options.cells), Number(options.rounds)),
  wholeMcm: await measureWholeMcm(),
  machine: { processor: cpus()[0]?.model, node: process.version },
};
if (options.json) console.log(JSON.stringify(report, null, 2));
else {
  printCells(report.cells);
  if (report.wholeMcm) printWholeMcm(report.wholeMcm);
  else note("The whole MCM is not at hand, so it is not timed");
}
