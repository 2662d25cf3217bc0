import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { load } from "../../compiler/index.js";
import { programOf } from "../../compiler/library.js";
import { organicRadicals } from "../../studies/analysis/chemistry.js";
import { expectClose } from "../support/numbers.js";
import { finalValues, SMOG, SMOG_DAY } from "../support/runs.js";
import { describeShared, shared } from "../support/shared.js";
import { resultsOf, sum } from "../support/studies.js";

const AIR = 101325 / (1.380649e-23 * 298.15) / 1e6;
const CHAIN = `.SPECIES\nHCHO CH2O\nRH C3H8\nCH4 CH4\nRO2 C3H7O2\nRCO3 C2H3O3\nPAN C2H3NO5\n.RXN
1) PF=J ;HCHO + HV = #2 HO2
2) 3e-12 ;RH + OH = RO2
3) 9e-12 ;RO2 + NO = HO2 + NO2
4) 1e-12 ;RO2 + NO = RNO3
5) 8e-12 ;HO2 + NO = OH + NO2
6) 1e-11 ;OH + NO2 = HNO3
7) 1e-14 ;CH4 + OH = OH
8) 1e-2 ;HO2 = HNO4
9) 1 ;HNO4 = HO2
`;
const STEADY = `time: { duration: 1 h, spinUp: 10 min }\nphotolysis: { rates: { J: 1e-5 /s } }
constraints: { HCHO: 10 ppb, RH: 100 ppb, NO: 10 ppb, NO2: 10 ppb, CH4: 2000 ppb }`;

it("has the analytic budget of a steady chain", async () => {
  const { budgets } = await resultsOf(CHAIN, STEADY, "budgets:");
  // Three in four OH meet RH, and nine in ten RO2 go on, so a round keeps 0.675.
  const made = 2 * 1e-5 * 10 * 3600;
  const kept = 0.675;
  const oh = made / (1 - kept);
  const { total, ohReactivity, origins, steps } = budgets;
  for (const [actual, expected] of [
    [total.new.HO2, made],
    [total.propagated.HO2.OH, oh],
    [total.propagated.OH.RO2, 0.75 * oh],
    [total.terminated.OH, 0.25 * oh],
    [total.terminated.RO2, 0.075 * oh],
    [total.chainLength, 1 / (1 - kept)],
    [total.ro2Efficiency, 0.9],
    [total.oh.propagation, kept],
    [total.no.withOrganics, 0.75 * oh],
    [total.no.withInorganics, oh],
    [total.ozone.net, (1 + kept - 0.25) * oh],
    [origins[0].amount, made],
    [sum(steps.map((step) => step.new.HO2)), made],
    [ohReactivity.organic[3], 3e-12 * 100e-9 * AIR],
    [ohReactivity.total[3], (3e-12 * 100 + 1e-11 * 10 + 1e-14 * 2000) * 1e-9 * AIR],
  ])
    expectClose(actual, expected, 1e-4);
  expect(ohReactivity.species.map(({ name }) => name)).toEqual(["RH", "NO2", "CH4"]);
});

it("tells the OH owed to emitted aldehyde from that of formed aldehyde, as a twin species does", async () => {
  const { budgets } = await resultsOf(SMOG, SMOG_DAY, "budgets: { step: 2 min }");
  // The emitted copy has its own photolysis, which P counts. Li (2010) prorates by the share of HO2.
  const twin = `${SMOG}E1) PF=HCHO ;E + HV = #2 P\nE2) 1e-16 ;E + HCHO = HCHO\n`.replace(
    "E2) 1e-16",
    "E2) 1.5e-16",
  );
  const { P } = await finalValues(
    twin,
    SMOG_DAY.replace("HCHO: 10 ppb", "HCHO: 10 ppb, E: 10 ppb"),
  );
  const { new: made, propagated, oh, no } = budgets.total;
  const owed = (propagated.HO2.OH * P) / (made.HO2 + propagated.RO2.HO2);
  expectClose(propagated.HO2.OH - oh.regenerated, owed, 2e-3);
  const { NO } = await finalValues(SMOG, SMOG_DAY);
  expectClose(no.propagation, 1 + (NO - 20) / (no.withOrganics + no.withInorganics), 1e-6);
});

