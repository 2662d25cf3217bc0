import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { load, rates } from "../../../compiler/index.js";
import { expectClose } from "../../support/numbers.js";
import { finalValues, SMOG, SMOG_DAY } from "../../support/runs.js";
import { describeShared, reference, shared } from "../../support/shared.js";
import { diagnosticsOf, errorsOf, irOf, ratesOf } from "../../support/sources.js";

const PAIR = `.SPECIES
A C2H6 CLASS=light
B C4H10 CLASS=heavy
.RXN
1) 1e-12 ;A + OH = P
2) 1e-12 ;B + OH = Q
3) 4e-12 ;B + OH = R + A
4) 1e-17 ;B + O3 = S
`;
const mixture = (basis, a = 3, b = 1) => `.MIXTURE m BASIS=${basis}\nA ${a}\nB ${b}\n`;

describe("a lump", () => {
  it.each([
    ["mole", { P: 0.75, Q: 0.05, R: 0.2, L: 0.2 }],
    ["rate", { P: 0.375, Q: 0.125, R: 0.5, L: 0.5 }],
  ])("has one reaction for each partner, with yields by %s", async (weight, products) => {
    const [withOH, withO3, ...others] = await ratesOf(
      `${PAIR}${mixture("mole")}.LUMP MIXTURE=m WEIGHT=${weight}\nL = A + B`,
    );
    expect(others).toEqual([]);
    expectClose(withOH.k, 2e-12);
    expect(withOH.products).toEqual(
      Object.fromEntries(
        Object.entries(products).map(([name, value]) => [name, expect.closeTo(value, 14)]),
      ),
    );
    expect(withO3).toMatchObject({ label: "L/O3", k: 0.25e-17, products: { S: 1 } });
  });

  it.each([
    ["mole", 3, 1],
    ["carbon", 6, 4],
    ["mass", 3 * 30.07, 58.124],
  ])("takes its mole fractions from a mixture by %s", async (basis, a, b) => {
    const { species } = await irOf(`${PAIR}${mixture(basis, a, b)}.LUMP MIXTURE=m\nL = A + B`);
    const lump = species.find(({ name }) => name === "L");
    expectClose(lump.composition.atoms.get("C"), 2.5);
    expectClose(lump.molarMass, 0.75 * 30.07 + 0.25 * 58.124);
  });

  it("keeps k(T) exact, or fits one law and knows its worst error", async () => {
    const source = (fit) =>
      `1) ARR(1e-12, -500) ;A + OH =\n2) ARR(1e-10, 900) ;B + OH =\n.LUMP ${fit}\nL = A + B`;
    const exact = (t) => 0.5e-12 * Math.exp(500 / t) + 0.5e-10 * Math.exp(-900 / t);
    const errors = [];
    for (let temperature = 250; temperature <= 330; temperature += 10) {
      expectClose((await ratesOf(source(""), { temperature }))[0].k, exact(temperature));
      errors.push(
        Math.abs(
          (await ratesOf(source("FIT=arrhenius"), { temperature }))[0].k / exact(temperature) - 1,
        ),
      );
    }
    const { lumpings, reactions } = await irOf(source("FIT=arrhenius"));
    expect(reactions[0].rate.operator).toBe("arrhenius");
    expectClose(lumpings[0].lumps[0].reactions[0].fitError, Math.max(...errors), 1e-9);
    const alone = await ratesOf(source("FIT=arrhenius").replace("A + B", "B"), {
      temperature: 200,
    });
    expectClose(alone[1].k, 1e-10 * Math.exp(-4.5), 1e-12);
  });

  it.each([
    ["one member", ".LUMP\nL1 = RH\nL2 = HCHO\nL3 = RO2"],
    [
      "identical members",
      ".MAP\nRH2 = RH\nRH3 = RH\n.MIXTURE m BASIS=mole\nRH 1\nRH2 2\nRH3 5\n.LUMP MIXTURE=m WEIGHT=rate\nL1 = RH + RH2 + RH3",
    ],
  ])("of %s runs as the unlumped mechanism does", async (_, lines) => {
    const base = `${SMOG}13) PF=NO2 QY=1e-3 ;HCHO + HV = CO\n14) 1e-13*[RO2] ;RO2 = HCHO\n`;
    const plain = await finalValues(base, SMOG_DAY);
    const lumped = await finalValues(base + lines, SMOG_DAY);
    expectClose(lumped.L1, plain.RH, 1e-7);
    for (const name of ["O3", "OH", "CO", "HNO3"])
      expectClose(lumped[name], plain[name], 1e-7, name);
  });

  it("takes amounts of real compounds, each by its own mass", async () => {
    const scenario =
      "time: { duration: 1 s }\ntemperature: 273.15 K\ninitial: { A: 30.07 ug/m3, B: 8 ppbC, L: 1 ppb }";
    expectClose(
      (await finalValues(`${PAIR}.LUMP\nL = A + B`, scenario)).L,
      22.41396954 + 2 + 1,
      1e-9,
    );
  });
});

