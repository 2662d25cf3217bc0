import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createBox } from "../../../runtime/index.js";
import { expectClose } from "../../support/numbers.js";
import { finalValues, runOf } from "../../support/runs.js";
import { errorsOf, modelOf } from "../../support/sources.js";
import { expectPrinted, MASS } from "./support.js";

const DARK = "water: 0 ppm\nphotolysis: { default: 0 /s }\n";

/** The first-order rate constant of the reaction `label`, whose gas starts at 5 ppb. */
async function rateOf(mechanism, label, scenario) {
  const { flows, conditions } = await runOf(mechanism, `time: { duration: 1 s }\n${scenario}`, {
    flows: true,
  });
  return (
    flows.find((flow) => flow.label === label).rate[0] / (5e-9 * conditions.get("air").values[0])
  );
}

// The thesis rounds the speed of SO2 to 314 m/s, and its check values with it.
const ROUNDED_SPEED = 314 / 313.9;

describe("sulfate on wood smoke (Nopmongcol 2005, chapter 3)", () => {
  const smoke = (inputs, more = "") =>
    `${DARK}inputs: { ${inputs} }\ninitial: { SMOKE: 20 ug/m3, SO2: 5 ppb${more} }`;
  const rate = (...given) => rateOf("@cb4-smoke", "SO2/smoke", smoke(...given));

  it("has k = 2.512e-4 /s at 16 m² for each gram, which is 17.74 µg/m³ an hour", async () => {
    const k = await rate("");
    expectPrinted(k / (0.25 * 0.01 * 3.2e-4), "313.9");
    expectPrinted(k * ROUNDED_SPEED, "2.512e-4");
    expectPrinted(k * ROUNDED_SPEED * 3600 * 19.62, "17.74", 2);
  });

  it.each([
    [0.001, 3600, "1.696"],
    [0.01, 3600, "11.677"],
    [0.05, 3600, "19.406"],
    [0.1, 3600, "19.617"],
    [1, 3600, "19.620"],
    [0.01, 900, "3.970"],
  ])("with γ = %d makes in %d s %s µg/m³", async (gamma, seconds, mass) => {
    const scenario = `time: { duration: ${seconds * ROUNDED_SPEED} s }\n${smoke(`SMOKE_GAMMA: ${gamma}`)}`;
    expectPrinted((await finalValues("@cb4-smoke", scenario, MASS))["particle:SULF-HET"], mass, 2);
  });

  it("has half of γ at half of the peak oxidant, and no more than all of it", async () => {
    const limited = (ozone) => rate("SMOKE_GAMMA: 0.05, OXIDANT_MAX: 120", `, O3: ${ozone} ppb`);
    const full = await rate("SMOKE_GAMMA: 0.05");
    expectClose(await limited(60), full / 2, 1e-12);
    expectClose(await limited(200), full, 1e-12);
    const byNo2 = smoke("SMOKE_GAMMA: 0.05, OXIDANT_MAX: 40", ", NO2: 10 ppb");
    expectClose(
      await rateOf("@cb4-smoke\n.LET\nOXIDANT = [NO2]", "SO2/smoke", byNo2),
      full / 4,
      1e-12,
    );
  });

  it.each([
    [0.01, "0.8"],
    [0.1, "7"],
  ])("is slowed by diffusion at γ = %d by %s percent", async (gamma, percent) => {
    const free = await rate(`SMOKE_GAMMA: ${gamma}`);
    const limited = await rate(`SMOKE_GAMMA: ${gamma}, DIFFUSION_LIMIT: 1`);
    expectPrinted(100 * (1 - limited / free), percent);
  });

  it("conserves sulfur, and never takes more than there is", async () => {
    const model = await modelOf("@cb4-acid", "wasm");
    const photolysis = Object.fromEntries(model.photolysis.map(({ name }) => [name, 1e-5]));
    const amount = fc.double({ min: 0, max: 200, noNaN: true });
    fc.assert(
      fc.property(
        amount,
        amount,
        fc.double({ min: 0, max: 1, noNaN: true }),
        (smoke, ozone, gamma) => {
          const box = createBox(model, {
            photolysis,
            constants: { H2O: 4e17 },
            inputs: { SMOKE_GAMMA: gamma },
          });
          box.set("SMOKE", smoke, "ug/m3");
          box.set("O3", ozone, "ppb");
          box.set("SO2", 5, "ppb");
          box.advance(7200);
          const parts = ["SO2", "particle:SULF", "particle:SULF-HET"].map((name) =>
            box.get(name, "ppb"),
          );
          expectClose(parts[0] + parts[1] + parts[2], 5, 1e-11);
          expect(Math.min(...parts)).toBeGreaterThan(-1e-9);
        },
      ),
      { numRuns: 20 },
    );
  });
});

