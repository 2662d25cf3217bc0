// Where features meet: each answer is worked out by hand.
import { describe, expect, it } from "vitest";
import { load } from "../../compiler/index.js";
import { expectClose } from "../support/numbers.js";
import { finalValues, runOf, SMOG, SMOG_DAY } from "../support/runs.js";
import { inMemory } from "../support/sources.js";
import { resultsOf, sum } from "../support/studies.js";

const AIR = 101325 / (1.380649e-23 * 298.15) / 1e6;

describe("a counter in changing air", () => {
  const MECHANISM = ".RXN\n1) 1e-4 ; A = B\n.COUNTER\nLA = LOSS A";
  const PRESSURES = [
    "{ values: { 0 h: 1000 hPa, 1 h: 1000 hPa, 6 h: 700 hPa } }",
    "{ values: { 0 h: 1000 hPa, 2.5 h: 700 hPa }, between: steps }",
  ];
  const scenario = (pressure) =>
    `time: { duration: 6 h, output: 2 h }\npressure: ${pressure}\ninitial: { A: 10 ppb }`;

  it.each(PRESSURES)("is the mixing ratio that reacted, under %s", async (pressure) => {
    const { LA } = await finalValues(MECHANISM, scenario(pressure));
    expectClose(LA, 10 * (1 - Math.exp(-2.16)), 1e-8);
  });

  it.each(PRESSURES)("has a budget that closes, under %s", async (pressure) => {
    const options = { flows: true, units: "molec/cm3" };
    const { flows, species } = await runOf(MECHANISM, scenario(pressure), options);
    const parts = flows.flatMap(({ changes, counter }) =>
      changes.flatMap(([name, moles]) => (name === "LA" ? moles * counter.at(-1) : [])),
    );
    expect(parts).toHaveLength(2);
    expectClose(sum(parts), species.get("LA").at(-1), 1e-12);
  });

  it("leaves the other species the same to the bit", async () => {
    const counted = await finalValues(MECHANISM, scenario(PRESSURES[0]));
    const plain = await finalValues(MECHANISM.split(".COUNTER")[0], scenario(PRESSURES[0]));
    expect([counted.A, counted.B]).toEqual([plain.A, plain.B]);
  });
});

describe("a tagged species in a scenario", () => {
  const TAGGED = ".SPECIES\nA MW=30\n.RXN\n1) 1e-2 ; V = A\n2) 0 ; A = B\n.TAG A PRIMARY SECONDARY";
  const HOUR = "time: { duration: 1 h }\n";

  it("is set as a whole", async () => {
    const set = "initial: { V: 10 ppb }\ninjections: [{ at: 1 h, set: { A: 1 ppb } }]";
    expectClose((await finalValues(TAGGED, HOUR + set)).A, 1, 1e-12);
    const copy = await finalValues(TAGGED, HOUR + set.replace("A: 1", "A_PRIMARY: 1"));
    expectClose(copy.A, 11, 1e-8);
  });

  it.each(["deposition: { A: 1e-4 /s }", "walls: { sinks: { A: 1e-4 /s } }"])(
    "loses both copies to %s",
    async (loss) => {
      const initial = "initial: { A: 10 ppb, A_SECONDARY: 5 ppb }\nfamilies: { F: { A: 2 } }\n";
      const { A, F } = await finalValues(TAGGED, HOUR + initial + loss);
      expectClose(A, 15 * Math.exp(-0.36), 1e-8);
      expectClose(F, 2 * A, 1e-12);
    },
  );

  it("takes part in reactions below its tag", async () => {
    const later = ".RXN\n1) 1e-2 ; V = A\n.TAG A PRIMARY SECONDARY\n.RXN\n2) 1e-3 ; A = B";
    const { A, A_PRIMARY } = await finalValues(later, `${HOUR}initial: { V: 10 ppb, A: 5 ppb }`);
    expectClose(A_PRIMARY, 5 * Math.exp(-3.6), 1e-7);
    expectClose(A, (5 + 100 / 9) * Math.exp(-3.6), 1e-7);
  });

  it("is held from nothing, in any unit", async () => {
    const held = "initial: { V: 10 ppb }\nconstraints: { A: 3 ug/m3 }";
    const { A } = await finalValues(TAGGED, HOUR + held);
    expectClose(A, (((3e-12 / 30) * 6.02214076e23) / AIR) * 1e9, 1e-8);
  });
});

