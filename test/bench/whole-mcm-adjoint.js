// Ozone's sensitivity to every reaction of the MCM, beside one run. docs/performance.md describes the method.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { load } from "mechc";
import { readScenario } from "mechc/runtime/io";
import { runScenario, runSensitivity } from "mechc/study";
import { scratchFolder } from "./kpp.js";
import { here, measure, shared } from "./process.js";

const SCENARIO = shared("cases/mcm-full-box.yaml");
const ROUNDS = 3;

async function bestSeconds(calls) {
  const best = calls.map(() => Infinity);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [at, call] of calls.entries()) {
      const started = performance.now();
      await call();
      best[at] = Math.min(best[at], (performance.now() - started) / 1000);
    }
  }
  return best;
}

export async function measureWholeMcm() {
  if (!existsSync(SCENARIO)) return undefined;
  const folder = scratchFolder();
  const study = join(folder, "study.json");
  writeFileSync(
    study,
    JSON.stringify({ scenario: SCENARIO, sensitivity: { of: ["O3"], to: ["rates"] } }),
  );
  const command = (...args) => measure([here("../../dist/mechc.js"), ...args, "--json"], ROUNDS);
  const run = command("run", SCENARIO);
  const sensitivity = command("study", study, "--threads", "1");

  // A run of no length does all that is not integration, and is subtracted.
  const scenario = await readScenario(SCENARIO);
  const mechanism = await load(scenario.mechanism);
  const empty = join(folder, "empty.yaml");
  writeFileSync(
    empty,
    readFileSync(SCENARIO, "utf8").replace(/^time:.*/m, "time: { duration: 1e-9 s }"),
  );
  const instant = await readScenario(empty, { mechanism: scenario.mechanism });
  const [plain, plainSetUp, adjoint, adjointSetUp] = await bestSeconds([
    () => runScenario(mechanism, scenario),
    () => runScenario(mechanism, instant),
    () => runSensitivity(mechanism, scenario, { courses: 0 }),
    () => runSensitivity(mechanism, instant, { courses: 0 }),
  ]);
  return {
    reactions: JSON.parse(sensitivity.output).mechanisms[0].sensitivity.coefficients.length,
    integration: { run: plain - plainSetUp, sensitivity: adjoint - adjointSetUp },
    command: { run: run.seconds, sensitivity: sensitivity.seconds },
    megabytes: { run: run.megabytes, sensitivity: sensitivity.megabytes },
  };
}

export function printWholeMcm({ reactions, ...figures }) {
  console.log(`\nOzone by the ${reactions} reactions of the MCM, beside one run`);
  for (const [name, { run, sensitivity }] of Object.entries(figures)) {
    const ratio = (sensitivity / run).toFixed(2);
    console.log(
      `${name.padStart(13)} ${sensitivity.toFixed(2)} against ${run.toFixed(2)}: ${ratio} times`,
    );
  }
}
