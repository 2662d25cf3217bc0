import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { check } from "../../../compiler/index.js";
import { checkChemistry } from "../../../compiler/check/chemistry.js";
import { readMechanism } from "../../../compiler/read.js";
import { folderWith, mechc } from "../../support/cli.js";
import { mutationsOf } from "../../support/fuzz.js";
import { codesOf, inMemory, kpp } from "../../support/sources.js";

function report(source) {
  const { name, host } = inMemory(source);
  return check(name, { host });
}
const found = async (source) =>
  (await report(source)).diagnostics.map(({ line, code }) => `${line} ${code}`);
const messages = async (source) => (await report(source)).diagnostics.map(({ message }) => message);

const FORMULAS = `#DEFVAR C2H6 = 2C + 6H; CH3O2 = C + 3H + 2O; HCHO = C + 2H + O; CO = C + O; OH = O + H; HO2 = H + 2O;
NO = N + O; NO2 = N + 2O; O3 = 3O; O2 = 2O; XC = IGNORE; XN = IGNORE; X = IGNORE; PAN = N + IGNORE;`;
const imbalances = async (equations) =>
  (await report(`${FORMULAS}\n#EQUATIONS ${equations}`)).diagnostics
    .filter(({ code }) => code === "unbalanced")
    .map(({ message }) => message);

describe("element balance", () => {
  it.each([
    ["C2H6 + OH = HCHO : 1e-12;", ["reaction 1 loses carbon: 2 C react and 1 are made"]],
    ["NO + O3 = 2NO2 : 1e-14;", ["reaction 1 gains nitrogen: 1 N react and 2 are made"]],
    ["PAN = X + XN : 1; PAN = 2XN : 1;", ["reaction 2 gains nitrogen: 1 N react and 2 are made"]],
    ["NO + O3 = NO + O2 : 1e-14;", ["reaction 1 loses oxygen: 4 O react and 3 are made"]],
    ["HCHO + OH = HO2 : 1e-12;", ["reaction 1 loses carbon: 1 C react and 0 are made"]],
  ])("reports %s", async (equations, expected) => {
    expect(await imbalances(equations)).toEqual(expected);
  });

  it.each([
    "C2H6 + OH = HCHO + XC : 1e-12;",
    "C2H6 + OH = 0.33 HCHO + 0.33 CO + 1.33 XC : 1e-12;",
    "NO + O3 = NO2 : 1e-14;",
    "CO + OH = HO2 : 2e-13;",
    "HCHO = PROD : 1e-5;",
    "C2H6 + OH = X : 1e-12;",
  ])("accepts %s", async (equations) => {
    expect(await imbalances(equations)).toEqual([]);
  });

  it("states its coverage where some species are IGNORE", async () => {
    const path = folderWith({
      "a.kpp": "#DEFVAR A = C; B = C; X = IGNORE;\n#EQUATIONS A = B : 1; B = X : 1;",
    });
    expect((await mechc("check", path("a.kpp"))).stdout).toContain(
      "balance of C covers 1 of 2 reactions",
    );
    const { balance } = JSON.parse((await mechc("check", path("a.kpp"), "--json")).stdout);
    expect(balance).toEqual({ species: 2, reactions: 1, elements: { C: 1 } });
  });

  it("exempts counters", () => {
    const { name, host } = inMemory(
      "#DEFVAR A = C; B = C; N = C;\n#EQUATIONS A = B + N : 1; B = A - N : 1;",
    );
    const { program } = readMechanism(name, { host });
    expect(checkChemistry(program, []).diagnostics).toHaveLength(2);
    program.mechanism.species[2].role = { kind: "counter", counts: "1" };
    expect(checkChemistry(program, []).diagnostics).toEqual([]);
  });
});

