import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { saturationAt } from "../../../runtime/partition.js";
import { mechanismOf, sharedTable, speciesIn } from "../../mechanisms/compare.js";
import { createBox } from "../../support/c.js";
import { expectClose } from "../../support/numbers.js";
import { finalValues, runOf } from "../../support/runs.js";
import { describeShared } from "../../support/shared.js";
import { ALL_BACK_ENDS, modelOf } from "../../support/sources.js";
import { afterReacting, expectPrinted, MASS, precursors } from "./support.js";

const INERT = "1) 0 ;X =\n.CONDENSE\n";
const NOW = "time: { duration: 1 s }\n";
const decades = (low, high) =>
  fc.integer({ min: 10 * low, max: 10 * high }).map((n) => 10 ** (n / 10));

describe("Bowman (1997), chapters 6 and 7 and appendix A", () => {
  const XYLENE = [
    [0.03, 0.032],
    [0.167, 0.0019],
  ];
  const PINENE = [
    [0.038, 0.171],
    [0.326, 0.004],
  ];

  it.each([
    [[3953, 0], "391.4"],
    [[2018, 0], "99.8"],
    [[0, 726], "86.9"],
    [[1207, 278], "90.5"],
    [[936, 342], "79.9"],
  ])("%j µg/m³ of m-xylene and α-pinene make %s", async (reacted, mass) => {
    expectPrinted(
      (await afterReacting(precursors(XYLENE, PINENE), reacted))["particle:total"],
      mass,
    );
  });

  it("has K = 9.8e-4 m³/µg for 1e-4 torr, 200 g/mol and 313 K", async () => {
    const end = await finalValues(
      `${INERT}A MW=200 PVAP=0.0133322 TREF=313`,
      `${NOW}temperature: 313 K\ninitial: { A: 5000 ug/m3 }`,
      MASS,
    );
    expectPrinted(1 / end.A, "9.8e-4");
  });

  it("makes 157 µg/m³ in the β-pinene run 10/06B, 87 % of it from NO3", async () => {
    const mechanism = `.RXN\nOH) 0.68 ;BPIN =\nO3) 0.10 ;BPIN = #0.35 A\nNO3) 0.22 ;BPIN = B\n.CONDENSE TREF=313\nA MW=170 KOM=0.11\nB MW=170 KOM=0.5`;
    const scenario = "time: { duration: 1 min }\ntemperature: 313 K\ninitial: { BPIN: 95 ppb }";
    const { particles, aerosol } = await runOf(mechanism, scenario, { flows: true });
    expectPrinted(particles.get("total")[1], "157");
    expectPrinted(aerosol.pathways.get("NO3")[1] / particles.get("total")[1], "0.87");
  });

  describeShared("the biogenic tables", () => {
    it("give the yields of Table 6.2 by our conversion of ppb", async () => {
      for (const run of sharedTable("science/data/bowman-biogenic-dark.csv")) {
        const formula = /ol$/.test(run.compound) ? "C10H18O" : "C10H16";
        const scenario = `${NOW}temperature: ${run.T_C} degC\ninitial: { HC: ${run.reacted_ppb} ppb }`;
        const { HC } = await finalValues(`1) 0 ;HC =\n.SPECIES\nHC ${formula}`, scenario, MASS);
        expect(Math.abs((100 * run.Mo_ug_m3) / HC - run.yield_pct), run.run_1995).toBeLessThan(
          0.15,
        );
      }
    });

    it("give the lifetimes of Table 6.4", async () => {
      const [pinene] = sharedTable("science/data/bowman-biogenic-kinetics.csv").filter(
        ({ compound }) => compound === "alpha-pinene",
      );
      const losses = [
        [`${pinene["kOH_1e-12"]}e-12`, 1.6e6, "194"],
        [`${pinene["kO3_1e-18"]}e-18`, 1.23e12, "156"],
        [`${pinene["kNO3_1e-12"]}e-12`, 5e8, "5"],
      ];
      for (const [k, oxidant, minutes] of losses) {
        const { HC } = await finalValues(
          `1) ${k} ;HC + OX =`,
          `time: { duration: 1 min }\nconstraints: { OX: ${oxidant} molec/cm3 }\ninitial: { HC: 1 ppb }`,
        );
        expectPrinted(-1 / Math.log(HC), minutes);
      }
    });
  });

  it("adsorbs into a monolayer until there is more than that", async () => {
    const model = await modelOf(`${INERT}A MW=150 KOM=0.05`, "ts");
    fc.assert(
      fc.property(decades(-2, 2), decades(-2, 3), (monolayer, total) => {
        const box = createBox(model, { inputs: { ABSORBING_MASS: monolayer } });
        box.set("A", total, "ug/m3");
        const held = 0.05 * monolayer;
        const expected = total < (1 + held) / 0.05 ? (total * held) / (1 + held) : total - 1 / 0.05;
        expectClose(box.get("particle:A", "ug/m3"), expected, 1e-10);
      }),
    );
    const end = await afterReacting(precursors([[0.1, 0.05]]), [100], "monolayer: 0.1 ug/m3");
    expectClose(end["particle:total"], (10 * 0.005) / 1.005, 1e-9);
  });
});

