// All that a command does, a program can do with the package's entry points.
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { toJson, readScenario, toProvenance } from "../../drivers/results/index.js";
import { releasedProject } from "../release/support.js";
import { mechc } from "../support/cli.js";
import * as compiler from "../../compiler/index.js";
import * as report from "../../report/index.js";
import * as study from "../../studies/index.js";

const { load } = compiler;
const parsed = (value) => JSON.parse(typeof value === "string" ? value : JSON.stringify(value));
const inFolder = (path, line) =>
  mechc(...line.split(" ").map((word) => (/\.[a-z]+$/.test(word) ? path(word) : word)));

async function runBox(path, options = {}) {
  const mechanism = await load(path("smog.rxn"));
  const scenario = await readScenario(path("box.yaml"));
  return { mechanism, scenario, result: await study.runScenario(mechanism, scenario, options) };
}

it.each<[string, (path) => unknown]>([
  ["photolysis NO2", () => compiler.listPhotolysis("NO2")],
  ["list", () => compiler.listShipped()],
  ["volatility smog.rxn", async (path) => study.listVolatilities(await load(path("smog.rxn")))],
  [
    "lumps smog.rxn --scenario box.yaml",
    async (path) => {
      const { mechanism, scenario } = await runBox(path);
      return study.reportLumps(mechanism, { scenario });
    },
  ],
  [
    "evaluate box.yaml",
    async (path) => {
      const { mechanism, scenario } = await runBox(path);
      return report.formatEvaluation(await study.evaluateScenario(mechanism, scenario), "json", "");
    },
  ],
  [
    "speciate fuel -m smog.rxn",
    async (path) => ({
      profiles: compiler.speciate("fuel", { mechanism: await load(path("smog.rxn")) }).profiles,
    }),
  ],
  [
    "fit yields.csv --products 1",
    (path) => study.fitYields(study.readYieldTable(path("yields.csv")), 1),
  ],
  [
    "diff smog.rxn revised.rxn --alias alias.txt",
    async (path) => {
      const a = await load(path("smog.rxn"));
      const b = await load(path("revised.rxn"));
      const aliases = compiler.readAliases(path("alias.txt"), a, b);
      return report.formatDiff(compiler.diff(a, b, { aliases }), "json");
    },
  ],
  ["run box.yaml", async (path) => toJson((await runBox(path)).result)],
])("%s", async (line, call) => {
  const { path } = releasedProject();
  const { stdout, stderr } = await inFolder(path, `${line} --json`);
  expect(JSON.parse(stdout || "null"), stderr).toMatchObject(parsed(await call(path)));
});

it("writes a run's report and provenance", async () => {
  const { path } = releasedProject();
  await inFolder(path, "run box.yaml --flows -o r.html --provenance p.json");
  const { mechanism, result } = await runBox(path, { flows: true });
  expect(report.toBoxReport(result, mechanism)).toBe(readFileSync(path("r.html"), "utf8"));
  expect(toProvenance(result)).toBe(readFileSync(path("p.json"), "utf8"));
});