describe("membership", () => {
  const COMPOUNDS = `${PAIR}.SPECIES\nC C7H8 CLASS=heavy CAS=108-88-3\nD C3H6 CLASS=Light\n.MAP\nC = A\nD = B\n`;
  const members = async (rule, rest = "") =>
    (await irOf(`${COMPOUNDS}.LUMP\nL WHERE ${rule}\n${rest}`)).lumpings[0].lumps[0].members
      .map(({ name }) => name)
      .join("");

  it.each([
    ["CLASS=light", "AD"],
    ["CLASS = heavy AND KOH < 2e-12", "C"],
    ["C > 0 AND NOT (KO3 > 0 OR MW >= 90)", "A"],
    ["DBE = 0 OR CLASS <> heavy AND C = 3", "ABD"],
  ])("WHERE %s", async (rule, expected) => expect(await members(rule)).toBe(expected));

  it("leaves out what is explicit", async () =>
    expect(await members("CLASS=light", ".EXPLICIT A")).toBe("D"));

  it("reads a mixture from a table, with compounds by CAS number, and inside another mixture", async () => {
    const top = `${COMPOUNDS}.MIXTURE inner BASIS=mole FILE=t.csv\n.MIXTURE m BASIS=mole\ninner 2\nA 2\n.LUMP MIXTURE=m\nL = A + C`;
    const { lumpings } = await irOf({ top, "t.csv": "compound,amount\n108-88-3,30\na,10\n" });
    expect(lumpings[0].lumps[0].members).toMatchObject([{ share: 0.625 }, { share: 0.375 }]);
  });

  it("refuses a compound that two lumps claim, and shows both", () => {
    const found = diagnosticsOf(`${COMPOUNDS}.LUMP\nL WHERE CLASS=light\nK = D + B`).filter(
      ({ severity }) => severity === "error",
    );
    expect(found).toMatchObject([
      { code: "claimed-twice", message: "both L and K claim D", line: 17, related: [{ line: 16 }] },
    ]);
  });

  it("reports empty lumps and unclaimed compounds, with their shares", () => {
    const source = `${PAIR}.MIXTURE m BASIS=mole\nA 5\nB 3\nFREON 2\n.LUMP MIXTURE=m\nL = A\nE WHERE C > 9`;
    expect(
      diagnosticsOf(source)
        .filter(({ code }) => /lump|compound/.test(code))
        .map(({ message }) => message),
    ).toEqual([
      "20 % of m by mole has no chemistry in this mechanism: FREON (20 %)",
      "30 % of m by mole is in no lump, and stays explicit: B (30 %)",
      "E has no members, so 0 % of m, and is left out",
    ]);
  });

  it.each([
    [".LUMP\nL WHERE CLAS=light", "10:9 unknown-name (did you mean CLASS?)"],
    [".LUMP\nL WHERE C > ", "10:12 syntax"],
    [".LUMP MIXTURE=x\nL = A", "9:15 unknown-name"],
    [".LUMP WEIGHT=moles\nL = A", "9:14 invalid-value (did you mean mole?)"],
    [".LUMP\nP = A", "10:1 redeclared (choose another name, or make that species a member)"],
    [".LUMP\nL = A + B\n.EXPLICIT B", "10:9 invalid-edit"],
    [".LUMP\nL = A\n.REMOVE A", "11:9 unknown-species (it has become L)"],
    [
      ".MIXTURE m BASIS=mass\nP 1\n.LUMP MIXTURE=m\nL = P",
      "12:1 missing-property (give it a formula under .SPECIES)",
    ],
  ])("%j", (lines, expected) => expect(errorsOf(PAIR + lines)).toEqual([expected]));
});

it("gives back Carter's TERP from five terpenes", async () => {
  const mechanism = await load(reference("terpene-lump.rxn"));
  for (const temperature of [270, 300, 330]) {
    const all = rates(mechanism, { temperature });
    for (const partner of ["HO.", "O3", "NO3", "O3P"]) {
      const of = (name) =>
        all.filter(({ reactants }) => reactants.includes(name) && reactants.includes(partner));
      const [carter] = of("TERP");
      const [ours, ...more] = of("TERP5");
      expect(more).toEqual([]);
      expectClose(ours.k, carter.k, 3e-3, partner);
      const names = Object.keys({ ...carter.products, ...ours.products });
      // Only the single terpenes have counters and condensable products.
      for (const name of names.filter((each) => !/^(D|SV)_/.test(each))) {
        expect(Math.abs(ours.products[name] - carter.products[name]), name).toBeLessThanOrEqual(
          0.0015,
        );
      }
    }
  }
});

describeShared("published lumps", () => {
  it("lumps the MCM's alkanes from a few lines", async () => {
    const mcm = readFileSync(shared("corpus/facsimile/mcm_3-3-1_facsimile_complete.fac"));
    const pruned = "@mcm\n.PRUNE FROM NC4H10 IC4H10 NC5H12 IC5H12\n";
    const lumped = `${pruned}.MIXTURE urban BASIS=mole\nNC4H10 4\nIC4H10 2\nNC5H12 1\nIC5H12 3\n.LUMP MIXTURE=urban WEIGHT=rate\nALK = NC4H10 + IC4H10 + NC5H12 + IC5H12`;
    const scenario = `time: { duration: 2 h }\ntemperature: 300 K\nwater: 10000 ppm\nphotolysis: { zenith: 30 deg }
initial: { O3: 30 ppb, NO2: 10 ppb, NC4H10: 40 ppb, IC4H10: 20 ppb, NC5H12: 10 ppb, IC5H12: 30 ppb }`;
    const explicit = await finalValues({ top: pruned, mcm }, scenario, { rtol: 1e-5 });
    const result = await finalValues({ top: lumped, mcm }, scenario, { rtol: 1e-5 });
    expect(result.NC4H10).toBeUndefined();
    expectClose(
      result.ALK,
      explicit.NC4H10 + explicit.IC4H10 + explicit.NC5H12 + explicit.IC5H12,
      2e-3,
    );
    expectClose(result.O3, explicit.O3, 5e-3);
  });
});