it("counts what the study says is a radical", async () => {
  const { budgets } = await resultsOf(CHAIN, STEADY, "budgets:\nradicals: { RO2: 0 }");
  expect(budgets.total.propagated.OH.RO2).toBe(0);
  expectClose(budgets.total.terminated.OH, 0.72 / 0.325, 1e-4);
});

it.each([
  [
    "saprc90",
    {
      "RO2-R.": 1,
      "RO2-N.": 1,
      "RO2-XN.": 1,
      "CCO-O2.": 1,
      "R2O2.": 0,
      "RO2.": 0,
      "RCO3.": 0,
      PAN: undefined,
    },
  ],
  ["saprc99", { RO2_R: 1, RO2_N: 1, R2O2: 0, TBU_O: 1, HOCOO: 1, HCHO: undefined }],
  ["saprc07", { xHO2: 1, zRNO3: 1, xMECO3: 1, MEO2: 1, RO2C: 0, RO2XC: 0, xHCHO: 0, yROOH: 0 }],
  ["cb4", { C2O3: 1, ROR: 1, TO2: 1, XO2N: 1, XO2: 0, PAR: undefined }],
])("knows the radicals and operators of %s", async (name, weights) => {
  const radicals = organicRadicals(programOf(await load(name)).mechanism);
  expect(
    Object.fromEntries(Object.keys(weights).map((each) => [each, radicals.get(each)])),
  ).toEqual(weights);
});

describeShared("Li's (2010) OH reactivities", () => {
  it.each([
    ["MCM,CONR", 12.9, 46.3],
    ["SAPRC07,CONR", 12.43, 45.7],
    ["MCM,C35C", 4.95, 18.6],
    ["SAPRC07,C35C", 6.18, 12.5],
  ])("add up for %s, with each species in two channels", async (place, total, leading) => {
    const rates = readFileSync(shared("science/data/li-oh-reactivity.csv"), "utf8")
      .split("\n")
      .filter((line) => line.startsWith(place) && !/total/i.test(line))
      .map((line) => Number(line.split(",").at(-2)));
    const { budgets } = await resultsOf(
      `.RXN\n${rates.map((_, at) => `A${at}) 3e-12 ;V${at} + OH = P\nB${at}) 7e-12 ;V${at} + OH = Q\n`).join("")}C) 2e-13 ;CO + OH = P\n`,
      `time: { duration: 1 s }\ninitial: { OH: 1e6 molec/cm3, CO: 200 ppb, ${rates.map((rate, at) => `V${at}: ${rate / 1e-11} molec/cm3`)} }`,
      "budgets:",
    );
    const { organic, species } = budgets.ohReactivity;
    expect(Math.abs(organic[0] - total)).toBeLessThan(0.0201);
    const first = species.find(({ name }) => name === "V0");
    expect(Math.abs((100 * first.values[0]) / organic[0] - leading)).toBeLessThan(0.2);
  });
});

describeShared("radicals of other dialects", () => {
  it("leave out CMAQ's tallies for aerosol", async () => {
    const radicals = organicRadicals(
      programOf(await load(shared("corpus/cmaq/v5.5/cb6r5_ae7_aq/mech_cb6r5_ae7_aq.def")))
        .mechanism,
    );
    const names = ["XO2H", "XO2N", "TO2", "XO2", "RO2", "TOLRO2", "BENZRO2"];
    expect(names.map((name) => radicals.get(name))).toEqual([1, 1, 1, 0, 0, 0, 0]);
  });

  // BZNO2_O is missed: this file gives it the rates of other reactions, 1e3 cm³/s with NO2 among them.
  it("are told by their reactions in KPP's SAPRC-99, whose formulas mislead", async () => {
    const radicals = organicRadicals(
      programOf(await load(shared("corpus/kpp/stock/saprc99.def"))).mechanism,
    );
    const counted = [...radicals].flatMap(([name, weight]) => (weight > 0 ? name : []));
    expect(counted.sort().join(" ")).toBe(
      "BZCO_O2 BZ_O CCO_O2 C_O2 HOCOO MA_RCO3 RCO_O2 RO2_N RO2_R TBU_O",
    );
  });
});
