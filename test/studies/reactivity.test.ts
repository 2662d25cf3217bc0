import { expect, it } from "vitest";
import { Runner } from "../../studies/batch/members.js";
import { readStudy, runReactivity } from "../../studies/index.js";
import { maximise } from "../../studies/reactivity/search.js";
import { expectClose } from "../support/numbers.js";
import { finalValues, SMOG, SMOG_DAY } from "../support/runs.js";
import { resultsOf, studyOf, sum } from "../support/studies.js";

it("has the analytic reactivity of first-order precursors, on the schedule of another", async () => {
  const { reactivity } = await resultsOf(
    ".CON\nCH4 1.8\n.SPECIES\nA C2H6\nB CH2O\nCH4 CH4\nO3 O3\n.RXN\n1) 1e-4 ;A = #3 O3\n2) 2e-4 ;B = O3\n3) 1e-7 ;CH4 = #4 O3\n",
    `time: { duration: 4 h }
temperature: { values: { 0 h: 290 K, 4 h: 305 K } }
mixingHeight: { values: { 0 h: 200 m, 4 h: 1000 m } }
initial: { A: 1e-6 mol/m3 }
emissions: { A: 0.05 mmol/m2/h }`,
    "reactivity: { like: A, compounds: [A, B, CH4], at: end }",
  );
  // Half is there at first, and half is emitted evenly. Warming gives the emitted half a little more weight.
  const reacted = (k) => 1 - (Math.exp(-k * 14400) + (1 - Math.exp(-k * 14400)) / (k * 14400)) / 2;
  [
    [1e-4, 3, 2, 30.07],
    [2e-4, 1, 1, 30.026],
    [1e-7, 4, 1, 16.043],
  ].forEach(([k, ozone, carbon, mass], at) => {
    const { incremental, kinetic, mechanistic, causes } = reactivity.compounds[at];
    expectClose(kinetic, reacted(k), 0.01);
    expectClose(mechanistic.mole, ozone, 1e-3);
    expectClose(incremental.carbon, (ozone * kinetic) / carbon, 1e-3);
    expectClose(incremental.mass, (ozone * kinetic * 47.997) / mass, 1e-3);
    expectClose(causes.own, incremental.mole, 1e-3);
  });
});

it("is the slope of two plain runs, splits without loss, and adds up over a mixture", async () => {
  // Here HCHO's reactivity is close to changing its sign, and so is linear only for a very small addition.
  const scenario = `${SMOG_DAY}mixtures: { MIX: { basis: carbon, parts: { RH: 3, HCHO: 1 } } }`;
  const study = await studyOf(
    SMOG,
    scenario,
    "reactivity: { compounds: [RH, HCHO, MIX], measure: O3 - NO, at: end, increment: 1e-5 }",
  );
  const runner = new Runner(study);
  const members = await runner.plan();
  const outputs = [];
  for (const member of members) outputs.push(await runner.run(member));
  expect(runner.contexts[0].models.size).toBe(1);
  const [rh, hcho, mix] = runner.combine(members, outputs).mechanisms[0].reactivity.compounds;

  const [less, more] = await Promise.all(
    ["9.9", "10.1"].map((ppb) =>
      finalValues(SMOG, SMOG_DAY.replace("HCHO: 10 ppb", `HCHO: ${ppb} ppb`)),
    ),
  );
  expectClose(hcho.incremental.mole, (more.O3 - more.NO - less.O3 + less.NO) / 0.2, 5e-3);
  // Bowman (1997), ch. 5: a mixture by its carbon fractions, and dVOC = P / IR.
  expectClose(
    mix.incremental.carbon,
    0.75 * rh.incremental.carbon + 0.25 * hcho.incremental.carbon,
    5e-3,
  );
  for (const { incremental, carriers, causes, productivity } of [rh, hcho, mix]) {
    expectClose(sum(Object.values(carriers)), incremental.mole, 1e-6);
    expectClose(causes.own, productivity.mole, 1e-9);
    expect(Math.abs(causes.remainder / incremental.mole)).toBeLessThan(0.01);
  }
});

it("finds a maximum to 1 %, and none at the end of its range", async () => {
  const humped = async (factor) => factor * Math.exp(-factor / 1.7);
  expectClose((await maximise(humped, 0.25, 4)).best.factor, 1.7, 0.01);
  expect((await maximise(humped, 2, 4)).best).toBeUndefined();
});

it("searches for the NOx at which a reactivity is largest", async () => {
  // The share of A that makes ozone is k N / (L + k N + k' N²), which peaks at N = √(L / k') = 2e11.
  const { reactivity } = await resultsOf(
    ".SPECIES\nA C2H6\n.RXN\n1) 1e-14 ;A + N = N + O3\n2) 1e-25 ;A + N + N = N + N\n3) 4e-3 ;A =\n",
    "time: { duration: 2 h }\ninitial: { A: 10 ppb, N: 1e11 molec/cm3 }",
    "reactivity: { compounds: A, like: A, maximise: { scale: initial.N } }",
  );
  expectClose(reactivity.maximum.factor, 2, 0.01);
  expectClose(reactivity.compounds[0].incremental.mole, 0.2, 1e-3);
});

it("oxygenate-reactivity ranks the oxygenates as Bowman does", async () => {
  const { mechanisms, scenario, content } = await readStudy("oxygenate-reactivity");
  const { compounds, reference } = content.reactivity;
  const values = Object.fromEntries(Object.entries(reference.values).slice(0, 8));
  const keys = {
    ...content.reactivity,
    compounds: compounds.slice(0, 8),
    reference: { ...reference, values },
    step: "1 h",
  };
  const oxygenates = (await runReactivity(mechanisms[0], scenario, keys)).compounds;
  // His -ln(1 - KR) / k, with k in 1e-13 cm³/s, lies between 1.4e11 and 1.6e11 for all eight.
  const exposures = [9.2, 32, 10, 30, 120, 31, 90, 55].map(
    (k, at) => -Math.log(1 - oxygenates[at].kinetic) / k,
  );
  expect(Math.max(...exposures) / Math.min(...exposures)).toBeLessThan(1.65 / 1.35);
  // He has methanol and dimethyl ether level, so values within 3 % of each other need no order.
  for (const a of oxygenates)
    for (const b of oxygenates.filter(({ reference }) => reference > 1.03 * a.reference))
      expect(b.incremental.carbon, `${b.name} above ${a.name}`).toBeGreaterThan(
        a.incremental.carbon,
      );
});
