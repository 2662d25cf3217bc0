import { expect, it } from "vitest";
import { folderWith, mechc } from "../../support/cli.js";
import { fuzzDialect } from "../../support/fuzz.js";
import { columnsOf, expectClose } from "../../support/numbers.js";
import { codesOf, diagnosticsOf, errorsOf, irOf, ratesOf } from "../../support/sources.js";

const M = 101325 / (1.380649e-23 * 250) / 1e6;

it.each([
  ["5.6D-34*N2*(TEMP/300)@-2.6*O2", 5.6e-34 * 0.7809 * M * (250 / 300) ** -2.6 * 0.2095 * M],
  ["10@(LOG10(2)**2)*1/2", 10 ** (Math.log10(2) ** 2) / 2],
  ["K1*EXP(1.00D8/TEMP@3)", (1 + M / 4.2e19) * Math.exp(1e8 / 250 ** 3)],
  ["KRO2NO", 2.7e-12 * Math.exp(360 / 250)],
])("evaluates %s", async (rate, expected) => {
  const [{ k }] = await ratesOf(`K1 = 1+M/4.2D+19 ;\n% ${rate} : A = B ;`, { temperature: 250 });
  expectClose(k, expected, 1e-12);
});

it("drops comment lines whole, and reads multipliers, wrapped lines and lone CRs", async () => {
  const source =
    "* a; b\r* c\rVARIABLE A\r B ;\r% 2\r  * 3 : 2 A =\r*;\r 2B + 0.5 C + B ; * note\r% 1 : = A ;";
  expect(await ratesOf(source)).toMatchObject([
    { label: "1", equation: "A + A = 3 B + 0.5 C", k: 6 },
    { label: "2", equation: "= A" },
  ]);
});

it("takes a line that starts with '#' for a comment", async () => {
  const source = "% 1 : A = B ; # kept\n#% 2 : B = C ;\n  # % 3 : B = D ;\n% 4 : B = A ;";
  expect((await ratesOf(source)).map(({ k }) => k)).toEqual([1, 4]);
});

it("takes AtChem2's environment variables from the user, and assumes no value", async () => {
  const source = "ASA = 3 ;\n% 0.4/BLHEIGHT + DILUTE : A = ;\n% 2*ASA : A = B ;";
  const given = await ratesOf(source, { inputs: { BLHEIGHT: 1e5, DILUTE: 1e-6 } });
  expectClose(given[0].k, 5e-6);
  expect((await ratesOf(source)).map(({ k }) => k)).toEqual([null, 6]);
});

it("runs with a live RO2, the photolysis fits and water", async () => {
  const path = folderWith({
    "a.fac":
      "KRO2 = 1D-13*RO2 ;\nRO2 = A ;\n% KRO2 : A = ;\n% J<4>*0.1 : B = ;\n% 1D-21*H2O : C = ;",
    "run.yaml": `mechanism: a.fac\ntime: { duration: 1000 s }\nphotolysis: { zenith: 60 deg }
water: 1e18 molec/cm3\ninitial: { A: 1e10 molec/cm3, B: 1e10 molec/cm3, C: 1e10 molec/cm3 }`,
  });
  const { stdout } = await mechc("run", path("run.yaml"), "--rtol", "1e-9", "--units", "molec/cm3");
  const j4 = 1.165e-2 * 0.5 ** 0.244 * Math.exp(-0.267 / 0.5);
  for (const [name, left] of Object.entries({ A: 0.5, B: Math.exp(-100 * j4), C: Math.exp(-1) })) {
    expectClose(columnsOf(stdout).get(name).at(-1), 1e10 * left, 1e-7, name);
  }
});

it("says once which values are built in, and prefers the file's own", async () => {
  const source = "KDEC = 5 ;\n% KDEC : A = B ;\n% KMT01 : A + B = ;\n% KAPNO*J<1> : A + C = ;";
  expect((await ratesOf(source))[0].k).toBe(5);
  expect(diagnosticsOf(source)).toMatchObject([
    { code: "built-in-value", line: 3, message: expect.stringMatching(/: KAPNO and KMT01$/) },
  ]);
  expect(diagnosticsOf("* MCMv3.2 Subset ;\n% J<18> : A = B ;")).toMatchObject([
    { code: "built-in-value", message: expect.stringContaining("v3.1 and v3.2 for J18") },
  ]);
});

const TABLE = `* note\nName\tSmiles\tFormula\tMass\tPeroxyRadical
CH3O2\tCO[O]\tCH3O2\t47.03\ttrue\nNA\t\t\t\t\nCL\t[Cl]\tCl\t35.45\tfalse\n`;