describe("Nopmongcol (2005), section 4.2 and appendix C", () => {
  it("raises C* of CG1 and CG2 39.28-fold from 281.5 to 298.15 K", async () => {
    const cb4 = await mechanismOf("cb4");
    const warm = (name) => saturationAt(speciesIn(cb4, name).volatility, 298.15);
    expectPrinted(warm("CG1") / 0.023, "39.28");
    Object.entries({ CG1: "0.9034", CG2: "26.47", CG3: "0.006609", CG4: "0.007553" }).forEach(
      ([name, value]) => expectPrinted(warm(name), value),
    );
  });

  it("makes those totals from 10 ppb of TOL, 5 of XYL and 1 of OLE2", async () => {
    const scenario = `time: { duration: 1 h }
water: 0 ppm
photolysis: { default: 0 /s }
constraints: { OH: 1e10 molec/cm3, CRES: 0 ppb, PAR: 0 ppb, OLE: 0 ppb }
initial: { TOL: 10 ppb, XYL: 5 ppb, OLE2: 1 ppb }`;
    const end = await finalValues("@cb4", scenario, MASS);
    Object.entries({ CG1: "5.6406", CG2: "14.2855", CG4: "1.0006" }).forEach(([name, total]) =>
      expectPrinted(end[name] + end[`particle:${name}`], total, 2),
    );
  });

  it("takes the primary aerosol to be what is observed less the secondary: 16 − 9 = 7", async () => {
    // The trace species has the mole fraction that 9 µg/m³ at 150 g/mol and 7 at 220 give it.
    const mechanism = `${INERT}SOA MW=150 CSTAR=0\nTRACE MW=100 CSTAR=1`;
    const runWith = (carbon) =>
      runOf(
        mechanism,
        `${NOW}initial: { SOA: 9 ug/m3, TRACE: 1e-9 ug/m3 }\naerosol: { observed: { organicCarbon: ${carbon} ug/m3 } }`,
        MASS,
      );
    for (const [carbon, primary] of [
      [16, 7],
      [5, 0],
    ]) {
      const { species, aerosol } = await runWith(carbon);
      expectClose(aerosol.absorbingMass[1], 9 + primary, 1e-9);
      expectClose(
        species.get("particle:TRACE")[1] / species.get("TRACE")[1],
        100 * (9 / 150 + primary / 220),
        1e-9,
      );
    }
  });

  it.each(ALL_BACK_ENDS)(
    "keeps the order of the method while the phase is filled up (%s, %s)",
    async (target, form) => {
      const model = await modelOf(
        "1) 1.0 ;A = B\n2) 0.5 ;B =\n.CONDENSE\nA MW=150 KOM=0.1\nB MW=300 CSTAR=4",
        target,
        form,
      );
      const endWith = (steps) => {
        const box = createBox(model, {
          method: "rodas3",
          atol: 1e30,
          firstStep: 2 / steps,
          maxStep: 2 / steps,
          inputs: { ABSORBING_MASS: 40 },
        });
        box.set("A", 20, "ug/m3");
        box.advance(2);
        return box.get("B");
      };
      const [coarse, middle, fine] = [32, 64, 128].map(endWith);
      expect(Math.abs(Math.log2((coarse - middle) / (middle - fine)) - 3)).toBeLessThan(0.15);
    },
  );
});