describe("the kinetic reactivity", () => {
  const PHOTOLYSIS = ".SPECIES\nA CH2O\nO3 O3\n.RXN\n1) J(JA) ; A + HV = O3";
  const STUDY = "reactivity: { compounds: [A], at: end }\nattribution: { at: end }";
  const START = "time: { duration: 1 h }\ninitial: { A: 10 ppb, O3: 1 ppb }\n";

  it.each([
    ["{ JA: 2e-4 /s }, lights: { on: 30 min }", 0.36],
    ["{ JA: 2e-4 /s }, lights: { off: 30 min }", 0.36],
    ["{ JA: 2e-3 /s }, lights: { on: 12 min, off: 18 min }", 0.72],
    [
      "{ JA: { values: { 0 min: 0 /s, 33 min: 0 /s, 35 min: 3e-3 /s, 37 min: 0 /s, 1 h: 0 /s } } }",
      0.36,
    ],
  ])("follows the light %s", async (light, integral) => {
    const scenario = `${START}photolysis: { rates: ${light} }`;
    const { reactivity, attribution } = await resultsOf(PHOTOLYSIS, scenario, STUDY);
    expectClose(reactivity.compounds[0].kinetic, 1 - Math.exp(-integral), 1e-5);
    expectClose(reactivity.compounds[0].mechanistic.mole, 1, 1e-5);
    expectClose(attribution.sources[1].reacted, 1 - Math.exp(-integral), 1e-5);
    expect(attribution.time_s).toEqual([0, 600, 1200, 1800, 2400, 3000, 3600]);
  });

  it.each([50, 47])("counts what is injected at %d min from then on", async (minutes) => {
    const scenario = `time: { duration: 1 h }\nphotolysis: { rates: { JA: 2e-4 /s } }
injections: [{ at: ${minutes} min, add: { A: 10 ppb } }]`;
    const { attribution } = await resultsOf(PHOTOLYSIS, scenario, "attribution: { at: end }");
    expectClose(attribution.sources[1].reacted, 1 - Math.exp(-0.012 * (60 - minutes)), 1e-5);
  });

  it.each([
    "mixingHeight: { values: { 0 h: 100 m, 1 h: 1000 m } }",
    "pressure: { values: { 0 h: 1000 hPa, 1 h: 500 hPa } }",
  ])("is exact in one step under %s", async (air) => {
    const scenario = `${START}photolysis: { rates: { JA: 2e-4 /s } }\n${air}`;
    const { reactivity } = await resultsOf(
      PHOTOLYSIS,
      scenario,
      "reactivity: { compounds: [A], at: end, step: 1 h }",
    );
    expectClose(reactivity.compounds[0].kinetic, 1 - Math.exp(-0.72), 1e-9);
  });

  it("loses what an injection replaces", async () => {
    const scenario = `${START}photolysis: { rates: { JA: 2e-4 /s } }
injections: [{ at: 25 min, set: { A: 0 ppb } }]`;
    const { reactivity } = await resultsOf(PHOTOLYSIS, scenario, STUDY);
    expectClose(reactivity.compounds[0].kinetic, 1 - Math.exp(-0.3), 1e-5);
  });
});

describe("a reactivity after a spin-up", () => {
  const DECAY = ".SPECIES\nA CH2O\nO3 O3\n.RXN\n1) 1e-3 ; A = O3";
  const SCENARIO = `time: { duration: 1 h, spinUp: 24 h }
dilution: 0.2 /h\nbackground: { O3: 40 ppb }\ninitial: { O3: 40 ppb }`;

  it("adds at the start of the run", async () => {
    const { reactivity } = await resultsOf(
      DECAY,
      SCENARIO,
      "reactivity: { compounds: [A], at: end }",
    );
    expectClose(
      reactivity.compounds[0].incremental.mole,
      Math.exp(-0.2) * (1 - Math.exp(-3.6)),
      1e-5,
    );
  });

  it("finds no cause but the addition in a linear system", async () => {
    const scenario = "time: { duration: 1 h, spinUp: 30 min }\ninitial: { A: 10 ppb, O3: 1 ppb }";
    const [compound] = (await resultsOf(DECAY, scenario, "reactivity: { compounds: [A], at: end }"))
      .reactivity.compounds;
    expectClose(compound.productivity.mole, 1 - Math.exp(-3.6), 1e-5);
    expectClose(compound.causes.own, 1 - Math.exp(-3.6), 1e-4);
  });

  it("follows an emission from then on", async () => {
    const { reactivity } = await resultsOf(
      DECAY,
      `${SCENARIO}\nemissions: { A: 1 ppb/h }`,
      "reactivity: { compounds: [A], at: end, like: A }",
    );
    // The mean over the time of emission of exp(-d t) - exp(-(d + k) t).
    const mean = (rate) => (1 - Math.exp(-rate)) / rate;
    expectClose(reactivity.compounds[0].incremental.mole, mean(0.2) - mean(3.8), 1e-4);
  });
});

