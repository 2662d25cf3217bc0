import { describe, expect, it } from "vitest";
import { convert } from "../../../compiler/index.js";
import { DIALECTS } from "../../../compiler/names.js";
import { folderWith, mechc } from "../../support/cli.js";
import { columnsOf, expectTable } from "../../support/numbers.js";
import { loadText } from "../../support/sources.js";
import { FIXTURES } from "./fixtures.js";
import { expectSame, roundTrip } from "./support.js";

async function run(path: string) {
  const { status, stdout, stderr } = await mechc(
    "run",
    path,
    "--units",
    "molec/cm3",
    "--rtol",
    "1e-9",
  );
  expect(status, stderr).toBe(0);
  return stdout;
}

function expectSameRun(actual: string, expected: string) {
  expect([...columnsOf(actual).keys()]).toEqual([...columnsOf(expected).keys()]);
  expectTable(actual, expected, 1e-7, 1);
}

describe.each(DIALECTS)("from %s", (from) => {
  const { text, scenario } = FIXTURES[from];

  it.each(DIALECTS)("to %s keeps rates, properties and trajectories, and is stable", async (to) => {
    const original = await loadText(text);
    const converted = await roundTrip(original, to);
    expect(convert(converted.reread, { to })).toBe(converted.text);

    const path = folderWith({
      a: text,
      "a.yaml": `mechanism: a\n${scenario}`,
      b: converted.text,
      "b.yaml": `mechanism: b\n${scenario}`,
    });
    expectSameRun(await run(path("b.yaml")), await run(path("a.yaml")));
    if (from === "kpp") expectSameRun(await run(path("b")), await run(path("a")));
  });

  it("passes through every dialect in turn", async () => {
    const original = await loadText(text);
    let mechanism = original;
    for (const to of ["facsimile", "kpp", "rxn", "cmaq", "facsimile", "cmaq"] as const) {
      mechanism = await loadText(convert(mechanism, { to }));
    }
    expectSame(original, mechanism);
  });
});

describe("native forms", () => {
  const linesOf = async (from, to) =>
    convert(await loadText(FIXTURES[from].text), { to }).replace(/\s+/g, " ");

  it.each([
    ["rxn", "rxn", ["3) 1.8e-12 2.722 ;", "SAMEK 10", "PF=O3-O1D QY=0.9", "K1+K2[M]", "KOM=0.171"]],
    ["facsimile", "rxn", [".UNITS=EA:DEGK", "3) 1.4e-12 1310 ;", "J4 L=0.01165 M=0.244 N=0.267"]],
    ["kpp", "rxn", ["FALLOFF ;NO2 + O3 = END 2.8e-35 0 -3.5 2e-17 0 0.2 0.45 1", ";#1 ="]],
    [
      "rxn",
      "kpp",
      ["FALL(2.43d-30, 0.0d0, -3.1d0,", "EP2(7.2d-15,", "EP3(1.3d-13,", "PROD = NO :"],
    ],
    ["kpp", "kpp", ["CFACTOR = 2.4476e13;", "2.59d-54", "NO2 = N + 2O;", "0.48d0*(SUN/60)"]],
    [
      "rxn",
      "cmaq",
      ["# 2.43E-30^-3.1 & 1.67E-11^-2.1 & 0.6 & 1.0;", "# 1.0*K<10>;", "<15> M = NO"],
    ],
    ["cmaq", "cmaq", ["@-11000.0*E<R5>;", "%H # 6.7006E-11@-10.7435", "?RLOSS;"]],
    ["facsimile", "cmaq", ["*C<CH3O2> + K<FOR_OP", "# 3.84E-14?RO2;", "# 1.4E-12@1310.0;"]],
    ["rxn", "facsimile", ["RO2 = RO2_R + HO2 ;", "*O2*M : O3P = O3 ;", "CH4 = 1.75D-6*M ;"]],
    ["facsimile", "facsimile", ["% J<4> : NO2 = NO + O ;", "% J<11> + 0.5D0*J<12> :", "0.5 HCHO"]],
  ])("from %s in %s", async (from, to, parts) => {
    const text = await linesOf(from, to);
    for (const part of parts) expect(text).toContain(part);
  });
});
