import { readFileSync } from "node:fs";
import { inverse, Matrix } from "ml-matrix";
import { expect, it } from "vitest";
import { Assignment } from "../../studies/attribution/assignment.js";
import { readStudy, runAttribution, runScenario, runStudy } from "../../studies/index.js";
import { expectClose } from "../support/numbers.js";
import { runOf, SMOG, SMOG_DAY } from "../support/runs.js";
import { describeShared, shared } from "../support/shared.js";
import { resultsOf, shippedRun, sum } from "../support/studies.js";
import fc from "fast-check";

const diagonal = (amounts) =>
  amounts.map((amount, row) => Float64Array.from(amounts, (_, at) => (at === row ? amount : 0)));
const partsOf = ({ sources }, values) =>
  Object.fromEntries(sources.map(({ name }, at) => [name, values[at]]));

/** The sources against a run that knows nothing of them, stopped at the same times. */
function expectSums({ species, at, closure }, { times, species: amounts }, tolerance = 1e-9) {
  expect(closure).toBeLessThan(1e-12);
  const row = times.indexOf(at);
  const compared = Object.entries(species).filter(
    ([name]) => Math.abs(amounts.get(name)[row]) > 1e-4,
  );
  expect(compared.length).toBeGreaterThan(1);
  for (const [name, parts] of compared)
    expectClose(
      sum(parts),
      amounts.get(name)[row] + (amounts.get(`particle:${name}`)?.[row] ?? 0),
      tolerance,
      name,
    );
}

it("gives the worked example of Bowman's three reactions", () => {
  const HCHO = 0;
  const CO = 1;
  const HO2 = 2;
  const OH = 3;
  const NO = 4;
  const NO2 = 5;
  const CO2 = 6;
  const assignment = new Assignment(7, [
    {
      dominant: HCHO,
      changes: [
        [HCHO, -1],
        [HO2, 2],
        [CO, 1],
      ],
    },
    {
      dominant: CO,
      changes: [
        [CO, -1],
        [OH, -1],
        [HO2, 1],
        [CO2, 1],
      ],
    },
    {
      dominant: HO2,
      changes: [
        [HO2, -1],
        [NO, -1],
        [OH, 1],
        [NO2, 1],
      ],
    },
  ]);
  const stocks = diagonal([10, 98, 1, 1, 20, 0, 0]).slice(0, 5);
  assignment.advance(stocks, [2, 3, 6], new Float64Array(7));
  [
    [8, 1.94, 1.015, 2.985, -3.045, 3.045, 0.06],
    [0, 95.06, 0.735, -0.735, -2.205, 2.205, 2.94],
    [0, 0, 0.25, 0.75, -0.75, 0.75, 0],
    [0, 0, 0, 1, 0, 0, 0],
    [0, 0, 0, 0, 20, 0, 0],
  ].forEach((row, source) =>
    row.forEach((value, at) => expect(stocks[source][at]).toBeCloseTo(value, 12)),
  );
});

it("agrees with the dense form X (I + G), where (I − Q) G = B, on random networks with cycles", () => {
  const SIZE = 6;
  const amount = (least, most) =>
    fc.integer({ min: least * 100, max: most * 100 }).map((n) => n / 100);
  const reaction = fc.record({
    dominant: fc.nat(SIZE - 1),
    yields: fc.array(fc.oneof(fc.constant(0), amount(-1, 2)), { minLength: SIZE, maxLength: SIZE }),
    extent: amount(0, 1),
  });
  const stock = fc.array(amount(12, 30), { minLength: SIZE, maxLength: SIZE });
  fc.assert(
    fc.property(fc.array(reaction, { maxLength: 12 }), stock, (drawn, amounts) => {
      const reactions = drawn.map((each) => ({
        ...each,
        yields: each.yields.with(each.dominant, -1),
      }));
      const Q = Matrix.zeros(SIZE, SIZE);
      const B = Matrix.zeros(SIZE, SIZE);
      for (const { dominant: d, yields, extent } of reactions) {
        const h =
          extent /
          (amounts[d] + sum(reactions.map((each) => Math.max(0, each.yields[d]) * each.extent)));
        yields.forEach((s, k) => {
          Q.set(d, k, Q.get(d, k) + h * Math.max(0, s));
          B.set(d, k, B.get(d, k) + h * s);
        });
      }
      const expected = Matrix.diag(amounts).mmul(
        Matrix.eye(SIZE).add(inverse(Matrix.eye(SIZE).sub(Q)).mmul(B)),
      );
      const stocks = diagonal(amounts);
      new Assignment(
        SIZE,
        reactions.map(({ dominant, yields }) => ({ dominant, changes: [...yields.entries()] })),
      ).advance(
        stocks,
        reactions.map(({ extent }) => extent),
        new Float64Array(SIZE),
      );
      stocks.forEach((row, source) =>
        row.forEach((value, at) => expect(value).toBeCloseTo(expected.get(source, at), 10)),
      );
    }),
  );
});