describe("Monte Carlo with an aerosol method", () => {
  const SOA =
    ".SPECIES\nV MW=100\n.RXN\nOX) 1e-2 ; V =\n.CONDENSE\nP MW=100 KOM=0.1\n.YIELD BASIS=mass\nOX) #0.3 P";
  const peaksOf = async (aerosol, keys) => {
    const scenario = `time: { duration: 4 h }\ninitial: { V: 100 ug/m3 }\naerosol: ${aerosol}`;
    const study = `monteCarlo: { samples: 4, ${keys}, species: ["particle:total"] }`;
    const { rates, species } = (await resultsOf(SOA, scenario, study)).monteCarlo;
    expect(rates).toHaveLength(1);
    return species[0].peaks;
  };

  it.each(["uncertainty: { OX: 1.5 }", "default: 1.5"])(
    "keeps the yield, with %s",
    async (keys) => {
      for (const peak of await peaksOf("{ method: fixed }", keys)) expectClose(peak, 30, 1e-6);
      for (const peak of await peaksOf("{ method: yield, absorbingMass: 10 ug/m3 }", keys))
        expectClose(peak, 15, 1e-6);
    },
  );

  it("keeps the equilibrium that particles grow to", async () => {
    const particles = "{ number: 2e4 /cm3, diameter: 0.1 um, sections: 2, nucleation: false }";
    const peaks = await peaksOf(
      `{ method: dynamic, primary: 5 ug/m3, particles: ${particles} }`,
      "default: 1.5",
    );
    // P (1 + K (5 + P)) = 30 K (5 + P), less a little for the Kelvin effect.
    expectClose(peaks[0], 7.5 + Math.sqrt(7.5 ** 2 + 150), 0.005);
    for (const peak of peaks) expectClose(peak, peaks[0], 1e-6);
  });

  it("refuses more samples than memory holds", async () => {
    await expect(
      resultsOf(
        SOA,
        "time: { duration: 4 h }",
        "monteCarlo: { samples: 1e9, default: 2, species: V }",
      ),
    ).rejects.toThrow(/over this study's limit/);
  });
});

describe("the OH reactivity", () => {
  const SPECIES = ".SPECIES\nV C10H16\nO3 O3\n";
  const REACTION =
    ".RXN\nOX) 5e-11 ; V + OH = O3\n.CONDENSE\nP MW=100 KOM=0.1\nQ MW=100 KOM=1\n.YIELD\nOX) #0.3 P + #0.1 Q";
  it.each([
    ["a constant OH", ".CON\nOH 4e-8\n", ""],
    ["a held OH", "", "constraints: { OH: 1e6 molec/cm3 }"],
    ["no OH at all", "", ""],
    ["the yield method", ".CON\nOH 4e-8\n", "aerosol: { method: yield, absorbingMass: 5 ug/m3 }"],
  ])("is k [V] with %s", async (_, constants, keys) => {
    const scenario = `time: { duration: 1 h }\ninitial: { V: 1 ppb }\n${keys}`;
    const { budgets } = await resultsOf(
      SPECIES + constants + REACTION.replace(".YIELD", ".YIELD BASIS=mass"),
      scenario,
      "budgets: { step: 1 h }",
    );
    expectClose(budgets.ohReactivity.total[0], 5e-11 * AIR * 1e-9, 1e-12);
  });
});

describe("O3 - NO", () => {
  const MECHANISM = ".RXN\n1) 1e-3 ; X = O3\n2) 1e-3 ; NO = NO2";
  const SCENARIO = "time: { duration: 10 min }\ninitial: { X: 5 ppb, NO: 20 ppb }\n";
  const RISE = 25 * (1 - Math.exp(-0.6));

  it("is a column, with its change since the start", async () => {
    const keys = "families: { D: { O3: 1, NO: -1 } }\noutput: { changes: [D, O3 - NO, X] }";
    const values = await finalValues(MECHANISM, SCENARIO + keys);
    for (const name of ["D", "O3 - NO"]) {
      expectClose(values[name], RISE - 20, 1e-8);
      expectClose(values[`change:${name}`], RISE, 1e-8);
    }
    expectClose(values["change:X"], -RISE / 5, 1e-8);
  });

  it("is a measure of every study", async () => {
    const { controls, monteCarlo } = await resultsOf(
      MECHANISM,
      SCENARIO,
      `controls: { species: O3 - NO, vary: { all: { scale: initial, by: [2] } } }
monteCarlo: { samples: 3, default: 1, species: O3 - NO }`,
    );
    expectClose(controls.runs[0].sites[0].peak, 2 * RISE, 1e-5);
    expectClose(monteCarlo.species[0].mean, RISE, 1e-5);
  });
});

it("integrates a constant species on request", async () => {
  const mechanism = ".CON\nCH4 1.8\n.RXN\n1) 1e-5 ; CH4 = X";
  const scenario =
    "time: { duration: 1 h }\nmixingHeight: { values: { 0 h: 200 m, 1 h: 800 m } }\n";
  expectClose((await finalValues(mechanism, scenario)).CH4, 1800, 1e-12);
  const { CH4 } = await finalValues(mechanism, `${scenario}integrate: [CH4]`);
  expectClose(CH4, 450 * Math.exp(-0.036), 1e-8);
  await expect(runOf(mechanism, `${scenario}integrate: [CH5]`)).rejects.toThrow("no species CH5");
});

it("finds a peak that an injection ends between two rows", async () => {
  const { controls } = await resultsOf(
    ".RXN\n1) 1e-3 ; X = O3",
    "time: { duration: 1 h }\ninitial: { X: 10 ppb }\ninjections: [{ at: 15 min, set: { O3: 0, X: 0 } }]",
    "controls: { vary: { all: { scale: initial, by: [1] } } }",
  );
  expectClose(controls.sites[0].base.peak, 10 * (1 - Math.exp(-0.9)), 1e-5);
});

it("gives the percentiles of a log-normal rate", async () => {
  const { monteCarlo } = await resultsOf(
    ".RXN\n1) 1e-4 ; X = X + O3",
    "time: { duration: 100 s }\ninitial: { X: 100 ppb }",
    "monteCarlo: { samples: 2000, default: 2 }",
  );
  const { percentiles, peaks } = monteCarlo.species[0];
  // O3 is 1 ppb × 2^z, and these are the quantiles of z.
  const deviates = { 5: -1.6449, 25: -0.6745, 50: 0, 75: 0.6745, 95: 1.6449 };
  for (const [level, deviate] of Object.entries(deviates)) {
    const value = percentiles[level].at(-1);
    expect(Math.abs(Math.log2(value) - deviate)).toBeLessThan(0.1);
    expect(peaks.filter((peak) => peak < value)).toHaveLength(20 * Number(level));
  }
});

it("gives one budget whether an aldehyde is constant or held", async () => {
  const scenario = SMOG_DAY.replace(", HCHO: 10 ppb", "");
  const constant = await resultsOf(`.CON\nHCHO 0.005\n${SMOG}`, scenario, "budgets: {}");
  const held = await resultsOf(SMOG, `${scenario}constraints: { HCHO: 5 ppb }`, "budgets: {}");
  expectClose(constant.budgets.total.oh.propagation, held.budgets.total.oh.propagation, 1e-6);
  expect(held.budgets.total.oh.regenerated).toBeLessThan(held.budgets.total.propagated.HO2.OH);
});

it("warns of a lump's member that a later reaction brings back", async () => {
  const lumped = ".RXN\n1) 1e-4 ; A = X\n.MIXTURE m BASIS=mole\nA 1\n.LUMP MIXTURE=m\nL = A\n";
  const { name, host } = inMemory({ "m.rxn": `${lumped}.RXN\n2) 1e-3 ; V = A` });
  const { warnings } = await load(name, { host });
  expect(warnings.map(({ message }) => message)).toEqual([
    "A is a species of its own here, although it counts as L above",
  ]);
});
