import { describe, expect, it } from "vitest";
import { fuzzDialect } from "../../support/fuzz.js";
import { folderWith, mechc } from "../../support/cli.js";
import { columnsOf, expectClose } from "../../support/numbers.js";
import {
  codesOf,
  diagnosticsOf,
  errorsOf,
  irOf,
  loadText,
  ratesOf,
} from "../../support/sources.js";

const cmaq = (reactions, before = "", after = "", unit = "CM") =>
  `${before}REACTIONS[${unit}] =\n${reactions}\nEND MECH\n${after}`;
const T = 250;
const P = 0.5;
const M = (P * 101325) / (1.380649e-23 * T) / 1e6;
const AT = { temperature: T, pressure: P * 101325 };
const term = (a, b, c) => a * (T / 300) ** b * Math.exp(-c / T);
function troe(k0, kInfinity, f, n) {
  const x = (k0 * M) / kInfinity;
  return ((k0 * M) / (1 + x)) * f ** (1 / (1 + (Math.log10(x) / n) ** 2));
}

describe("rate forms", () => {
  it.each([
    ["# 8.3-11 @ 100", term(8.3e-11, 0, 100)],
    ["# 2.0D-12^-1.5@-200", term(2e-12, -1.5, -200)],
    ["# 3e-27@-10900*E<B>", 5e-12 / term(3e-27, 0, -10900)],
    ["# 0.5*K< B >", 2.5e-12],
    ["# K<B>", 5e-12],
    ["%1 # 1.5e-13", 1.5e-13 * 1.3],
    [
      "%2 # 2e-14@-460 & 3e-17@-2199 & 6e-34@-1335",
      term(2e-14, 0, -460) + 1 / (1 / (term(6e-34, 0, -1335) * M) + 1 / term(3e-17, 0, -2199)),
    ],
    [
      "%3 # 2e-13^1@-600 & 2e-33@-980 & 1e-12@50",
      term(2e-13, 1, -600) + term(2e-33, 0, -980) * M + term(1e-12, 0, 50),
    ],
    ["# 9e-32^-1.5 & 3e-11", troe(term(9e-32, -1.5, 0), 3e-11, 0.6, 1)],
    ["# 9e-32^-1.5 & 3e-11 & 0.35 & 1.33", troe(term(9e-32, -1.5, 0), 3e-11, 0.35, 1.33)],
    ["%4 # 2*KF*exp(-(100 + 20)/Temp)*PRES*M {note}", 2 * (8.3 - 1) * Math.exp(-120 / T) * P * M],
  ])("reads %s", async (rate, expected) => {
    const source = cmaq(
      `<A> X + Y = Z ${rate};\n<B> X + Z = # 5e-12;`,
      "",
      "FUNCTIONS\nKF = (8.3-1);\nEND FUNCTIONS",
    );
    expectClose((await ratesOf(source, AT))[0].k, expected, 1e-12);
  });

  it("scales the marine rate by an input, under its cap", async () => {
    const source = cmaq("O3 = %H # 7e-11@-10 & 3e-8@0.7;\nO3 = %H # 7e-11@-10 & 3e-8@0.7 & 1e-9;");
    const [free, capped] = await ratesOf(source, { ...AT, inputs: { MARINE: 0.5 } });
    expectClose(free.k, 0.5 * (7e-11 * Math.exp(5) + 3e-8 * Math.exp(-0.35)), 1e-12);
    expectClose(capped.k, 0.5e-9);
  });

  it("gives a marine rate with no cap that of CMAQ 5.3, and says so", async () => {
    const [bare, capped] = ["", "& 1"].map((cap) => cmaq(`O3 = %H # 1e-6@-4 & 0@0 ${cap};`));
    const at = { ...AT, inputs: { MARINE: 1 } };
    expectClose((await ratesOf(bare, at))[0].k, 2.675e-6);
    expectClose((await ratesOf(capped, at))[0].k, 1e-6 * Math.exp(2), 1e-12);
    expect((await loadText(bare)).warnings).toMatchObject([{ code: "built-in-value" }]);
    expect((await loadText(capped)).warnings).toEqual([]);
  });

  it("converts ppm and minutes by each reaction's order", async () => {
    const source = cmaq(
      "<1> A = B # 6;\n<2> A + B = C # 6;\n<3> A + B + M = C # 2*K<2>;",
      "",
      "",
      "ppm",
    );
    const [first, second, third] = await ratesOf(source, AT);
    expectClose(first.k, 0.1);
    expectClose(second.k, 0.1 / (M / 1e6));
    expectClose(third.k, 0.2 / (M / 1e6) ** 2);
  });

  it("shares a rate that others refer to, and knows a multiple of a photolysis as one", async () => {
    const { definitions, reactions } = await irOf(
      cmaq("<1> A = B # 2*K<2>;\n<2> B = C # 1.0/<J-B>;"),
    );
    expect(definitions.map(({ name }) => name)).toEqual(["k(2)"]);
    expect(reactions.map(({ photolytic }) => photolytic)).toEqual([true, true]);
  });
});