it("follows two precursors through a rising layer, as the analytic solution does", async () => {
  const { attribution } = await resultsOf(
    ".SPECIES\nA C2H6\nB CH4O\nO3 O3\n.RXN\n1) 1e-4 ;A = #3 O3\n2) 2e-4 ;B = O3\n",
    `time: { duration: 4 h }
mixingHeight: { values: { 0 h: 200 m, 4 h: 1000 m } }
initial: { A: 1e-6 mol/m3 }
emissions: { B: 0.1 mmol/m2/h }
aloft: { O3: 2e-6 mol/m3 }`,
    "attribution: { at: end, step: 1 min }",
  );
  const reacted = { A: 1 - Math.exp(-1.44), B: 1 - (1 - Math.exp(-2.88)) / 2.88 };
  const [ozone] = attribution.targets;
  const columns = { inorganic: 1.6, A: 0.2 * 3 * reacted.A, B: 0.4 * reacted.B };
  const [sources, productivity] = [attribution.sources, ozone.productivity].map((each) =>
    partsOf(attribution, each),
  );
  for (const [name, part] of Object.entries(partsOf(attribution, ozone.bySource)))
    expectClose(
      part.at(-1) / ozone.total.at(-1),
      columns[name] / sum(Object.values(columns)),
      1e-4,
      name,
    );
  for (const [name, input] of Object.entries({ A: 0.2, B: 0.4 })) {
    expectClose(sources[name].input, input, 1e-10);
    expectClose(sources[name].reacted, reacted[name], 1e-10);
  }
  expectClose(productivity.A, 1.5 * reacted.A, 1e-4);
});

it.each([
  "",
  "emissions: { RH: 5 ppb/h, NO: 2 ppb/h }\ndeposition: { O3: 1e-4 /s }\ndilution: 0.2 /h\nbackground: { O3: 40 ppb }",
  "mixingHeight: { between: steps, values: { 0 h: 300 m, 65 min: 900 m, 2 h: 500 m } }\naloft: { O3: 60 ppb, HCHO: 2 ppb }",
  "injections: [{ at: 45 min, add: { HCHO: 30 ppb }, set: { RH: 10 ppb } }]\nwalls: { sources: { NO2: 1 ppb/h }, sinks: { HNO3: 1 /h } }",
  "constraints: { RH: 100 ppb, CO: 10 ppb, NOx: 25 ppb }\nfamilies: { NOx: [NO, NO2] }\npressure: { values: { 0 h: 1 atm, 3 h: 0.8 atm } }",
])("sums to every concentration, with %j", async (processes) => {
  const scenario = SMOG_DAY.replace("3 h", "3 h, output: 10 min") + processes;
  const { attribution } = await resultsOf(SMOG, scenario, "attribution: { at: end }");
  expectSums(attribution, await runOf(SMOG, scenario, { rtol: 1e-6, backend: "wasm" }));
});

it("traces through a spin-up, and counts a difference from the start", async () => {
  const scenario = SMOG_DAY.replace("3 h", "2 h, output: 10 min, spinUp: 1 h");
  const { attribution } = await resultsOf(
    SMOG,
    scenario,
    "attribution: { species: [O3-NO, O3], at: 2 h }",
  );
  const run = await runOf(SMOG, scenario);
  const difference = (row) => run.species.get("O3").at(row) - run.species.get("NO").at(row);
  expect(attribution.sources.map(({ name }) => name)).toEqual(["inorganic", "RH", "HCHO"]);
  expect(attribution.time_s).toEqual(run.times);
  expectClose(attribution.targets[0].total.at(-1), difference(-1) - difference(0), 1e-5);
});