describe("aldehydes on acidic particles (Nopmongcol 2005, section 4.4.2)", () => {
  const ions = (list) => `${DARK}initial: { ALD2: 5 ppb, ${list} }`;
  const ACID = ions("SULF: 7 ug/m3, SULF-HET: 5 ug/m3, NITRATE: 0.5 ug/m3, AMMONIUM: 3 ug/m3");
  // The thesis has 444 m/s for 444.2.
  const rounded = 444 / 444.15;

  it.each([
    ["18", "0.09140", "1.299e-5", "0.2987"],
    ["17", "0.08159", "1.159e-5", "0.2673"],
  ])("with ammonium at %s g/mol has %s µmol/m³ of H⁺", async (mass, acid, k, hourly) => {
    const mechanism = `@cb4-acid\n.SPECIES\nAMMONIUM MW=${mass}`;
    const found = await rateOf(mechanism, "ALD2/acid", ACID);
    expectPrinted(found / (0.25 * 0.0005 * 444.15 * 1.6e-5 * 160), acid);
    expectPrinted(found * rounded, k);
    const end = await finalValues(
      mechanism,
      `time: { duration: ${3600 * rounded} s }\n${ACID}`,
      MASS,
    );
    expectPrinted(end["particle:SOA5"], hourly);
  });

  it.each(["3.6", "5"])(
    "takes nothing up on 9.6 µg/m³ of sulfate with %s of ammonium",
    async (ammonium) => {
      const k = await rateOf(
        "@cb4-acid",
        "ALD2/acid",
        ions(`SULF: 9.6 ug/m3, AMMONIUM: ${ammonium} ug/m3`),
      );
      expect(k).toBeLessThan(1e-19);
    },
  );
});

describe("the laws for γ", () => {
  /** The rate constant of a gas on 100 µm²/cm³. */
  const rate = (mass, gamma, scenario = "", inputs = "") =>
    rateOf(
      `@uptake-laws\n.SPECIES\nG MW=${mass}\n.UPTAKE\nG = ON=haze GAMMA=${gamma}`,
      "G/haze",
      `${scenario}\ninputs: { haze: 100 um2/cm3, ${inputs} }\ninitial: { G: 5 ppb }`,
    );
  const gammaOf = async (law, ...given) =>
    (await rate(100, law, ...given)) / (await rate(100, 1, given[0]));

  it.each([
    [108.01, "241.8"],
    [68, "305"],
    [58.04, "329.8"],
  ])("moves a gas of %d g/mol at %s m/s", async (mass, speed) => {
    expectPrinted((await rate(mass, 1)) / 0.25e-4, speed);
  });

  it.each([
    ["SULFATE", "0.007604"],
    ["BISULFATE", "0.01532"],
    ["ACID", "0.03805"],
    ["ORGANIC", "0.026"],
  ])(
    "gives N2O5 on %s γ = %s at 50 percent and 294 K (Nopmongcol 2005, Table 5.1)",
    async (surface, gamma) => {
      expectPrinted(await gammaOf(`GAMMA_N2O5_${surface}`, "temperature: 294 K", "RH: 50"), gamma);
    },
  );

  it("raises γ of N2O5 in the cold, as far as 282 K, and weights nitrate by mass", async () => {
    const at = (kelvin) => gammaOf("GAMMA_N2O5_SULFATE", `temperature: ${kelvin} K`, "RH: 50");
    expectClose(await at(270), 0.007604 * 10 ** 0.48, 1e-9);
    expectClose(await gammaOf("GAMMA_N2O5_ORGANIC", "", "RH: 80"), 0.03, 1e-12);
    expectClose(await gammaOf("GAMMA_N2O5_MIXED", "", "NITRATE_SHARE: 0.25"), 0.0155, 1e-12);
  });

  it.each(["humidity: 50 %", "water: 15641 ppm"])(
    "takes the relative humidity from %s",
    async (water) => {
      const mechanism = "@uptake-laws\n.CON\nH2O\n.RXN\nR) GAMMA_N2O5_ORGANIC ;G =";
      expectClose(await rateOf(mechanism, "R", `${water}\ninitial: { G: 5 ppb }`), 0.026, 1e-3);
    },
  );

  it.each([
    [1e-5, "3.73e-6"],
    [10 ** -2.2, "3.90e-5"],
    [1, "5.738e-4"],
    [0, "1.05e-6"],
  ])("gives IEPOX at a molality of %d γ = %s (Li 2014, equation 4.11)", async (molality, gamma) => {
    expectPrinted(await gammaOf("GAMMA_IEPOX", "", `H_MOLALITY: ${molality}`), gamma);
  });

  it("takes glyoxal up at 2.391e-5 /s, and faster than at night from 1390 µm²/cm³ (Li 2014, section 4.2.3)", async () => {
    const k = await rate(58.04, "GAMMA_GLYOXAL");
    expectPrinted(k, "2.391e-5");
    const night = await rateOf(
      "@uptake-laws\n.RXN\nR) GLYOXAL_AT_NIGHT ;G =",
      "R",
      "initial: { G: 5 ppb }",
    );
    expectPrinted((100 * night) / k, "1.39e3");
  });
});

it.each([
  [
    ".UPTAKE\nG = ON=dust GAMMA=0.1 DIFFUSIVITY=0.1",
    "5:1 missing-property (before this, write dust DIAMETER=0.25 under .SURFACE)",
  ],
  [".UPTAKE\nG = ON=dust GAMMA=0.1 GAMMA=0.2", "5:23 redeclared"],
  [".SURFACE\ndust DIAMETER=250", "5:15 invalid-value"],
  [".SURFACE\ndust DIAMETER=1 DENSITY=1500 MASS=1", "5:25 invalid-value"],
  [".SURFACE\ndust DIAMETER=1 OF=G", "5:1 syntax (DENSITY goes with one of OF and MASS)"],
  [
    ".SURFACE\ndust DIAMETER=1 DENSITY=1 OF=G\n.CONDENSE\nG CSTAR=0",
    "5:30 invalid-edit (a surface needs PHASE=inorganic)",
  ],
])("refuses %j", (lines, fault) =>
  expect(errorsOf(`1) 0 ;G =\n.SPECIES\nG MW=50\n${lines}`)).toEqual([fault]),
);