describe("Li (2014), sections 4.2 and 4.4.2.3", () => {
  const ISOPRENE = `${INERT}C5UNK C5H12O4 MW=136 PVAP=4.63e-5
C4UNK C4H8O4 MW=120 PVAP=2.01e-4
TETROL C5H12O4 MW=136 PVAP=2.31e-4
PEROX C5H12O6 MW=168 PVAP=3.47e-4
MG C4H8O4 MW=120 PVAP=1.81e-3
NG C4H7NO6 MW=165 PVAP=1.82e-3`;

  it.each(
    Object.entries({
      C5UNK: "2.540",
      C4UNK: "9.730",
      TETROL: "12.67",
      PEROX: "23.52",
      MG: "87.62",
      NG: "121.1",
    }),
  )("saturates %s at %s µg/m³", async (name, mass) => {
    expectPrinted(
      (await finalValues(ISOPRENE, `${NOW}initial: { ${name}: 1000 ug/m3 }`, MASS))[name],
      mass,
    );
  });

  it("divides three products at 0.1 µg/m³ of primary aerosol", async () => {
    // The check values have R = 8.314, which shows in their last digit.
    const rounded = ISOPRENE.replace(/(?<=PVAP=)\S+/g, (pascal) => (pascal * 8.314462618) / 8.314);
    const end = await finalValues(
      rounded,
      `${NOW}aerosol: { primary: 0.1 ug/m3, primaryMolarMass: 250 g/mol }\ninitial: { PEROX: 20 ug/m3, C5UNK: 4 ug/m3, TETROL: 2 ug/m3 }`,
      MASS,
    );
    Object.entries({ PEROX: "6.617", C5UNK: "3.150", TETROL: "0.852" }).forEach(([name, mass]) =>
      expectPrinted(end[`particle:${name}`], mass),
    );
  });

  it("follows equation 4.9 in the kernel and in the result alike", async () => {
    const mechanism =
      "1) 1e-3 ;A = B\n.SPECIES\nB MW=200\n.CONDENSE\nA MW=200 PVAP=1e-4 DH=83144.62618 TEXP=6";
    const end = await finalValues(
      mechanism,
      "time: { duration: 100 s }\ntemperature: 280 K\ninitial: { A: 50 ug/m3 }",
      MASS,
    );
    const pressure = 1e-4 * Math.exp(1e4 * (1 / 298.15 - 1 / 280) + 6 * Math.log(298.15 / 280));
    expectClose(end.A, (1e6 * pressure * 200) / (8.314462618 * 280), 1e-9);
    expectClose(end.B, 0.1 * end.A, 1e-8);
  });

  it("makes oligomers of particles with a half-life of 20.8 h, and keeps their carbon", async () => {
    const scenario =
      "time: { duration: 20.794415 h }\naerosol: { oligomers: true }\ninitial: { A: 10 ug/m3, V: 10 ug/m3 }";
    const { species, aerosol } = await runOf(
      `${INERT}A C5H12O4 CSTAR=1e-12\nV C5H8 CSTAR=1e15`,
      scenario,
      MASS,
    );
    expectClose(species.get("particle:A")[1], 5, 1e-7);
    expectClose(species.get("V")[1], 10, 1e-12);
    const carbon = (5 * 5 * 12.011) / 136.147;
    expectClose(species.get("particle:OLIGOMER")[1], 2.1 * carbon, 1e-4);
    expectClose(aerosol.ratios.get("O/C")[1], 0.8, 1e-9);
    expectClose(aerosol.ratios.get("OM/OC")[1], (2.1 + 5 / carbon) / 2, 1e-4);
  });

  it.each([
    [1.65, 0.62, 0.061, "2.035"],
    [1.63, 0.67, 0.013, "2.044"],
    [1.47, 0.6, 0.01, "1.934"],
  ])("has for H/C %d, O/C %d and N/C %d an OM/OC of %s", async (h, o, n, ratio) => {
    // Two species, so that the ratios are those of a mixture.
    const mechanism = `${INERT}A C10H${20 * h}N${20 * n} CSTAR=0\nB C10O${20 * o} CSTAR=0`;
    const { ratios } = (await runOf(mechanism, `${NOW}initial: { A: 1 ppb, B: 1 ppb }`)).aerosol;
    Object.entries({ "H/C": h, "O/C": o, "N/C": n }).forEach(([name, value]) =>
      expectClose(ratios.get(name)[1], value, 1e-12),
    );
    expectPrinted(ratios.get("OM/OC")[1], ratio);
  });

  it("gives no ratio that the formulas do not fix", async () => {
    const { aerosol } = await runOf(
      "1) 1e-3 ;X = A\n.CONDENSE\nA C=5 MW=100 CSTAR=0",
      `${NOW}initial: { X: 1 ppb }`,
    );
    expect([...aerosol.ratios]).toEqual([["OM/OC", [null, expect.closeTo(100 / 60.055, 4)]]]);
  });
});

