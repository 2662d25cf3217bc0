import { describe, expect, it } from "vitest";
import { expectClose } from "../../support/numbers.js";
import { finalValues, SMOG, SMOG_DAY } from "../../support/runs.js";
import { errorsOf, irOf, kpp, ratesOf } from "../../support/sources.js";

const listing = async (source, options?) =>
  (await ratesOf(source, options)).map(({ label, k, equation }) => `${label}) ${k} ${equation}`);

describe(".SPECIES", () => {
  it("reads formulas, counts, masses and attributes", async () => {
    const { species } = await irOf(
      `1) 1.0 ;A = B\n.SPECIES\nA CH3CH2Cl SMILES=C(=O)C#N name = "a! b"\nB C=6 MW=116.16\n.SPECIES\nB N=1`,
    );
    expect(species[0]).toMatchObject({
      molarMass: 64.512,
      composition: {
        atoms: new Map([
          ["C", 2],
          ["H", 5],
          ["Cl", 1],
        ]),
        complete: true,
      },
      attributes: new Map([
        ["SMILES", "C(=O)C#N"],
        ["NAME", "a! b"],
      ]),
    });
    expect(species[1]).toMatchObject({
      molarMass: 116.16,
      composition: {
        atoms: new Map([
          ["C", 6],
          ["N", 1],
        ]),
        complete: false,
      },
    });
  });
});

describe("expressions", () => {
  it.each([
    ["2.7e-12*exp(360/TEMP)", 2.7e-12 * Math.exp(360 / 250)],
    ["KB/2 + 1/2", 3.5],
    ["'K-C'*K(R0)", 7 * 4],
    ["ARR(1e-12, 500, 2, 125)", 4e-12 * Math.exp(-2)],
    ["FALLOFF(1e-11/M, 1e-11, 0.6)", 0.3e-11],
    ["IFLESS(TEMP, 260, 1, 2) + PRESSURE", 50001],
    ["O2/M + [O2]/M", 0.4],
  ])("%s", async (rate, expected) => {
    const source = `.CON\nO2 2e5\n.RXN\nR0) 4.0 ;A = B\nR1) ${rate} ;B = A\n.LET\nKB = 2 *\n KA ! later\nKA = 3\n'K-C' = 7`;
    expectClose((await ratesOf(source, { temperature: 250, pressure: 5e4 }))[1].k, expected);
  });

  it("takes inputs, photolysis fits and families", async () => {
    const source = `.INPUT\nKHET UNIT=/s\n.PHOTOLYSIS\nJ4 L=2e-3 M=1 N=0\n.RXN\n1) KHET + J(J4) ;A =\n2) 1e-3*[F]/[C] ;B =\n3) 0 ;C =\n.FAMILY\nG = #2 C\nF = G + C`;
    const end = await finalValues(
      source,
      "time: { duration: 500 s }\nphotolysis: { zenith: 60 deg }\ninputs: { KHET: 0.06 /min }\ninitial: { A: 1 ppb, B: 1 ppb, C: 2 ppb }",
    );
    expectClose(end.A, Math.exp(-1), 1e-8);
    expectClose(end.B, Math.exp(-1.5), 1e-8);
    expectClose(end.F, 6);
  });
});

describe("over another dialect", () => {
  const base = kpp(
    "A B C",
    "<R1> A = B : KA; <R2> B = C : 2*KA;",
    "#INLINE F90_RCONST\nKA = TEMP/100\n#ENDINLINE",
  );
  const over = (lines) => listing({ top: `@base\n${lines}`, base }, { temperature: 300 });

  it("adds reactions that use its species, values and labels", async () => {
    expect((await over(".RXN\nN1) SAMEK R2 ;C = A\nN2) KA**2 ;C = D")).slice(2)).toEqual([
      "N1) 6 C = A",
      "N2) 9 C = D",
    ]);
  });

  it("overrides its values", async () => {
    expect(await over(".LET\nKA = 5")).toEqual(["R1) 5 A = B", "R2) 10 B = C"]);
    expect(await over(".LET\nKA = TEMP\n.RXN\nN) KA ;C =")).toEqual([
      "R1) 300 A = B",
      "R2) 600 B = C",
      "N) 300 C =",
    ]);
  });

  it("keeps the values of two included files apart", async () => {
    const files = {
      top: "@base\n@other",
      base,
      other: base.replace("/100", "/50").replaceAll("<R", "<S"),
    };
    expect((await ratesOf(files, { temperature: 300 })).map(({ k }) => k)).toEqual([3, 6, 6, 12]);
  });
});

