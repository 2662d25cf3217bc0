import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { airDensity, AVOGADRO } from "../../runtime/model.js";
import { expectClose } from "../support/numbers.js";
import { finalValues, runOf, SMOG, SMOG_DAY } from "../support/runs.js";

// X and Y are inert: their one reaction has no speed.
const TRACERS = ".SPECIES\nX C3H8\nY CH4\n.RXN\n1) 0 ;X = Y\n";
const AIR = airDensity(298.15, 101325);
const HEAD = "time: { duration: 2 h }\n";
const end = async (lines, options?) => finalValues(TRACERS, HEAD + lines, options);

describe("an inert tracer follows the analytic solution", () => {
  const ramp = (from, to, more = "") => `{ values: { 0 h: ${from}, 2 h: ${to} }${more} }`;
  const step = (from, to) => `{ values: { 0 h: ${from}, 1 h: ${to} }, between: steps }`;
  const perPpb = 1e12 / (5e4 * AIR) / 1e-9;
  it.each([
    ["an emission", "emissions: { X: 3 ppb/h }", 16],
    ["an emission that rises", `emissions: { X: ${ramp(0, "4 ppb/h")} }`, 14],
    ["an emission in steps", `emissions: { X: ${step("1 ppb/h", "5 ppb/h")} }`, 16],
    ["a flux", "mixingHeight: 500 m\nemissions: { X: 1e12 molec/cm2/s }", 10 + 7200 * perPpb],
    ["deposition", "mixingHeight: 500 m\ndeposition: { X: 2 cm/s }", 10 * Math.exp(-0.288)],
    ["a first-order deposition", "deposition: { X: 0.5 /h }", 10 / Math.E],
    ["dilution", "dilution: 0.5 /h\nbackground: { X: 30 ppb }", 30 - 20 / Math.E],
    ["a rising layer", `mixingHeight: ${ramp("200 m", "0.8 km")}\naloft: { X: 2 ppb }`, 4],
    ["a layer that jumps", `mixingHeight: ${step("200 m", "800 m")}\naloft: { X: 2 ppb }`, 4],
    ["a sinking layer", `mixingHeight: ${ramp("800 m", "200 m")}\naloft: { X: 2 ppb }`, 10],
    [
      "a flux into a rising layer",
      `mixingHeight: ${ramp("250 m", "500 m")}\nemissions: { X: 1e12 molec/cm2/s }`,
      5 + 7200 * perPpb,
    ],
    ["walls", "walls: { sources: { X: 2 ppb/h }, sinks: { X: 0.5 /h } }", 4 + 6 / Math.E],
    [
      "injections",
      "dilution: 1 /h\ninjections: [{ at: 1 h, add: { X: 5 ppb } }, { at: 0.5 h, set: { X: 20 ppb } }]",
      20 * Math.exp(-1.5) + 5 / Math.E,
    ],
    [
      "air that warms and rises",
      `temperature: ${ramp("280 K", "310 K")}\npressure: ${ramp("1 atm", "700 hPa")}`,
      10,
    ],
    ["a step in pressure", `pressure: ${step("1 atm", "0.5 atm")}`, 10],
    ["a rigid vessel", `temperature: ${ramp("280 K", "308 K")}\nexpansion: false`, 11],
  ])("under %s", async (_, lines, expected) => {
    expectClose((await end(`initial: { X: 10 ppb }\n${lines}`)).X, expected, 1e-8);
  });

  it("through a spin-up, which is not in the result", async () => {
    const lines = "time: { duration: 1 h, spinUp: 3 h }\nemissions: { X: 1 ppb/h }";
    const { times, species, flows } = await runOf(TRACERS, lines, { flows: true });
    expect(times).toEqual([0, 3600]);
    species.get("X").forEach((value, row) => expectClose(value, 3 + row, 1e-12));
    expectClose(flows.at(-1).counter[1], AIR / 1e9, 1e-12);
  });

  it("through a pulse far shorter than a step", async () => {
    const pulse = "{ values: { 0 s: 0, 4000 s: 1 ppb/s, 4001 s: 0 }, between: steps }";
    expectClose((await end(`emissions: { X: ${pulse} }`)).X, 1, 1e-12);
  });
});