describe("with UNIFAC", () => {
  // A published pair of coefficients: Poling, Prausnitz and O'Connell (2001), example 8-14, has 4.99 for
  // acetone and 1.005 for n-pentane at 307 K and a mole fraction of acetone of 0.047.
  const MIXTURE = `1) 1e-4 ;A = P
.SPECIES
P MW=58.08
.CONDENSE TREF=307
A MW=58.08 CSTAR=100 SMILES=CC(C)=O
B MW=72.15 CSTAR=10 SMILES=CCCCC`;
  const totals = (a, b) =>
    `initial: { A: ${58.08 * 0.047 + 100 * 0.047 * a} ug/m3, B: ${72.15 * 0.953 + 10 * 0.953 * b} ug/m3 }`;
  const scenario = (duration) =>
    `time: { duration: ${duration} }\ntemperature: 307 K\naerosol: { activity: unifac }\n${totals(4.99, 1.005)}`;

  it("solves for the phase and its activity coefficients together, and only that gas reacts", async () => {
    const end = await finalValues(MIXTURE, scenario("1 s"), MASS);
    expectClose(end.A, 100 * 0.047 * 4.99, 1e-3);
    expectClose(end["particle:A"], 58.08 * 0.047, 2e-3);
    expectClose(end.P, 1e-4 * end.A, 1e-4);
  });

  it("keeps to the tolerance, though the Jacobian takes the coefficients to be constant", async () => {
    const [usual, tight] = await Promise.all(
      [1e-6, 1e-8].map((rtol) => finalValues(MIXTURE, scenario("5 h"), { ...MASS, rtol })),
    );
    expectClose(usual["particle:A"], tight["particle:A"], 1e-4);
  });
});

it("shares a diluted species among its sources by what is left of each", async () => {
  const scenario =
    "time: { duration: 2 h, output: 5 min }\ndilution: 1 /h\nconstraints: { X: 1 ppb }\ninitial: { A: 1 ppb }";
  const { pathways } = (
    await runOf("R) 2.77777778e-4 ;X = A\n.CONDENSE\nA MW=100 CSTAR=0", scenario, { flows: true })
  ).aerosol;
  expectClose(pathways.get("R").at(-1) / pathways.get("initial").at(-1), Math.exp(2) - 1, 1e-3);
});