describe("edits", () => {
  const BASE = "1) 1.0 ;A = B + C\n2) SAMEK 1 ;B = C\n3) 3.0 ;C = A\n";

  it.each([
    [".REMOVE B", ["1) 1 A = C", "3) 3 C = A"]],
    [".REMOVE 1)\n3)", ["2) 1 B = C"]],
    [".REPLACE\n1) 5.0 ;A = D", ["1) 5 A = D", "2) 5 B = C", "3) 3 C = A"]],
    [".REPLACE\n1) 2*K(1)\n3) ;C = #2 A", ["1) 2 A = B + C", "2) 2 B = C", "3) 3 C = 2 A"]],
    [".COUNTER\nN = 3\n.REPLACE\n3) 4.0 ;C =", ["1) 1 A = B + C", "2) 1 B = C", "3) 4 C = N"]],
    [".RENAME\nA B\nB A", ["1) 1 B = A + C", "2) 1 A = C", "3) 3 C = B"]],
    [".MAP\nD = B\n.REMOVE 2)", ["1) 1 A = B + C", "3) 3 C = A", "2/D) 1 D = C"]],
  ])("%j", async (lines, expected) => expect(await listing(BASE + lines)).toEqual(expected));

  it("prunes what cannot be reached, and leaves the run as it was", async () => {
    const more = `${SMOG}.RXN\n20) 1e-11 ;TOL + OH = XO2\n21) 1e-11*(1 + [XO2]) ;RO2 + HO2 = ROOH\n22) 1e-12 ;XO2 + RO2 = HCHO\n`;
    const pruned = `${more}.PRUNE FROM RH`;
    expect((await ratesOf(pruned)).slice(12).map(({ label }) => label)).toEqual(["21"]);
    expectClose(
      (await finalValues(pruned, SMOG_DAY)).ROOH,
      (await finalValues(more, SMOG_DAY)).ROOH,
      1e-7,
    );
  });

  it("adds assigned compounds to their species", async () => {
    const source =
      "1) 0 ;PAR + OLE =\n.SPECIES\nBUTENE C4H8\n.ASSIGN\nBUTENE = #2 PAR + OLE\nFREON =";
    expect(
      await finalValues(
        source,
        "time: { duration: 1 s }\ninitial: { BUTENE: 8 ppbC, PAR: 1 ppb, FREON: 1 ppb }",
      ),
    ).toMatchObject({
      PAR: expect.closeTo(5, 12),
      OLE: expect.closeTo(2, 12),
    });
  });
});

describe("counters", () => {
  it.each(["ts", "wasm"])(
    "leave every species' bits alone, and close every budget (%s)",
    async (target) => {
      const options = { target, rtol: 1e-3 };
      const plain = await finalValues(SMOG, SMOG_DAY, options);
      const counted = await finalValues(`${SMOG}.COUNTER ALL`, SMOG_DAY, options);
      expect(counted).toMatchObject(plain);

      const start = { NO: 20, NO2: 10, RH: 300, HCHO: 10 };
      const reactions = await ratesOf(SMOG);
      for (const name of Object.keys(plain).filter((each) => each !== "$work")) {
        const flows = reactions.map(({ label, reactants, products }) => {
          return (
            counted[`count:${label}`] *
            ((products[name] ?? 0) - reactants.filter((each) => each === name).length)
          );
        });
        const gap = flows.reduce((a, b) => a + b, (start[name] ?? 0) - plain[name]);
        expect(Math.abs(gap), name).toBeLessThan(
          1e-13 * flows.reduce((a, b) => a + Math.abs(b), start[name] ?? 0),
        );
      }
    },
  );

  it("count reactions, losses and production, also of a family and of later reactions", async () => {
    const counters =
      ".FAMILY\nNOX = NO + NO2\n.COUNTER\nDRH = 4 + 5\nLRH = LOSS RH\nLNOX = LOSS NOX\nPNOX = PRODUCTION NOX\nPH = PRODUCTION HCHO\nLH = LOSS HCHO";
    const end = await finalValues(`${SMOG}${counters}\n.RXN\n13) 1e-5 ;RH = GONE`, SMOG_DAY);
    expectClose(end.DRH + end.GONE, 300 - end.RH, 1e-12);
    expectClose(end.LRH, 300 - end.RH, 1e-12);
    expectClose(end.LNOX, end.HNO3, 1e-12);
    expectClose(end.PH - end.LH, end.HCHO - 10, 1e-12);
    expect(end.PNOX).toBe(0);
  });
});

it("tags copies whose sum is the untagged run", async () => {
  const plain = await finalValues(SMOG, SMOG_DAY);
  const tagged = await finalValues(`${SMOG}.TAG HCHO PRIMARY SECONDARY`, SMOG_DAY);
  for (const name of ["HCHO", "O3", "CO", "OH"]) expectClose(tagged[name], plain[name], 1e-7, name);
  expectClose(tagged.HCHO_PRIMARY + tagged.HCHO_SECONDARY, tagged.HCHO);

  const simple = await finalValues(
    "1) 1e-3 ;A =\n2) 1e7 ;#1 = A\n.TAG A OLD NEW",
    "time: { duration: 1000 s }\ninitial: { A: 1e9 molec/cm3 }",
    { units: "molec/cm3" },
  );
  expectClose(simple.A_OLD, 1e9 / Math.E, 1e-8);
  expectClose(simple.A_NEW, 1e10 * (1 - 1 / Math.E), 1e-8);
});

it("reports every fault of the sections in one pass", () => {
  const source = `R1) 1.0 ;NO2 = B
.SPECIES
B C2Xx MW=-1
.LET
X = Y
Y = 2*X
Z = NO2 + [N02]
TEMP = 3
.FAMILY
B = NO2
.REMOVE R1 R2)
.REPLACE
R7) 2.0
.COUNTER
N = LOSS Q
.TAG B ONE
.PRUNE B
.MAP
C = #2 B`;
  expect(errorsOf(source)).toEqual([
    "3:3 unknown-atom (write one such as C2H5Cl, or counts such as C=2)",
    "3:11 invalid-value",
    "5:1 circular-definition",
    "7:5 unknown-name (for the concentration, write [NO2])",
    "7:11 unknown-species (did you mean NO2?)",
    "8:1 invalid-edit",
    "10:1 redeclared",
    "11:9 unknown-species (to remove the reaction, write R1))",
    "11:12 unknown-reaction (did you mean R1 (line 1)?)",
    "13:1 unknown-reaction (did you mean R1 (line 1)?)",
    "15:10 unknown-species",
    "16:1 syntax",
    "17:1 syntax",
    "19:1 invalid-edit (to count it as several species, or as none, use .ASSIGN)",
  ]);
});