describe("duplicates", () => {
  it("names both places", async () => {
    expect((await report(kpp("A B", "A = B : 1.0;\nA = B : 2.0;"))).diagnostics).toMatchObject([
      { code: "duplicate-reaction", line: 4, related: [{ line: 3 }] },
    ]);
  });

  it("ignores the order of terms, and channels with different drivers", async () => {
    const source = `% 1D-12 : A + B = C + D ;\n% 1D-12 : B + A = D + C ;
% J<1> : A = C ;\n% J<2> : A = C ;\n% 1D-20*O2 : B = C ;\n% 1D-20*N2 : B = C ;`;
    expect(await messages(source)).toEqual([
      "reaction 2 is a duplicate of 1, with the same rate: B + A = D + C",
    ]);
  });
});

describe("rates", () => {
  it.each([
    ["1) 1.8e+12 ;A + B = C", /above the collision limit/],
    ["1) 8e-12 -4.1 ;A + B = C", /above the collision limit/],
    ["1) 2e-14 ;A + B + M = C", /termolecular/],
    ["1) 6e-34 ;A + B = C", /too slow/],
    ["1) 9.7e14 -22 ;A = B", /first-order/],
    [".UNITS=OK\n.RXN\n1) 2e-14 ;A + B = C", /too slow/],
    ["RO2 = A + B ;\n% 1D-6*RO2 : A = B ;\n% 1D-12*RO2 : B = A ;", /k = 1.00e-6 cm³\/s/],
    [kpp("A B", "A + hv = B : 8.9e+3*SUN;"), /above any in sunlight/],
  ])("doubts %s", async (source, message) => {
    expect(await messages(source)).toEqual([expect.stringMatching(message)]);
  });

  it("judges the sound reactions of a file with errors, and only those", async () => {
    expect(await found("1) 1e+12 ;A + B = C\n2) SAMEK 9 ;A + C = B")).toEqual([
      "1 implausible-rate",
      "2 unknown-reaction",
    ]);
  });
});

it("names a reaction that drains a species, but not one that tallies lost carbon", async () => {
  const source = kpp(
    "A B C OH XC",
    "<drain> A + OH = B - C : 1e-11;\nB + OH = A - 2XC - 0.1 OH : 1e-11;",
  );
  expect(await messages(source)).toEqual(["reaction drain has a negative yield of C (-1)"]);
});

describe("species", () => {
  it("accepts emitted species and end products, but not loose radicals", async () => {
    const source = "1) 1e-11 ;ALK1 + O3 = ALK2 + PEROXY.\n2) 8e-12 ;ACYL + NO = NO2";
    expect(await found(source)).toEqual(["1 never-lost", "2 never-made"]);
  });

  it.each([
    ["1) 1 ;A = HCHO\n2) 1 ;HCHO = B\n3) 1 ;B = HCH0", "HCH0", "HCHO"],
    ["1) 1 ;A = GLYOXAL\n2) 1 ;GLYOXL = B", "GLYOXAL", "GLYOXL"],
    ["1) 1 ;A = MGLY\n2) 1 ;MGLY = B\n3) 1 ;B = MLGY", "MLGY", "MGLY"],
    [".ACT\n= A + B + C + ACET\n.RXN\n1) 1 ;A = ACET + C\n2) 1 ;B = ACETT", "ACETT", "ACET"],
    ["1) 1 ;A = RO2.\n2) 1 ;RO2. = B\n3) 1 ;B = RO2", "RO2", "RO2."],
  ])("finds the slip in %j", async (source, slip, meant) => {
    expect((await report(source)).diagnostics).toMatchObject([
      {
        code: "similar-names",
        message: expect.stringMatching(`^${slip} is`),
        hint: `did you mean ${meant}?`,
      },
    ]);
  });

  it("checks the members of RO2", async () => {
    const files = {
      "a.fac": "RO2 = A + A + B ;\n% J<1>*RO2 : A = B + C ;\n% 1 : C = A ;",
      "mcm_species.tsv": "Name\tFormula\tPeroxyRadical\nA\t\ttrue\nB\t\tfalse\nC\t\ttrue",
    };
    expect(await messages(files)).toEqual([
      "RO2 lists A, which is in it already",
      "RO2 lists B, which is not a peroxy radical",
      "RO2 leaves out the peroxy radical C",
    ]);
    const untabled = "RO2 = A + B ;\n% 1D-12 : A + NO = B ;\n% 1D-12 : B + OH = A ;";
    expect(await messages(untabled)).toEqual([
      "RO2 lists B, which does not react with NO, as peroxy radicals do",
    ]);
  });
});

