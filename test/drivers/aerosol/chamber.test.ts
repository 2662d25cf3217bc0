// Bowman (1997), chapter 7.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { load } from "../../../compiler/index.js";
import { readScenario } from "../../../drivers/results/index.js";
import { runScenario } from "../../../studies/index.js";
import { itInBrowser, openPage } from "../../support/browser.js";
import { folderWith, mechc } from "../../support/cli.js";
import { expectClose } from "../../support/numbers.js";
import { finalValues, runOf } from "../../support/runs.js";
import { expectPrinted, MASS } from "./support.js";

/** Table 7.3, with the formation time of Table 7.1: 1 / (2e-11 × 7e6) is 2 h. */
const XYLENE = `.SPECIES\nXYL C8H10\n.RXN\n1) 1.4e-4 ;XYL = #0.03 S1 + #0.14 S2
.CONDENSE TREF=313.15\nS1 MW=150 KOM=0.06\nS2 MW=150 KOM=0.002`;
const SIDE_A =
  "time: { duration: 4 h, output: 10 min }\ntemperature: 313.15 K\ninitial: { XYL: 1008 ppb }\n";
const SEEDS = "number: 9700 /cm3, diameter: 0.1 um";
const FAST = { ...MASS, target: "wasm", rtol: 1e-6 };

const dynamic = (particles, more = "") =>
  `aerosol: { method: dynamic, particles: { ${particles} }, ${more} }`;
const sum = (values) => values.reduce((a, b) => a + b, 0);
const countOf = ({ aerosol }) => sum(aerosol.sizes.at(-1).numbers);

describe("the base case at equilibrium", () => {
  const reacted = (amount) =>
    finalValues(
      XYLENE,
      `time: { duration: 100 h }\ntemperature: 313.15 K\ninitial: { XYL: ${amount} }`,
      MASS,
    );

  it("begins to condense at 0.0824 ppm of m-xylene, or 480.8 µg/m³ at the products' molar mass", async () => {
    expect((await reacted("0.0823 ppm"))["particle:total"]).toBe(0);
    const above = await reacted("0.0825 ppm");
    expect(above["particle:total"]).toBeGreaterThan(0);
    expectClose((above.S1 + above.S2) / 0.17, 480.8, 2e-3);
  });

  it("makes 584 µg/m³ from 3953", async () =>
    expectPrinted((await reacted("3953 ug/m3"))["particle:total"], "584"));
});