it("runs operators, uptake and a methane that the scenario sets", async () => {
  const path = folderWith({
    "mech.def": cmaq(
      "<1> X + CH4 = # 1e-18;\n<2> Y = # 2.0?RB;\n<3> Z = # 3~<UPTAKE>;\n<4> W = # 1~<OTHER>;",
      "SPECIAL =\nRA = K<1>*C<CH4>;\nRB = 0.5*RA + RA;\nend special\n",
      "CONSTANTS\n<C1> ATM_CH4 = 1.85\nEND CONSTANTS",
    ),
    "run.yaml": `mechanism: mech.def\ntime: { duration: 1000 s }\ninputs: { UPTAKE: 1e-4 /s }
initial: { CH4: 1e14 molec/cm3, X: 1 ppb, Y: 1 ppb, Z: 1 ppb, W: 1 ppb }`,
  });
  const { stdout, stderr } = await mechc("run", path("run.yaml"), "--rtol", "1e-9");
  for (const [name, decay] of Object.entries({ X: 0.1, Y: 0.3, Z: 0.3, W: 0 })) {
    expectClose(columnsOf(stdout).get(name).at(-1), Math.exp(-decay), 1e-7, name);
  }
  expect(stderr).toContain("OTHER = 0");
});

describe("text", () => {
  it("reads comments, signs, ELIMINATE and the name", async () => {
    const source = cmaq(
      "! note\n<R 1> A + {a;\nb} B:1 = 0.5*C (why) - D + -2*E + XC\n + ENDO # 1e-12;\nENDO = # 1;",
      "C $Header: x $\nMY_MECH\nELIM =\nXC;\nEND ELIMINATE\n",
    );
    expect((await loadText(source)).name).toBe("MY_MECH");
    expect(await ratesOf(source)).toMatchObject([
      { label: "R1", equation: "A + B:1 = 0.5 C - D - 2 E + ENDO" },
      { label: "2", equation: "ENDO =" },
    ]);
  });

  it("reads Carter's quotes and parentheses, with the usual constants", async () => {
    const source = `SPECIAL =\n'R1' = K<1>*C<O2>;\n'R2' = 'R1' + (0.5*'R1');
REACTIONS(CM)\n<1> A + O2 = # 1e-20;\n<2> B = # 'R2';\nendmech`;
    expectClose((await ratesOf(source, AT))[1].k, 1.5e-20 * 0.2095 * M);
    expect(codesOf(source)).toEqual(["built-in-value"]);
  });

  it("takes masses from the tables named after the mechanism", async () => {
    const { species } = await irOf({
      "mech.def": cmaq("A = BJ + C # 1;", "TOY\n"),
      "GC_other.nml": "'A', 99.0",
      "GC_toy.nml": "&GC_nml\nGC_SPECIES_DATA =\n'A' , 30.0 ,'',!Ethane,E,DTX1,CC\n/",
      "AE_toy.nml": "'B' ,96.0 ,F ,T ,F",
      "NR_any.nml": "TYPE_HEADER =\n'SPC:MOLWT:X',\nTYPE_MATRIX =\n'C: 17.0:C'\n/",
    });
    expect(species.map(({ molarMass }) => molarMass)).toEqual([30, 96, 17]);
    expect(species[0].attributes.get("SMILES")).toBe("CC");
  });

  it.each([
    [cmaq("A = O(3P) # 1;"), "suspicious-comment"],
    [cmaq("A = B { x # 1;\nB = C {y} # 1;"), "suspicious-comment"],
    [cmaq("A = B # 1;", "", "the end"), "ignored-text"],
    [{ "mech.def": cmaq("A = B # 1;"), "GC_x.nml": "'A', 3O.0" }, "ignored-text"],
  ])("warns of text that has no effect (%#)", (source, code) => {
    expect(codesOf(source)).toEqual([code]);
  });
});

