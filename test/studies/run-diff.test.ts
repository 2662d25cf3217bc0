import { describe, expect, it } from "vitest";
import { InputError, load } from "../../compiler/index.js";
import { readScenario } from "../../drivers/results/index.js";
import { diffRuns } from "../../studies/index.js";
import { expectClose } from "../support/numbers.js";
import { finalValues, SMOG, SMOG_DAY } from "../support/runs.js";
import { reference } from "../support/shared.js";
import { inMemory, loadText } from "../support/sources.js";

async function compare(a, b, scenario = SMOG_DAY) {
  const { name, host } = inMemory({ "s.yaml": scenario });
  const read = await readScenario(name, { host, mechanism: "unused" });
  return (await diffRuns(await loadText(a), await loadText(b), read)).scenario;
}

it("gives each change the effect that it has alone, and leaves their interplay as the remainder", async () => {
  const edits = [
    (text) => text.replace("8) 1e-11", "8) 1.5e-11"),
    (text) => text.replace("#0.5 HCHO\n7", "#0.7 HCHO\n7"),
    (text) => `${text}13) 2e-5 ;O3 =\n`,
  ];
  const all = await compare(
    SMOG,
    edits.reduce((text, edit) => edit(text), SMOG),
  );
  const shifts = [];
  for (const edit of edits) {
    const { a, b, effects, remainder } = await compare(SMOG, edit(SMOG));
    expect(effects).toHaveLength(1);
    expect(Math.abs(remainder.O3)).toBeLessThan(1e-5 * a.O3.mean);
    expectClose(b.O3.end, (await finalValues(edit(SMOG), SMOG_DAY)).O3, 1e-5);
    shifts.push(b.O3.mean - a.O3.mean);
  }
  shifts
    .sort((x, y) => Math.abs(y) - Math.abs(x))
    .forEach((shift, rank) => expectClose(all.effects[rank].shifts.O3, shift, 1e-3));
  expectClose(
    all.remainder.O3,
    all.b.O3.mean - all.a.O3.mean - shifts.reduce((x, y) => x + y),
    0.02,
  );
});

it("takes the mean over the run", async () => {
  const { a } = await compare(
    "1) 1e-4 ;O3 =",
    "1) 2e-4 ;O3 =",
    "time: { duration: 10000 s }\ninitial: { O3: 10 ppb }",
  );
  expectClose(a.O3.mean, 10 * (1 - 1 / Math.E), 1e-4);
});

it("gives both the same input, in the names of either", async () => {
  const renamed = SMOG.replaceAll("RH", "PROPANE")
    .replace(/\bOH\b/g, "HO.")
    .replace("PF=HCHO", "PF=FORM QY=0.5");
  for (const [a, b] of [
    [SMOG, renamed],
    [renamed, SMOG],
  ]) {
    const runs = await compare(a, b);
    for (const name of ["O3", "OH", "HCHO"])
      expectClose(runs.b[name].mean, runs.a[name].mean, 1e-6, name);
  }
  await expect(compare(SMOG, renamed, SMOG_DAY.replace("RH:", "RHH:"))).rejects.toThrow(InputError);
});

it("takes only the rate of a reaction whose products A lacks, and leaves the rest to the remainder", async () => {
  const other = `${SMOG.replace("8) 1e-11 ;OH + NO2 = HNO3", "8) 2e-11 ;OH + NO2 = #.9 HNO3 + #.1 HOONO")}13) 0.1 ;HOONO = OH + NO2\n`;
  const { effects, remainder } = await compare(SMOG, other);
  const faster = await compare(SMOG, SMOG.replace("8) 1e-11", "8) 2e-11"));
  expect(effects).toMatchObject([{ rateOnly: true, rateRatio: 2 }]);
  expectClose(effects[0].shifts.O3, faster.effects[0].shifts.O3, 1e-4);
  expect(remainder.O3).toBeGreaterThan(0);
});

it("gives each side its own table under the sun, whatever the default", async () => {
  const lines = "time: { duration: 1 h }\nwater: 1e4 ppm\ninitial: { NO2: 20 ppb, HCHO: 20 ppb }\n";
  const light = "photolysis: { zenith: 30 deg, default: 0 /s }";
  const { b } = await compare("@saprc99", "@saprc07", lines + light);
  expectClose(b.O3.end, (await finalValues("@saprc07", lines + light)).O3, 1e-4);
});

it("runs both under the scenario's processes, in the names of either", async () => {
  const lines = `${SMOG_DAY}emissions: { RH: 20 ppb/h }\ndilution: 0.2 /h\nconstraints: { HCHO: 5 ppb }`;
  const { a, b } = await compare(SMOG, SMOG.replaceAll("RH", "PROPANE"), lines);
  for (const { O3, HCHO } of [a, b]) {
    expectClose(O3.end, (await finalValues(SMOG, lines)).O3, 1e-5);
    expectClose(HCHO.mean, 5, 1e-12);
  }
});

it("does not give the share of a part that one side lacks to the rest of a mixture", async () => {
  const lines =
    "time: { duration: 1 s }\nmixtures: { MIX: { basis: mole, parts: { O3: 1, Z: 3 } } }\ninitial: { MIX: 8 ppb }";
  const { a, b } = await compare("1) 0 ;O3 =", "1) 0 ;O3 =\n2) 0 ;Z =", lines);
  for (const { O3 } of [a, b]) expectClose(O3.end, 2, 1e-12);
});

describe("SAPRC-07 against SAPRC-99, run", () => {
  it("makes less ozone, OH and PAN, as Li (2010) found, above all through OH + NO2", async () => {
    const scenario = await readScenario(reference("saprc99-box.yaml"));
    const { a, b, effects } = (
      await diffRuns(await load("saprc99"), await load("saprc07"), scenario)
    ).scenario;
    for (const name of ["O3", "OH", "PAN"]) expect(b[name].peak, name).toBeLessThan(a[name].peak);
    expect(effects[0].b.reactants).toEqual(["OH", "NO2"]);
  });
});

it("spares a large mechanism the runs of weak changes, and gives them their effect all the same", async () => {
  // V0 has a large effect, V1 a tiny one, and the others are absent. X is fast, so that its rate has no slope.
  const text = (k, loss) => {
    const sources = Array.from(
      { length: 400 },
      (_, at) => `R${at}) ${at < 100 ? k : 1e-4} ;V${at} = X`,
    );
    return `${sources.join("\n")}\n${loss}\nKEEP) 1e-30 ;X + O3 = O3\n`;
  };
  const scenario = "time: { duration: 10000 s }\ninitial: { V0: 10 ppb, V1: 1e-5 ppb, O3: 1 ppb }";
  const { effects } = await compare(text(1e-4, "X) 1e6 ;X = O3"), text(1.01e-4, ""), scenario);
  const shiftOf = (label) => effects.find(({ a }) => a?.label === label).shifts.O3;
  const mean = (x) => 1 + Math.expm1(-x) / x;
  expectClose(shiftOf("X"), -10 * mean(1), 1e-3);
  expectClose(shiftOf("R0"), 10 * (mean(1.01) - mean(1)), 1e-3);
  // The slope of the mean is 1 − 2/e, and a run would give a third of a per cent less.
  expectClose(shiftOf("R1"), 1e-5 * 0.01 * (1 - 2 / Math.E), 1e-3);
  expect(shiftOf("R2")).toBe(0);
});