describe("single processes", () => {
  const vapour = (volatility) => `1) 0 ;X =\n.CONDENSE TREF=313.15\nS MW=150 ${volatility}`;
  /** The air has the density at which the free path is 0.065 µm. The speed is 210 m/s. */
  const AIR = `temperature: 313.15 K\npressure: ${(101325 * 313.15) / 298.15} Pa\n`;
  const lifetime = async (volatility, aerosol) => {
    const { S } = await finalValues(
      vapour(volatility),
      `time: { duration: 1 s }\n${AIR}initial: { S: 1e-6 ug/m3 }\n${aerosol}`,
      MASS,
    );
    return -1 / Math.log(S / 1e-6);
  };
  const oneSize = (number, size, more = "") =>
    `number: ${number} /cm3, diameter: ${size} nm, spread: 1, accommodation: 1, ${more}`;

  it("takes a vapour up in 1.5 h on 500 particles of 50 nm, and in 14 s on 50,000 of 100 nm (Table 7.1)", async () => {
    expectPrinted((await lifetime("CSTAR=0", dynamic(oneSize(500, 50)))) / 3600, "1.5");
    expectPrinted(await lifetime("CSTAR=0", dynamic(oneSize(5e4, 100))), "14");
  });

  it("loses a vapour to the wall in 30 s, and particles in about 5 h (Table 7.1)", async () => {
    const aerosol = dynamic(oneSize(0.01, 100), "walls: { area: 2 m2/m3 }");
    expectPrinted(await lifetime("CSTAR=0", aerosol), "30.0");
    const run = await runOf(vapour("CSTAR=0"), `time: { duration: 1 h }\n${AIR}${aerosol}`);
    // His velocity of 1.5e-3 m/min gives 5.6 h.
    expectClose(-1 / Math.log(countOf(run) / 0.01), 1 / (2 * 1.5e-3 * 60), 0.1);
  });

  it("scales the loss of particles to a measured one", async () => {
    const aerosol = dynamic(oneSize(1000, 100), "walls: { area: 2 m2/m3, particleLoss: 0.3 /h }");
    expectClose(
      countOf(await runOf(vapour("CSTAR=0"), `time: { duration: 2 h }\n${aerosol}`)),
      1000 * Math.exp(-0.6),
      1e-7,
    );
  });

  it("loses a vapour to deposited particles in 2.7 d, at 2.6e-4 m² for each m³ (Table 7.1)", async () => {
    const number = 2.6e-6 / (Math.PI * 1e-10);
    const aerosol = dynamic(
      oneSize(number, 100),
      "walls: { area: 2 m2/m3, accommodation: 0, particleLoss: 1 /s }",
    );
    const scenario = `time: { duration: 25 h }\ninjections: [{ at: 1 h, add: { S: 1e-6 ug/m3 } }]\n${aerosol}`;
    expectPrinted(
      -1 / Math.log((await finalValues(vapour("CSTAR=0"), scenario, MASS)).S / 1e-6),
      "2.7",
    );
  });

  it("raises the vapour over 20 nm by 1.212, where the thesis's formula has 1.049", async () => {
    const aerosol = dynamic(oneSize(1e5, 20, "nucleation: false"), "primary: 1 ug/m3");
    const end = await finalValues(
      vapour("KOM=1"),
      `time: { duration: 10 h }\ntemperature: 313.15 K\ninitial: { S: 1e-6 ug/m3 }\n${aerosol}`,
      MASS,
    );
    expectPrinted(end.S / end["particle:S"], "1.212");
  });

  it.each([
    [5, "9.9e-4", "42.9"],
    [10, "9.0e4", "14.6"],
  ])(
    "nucleates at a saturation ratio of %d at %s /cm³/s, in nuclei of %s molecules",
    async (ratio, rate, molecules) => {
      const scenario = `time: { duration: 1 s }\ntemperature: 313.15 K\ninitial: { S: ${ratio / 0.06} ug/m3 }\n${dynamic(oneSize(1, 100))}`;
      const { flows } = await runOf(vapour("KOM=0.06"), scenario, { flows: true });
      const [nuclei, condensed] = flows
        .filter(({ label }) => label === "nucleation:S")
        .map((flow) => flow.rate[0]);
      expectPrinted(nuclei, rate, 2);
      expectPrinted(condensed / nuclei, molecules);
    },
  );

  it("grows a particle by the volume that condenses, and gives it back when the air is cleared", async () => {
    const scenario = `time: { duration: 8 h, output: 4 h }\ninitial: { S: 6 ug/m3 }\ninjections: [{ at: 4.1 h, set: { S: 0 } }]
walls: { sinks: { S: { values: { 0 h: 0, 4.1 h: 1 /s, 8 h: 1 /s }, between: steps } } }\n${dynamic(oneSize(1e4, 100, "nucleation: false"))}`;
    const { aerosol, particles } = await runOf(vapour("KOM=1"), scenario);
    const [first, grown, last] = aerosol.sizes.map(({ diameters }) => diameters[0]);
    expectClose(1e4 * (Math.PI / 6) * (grown ** 3 - 0.1 ** 3) * 1.5, particles.get("S")[1], 1e-9);
    expect(particles.get("S")[1]).toBeGreaterThan(4.5);
    [first, last].forEach((diameter) => expectClose(diameter, 0.1, 1e-9));
  });
});

