import fc from "fast-check";
import { expect, it } from "vitest";
import { InputError, load } from "../../compiler/index.js";
import { readScenario } from "../../drivers/results/index.js";
import { Runner } from "../../studies/batch/members.js";
import { runBudgets, runControls, runMonteCarlo, runStudy } from "../../studies/index.js";
import { mutationsOf } from "../support/fuzz.js";
import { SMOG, SMOG_DAY } from "../support/runs.js";
import { inMemory } from "../support/sources.js";
import { resultsOf, studyOf } from "../support/studies.js";

const plan = async (keys) => new Runner(await studyOf(SMOG, SMOG_DAY, keys)).plan();

it.each([
  ["", "1:1 this study asks nothing"],
  ["version: 2\nbudgets:", "2:10 this mechc reads studies of version 1"],
  ["budget:", "2:1 a study has no key 'budget' (did you mean budgets?)"],
  ["budgets: { step: 10 }", "2:18 expected a time such as 12 h, but there is no unit"],
  ["budgets: { step: 1e-5 s }", "2:18 1080000000 steps are too many"],
  ["attribution: { species: [O3, HN03] }", "2:30 m has no species HN03 (did you mean HNO3?)"],
  ["attribution: { at: 7 min }", "2:20 no step of the run ends at 7 min"],
  ["attribution: { dominant: { 99: OH } }", "2:32 m has no reaction 99"],
  ["attribution: { dominant: { 8: NO } }", "2:31 NO is no reactant of 8"],
  ["reactivity: {}", "2:13 list the compounds under `compounds` or `others`"],
  ["reactivity: { compounds: [RH, HCH0] }", "2:31 m has no species, compound or mixture HCH0"],
  [
    "reactivity: { compounds: RH, like: CO }",
    "2:36 the scenario has no CO under initial or emissions",
  ],
  ["reactivity: { compounds: RH, maximise: { scale: initial.NO } }", "2:40 say under `of`"],
  [
    "controls: { vary: { a: { scale: initial.NO3, by: [1] } } }",
    "2:33 the scenario has no initial.NO3",
  ],
  ["controls: { vary: { a: { scale: initial.NO, to: [1] } } }", "2:24 a needs either"],
  [
    "controls: { vary: { a: { set: temperature, to: [300 K, 20 F] } } }",
    "2:56 expected a temperature",
  ],
  ["controls: { vary: { a: { set: initial.N0, to: [1 ppb] } } }", "2:48 m has no species N0"],
  [
    "controls: { vary: { a: { set: temprature, to: [300 K] } } }",
    "2:48 a scenario has no key 'temprature'",
  ],
  [
    "set: { temperature: 20 degC }\ncontrols: { vary: { a: { scale: temperature, by: [2] } } }",
    "3:33 temperature cannot be scaled: it is in Celsius",
  ],
  [
    "controls: { vary: { a: { scale: initial, by: [1] } }, designValues: { town: 80 ppb } }",
    "2:77 there is no site town",
  ],
  [
    "controls: { vary: { a: { scale: initial, by: [1] } }, threshold: 9 ug/m3 }",
    "2:66 O3 is measured in ppb",
  ],
  ["monteCarlo: { samples: 10 }", "2:13 no rate is uncertain"],
  [
    "monteCarlo: { samples: 10, uncertainty: { 8: 0.3 } }",
    "2:46 an uncertainty factor is at least 1",
  ],
  [
    "monteCarlo: { samples: 10, uncertainty: { 4: 2, RH + OH: 2 } }",
    "2:58 the reaction 4 has an uncertainty already",
  ],
  [
    "mechanisms: [saprc70]\nbudgets:",
    "2:14 there is no file saprc70 and no such shipped mechanism",
  ],
  ["radicals: { R02: 1 }\nbudgets:", "2:18 there is no species R02"],
])("shows the fault of %j in the study file", async (keys, expected) => {
  const { diagnostics } = await plan(keys).catch((error) => error);
  const [{ file, line, column, message, hint }] = diagnostics.filter(
    ({ severity }) => severity === "error",
  );
  expect(`${file}:${line}:${column} ${message} (${hint})`).toContain(`study.yaml:${expected}`);
});

it("answers any mutation of a study with members or with located errors", async () => {
  const sample = `set: { initial.NO: 5 ppb }
attribution: { species: [O3, O3-NO], at: 1 h, dominant: { NO2 + OH: OH } }
reactivity: { compounds: [RH], like: RH }
controls: { vary: { a: { scale: [initial.RH], by: [0.5] }, b: { set: temperature, to: [290 K] } } }
monteCarlo: { samples: 3, uncertainty: { 8: 1.3 } }`;
  const outcomes = new Set();
  const survives = (keys) =>
    plan(keys).then(
      () => void outcomes.add("planned"),
      (error) => {
        expect(error).toBeInstanceOf(InputError);
        expect(error.message).not.toMatch(/\bundefined\b|\[object/);
        outcomes.add("refused");
      },
    );
  await survives(sample);
  await fc.assert(fc.asyncProperty(mutationsOf(sample), survives), {
    numRuns: Number(process.env.FUZZ_RUNS ?? 200),
  });
  expect(outcomes.size).toBe(2);
});

it("names the member whose run fails", async () => {
  const study = await studyOf(
    ".RXN\n1) 1e-14 ;A + A = #3 A + O3\n",
    "time: { duration: 1 h }\ninitial: { A: 0.1 ppb }",
    "controls: { vary: { A: { scale: initial, by: [1, 1000] } } }",
  );
  await expect(runStudy(study)).rejects.toThrow(/^controls with m, in the run with A at 1000: /);
});

it("has each analysis as a function, with the keys of the file", async () => {
  const { host } = inMemory({ "s.yaml": `mechanism: m.rxn\n${SMOG_DAY}`, "m.rxn": SMOG });
  const run = [await load("m.rxn", { host }), await readScenario("s.yaml", { host })];
  const keys = {
    budgets: { step: "1 h" },
    controls: { vary: { a: { scale: "initial.NO", by: [2] } } },
    monteCarlo: { samples: 3, default: 1.2 },
  };
  const written = await resultsOf(
    SMOG,
    SMOG_DAY,
    Object.entries(keys)
      .map(([name, each]) => `${name}: ${JSON.stringify(each)}\n`)
      .join(""),
  );
  expect(await runBudgets(...run, keys.budgets)).toEqual(written.budgets);
  expect(await runControls(...run, keys.controls)).toEqual(written.controls);
  expect(await runMonteCarlo(...run, keys.monteCarlo)).toEqual(written.monteCarlo);
  await expect(runBudgets(...run, { stap: "1 h" })).rejects.toThrow("budgets has no key 'stap'");
});