it.each([
  [cmaq("<R1> A = B # 1\n<R2> B = C # 1*K<R1>;"), "2:15 syntax"],
  [cmaq("<R1> A = B + # 1;\n<R2> B = C # 1*K<R1>;"), "2:14 syntax"],
  [cmaq("<R10> A = B # 1;\nB = C # 1*K<R1O>;"), "3:11 unknown-reaction (did you mean R10?)"],
  [cmaq("<1> A = B # 1*K<1>;"), "2:11 circular-definition"],
  [cmaq("2*A = B # 1;"), "2:1 syntax (a reactant takes no multiplier; repeat its name)"],
  [cmaq("A = B # 1,5e-3;"), "2:10 syntax (if this is a decimal comma, write a point)"],
  [cmaq("A = B %2 # 1 & 2;"), "2:7 wrong-arguments"],
  [cmaq("A = B %1 # 1@300;"), "2:12 wrong-arguments"],
  [cmaq("A = B %7 # 1;"), "2:7 invalid-rate (the forms are %1, %2, %3, %4 and %H)"],
  [cmaq("A = B %5 # (X);"), "2:7 unsupported (a formula is written %4 # formula)"],
  [cmaq("A = B # 1?RX;"), "2:11 unknown-name"],
  [cmaq("A = B # 1?R;", "SPECIAL =\nR = C<Q>;\nEND\n"), "2:5 unknown-species"],
  [cmaq("A = B # 1; {"), "2:12 syntax"],
  [cmaq("A = B # 1;", "", "", "SI"), expect.stringMatching(/^1:1 syntax \(write REACTIONS/)],
  [cmaq("A = B # 1;", "", "B = C # 1;"), expect.stringMatching(/^4:1 syntax/)],
  [cmaq("A = B # 1;", "STEADY_STATE =\nA\nEND\n"), expect.stringMatching(/^1:1 unsupported/)],
  [cmaq("A = B # 1;", "", "CONSTANTS\nATM_02 = 1\nEND"), "5:1 unknown-name (did you mean ATM_O2?)"],
  ["REACTIONS[CM] =\nA = B # 1;", "1:1 syntax (is the file cut short?)"],
  ["<1> A = B # 1e-3;", expect.stringMatching(/^1:1 syntax \(start a block/)],
])("recognises a faulty file and gives one error (%#)", (source, error) => {
  expect(errorsOf(source)).toEqual([error]);
});

it("survives mutations", () =>
  fuzzDialect(
    "cmaq",
    cmaq(
      `<1> NO2 = NO + O # 1.0/<NO2>; ! light
<2> O + NO2 = 0.5*NO3 - XC # 9-32^-2 & 2e-11 & 0.8 & 1;
<3> O3 + NO + M = NO2 {note} # 2*K<2>;
<4> A = B %3 # 1e-3@10 & 1e-23;
<5> A = # 1?R; <6> B = # 1~<H>;
<7> O3 = %H # 7e-11@-10 & 3e-8@0.7;
<8> B = A %4 # KF*(TEMP/300)**2;`,
      "TOY\nSPECIAL =\nR = 0.5*K<2>*C<NO>;\nend\nELIMINATE =\nXC;\nEND\n",
      "CONSTANTS\n<C1> ATM_AIR = 1.0E+06\nEND CONSTANTS\nFUNCTIONS\nKF = EXP(-1./TEMP);\nEND FUNCTIONS",
    ),
  ));

it("follows CHEMMECH on eliminated reactants, and on constants in lower case", async () => {
  const source = `ELIMINATE =\nXC; O2;\nEND ELIMINATE\nREACTIONS[PP] =
A + XC = B # 0.06;\nA + O2 + ch4 = B # 1e-9;\nEND MECH`;
  const [first, second] = await ratesOf(source);
  expect([first.reactants, first.k]).toEqual([["A"], 1e-3]);
  expect(second.reactants).toEqual(["A", "O2", "CH4"]);
  expect(diagnosticsOf(source)[0]).toMatchObject({ code: "ignored-text", line: 5 });
});

it.each([
  ["1.0D-3*(TEMP/300.)@2", 1e-3 * (280 / 300) ** 2],
  ["1.0D-3*PRESS", 0.5e-3],
  ["1.0D-3*PRES", 0.5e-3],
  ["O2_FRACTION + ATM_CH4", 0.2095 + 1.85],
])("evaluates the function %s", async (formula, expected) => {
  const source = `REACTIONS[CM] =\nA = B %4 # KA;\nEND MECH\nFUNCTIONS\nKA = ${formula};\nEND FUNCTIONS`;
  const [{ k }] = await ratesOf(source, { temperature: 280, pressure: 101325 / 2 });
  expect(k / expected).toBeCloseTo(1, 12);
});