describe("the base case", () => {
  const runs = new Map();
  const at = (accommodation, more = "") => {
    const key = `${accommodation}${more}`;
    if (!runs.has(key))
      runs.set(
        key,
        runOf(XYLENE, SIDE_A + dynamic(`${SEEDS}, accommodation: ${accommodation}, ${more}`), FAST),
      );
    return runs.get(key);
  };
  const massOf = async (run, hours) => (await run).particles.get("total")[6 * hours];
  const equilibrium = () => runOf(XYLENE, SIDE_A, FAST);

  it("tends to equilibrium as accommodation grows", async () => {
    const flat = "surfaceTension: 1e-6 dyn/cm, nucleation: false";
    const expected = await massOf(equilibrium(), 2);
    const lags = [];
    for (const accommodation of [0.001, 0.01, 0.1, 1])
      lags.push(1 - (await massOf(at(accommodation, flat), 2)) / expected);
    expect(lags).toEqual(lags.toSorted((a, b) => b - a));
    expect(lags[3]).toBeGreaterThan(0);
    expect(lags[3]).toBeLessThan(0.005);
  });

  it("is near equilibrium above 0.1, and lags at 0.01 and more at 0.003, on the seeds alone", async () => {
    const expected = await massOf(equilibrium(), 1);
    const [full, tenth, slow, slower] = await Promise.all(
      [1, 0.1, 0.01, 0.003].map(async (each) => (await massOf(at(each), 1)) / expected),
    );
    expect(full).toBeGreaterThan(0.95);
    expect(tenth).toBeGreaterThan(0.95);
    expect(slow).toBeLessThan(0.6);
    expect(slower).toBeLessThan(slow / 2);
    for (const each of [1, 0.1, 0.01, 0.003]) expectClose(countOf(await at(each)), 9700, 1e-6);
  });

  it("nucleates at 0.001", async () => {
    const run = await at(0.001);
    expect(countOf(run)).toBeGreaterThan(1.5 * 9700);
    expect(await massOf(run, 4)).toBeGreaterThan(await massOf(at(0.001, "nucleation: false"), 4));
  });

  it("sends most of the mass to a wall that absorbs as well as particles do", async () => {
    const shareOnWall = async (affinity) => {
      const end = await finalValues(
        XYLENE,
        SIDE_A +
          dynamic(
            `${SEEDS}, sections: 5`,
            `walls: { area: 2 m2/m3, particleLoss: 0 /s, affinity: ${affinity} }`,
          ),
        FAST,
      );
      const wall = end["wall:S1"] + end["wall:S2"];
      return wall / (wall + end.S1 + end.S2 + end["particle:total"]);
    };
    expect(await shareOnWall(1)).toBeGreaterThan(0.7);
    expect(await shareOnWall(1e-4)).toBeLessThan(0.001);
  });

  it("conserves each product, whatever condenses, nucleates and is lost", async () => {
    const decades = (low, high) =>
      fc.integer({ min: 4 * low, max: 4 * high }).map((n) => 10 ** (n / 4));
    await fc.assert(
      fc.asyncProperty(
        decades(-3, 0),
        decades(0, 5),
        decades(-4, 0),
        fc.constantFrom("KOM=0.06", "CSTAR=16", "CSTAR=0"),
        async (accommodation, number, affinity, form) => {
          const aerosol = dynamic(
            `number: ${number} /cm3, diameter: 80 nm, sections: 4, accommodation: ${accommodation}`,
            `primary: 0.1 ug/m3, walls: { area: 2 m2/m3, affinity: ${affinity} }`,
          );
          const end = await finalValues(
            XYLENE.replace("KOM=0.06", form),
            SIDE_A.replace("4 h", "2 h") + aerosol,
            { ...FAST, units: "ppb", rtol: 1e-4 },
          );
          for (const [name, moles] of [
            ["S1", 0.03],
            ["S2", 0.14],
          ]) {
            const parts = ["", "particle:", "wall:"].map((place) => end[place + name]);
            expectClose(sum(parts), moles * (1008 - end.XYL), 1e-10);
            expect(Math.min(...parts)).toBeGreaterThan(-1e-9);
          }
        },
      ),
      { numRuns: 5 },
    );
  });
});

it("runs xylene-chamber: no growth for half an hour, then particles that grow together", async () => {
  const scenario = await readScenario("xylene-chamber");
  const { particles, aerosol, times, warnings } = await runScenario(
    await load(scenario.mechanism),
    scenario,
  );
  expect(warnings).toEqual([]);
  expect(particles.get("total")[times.indexOf(1800)]).toBeLessThan(0.01);
  // He measured 220 µm³/cm³ at the peak, and 396 with the losses put back, at 1.5 g/cm³.
  const volume = Math.max(...particles.get("total")) / 1.5;
  expect(volume > 220 && volume < 396).toBe(true);
  expect(sum(aerosol.sizes.at(-1).numbers)).toBeLessThan(9700);
});

itInBrowser(
  "reports pathways, yields and sizes, with a budget of the vapour that closes",
  async () => {
    const path = folderWith({
      "m.rxn": XYLENE,
      "s.yaml": `mechanism: m.rxn\n${SIDE_A}${dynamic(`${SEEDS}, sections: 3`)}`,
    });
    expect((await mechc("run", path("s.yaml"), "-o", path("r.html"))).status).toBe(0);
    const { page, errors } = await openPage(path("r.html"));
    await page.waitForSelector("body[data-ready]");
    expect(await page.locator("#particle-figures figcaption").allTextContents()).toEqual([
      "Yield at equilibrium, 313.1 K",
      "Number, dN / d log D",
      "Volume, dV / d log D",
    ]);
    await page.fill("#budget-of", "S1");
    await page.press("#budget-of", "Enter");
    expect(await page.textContent("#closure")).toContain("less than 1e-6");
    expect(errors).toEqual([]);
  },
);
