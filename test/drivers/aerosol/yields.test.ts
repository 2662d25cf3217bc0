import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fitYields } from "../../../studies/yield-fit/fit.js";
import { sharedTable } from "../../mechanisms/compare.js";
import { folderWith, mechc } from "../../support/cli.js";
import { expectClose } from "../../support/numbers.js";
import { finalValues, runOf } from "../../support/runs.js";
import { describeShared, shared } from "../../support/shared.js";
import { afterReacting, expectPrinted, faultOf, MASS, precursors } from "./support.js";

// Bowman (1997), appendix A.
const XYLENE = [
  [0.03, 0.032],
  [0.167, 0.0019],
];
const TMB = [
  [0.0324, 0.053],
  [0.166, 0.002],
];
const PINENE = [
  [0.038, 0.171],
  [0.326, 0.004],
];

const atMass = (mass) => `method: yield, absorbingMass: ${mass} ug/m3`;

describe("yield by pathway (Russell 2003, section 5.5)", () => {
  const precursorsOfS99 = "AR1H AR2H AR2L A-PINENE B-PINENE SABINENE 3-CARENE D-LIMONE".split(" ");
  /** Each pathway's aerosol over the precursor that its counter says has reacted. */
  async function yieldsOf(kelvin, mass, mechanism = "@s99soa") {
    const scenario = `time: { duration: 1 s }
temperature: ${kelvin} K
water: 0 ppm
photolysis: { default: 0 /s }
aerosol: { ${atMass(mass)} }
initial: { O3: 50 ppb, HO.: 1 ppt, NO3: 10 ppt, ${precursorsOfS99.map((name) => `${name}: 1 ppb`).join(", ")} }`;
    const end = await finalValues(mechanism, scenario, { ...MASS, target: "wasm" });
    const oxidants = { OH: "OH", O3: "O3", N3: "NO3" };
    const names = {
      C1: "AR1H",
      C2: "AR2H",
      L2: "AR2L",
      M1: "APIN",
      M2: "BPIN",
      M3: "DCAR",
      M4: "SABI",
      M5: "DLIM",
    };
    return Object.fromEntries(
      Object.keys(end)
        .flatMap((column) => /^pathway:(..)(..)$/.exec(column)?.slice(1).join(" ") ?? [])
        .map((pair) => pair.split(" "))
        .map(([name, by]) => [
          name + by,
          end[`pathway:${name}${by}`] / end[`D_${names[name]}_${oxidants[by]}`],
        ]),
    );
  }

  it("gives the yields of Table 5.10 at 5 µg/m³ and the chamber's temperature", async () => {
    const at307 = await yieldsOf(307, 5);
    expectPrinted(at307.L2OH, "0.00776");
    expectPrinted(at307.M1O3, "0.06702");
    expectPrinted(at307.M2N3, "0.07536");
    expectPrinted((await yieldsOf(308, 5)).C1OH, "0.01617");
  });

  it("exchanges the aromatic rows in s99soa-printed", async () => {
    expectPrinted((await yieldsOf(307, 5, "@s99soa-printed")).C2OH, "0.00776");
    expectPrinted((await yieldsOf(308, 5, "@s99soa-printed")).L2OH, "0.01617");
  });

  it("is not proportional to the absorbing mass", async () => {
    const low = await yieldsOf(303, 5);
    const high = await yieldsOf(303, 10);
    const gains = Object.keys(low).map((label) => high[label] / low[label]);
    expect(gains).toHaveLength(15);
    expectPrinted(Math.min(...gains), "1.08");
    expectPrinted(Math.max(...gains), "1.97");
    expectPrinted(high.M1O3 / low.M1O3, "1.46");
  });

  describeShared("at 298.15 K", () => {
    it("gives the yield of every pathway", async () => {
      const found = await yieldsOf(298.15, 5, "@s99soa-printed");
      const rows = sharedTable("science/data/russell-yield-parameters.csv").filter(
        (row) => +row.used_in_model,
      );
      expect(rows).toHaveLength(14);
      for (const row of rows)
        for (const label of row.reaction_label.split(";"))
          expectPrinted(found[label], row["derived_Y_Mo5_298.15K"], 1.1);
    });
  });

  const OZONOLYSIS = `.SPECIES\nAPIN C=10 MW=136.24\n.RXN\nO3) 1e-3 ;APIN =
.CONDENSE TREF=307 DH=71128\nA MW=170 KOM=0.088\nB MW=170 KOM=0.0788\n.YIELD BASIS=mass\nO3) #0.125 A + #0.102 B`;

  it("makes 0.609 µg/m³ from 1 ppb of α-pinene and ozone", async () => {
    const scenario = `time: { duration: 10 h }\ninitial: { APIN: 1 ppb }\naerosol: { ${atMass(5)} }`;
    const end = await finalValues(OZONOLYSIS, scenario, MASS);
    expectPrinted(end["pathway:O3"], "0.609");
    expectClose(end["particle:total"], end["pathway:O3"], 1e-12);
    expectPrinted((end.A + end.B + end["particle:total"]) / 0.227, "5.569");
  });

  it("takes the absorbing mass of each moment, never evaporates, and counts what dilution has taken", async () => {
    const scenario = `time: { duration: 2 h }
temperature: 307 K
constraints: { APIN: 10 ug/m3 }
dilution: 1 /h
aerosol: { method: yield, absorbingMass: { values: { 0 h: 5 ug/m3, 1 h: 0, 2 h: 0 }, between: steps } }`;
    const end = await finalValues(OZONOLYSIS, scenario, MASS);
    const hourly = 36 * 5 * ((0.125 * 0.088) / 1.44 + (0.102 * 0.0788) / 1.394);
    expectClose(end["pathway:O3"], hourly, 1e-8);
    expectClose(end["particle:total"], (hourly * (1 - 1 / Math.E)) / Math.E, 1e-7);
  });

  it("spreads a day's organic carbon over its hours as the fine particles are", async () => {
    const scenario = `time: { start: 2000-08-25 06:00 -05:00, duration: 12 h, output: 6 h }
aerosol:
  method: yield
  observed:
    organicCarbon: 4 ug/m3
    massPerCarbon: 1.5
    fineParticles:
      values: { 2000-08-25 00:00: 10 ug/m3, 2000-08-25 12:00: 30 ug/m3, 2000-08-26 00:00: 10 ug/m3 }`;
    const { aerosol } = await runOf(OZONOLYSIS, scenario);
    [6, 9, 6].forEach((mass, row) => expectClose(aerosol.absorbingMass[row], mass, 1e-12));
  });

  it.each([
    ["aerosol: { method: yield }", "missing-input: a yield needs a mass to absorb into"],
    [
      "aerosol: { method: fixed, primary: 1 ug/m3 }",
      "invalid-scenario: the method fixed has no use for 'primary'",
    ],
    ["aerosol: { method: dynamic }", "missing-input: the dynamic method needs seed particles"],
    [
      "aerosol: { oligomers: true }",
      "missing-property: oligomers need the carbon number of A and B",
    ],
    [
      "aerosol: { absorbingMass: 1 ug/m3, observed: { organicCarbon: 1 ug/m3 } }",
      "invalid-scenario: give the absorbing mass or the observed carbon, but not both",
    ],
  ])("refuses %s", async (scenario, fault) =>
    expect(await faultOf(OZONOLYSIS, scenario)).toBe(fault),
  );
});