it("gives the same answer in every unit", async () => {
  const molar = (AIR * 1e-9 * 1e6) / AVOGADRO; // mol m⁻³ in 1 ppb
  const mass = 44.097;
  for (const emission of [
    `${1 / 60} ppb/min`,
    "3 ppbC/h",
    "0.024 ppm/d",
    `${(AIR * 1e-9) / 3600} molec cm⁻³ s⁻¹`,
    `${molar * mass * 1e6} µg/m³/h`,
    `${molar * 500 * 1e3} mmol/m2/h`,
    `${molar * 500 * 3e6} umolC/m2/h`,
    `${(molar * 500 * mass * 1e6 * 24) / 1e3} kg/km2/d`,
    `${(AIR * 1e-9 * 5e4) / 3600} molecules cm-2 s-1`,
  ]) {
    const { X } = await end(`mixingHeight: 500 m\nemissions: { X: ${emission} }`);
    expectClose(X, 2, emission.includes("g/") ? 2e-5 : 1e-12, emission);
  }
});

it("emits a mixture by mole, by carbon and by mass", async () => {
  const mixtures = "mixtures: { M1: { basis: carbon, parts: { X: 3, Y: 1 } } }\n";
  const micrograms = ((44.097 + 16.043) * AIR * 1e3) / AVOGADRO;
  for (const rate of ["2 ppb/h", "4 ppbC/h", `${micrograms} ug/m3/h`]) {
    const { X, Y } = await end(`${mixtures}emissions: { M1: ${rate} }`);
    for (const value of [X, Y]) expectClose(value, 2, 5e-5, rate);
  }
});

it("dilutes particles with the gas, but deposits only the gas", async () => {
  const mechanism = ".CONDENSE\nP MW=200 CSTAR=1e6\n.RXN\n1) 0 ;A = P\n";
  const lines = `${HEAD}temperature: 298 K\naerosol: { primary: 3e6 ug/m3, primaryMolarMass: 200 g/mol }\ninitial: { P: 1e-3 ug/m3 }\n`;
  const left = async (process) => {
    const { species } = await runOf(mechanism, lines + process);
    const gas = species.get("P");
    const particle = species.get("particle:P");
    return [(gas[1] + particle[1]) / (gas[0] + particle[0]), gas[0] / (gas[0] + particle[0])];
  };
  expectClose((await left("dilution: 0.5 /h"))[0], 1 / Math.E, 1e-7);
  const [share, inGas] = await left("deposition: { P: 0.5 /h }");
  expect(inGas).toBeLessThan(0.3);
  expectClose(share, Math.exp(-inGas), 1e-7);
});

describe("a constraint", () => {
  const DECAY = "1) 1e-3 ;A = B\n2) 2e-4 ;B =\n";

  it("holds a species, whose products then follow it", async () => {
    const held = "constraints: { A: { values: { 0 h: 0, 2 h: 7.2 ppb } } }";
    const { A, B } = await finalValues(DECAY, HEAD + held);
    expectClose(A, 7.2, 1e-14);
    // B′ = 1e-6 t − 2e-4 B
    expectClose(B, 5e-3 * 7200 - 25 * (1 - Math.exp(-1.44)), 1e-8);
  });

  it("holds a family, and leaves the ratio of its members to the chemistry", async () => {
    const lines =
      "time: { duration: 2 h, output: 20 min }\nfamilies: { F: [A, B] }\ninitial: { A: 1 ppb }\n";
    const free = (await runOf(DECAY, lines)).species;
    const target = "{ values: { 0 h: 10 ppb, 1 h: 4 ppb, 2 h: 16 ppb } }";
    const held = (await runOf(DECAY, `${lines}constraints: { F: ${target} }`)).species;
    [10, 8, 6, 4, 8, 12, 16].forEach((sum, row) => {
      expectClose(held.get("F")[row], sum, 2e-8);
      expectClose(held.get("A")[row] / sum, free.get("A")[row] / free.get("F")[row], 1e-6);
    });
  });
});

