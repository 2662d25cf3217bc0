import { describe, expect, it } from "vitest";
import { createBox } from "../../../runtime/index.js";
import { expectClose } from "../../support/numbers.js";
import { codesOf, diagnosticsOf, errorsOf, irOf, modelOf, ratesOf } from "../../support/sources.js";

const T = 280;
const M = (8e4 / (1.380649e-23 * T)) * 1e-6;
const PPM = M * 1e-6;
const arr = (a, ea = 0, b = 0) => a * Math.exp(-ea / (0.0019872 * T)) * (T / 300) ** b;
const troe = (low, high, f, n) =>
  (low / (1 + low / high)) * f ** (1 / (1 + (Math.log10(low / high) / n) ** 2));
const lastK = async (source) => (await ratesOf(source, { temperature: T, pressure: 8e4 })).at(-1).k;

describe("rate forms", () => {
  it.each([
    ["1) 2.6e-22 ;A = B", 2.6e-22],
    ["1) 2.0D-54 ;A = B", 2e-54],
    ["1) 1.3e-12 0.05 2 ;A = B", arr(1.3e-12, 0.05, 2)],
    ["1) 1.3e-12,-.5,2 ;A = B", arr(1.3e-12, -0.5, 2)],
    [
      "1) FALLOFF ;A = B\n 9e-32 0 -2\n 2.2e-11 1\n .35 1.33",
      troe(M * arr(9e-32, 0, -2), arr(2.2e-11, 1), 0.35, 1.33),
    ],
    ["1) FALLOFF ;A = B\n 9e-32\n! note\n\n 2.2e-11\n 0.6", troe(M * 9e-32, 2.2e-11, 0.6, 1)],
    [
      "1) K1+K2[M] ;A = B\n 2.2e-13 -1.192\n 1.85e-33 -1.947",
      arr(2.2e-13, -1.192) + M * arr(1.85e-33, -1.947),
    ],
    [
      "1) K0+K3M/1+K3M/K2 ;A = B\n 7e-15\n 4e-16\n 2e-33",
      7e-15 + (2e-33 * M) / (1 + (2e-33 * M) / 4e-16),
    ],
    ["R1) 3e-12 1 ;A + B = C\nR1) 9 ;B = A\n2) SAMEK=R1 ;A + C = B", arr(3e-12, 1)],
    ["K) 3e-12 1\n2) SAMEK K ;A + C = B", arr(3e-12, 1)],
    ["1) 3.0 ;A + #F + #2 = B\n.COE\nF 7\nF=0.5", 3],
    ["1) COEF K FAC=2 ;A + B = C\n.COE\nK 3e-12", 6e-12],
  ])("%j", async (source, expected) => expectClose(await lastK(source), expected));

  it("scales photolysis by QY, and gives no k without light", async () => {
    const source = ".CON\nHV 1\n.RXN\n1) PF=NO2-06 QY=0.25 ;A + HV = B";
    expect(await ratesOf(source)).toMatchObject([
      { reactants: ["A"], k: null, equation: "A + hv = B" },
    ]);
    const box = createBox(await modelOf(source), { photolysis: { "NO2-06": 4e-3 }, rtol: 1e-10 });
    box.set("A", 1e10);
    box.advance(1000);
    expectClose(box.get("A"), 1e10 / Math.E, 1e-9);
  });
});

describe("units", () => {
  it.each([
    [".UNITS=PPM\n.RXN\n1) 2e-12 ;A + B = C", 2e-12],
    [".UNITS=OK\n.RXN\n1) 25 ;A + B = C", 25 / 60 / PPM],
    [".UNITS=OK\n.RXN\n1) 0.5 ;#1 = C", (0.5 / 60) * PPM],
    [".UNITS=OK\n.RXN\n1) K1+K2[M] ;A + B = C\n 30\n 2e-5", 50 / 60 / PPM],
    [".UNITS=EA:DEGK\n.RXN\n1) 2e-12 1400 ;A = B", 2e-12 * Math.exp(-5)],
    ["TEMP 280\n.UNITS=KNOTA\n.RXN\n1) 2e-12 3 1 ;A = B", 2e-12],
    ["TREF 140\n.RXN\n1) 2e-12 0 3 ;A = B", 16e-12],
    [{ "a.PRP": "A title\n.RXN\n1) 6 ;A = B\n.END" }, 0.1],
  ])("%j", async (source, expected) => expectClose(await lastK(source), expected));
});

