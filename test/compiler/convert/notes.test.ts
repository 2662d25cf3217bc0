import { describe, expect, it } from "vitest";
import { convert, rates } from "../../../compiler/index.js";
import { DIALECTS } from "../../../compiler/names.js";
import { expectClose } from "../../support/numbers.js";
import { diagnosticsOf, irOf, loadText, ratesOf } from "../../support/sources.js";
import { FIXTURES } from "./fixtures.js";
import { expectSame } from "./support.js";

const converted = async (to) => convert(await loadText(FIXTURES.rxn.text), { to });

function edited(text: string, from: string | RegExp, to: string) {
  expect(text).toMatch(from);
  return text.replace(from, to);
}

const ofNotes = (text) =>
  diagnosticsOf(text)
    .filter(({ excerpt }) => excerpt.includes("mechc:"))
    .filter(({ severity, code }) => severity === "error" || code === "stale-note")
    .map(({ code, message }) => `${code}: ${message}`);

describe.each(DIALECTS)("a converted %s file", (to) => {
  it("is restored when a .rxn file includes it, and can be changed by its original names", async () => {
    const files = { top: ".MECHANISM smog\n@mech\n", mech: await converted(to) };
    expectSame(await loadText(FIXTURES.rxn.text), await loadText(files), to);
    const top = "@mech\n.REPLACE\n10) 5e-12\n.RXN\nnew) 1e-3 ; A-PINENE = RO2-R.\n";
    const mechanism = await loadText({ ...files, top });
    expect(mechanism.species.toSorted()).toEqual((await loadText(files)).species.toSorted());
    expect(rates(mechanism).find(({ label }) => label === "11").k).toBe(5e-12);
  });

  it("takes a new reaction in its legal names", async () => {
    const [before, added] = {
      rxn: [/^\.RXN$/m, "$&\nnew) 2e-3 ; A-PINENE = RO2-R. + NEW"],
      kpp: [/^#EQUATIONS$/m, "#DEFVAR NEW = IGNORE;\n$&\nA_PINENE = RO2_R + NEW : 2d-3;"],
      cmaq: [/^REACTIONS.*$/m, "$&\nA_PINENE = RO2_R + NEW # 2E-3;"],
      facsimile: [/^\* Reaction definitions ;$/m, "$&\n% 2D-3 : A_PINENE = RO2_R + NEW ;"],
    }[to] as [RegExp, string];
    const text = edited(await converted(to), before, added);
    const [first, ...rest] = await ratesOf(text);
    expect(first).toMatchObject({ k: 2e-3, equation: "A-PINENE = RO2-R. + NEW" });
    const original = await ratesOf(FIXTURES.rxn.text);
    expect(rest.map(({ label }) => label)).toEqual(original.map(({ label }) => label));
    expect(ofNotes(text)).toEqual([]);
  });
});

it("restores a file that a KPP model includes", async () => {
  const mechanism = await loadText({ top: "#INCLUDE mech\n", mech: await converted("kpp") });
  expect(mechanism.species).toContain("O*1D2");
  expect(mechanism.name).toBe("top");
});

describe("an edit wins over a note", () => {
  it("of an amount or a default that the file holds", async () => {
    const fac = edited(await converted("facsimile"), "CH4 = 1.75D-6*M", "CH4 = 2D-6*M");
    const ir = await irOf(edited(fac, "KWALL = 1.0D-5", "KWALL = 3D-5"));
    expect(ir.species.find(({ name }) => name === "CH4").initial.value).toBe(2e-6);
    expect(ir.reactions.find(({ label }) => label === "13").rate).toMatchObject({ fallback: 3e-5 });
  });

  it("of a value that the note replaces, with a warning", async () => {
    const text = edited(await converted("kpp"), "C(ind_CO) = 0.2d0", "C(ind_CO) = 0.4d0");
    const { initial } = (await irOf(text)).species.find(({ name }) => name === "CO");
    expectClose(initial.value, 0.4e-6 * 2.4614925e19, 1e-8);
    expect(ofNotes(text)).toEqual([
      "stale-note: the file now gives another initial, which counts over this note's",
    ]);
  });

  it("of a photolysis rate that the file now sets", async () => {
    const text = edited(await converted("kpp"), "#INLINE F90_INIT", "$&\n  J_NO2 = 8d-3");
    expect((await ratesOf(text))[0].k).toBe(8e-3);
    expect(ofNotes(text)).toEqual([
      "stale-note: this note is not used: no rate waits for a value of J_NO2",
    ]);
  });

  it("of one of two reactions that were one", async () => {
    const text = edited(await converted("facsimile"), "% 1.21D-11", "% 2D-11");
    expect(ofNotes(text).join()).toContain("no longer has the reactants and rate of the one above");
  });

  it("that puts a helper to work", async () => {
    const text = edited(await converted("cmaq"), "NXOY = NXOY # 0.0", "NXOY = NO # 1.0");
    expect((await ratesOf(text)).at(-1).equation).toBe("NXOY = NO");
    expect(ofNotes(text).join()).toContain("is no helper");
  });
});

it.each([
  [
    /^% 1.8D-12.*\n/m,
    "",
    "stale-note: this note is not used: the reaction below it is not (O3+NO)",
  ],
  ["*O2*M : O3P", "*M : O3P", "stale-note: this note is not used: the rate has no factor O2"],
  ["species RO2_R", "species RO3", "stale-note: this note is not used: there is no species RO3"],
  [
    "format 1",
    "format 2",
    "unsupported: these notes are in format 2, and this mechc reads format 1",
  ],
  [/.*format 1.*/, "", "syntax: this note has no 'mechc: format' line to go by"],
  ["species RO2_R", "specie RO2_R", "syntax: there is no note 'mechc: specie'"],
  ["name=RO2-R.", "nam=RO2-R.", "syntax: a species note has no key nam"],
  ["name=RO2-R.", "name=RO2 R", "syntax: expected key=value, but found 'R'"],
  ["name=RO2-R.", "name=RO2%R", "syntax: a % in this note does not begin the code of a character"],
  ["name=RO2-R.", "name=NO", "redeclared: this note makes RO2_R into NO, but there is another NO"],
  ["mass=170", "mass=heavy", "syntax: expected a number, but found 'heavy'"],
  ["mass=170", "mass=-1", "syntax: -1 must be positive"],
  ["mass=170", "", "syntax: only a variable species with a mass can have a volatility"],
  ["VARIABLE", "* mechc: allow-all never-lost ;\nVARIABLE", undefined],
])("says what is wrong when %s becomes '%s'", async (from, to, message) => {
  const text = edited(await converted("facsimile"), from, to);
  expect(ofNotes(text)).toEqual(message ? [message] : []);
});

it("leaves alone a comment that only begins with our name", () => {
  expect(ofNotes("! mechc: reads this file\n.RXN\n1) 1 ; A = B\n")).toEqual([]);
});

it("reads notes in format 1 as they were first written", async () => {
  const text = `* mechc: format 1 ;
CH4 = 2D-6*M ;
* mechc: reaction (OH) label=a%29 reactants=OH,CH4 light=yes ;
* mechc: and makes=CH4,0.5 ;
% J<101>*CH4 : OH = X ;
* mechc: reaction (OH) part=minus ;
% -J<101>*CH4 : OH = OH + 0.25 Y ;
* mechc: constant CH4 ;
* mechc: species OH name=HO. NAME=hydr\\ ;
* mechc: and oxyl%20radical ;
* mechc: input J101 name=LAMP unit=/s ;
`;
  expect(rates(await loadText(text), { inputs: { LAMP: 3 } })).toMatchObject([
    { label: "a)", k: 3, equation: "HO. + CH4 + hv = X - 0.25 Y + 0.5 CH4" },
  ]);
  expect((await irOf(text)).species[0].attributes.get("NAME")).toBe("hydroxyl radical");
});