describe("flows", () => {
  const BUSY = `${SMOG_DAY.replace("3 h", "3 h, output: 45 min").replace("285 K", "{ values: { 0 h: 285 K, 3 h: 300 K } }")}
pressure: { values: { 0 h: 1 atm, 2 h: 0.9 atm }, between: steps }
mixingHeight: { values: { 0 h: 300 m, 1 h: 500 m, 3 h: 400 m } }
aloft: { O3: 50 ppb }
dilution: 0.1 /h
background: { CO: 100 ppb }
emissions: { RH: 1 mg/m2/h }
deposition: { O3: 1 cm/s }
walls: { sources: { HCHO: 1 ppb/h }, sinks: { HNO3: 1 /h } }
injections: [{ at: 1 h, add: { RH: 50 ppb, NO: 5 ppb } }]
families: { NOx: [NO, NO2] }
constraints:
  NOx: { values: { 0 h: 30 ppb, 2.5 h: 10 ppb }, between: steps }
  H2O2: { values: { 0 h: 1 ppb, 3 h: 2 ppb } }
`;
  const run = (options) => runOf(SMOG, BUSY, { units: "molec/cm3", rtol: 1e-6, ...options });

  it("close the budget of every species, under every process at once", async () => {
    const { species, flows, times } = await run({ flows: true });
    expect(new Set(flows.map(({ process }) => process)).size).toBe(9);
    for (const [name, values] of [...species].filter(([each]) => each !== "NOx")) {
      times.forEach((_, row) => {
        const terms = flows.map(
          ({ changes, counter }) => (new Map(changes).get(name) ?? 0) * counter[row],
        );
        const gross = terms.reduce((sum, term) => sum + Math.abs(term), 0);
        const miss = terms.reduce((sum, term) => sum + term) - (values[row] - values[0]);
        expect(Math.abs(miss), name).toBeLessThanOrEqual(1e-9 * gross);
      });
    }
  });

  it("leave the species the same to the bit, on both back ends", async () => {
    const { species } = await run({});
    expect((await run({ flows: true, backend: "wasm" })).species).toEqual(species);
  });

  it("have the rates of the law of mass action", async () => {
    const { species, flows } = await run({ flows: true });
    const { rate } = flows.find(({ label }) => label === "8");
    rate.forEach((value, row) =>
      expectClose(value, 1e-11 * species.get("OH")[row] * species.get("NO2")[row], 1e-14),
    );
  });
});

it("integrates any series of emissions exactly", async () => {
  const rates = fc.array(fc.integer({ min: 0, max: 9 }), { minLength: 2, maxLength: 9 });
  await fc.assert(
    fc.asyncProperty(rates, fc.constantFrom("linear", "steps"), async (values, between) => {
      const width = 2 / (values.length - 1);
      const listed = values.map((value, at) => `${at * width} h: ${value} ppb/h`).join(", ");
      const area = values
        .slice(1)
        .reduce(
          (sum, next, at) =>
            sum + width * (between === "steps" ? values[at] : (values[at] + next) / 2),
          0,
        );
      const { X } = await end(`emissions: { X: { values: { ${listed} }, between: ${between} } }`);
      expect(Math.abs(X - area)).toBeLessThan(1e-7);
    }),
    { numRuns: 25 },
  );
});

it.each([
  ["emissions: { X: 1 ppb }", /found the unit 'ppb'/],
  ["emissions: { X: 1 mmol/m2/h }", /needs a mixingHeight/],
  ["deposition: { XX: 1 /h }", /no species XX/],
  ["injections: [{ at: 13:00, add: { X: 1 ppb } }]", /needs time.start/],
  ["injections:\n  - { at: 1 h, add: { X: 1 } }", /s.yaml:4:26: .*no unit/],
  ["families: { F: [X, Y] }\nconstraints: { F: 1 ppb }", /members, which are all 0/],
  ["mixingHeight: { values: { 0 h: 1 m, 2 h: 2 m }, factor: 0 }", /height must be positive/],
  ["families: { X: [Y] }", /has X already/],
  ["temperature: { values: { 0 h: 280 K }, betwen: steps }", /has no key 'betwen'/],
  ["emissions: { X: { values: { 0 h: 1 ppb/h, 2 h: 1 ug/m3/h } } }", /must have one unit/],
])("refuses %s", async (lines, message) => {
  await expect(end(lines)).rejects.toThrow(message);
});

it("shows the MCM's RO2 as a family", async () => {
  const mechanism = "RO2 = AO2 + BO2 ;\n% 1D-13*RO2 : AO2 = BO2 ;\n";
  const { RO2 } = await finalValues(mechanism, `${HEAD}initial: { AO2: 2 ppt, BO2: 1 ppt }`);
  expectClose(RO2, 3e-3, 1e-12);
});

it("shows an injection in the row of its time, however that is written", async () => {
  const lines =
    "time: { duration: 1 h, output: 33 min }\ninjections: [{ at: 0.55 h, add: { X: 1 ppb } }]";
  expect((await runOf(TRACERS, lines)).species.get("X")).toEqual([0, 1, 1]);
});

it("says that a held species has no use for an initial amount", async () => {
  const { warnings } = await runOf(
    TRACERS,
    `${HEAD}initial: { X: 1 ppb }\nconstraints: { X: 2 ppb }`,
  );
  expect(warnings).toMatchObject([{ code: "unused-input", line: 3 }]);
});