describe("allowing a warning", () => {
  const fast = (count) => Array.from({ length: count }, (_, n) => `R${n}) 1.0 ;A + B = P${n}`);

  it("groups many findings, after the allowed ones have dropped out", async () => {
    expect(await messages(fast(20).join("\n"))).toEqual([
      expect.stringMatching(/^20 rates .* and 8 more$/),
    ]);
    const lines = fast(7).map((line, n) =>
      n === 0 ? `${line} ! mechc: allow implausible-rate` : line,
    );
    expect(await messages(lines.join("\n"))).toEqual([expect.stringMatching(/^6 rates .*: R1, /)]);
  });

  it.each([
    "! mechc: allow implausible-rate: a toy\n! more\n1) 1.0 ;A + B = C\n2) 1.0 ;A + C = B",
    "1) FALLOFF ;A + B = C\n 1\n 1\n 0.6 1 ! mechc: allow unbalanced, implausible-rate\n2) 1.0 ;A + C = B",
    kpp("A B C", "A + B = { mechc: allow implausible-rate }\n C : 1.0;\nA + C = B : 1.0;"),
    kpp("A B C", "// mechc: allow implausible-rate\nA + B =\n C : 1.0;\nA + C = B : 1.0;"),
    "REACTIONS[CM] =\nA + B = C\n # 1; (mechc: allow implausible-rate)\nA + C = B # 1;\nEND MECH",
    "* mechc: allow implausible-rate ;\n% 1 : A + B = C ;\n% 1 : A + C = B ;",
  ])("silences one statement of %j", async (source) => {
    expect(await messages(source)).toEqual([expect.stringMatching(/^reaction 2 has k/)]);
  });

  it("silences any warning everywhere, also on loading and from an included file", () => {
    const files = { "a.rxn": "1) 1 ;A = B\n1) 1 ;B = C\n@b.rxn", "b.rxn": "! nothing" };
    expect(codesOf(files)).toEqual(["duplicate-label"]);
    expect(codesOf({ ...files, "b.rxn": "! mechc: allow-all duplicate-label" })).toEqual([]);
    expect(codesOf("* mechc: allow built-in-value\n% KDEC : A = B ;")).toEqual([]);
  });

  it("reports a code that is no warning, and leaves other comments alone", async () => {
    const source =
      "! mechc: allow unbalnced syntax\n! mechc: name A B\n! mechc: allow\n1) 1 ;A = B";
    expect((await report(source)).diagnostics).toMatchObject([
      { code: "ignored-text", line: 1, column: 16, hint: "did you mean unbalanced?" },
      { message: "syntax is an error, and cannot be allowed" },
      { line: 3 },
    ]);
  });
});

it("survives mutations", () => {
  const sample = `${FORMULAS}\n#EQUATIONS C2H6 + OH = 0.9 CH3O2 - XC : 1e-12; // mechc: allow unbalanced
CH3O2 + NO = HCHO + NO2 + HO2 : 8e-12*C(ind_OH); NO2 + hv = NO + O3 : SUN; NO2 + hv = NO + O3 : SUN;`;
  return fc.assert(
    fc.asyncProperty(mutationsOf(sample), async (text) => {
      expect((await messages(text)).join()).not.toMatch(/\bundefined\b|NaN|\[object/);
    }),
    { numRuns: 400 },
  );
});
