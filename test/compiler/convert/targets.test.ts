// What the tools of the dialects need. test/cases/*-peer.test.ts run the tools themselves.
import { describe, expect, it } from "vitest";
import { convert, load } from "../../../compiler/index.js";
import { folderWith, mechc } from "../../support/cli.js";
import { expectClose } from "../../support/numbers.js";
import { diagnosticsOf, loadText } from "../../support/sources.js";
import { roundTrip } from "./support.js";

/** The file without its comments and line breaks, and the warnings. It reads back, and is stable. */
async function converted(source, to) {
  const mechanism = typeof source === "string" ? await loadText(source) : source;
  const { text, reread } = await roundTrip(mechanism, to);
  expect(convert(reread, { to })).toBe(text);
  let warnings;
  convert(mechanism, { to, onWarnings: (found) => (warnings = found) });
  const code = text.replace(/^[!*].*/gm, "").replace(/\s+/g, " ");
  return { text, code, warnings, messages: warnings.map(({ message }) => message) };
}

describe("for CHEMMECH", () => {
  const WET = ".SPECIES\nA\nB\n.CON\nH2O 1e4\nO2 209500\n.LET\nRO2 = [A] + [B]\n.RXN\n";

  it.each([
    ["% 2.14D-10*H2O : O1D = OH + OH ;", ["O1D + H2O = 2.0*OH # 2.14E-10;"]],
    ["% 1.0D-39*H2O@2 : N2O5 = HNO3 ;", ["N2O5 + H2O + H2O = HNO3 # 1.0E-39;"]],
    [
      "KW = 1 + 1.4D-21*EXP(2200/TEMP)*H2O ;\n% 2.0D-13*KW*EXP(600/TEMP) : HO2 + HO2 = H2O2 ;",
      ["HO2 + HO2 = H2O2 # 2.0E-13@-600.0;", "HO2 + HO2 + H2O = H2O2 # 2.8E-34@-2800.0;"],
    ],
    [`${WET}1) 1e-50 ; A + B + H2O + O2 = C`, ["A + B + H2O = C %4", "1.0D-50*O2;"]],
    [`${WET}1) 1e-33*(1 + 1e-18*[H2O]) ; A + B + M = C`, ["A + B + M = C #", "A + B + H2O = C %4"]],
  ])("water is a reactant: %j", async (source, parts) => {
    const { code, messages } = await converted(source, "cmaq");
    for (const part of parts) expect(code).toContain(part);
    expect([messages, /FUNCTIONS.*H2O/.test(code)]).toEqual([[], false]);
  });

  it("a sum of photolysis rates is a reaction for each", async () => {
    const { code, messages } = await converted("% J<11> + 0.5*J<12> : HCHO = CO ;", "cmaq");
    expect(code).toContain("<1> HCHO = CO # 1.0/<J11>; <1_2> HCHO = CO # 0.5/<J12>;");
    expect(messages).toEqual([]);
  });

  it("a term of water that is edited stays a reaction of its own", async () => {
    const { text } = await converted("% 2.0D-13*(1 + 1.0D-18*H2O) : HO2 + HO2 = H2O2 ;", "cmaq");
    const edited = text.replace("H2O = H2O2", "H2O = 0.5*H2O2");
    expect(diagnosticsOf(edited).map(({ code }) => code)).toContain("stale-note");
  });

  it("there is no %1, and no operator without a k", async () => {
    const pressure = "P1\nREACTIONS[CM] =\n<R1> OH + CO = HO2 %1 # 1.5e-13;\nEND MECH\n";
    expect((await converted(pressure, "cmaq")).code).toMatch(/%4 # K_R1;.*\*M\*TEMP/);
    const { code, messages } = await converted(`${WET}1) 1e-13*RO2 ; A = C`, "cmaq");
    expect(code).toMatch(/RO2 = K<\w+>\*C<A> \+ K<\w+>\*C<B>;/);
    expect(messages).toEqual([]);
  });

  it.each([
    ["1e-12/(1 + 1e-17*[H2O]) ; A + B = C", "a million times too large"],
    ["1e-40*[H2O] ; A + A + B = C", "a million times too large"],
    ["1e-30*RO2 ; A + H2O = C", "leaves out the constant reactants"],
    ["1e-30*RO2 ; A + B = C", "takes an operator only"],
    ["PF=X ; A + O2 + HV = C", "does not convert a photolysis"],
  ])("what cannot be written around gets a warning: %s", async (reaction, caveat) => {
    const { warnings } = await converted(`${WET}R) ${reaction}`, "cmaq");
    expect(warnings.find(({ message }) => message.includes(caveat))).toMatchObject({
      code: "target-caveat",
      line: 10,
    });
  });
});

describe("for AtChem2", () => {
  const rowsIn = (text) => text.match(/(?<=^\* photolysis-rates: ).*(?= ;)/gm) ?? [];

  it.each([
    ["1) PF=NO2 ; NO2 + HV = NO + O3"],
    [".PHOTOLYSIS\nSUN L=1.165e-2 M=0.244 N=0.267\n.RXN\n1) PF=SUN ; NO2 + HV = NO + O3"],
  ])("a rate of the MCM has its number: %j", async (source) => {
    const { code, text, messages } = await converted(source, "facsimile");
    expect([code.includes("% J<4> :"), rowsIn(text), messages]).toEqual([true, [], []]);
  });

  it("any other rate gets a row for its table, and the command says so", async () => {
    const path = folderWith({
      "m.rxn": `.PHOTOLYSIS\nNO2 L=1e-2 M=0.3 N=0.2\n.RXN
1) PF=NO2 ; NO2 + HV = NO + O3\n2) PF=OWN ; O3 + HV = NO\n`,
    });
    const { stdout, stderr, status } = await mechc("convert", path("m.rxn"), "--to", "facsimile");
    expect([status, ...rowsIn(stdout)]).toEqual([
      0,
      "101 0.01D0 0.3D0 0.2D0 J101 1",
      "102 0.0D0 0.0D0 0.0D0 J102 1",
    ]);
    expect(stderr).toMatch(/reads past its array for J<101> and J<102>[^]*no values for J<102>/);
  });

  it("a table by zenith angle becomes l, m and n", async () => {
    const rate = (angle, cosine = Math.cos((angle * Math.PI) / 180)) =>
      3e-5 * cosine ** 1.2 * Math.exp(-0.4 / cosine);
    const rows = [0, 20, 40, 60, 70, 80].map((angle) => `${angle},${rate(angle)}`);
    const mechanism = await loadText({
      "m.rxn": ".PHOTOLYSIS TABLE=j.csv\n.RXN\n1) PF=OWN ; A + HV = B",
      "j.csv": ["zenith,OWN", ...rows].join("\n"),
    });
    const [row] = rowsIn((await converted(mechanism, "facsimile")).text);
    const values = row.replaceAll("D", "e").split(" ").slice(1, 4).map(Number);
    [3e-5, 1.2, 0.4].forEach((expected, at) => expectClose(values[at], expected, 1e-5));
  });

  it("every member of RO2 is in a reaction, and other concentrations get a warning", async () => {
    const source = ".SPECIES\nB\n.LET\nRO2 = [A] + [B]\n.RXN\n1) 1e-13*RO2 ; A = C";
    expect(await converted(source, "facsimile")).toMatchObject({
      code: expect.stringContaining("% 0.0D0 : B = B ;"),
      messages: [],
    });
    expect((await converted(await load("saprc07"), "facsimile")).messages.join()).toContain(
      "refuses a rate with any concentration but the sum RO2",
    );
  });
});