it("credits a product to the precursor, to the reactant chosen, or through its oxidant", async () => {
  const mechanism = `.SPECIES\nHCHO CH2O\nTERP C10H16\n.RXN\n1) 1e-5 ;HCHO = OH\n2) 1e-10 ;TERP + OH = SV\n3) 1e-11 ;OH + NO2 = HNO3
.CONDENSE\nSV MW=150 KOM=0.1`;
  const scenario =
    "time: { duration: 1 h }\naerosol: { primary: 10 ug/m3 }\ninitial: { HCHO: 50 ppb, TERP: 10 ppb, NO2: 10 ppb }";
  const leaders = async (keys) => {
    const { attribution } = await resultsOf(
      mechanism,
      scenario,
      `attribution: { species: ["particle:total", HNO3], ${keys} }`,
    );
    const run = await runOf(mechanism, scenario);
    expectClose(attribution.targets[0].total.at(-1), run.particles.get("total").at(-1), 1e-5);
    return attribution.targets
      .slice(0, 2)
      .map(
        ({ bySource, total }) =>
          attribution.sources[bySource.findIndex((part) => part.at(-1) > 0.999 * total.at(-1))]
            .name,
      );
  };
  expect(await leaders("")).toEqual(["TERP", "inorganic"]);
  expect(await leaders("dominant: { NO2 + HO: OH }")).toEqual(["TERP", "HCHO"]);
  expect(await leaders("aerosol: oxidant")).toEqual(["HCHO", "HCHO"]);
});

it("follows a vapour through particles and walls back to its precursor", async () => {
  const { attribution } = await resultsOf(
    ".SPECIES\nTERP C10H16\n.RXN\n1) 1e-3 ;TERP = SV\n.CONDENSE\nSV MW=150 KOM=0.1",
    `time: { duration: 1 h }\ninitial: { TERP: 50 ppb }
aerosol: { method: dynamic, particles: { number: 5000 /cm3, diameter: 0.1 um, sections: 2 }, walls: { area: 2 m2/m3 } }`,
    'attribution: { species: "particle:total" }',
  );
  const [{ bySource, total }] = attribution.targets;
  expect([attribution.sources.map(({ name }) => name), total.at(-1) > 10]).toEqual([
    ["inorganic", "TERP"],
    true,
  ]);
  expectClose(bySource[1].at(-1), total.at(-1), 1e-6);
});

it("sums on a trajectory", async () => {
  const run = await shippedRun("trajectory");
  const result = await runAttribution(...run, { step: "15 min" });
  expectSums(result, await runScenario(...run));
  expect(result.sources.map(({ name }) => name)).toEqual(expect.arrayContaining(["ISOP", "CH4"]));
});

it("los-angeles-attribution has the shares of ozone that Bowman found, within 5 points", async () => {
  // Bowman (1997), Table 2.1 at the ratio 8.2, under the names of the scenario's lumps.
  const published = {
    CO: 5.9,
    CH4: 0.8,
    HCHO: 1.2,
    CCHO: 1,
    AAR1: 16.7,
    AAR3: 16.3,
    TOLU: 5.5,
    AAR6: 12.8,
    ETHE: 12.3,
    OLE1: 11.5,
    OLE2: 5.4,
  };
  const [{ attribution, budgets }] = (
    await runStudy(await readStudy("los-angeles-attribution"), { threads: 1 })
  ).mechanisms;
  const parts = partsOf(attribution, attribution.species.O3);
  for (const [name, share] of Object.entries(published))
    expect(
      Math.abs((100 * parts[name]) / (sum(attribution.species.O3) - parts.inorganic) - share),
      name,
    ).toBeLessThan(5);
  expect(attribution.closure).toBeLessThan(1e-12);
  // He has 41.6 ppb of new OH and 137 of other radicals. PAN's cycle, counted gross, would triple the latter.
  expectClose(budgets.total.new.OH, 41.6, 0.25);
  expectClose(budgets.total.new.HO2 + budgets.total.new.RO2, 137, 0.25);
  expect(Object.keys(budgets.radicals)).not.toEqual(expect.arrayContaining(["RO2."]));
});

describeShared("attribution on the MCM", () => {
  it("sums for the subset of alpha-pinene, whose radicals close their budget", async () => {
    const { attribution, budgets } = await resultsOf(
      readFileSync(shared("corpus/facsimile/mcm331_apinene.fac"), "utf8"),
      "time: { duration: 2 h }\nhumidity: 50 %\nphotolysis: { zenith: 30 deg }\ninitial: { APINENE: 20 ppb, NO2: 10 ppb, O3: 20 ppb, CO: 100 ppb }",
      "attribution: { at: end }\nbudgets:",
    );
    expect(Object.keys(attribution.species).length).toBeGreaterThan(300);
    expect(attribution.closure).toBeLessThan(1e-12);
    const parts = partsOf(attribution, attribution.species.PINAL);
    expectClose(parts.APINENE, sum(attribution.species.PINAL), 1e-10);
    expect(budgets.radicals).toMatchObject({ APINAO2: 1, APINAO: 1 });
    expect(budgets.radicals).not.toHaveProperty("APINOOA");
    expectClose(
      sum(Object.values(budgets.total.terminated)),
      sum(Object.values(budgets.total.new)),
      0.05,
    );
  });
});