describe("equations", () => {
  it.each([
    ["#.5 [B + #2 C] + B", { B: 1.5, C: 1 }],
    ["#.5 {B + #-.2 {C + D}}", { B: 0.5, C: -0.1, D: -0.1 }],
    ['#2 #.25 "B + C"', { B: 0.5, C: 0.5 }],
    ["B + ! why\n! more\n  #1.5e+1 C + &\n  D", { B: 1, C: 15, D: 1 }],
    [
      "BZ(NO2)-O. + O*1D2+3-CARENE + α-PINENE + xCO + XCO",
      { "BZ(NO2)-O.": 1, "O*1D2": 1, "3-CARENE": 1, "α-PINENE": 1, xCO: 1, XCO: 1 },
    ],
    ["#Y B\n.COE\nY 0.3", { B: 0.3 }],
    ["", {}],
  ])("reads the products %j", async (products, expected) => {
    expect((await ratesOf(`1) 1.0 ;A = ${products}`))[0].products).toEqual(expected);
  });

  it("keeps species classes and constants, with a span on each part", async () => {
    const { species, reactions } = await irOf(
      ".STS\nO\n.RAD\n= OH +\n HO2\n.BLD\nCO\n.CON\nO2 2.09e+5\n.RXN\n1) 1e-34 1 ;O + O2 + M = O3",
    );
    expect(
      species.map(({ name, constant, speed, initial }) => [name, constant, speed, initial?.value]),
    ).toEqual([
      ["O", false, "steady-state", undefined],
      ["OH", false, "radical", undefined],
      ["HO2", false, "radical", undefined],
      ["CO", false, "slow", undefined],
      ["O2", true, undefined, 0.209],
      ["M", true, undefined, 1],
      ["O3", false, undefined, undefined],
    ]);
    const textOf = ({ span }) => span.source.text.slice(span.start, span.end);
    expect([species[2], reactions[0].rate, ...reactions[0].rate.operands].map(textOf)).toEqual([
      "HO2",
      ...Array(6).fill("1e-34 1"),
    ]);
  });
});

describe("errors", () => {
  it("reports every fault of a file in one pass", () => {
    const source = `.RXM
.RXN
RRNO) 2.7e-12 ;A + NO = NO2
2) SAMEK RRN0 ;B + NO = NO2
3) 1.O0e-12 ;A = B
4) FALOFF ;A = B
5) FALLOFF ;A = B
   1e-30
6) 1.0 ;A = 0.5 B
7) 1.0 ;A = #.5 [B + C
8) 1.0 ;A = B +
9) SAMEK 8 ;A + B C = D
10) 1,5e-12 ;A = B
11) -1.0 ;A = #0,5 E
12) 1.0 A = B
    #.5 C + D
13) 1.0 1 2 3 ;A = B`;
    expect(errorsOf(source)).toEqual([
      "1:1 unknown-directive (did you mean .RXN?)",
      "4:10 unknown-reaction (did you mean RRNO (line 3)?)",
      "5:4 syntax (did you mean 1.00e-12?)",
      "6:4 unknown-name (did you mean FALLOFF?)",
      "7:4 wrong-arguments",
      "9:17 syntax (a yield starts with '#': #0.5)",
      "10:23 syntax",
      "11:16 syntax",
      "12:19 syntax (is a '+' missing before it?)",
      "13:5 ambiguous-number (write 1.5e-12, or put a blank after the comma)",
      "14:5 invalid-rate",
      "14:16 unknown-name (did you mean 0.5?)",
      "15:5 syntax",
      "16:5 syntax (if this continues the line above, end that line with '+')",
      "17:13 syntax",
    ]);
  });

  it.each([
    ["1) 1.0 ;A = B\n  2.0 1", "2:3 syntax"],
    [
      "1) SAMEK 2 ;A = B\n2) 1.0 ;B = A",
      "1:10 unknown-reaction (2 is on line 2; move it above this one)",
    ],
    ["1) 1.0 ;A = #.5 [B + C}", "1:23 syntax"],
    ["1) PF=NO2 0.5 ;A + HV = B", "1:11 syntax (a factor is written QY=0.5)"],
    ["1) LTEMP 3 ;A = B", "1:4 unsupported"],
    ["1) 1e999 ;A = B", "1:4 invalid-value"],
    [".ACT\nA\n1) 1.0 ;A = B", "3:1 syntax (put .RXN above it)"],
    [".CON\nA 1\n.ACT\nA\n.RXN\n1) 1.0 ;A = B", "4:1 redeclared"],
    [".UNITS=PPB\n.RXN\n1) 1.0 ;A = B", "1:8 unknown-directive (did you mean PPM?)"],
    [".ACT\nA", "1:1 no-reactions"],
  ])("%j", (source, expected) => expect(errorsOf(source)).toEqual([expected]));

  it.each([
    "My mechanism\n1) 1.0 ;A = B",
    "1) 1.0 ;A = B\n.\n2) 1.0 ;B = A",
    "1) 1.0 ;A = B\n.UNITS=PPM\n2) 1.0 ;B = A",
    "1) 1.0 ;A = B\n.END\n2) 1.0 ;B = A",
  ])("skips no text in silence: %j", (source) => expect(codesOf(source)).toContain("ignored-text"));

  it("shows both places of a repeated label", () => {
    const found = diagnosticsOf("1) 1.0 ;A = B\n1) 1.0 ;B = A");
    expect(found).toMatchObject([
      { code: "duplicate-label", severity: "warning", line: 2, related: [{ line: 1 }] },
    ]);
  });
});