it("takes properties from the MCM's table beside an MCM file", async () => {
  const { species } = await irOf({
    "a.fac": "% J<1> : CH3O2 + CL = NA ;",
    "mcm_species.tsv": TABLE,
  });
  expect(species).toMatchObject([
    {
      molarMass: 47.03,
      composition: { atoms: new Map(Object.entries({ C: 1, H: 3, O: 2 })), complete: true },
      attributes: new Map(Object.entries({ SMILES: "CO[O]", PEROXY: "yes" })),
    },
    { composition: { atoms: new Map([["Cl", 1]]) } },
    { name: "NA", composition: undefined },
  ]);
});

it.each(["% 1 : CH3O2 = CL ;", "% J<1> : CL + A = B + C ;"])(
  "leaves the table alone for %s",
  async (text) => {
    const { species } = await irOf({ "a.fac": text, "mcm_species.tsv": TABLE });
    expect(species.filter(({ molarMass }) => molarMass)).toEqual([]);
  },
);

it.each([
  ["% 1D-12\n*EXP(100/TEMP)\n : A = B ;", "suspicious-comment"],
  ["% 1 : A = B ;\n* old ; % 2 : B = C ;", "suspicious-comment"],
  ["VARIABLE A O2 ;\n% 1D-20*O2 : A = ;", "ignored-text"],
  [{ "a.fac": "% J<1> : A = B ;", "mcm_species.tsv": "a,b" }, "ignored-text"],
  ["RO2 = CH3O2 + NOSUCH ;\n% 1D-13*RO2 : CH3O2 = ;", "sum-member"],
])("warns of text that has no effect (%#)", (source, code) => {
  expect(codesOf(source)).toEqual([code]);
});

it.each([
  ["% 1 : A = B\n% 2 : B = C ;", "1:12 syntax"],
  ["K = 1\nL = K ;\n% L : A = B ;", "1:6 syntax"],
  ["K = 1 + ;\n% K : A = B ;", "1:8 syntax"],
  ["% 1 A = B ;", "1:5 syntax (is an operator, ':' or ';' missing before it?)"],
  ["% KMTO1 : A = B ;", "1:3 unknown-name (did you mean KMT01?)"],
  ["% calc(TEMP) : A = B ;", "1:3 unknown-function"],
  [
    "K = KDEC ;\nKDEC = 1 ;\n% K : A = B ;",
    "1:5 unknown-name (move its definition, on line 2, above this one)",
  ],
  ["K = K ;\n% K : A = B ;", "1:5 circular-definition"],
  ["K = 1 ;\nK = 2 ;\n% K : A = B ;", "2:1 redeclared"],
  ["A = 1 ;\n% 1 : A = B ;", "1:1 redeclared"],
  ["TEMP = 300 ;\n% 1 : A = B ;", expect.stringMatching(/^1:1 redeclared/)],
  ["% 1 : 0.5 A = B ;", "1:11 invalid-value"],
  ["% 1 : A = 2D2O ;", "1:11 ambiguous-number (put a blank between them)"],
  ["% 1 % 2 : A = B ;", "1:5 unsupported (write it as two reactions)"],
  ["PARAMETER K ;\n% 1 : A = B ;", expect.stringMatching(/^1:1 unsupported/)],
])("recognises a faulty file and gives one error (%#)", (source, error) => {
  expect(errorsOf(source)).toEqual([error]);
});

it("reads lists longer than a call's arguments can be", async () => {
  const names = Array.from({ length: 130_000 }, (_, index) => `S${index}`);
  const source = `VARIABLE ${names.join(" ")} ;\nRO2 = ${names.join(" + ")} ;\n% 1D-13*RO2 : S0 = S1 ;`;
  expect((await irOf(source)).species).toHaveLength(names.length);
});

it("survives mutations", () =>
  fuzzDialect(
    "facsimile",
    `* MCMv3.3.1 ; header
VARIABLE NO NO2 O3
 CH3O2 ;
K0 = 1.0D-31*M*(TEMP/300)@-1.6 ;
F = 10@(LOG10(0.85)/(1+K0**2)) ;
RO2 = CH3O2 + NO ;
% J<4>*0.5 : NO2 = NO + O3 ;
% K0*F*EXP(-10/TEMP) : 2 NO + O3 =
  0.5NO2 ;
% KCH3O2*RO2*H2O : CH3O2 = ;`,
  ));