it("gives fixed yields in µg/m³ for each ppm reacted (Bowman 1997, Table 4.1)", async () => {
  const mechanism = `.RXN\nA4) 1.0 ;AAR4 =\nTOL) 1.0 ;TOLU =\nAP) 1.0 ;APIN =\n.CONDENSE\nAE MW=150 KOM=0.001
.YIELD BASIS=ug/m3/ppm\nA4) #383 AE\nTOL) #424 AE\nAP) #762 AE`;
  const scenario =
    "time: { duration: 1 min }\naerosol: { method: fixed }\ninitial: { AAR4: 1 ppm, TOLU: 1 ppm, APIN: 1 ppm }";
  const end = await finalValues(mechanism, scenario, MASS);
  Object.entries({ A4: 383, TOL: 424, AP: 762 }).forEach(([label, mass]) =>
    expectClose(end[`pathway:${label}`], mass, 1e-9),
  );
  expectClose(end["particle:AE"], 383 + 424 + 762, 1e-9);
});

describe("two-product yields at an observed mass (Bowman 1997, appendix A)", () => {
  it.each([
    [XYLENE, 50, "3.3"],
    [PINENE, 50, "8.84"],
    [XYLENE, 80.3, "4.4"],
    [PINENE, 80.3, "11.5"],
    [TMB, 195, "7.61"],
  ])("%j at %d µg/m³ is %s percent", async (fit, mass, percent) => {
    expectPrinted(
      (await afterReacting(precursors(fit), [100], atMass(mass)))["particle:total"],
      percent,
    );
  });

  it("adds up in the mixed runs 09/15A and 09/19A", async () => {
    const both = precursors(XYLENE, PINENE);
    expectPrinted((await afterReacting(both, [1207, 278], atMass(80.3)))["particle:total"], "84.6");
    expectPrinted((await afterReacting(both, [936, 342], atMass(82.2)))["particle:total"], "81.2");
  });
});

describe("fitting α and K", () => {
  const curve = (fit, mass) =>
    fit.reduce((sum, [alpha, kom]) => sum + (alpha * kom * mass) / (1 + kom * mass), 0);

  it("finds the products that made exact yields", () => {
    const between = (low, high) =>
      fc.integer({ min: 0, max: 100 }).map((n) => low * (high / low) ** (n / 100));
    fc.assert(
      fc.property(
        between(0.02, 0.2),
        between(0.05, 0.5),
        between(0.1, 0.5),
        between(0.001, 0.01),
        (a1, k1, a2, k2) => {
          const fit = [
            [a1, k1],
            [a2, k2],
          ];
          const points = [1, 3, 10, 30, 100, 300, 1000].map((mass) => ({
            absorbingMass: mass,
            yield: curve(fit, mass),
          }));
          const { products, isLoose } = fitYields(points);
          products.forEach(({ alpha, kom }, at) =>
            [alpha, kom].forEach((value, which) => expectClose(value, fit[at][which], 1e-6)),
          );
          expect(isLoose).toBe(false);
        },
      ),
      { numRuns: 12 },
    );
  });

  it("says when the runs cannot tell α from K", () => {
    const straight = [1, 2, 4, 8].map((mass) => ({ absorbingMass: mass, yield: 0.01 * mass }));
    expect(fitYields(straight, 1).isLoose).toBe(true);
  });

  it("reads a spreadsheet's table, and names what is ambiguous", async () => {
    const rows = (separator, mark) =>
      [5, 20, 80].map((mass) =>
        [mass, (100 * curve([[0.35, 0.11]], mass)).toFixed(6).replace(".", mark)].join(separator),
      );
    const path = folderWith({
      "excel.csv": `\ufeffMo (µg/m³);Yield (%)\r\n${rows(";", ",").join("\r\n")}`,
      "bare.csv": `Mo,yield\n${rows(",", ".").join("\n")}`,
    });
    expect((await mechc("fit", path("excel.csv"), "--products", "1")).stdout).toContain(
      "SV1  KOM=0.1100\n.YIELD BASIS=mass\nLABEL) #0.3500 SV1",
    );
    expect((await mechc("fit", path("bare.csv"))).stderr).toContain("looks like a percentage");
    expect((await mechc("fit", path("excel.csv"))).stderr).toContain("at 4 different masses");
  });

  describeShared("Bowman's Table A.1", () => {
    it.each([
      ["m-xylene", XYLENE],
      ["1,2,4-Tmb", TMB],
      ["alpha-pinene", PINENE],
    ])("fits %s at least as well as he did", async (name, his) => {
      const table = "science/data/bowman-chamber-yields.csv";
      const runs = sharedTable(table).filter(({ compound }) => compound === name);
      const { products, rms } = JSON.parse(
        (await mechc("fit", shared(table), "--only", name, "--json")).stdout,
      );
      const rmsOf = (fit) =>
        Math.sqrt(
          runs.reduce(
            (sum, run) => sum + (curve(fit, +run.Mo_ug_m3) - run.yield_pct / 100) ** 2,
            0,
          ) / runs.length,
        );
      const ours = products.map(({ alpha, kom }) => [alpha, kom]);
      expectClose(rms, rmsOf(ours), 1e-9);
      expect(rms).toBeLessThanOrEqual(rmsOf(his));
    });
  });
});
