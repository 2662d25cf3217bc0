import { expect, it } from "vitest";
import { createWallClock, dailyMaxima } from "../../studies/analysis/daily.js";
import { Runner } from "../../studies/batch/members.js";
import { readStudy, runStudy } from "../../studies/index.js";
import { normalDeviate } from "../../studies/monte-carlo/monte-carlo.js";
import { expectClose } from "../support/numbers.js";
import { resultsOf, studyOf, sum } from "../support/studies.js";

const DECAY = ".RXN\n1) 1e-4 ;A = O3\n";

it("takes daily 8-hour maxima on the local clock, by the day on which they begin", () => {
  // From 20:30, a triangle of height 100 that peaks at 14:00 the next day, with slopes of 10 an hour.
  const times = Array.from({ length: 73 }, (_, at) => 1800 * at);
  const values = times.map((time) => Math.max(0, 100 - 10 * Math.abs(time / 3600 - 17.5)));
  const maxima = dailyMaxima(times, values, createWallClock("2000-08-25T20:30:00-05:00"));
  expect(maxima).toEqual({ "2000-08-25": 45 / 8, "2000-08-26": 80, "2000-08-27": 0 });
  expect(dailyMaxima([0, 7 * 3600], [1, 1], createWallClock(undefined))).toEqual({});
});

it("gives response factors and design values from the days that reach the threshold", async () => {
  const study = await studyOf(
    DECAY,
    `time: { start: 2000-08-25 00:00 UTC, duration: 56 h }
constraints: { O3: { between: steps, values: { 0 h: 80 ppb, 23 h: 40 ppb, 48 h: 100 ppb } } }`,
    `controls:
  vary:
    last: { set: constraints.O3.values.48 h, to: [100 ppb, 50 ppb] }
    all: { scale: constraints, by: [1, 0.6] }
  threshold: 0.07 ppm
  designValues: { box: [80 ppb, 90 ppb, 100 ppb] }`,
  );
  const runner = new Runner(study);
  const members = await runner.plan();
  const outputs = [];
  for (const member of members) outputs.push(await runner.run(member));
  expect(runner.contexts[0].models.size).toBe(1);
  const { sites, runs } = runner.combine(members, outputs).mechanisms[0].controls;
  // The second day's best window begins at 23:00, and has 40 ppb for an hour, less half a step of rise.
  const second = (last) => (40 + 7 * last + (last - 40) / 12) / 8;
  expect(sites[0].days).toEqual(["2000-08-25", "2000-08-26", "2000-08-27"]);
  expect(runs[0].sites[0]).toMatchObject({ rrf: 1, designValue: 90 });
  expectClose(runs[1].sites[0].rrf, 0.6, 1e-12);
  expectClose(runs[2].sites[0].rrf, (80 + second(50) + 50) / (80 + second(100) + 100), 1e-12);
  expect(runs[3].values).toEqual(["50 ppb", 0.6]);
});

it("has no response factor where no day reaches the threshold", async () => {
  const { controls } = await resultsOf(
    DECAY,
    "time: { duration: 9 h }\ninitial: { A: 50 ppb }",
    "controls: { vary: { A: { scale: initial.A, by: [2] } } }",
  );
  expect(controls.runs[0].sites[0].rrf).toBeNull();
  expectClose(controls.runs[0].sites[0].peak, 100 * (1 - Math.exp(-3.24)), 1e-5);
});

it("puts two mechanisms side by side, each in its own names, and scales one of two aliases", async () => {
  const study = await studyOf(
    ".RXN\n1) 1e-2 ;ETHE = O3\n2) 1e-2 ;B = O3\n",
    "time: { duration: 10 h }\ninitial: { B: 10 ppb }\nemissions: { ETHE: &table { file: e.csv }, B: *table }",
    `mechanisms: [m.rxn, { mechanism: n.rxn, label: new, names: { B: C }, set: { initial.B: 20 ppb } }]
controls: { vary: { ethene: { scale: emissions.ETHE, by: [0] } } }`,
    {
      "n.rxn": ".RXN\n1) 1e-2 ;ETHENE = #2 O3\n2) 1e-2 ;C = O3\n",
      "e.csv": "time (h),ETHE (ppb/h),B (ppb/h)\n0,10,5\n10,10,5\n",
    },
  );
  const [old, changed] = (await runStudy(study)).mechanisms;
  // The best window has its middle at 6 h, and ozone lags the emissions by 100 s.
  const hours = 6 - 1 / 36;
  const rrfs = [(10 + 5 * hours) / (10 + 15 * hours), (20 + 5 * hours) / (20 + 25 * hours)];
  expectClose(old.controls.runs[0].sites[0].rrf, rrfs[0], 1e-6);
  expect(changed.name).toBe("new");
  expectClose(changed.rrfRatios[0][0], rrfs[0] / rrfs[1], 1e-6);
});

it.each([
  ["{ size: 3 }", [(50 * 9 + 90) / 9, (50 * 4 + 90) / 4], [50, 50]],
  ["{ size: 3, take: max }", [140, 140], [50, 50]],
  ["{ size: 1 }", [140, 50], [50, 50]],
])("takes the block %s of a grid around each site", async (block, before, after) => {
  // No air moves, and a source fills the column of one cell with 90 ppb in the first hour.
  const moles = (90e-9 * 101325 * 1e8) / (8.31446261815324 * 298.15);
  const { controls } = await resultsOf(
    DECAY,
    `driver: grid\ntime: { start: 2000-08-25 00:00 UTC, duration: 9 h }\ninitial: { O3: 50 ppb }
grid:
  { columns: 4, rows: 4, cellSize: 1 km, origin: { x: 0 km, y: 0 km }, layers: [100 m], transport: false,
    sources: { stack: { at: { x: 1.5 km, y: 1.5 km }, until: 1 h, emit: { O3: ${moles} mol/h } } },
    sites: { middle: { x: 1.5 km, y: 1.5 km }, corner: { x: 0.5 km, y: 0.5 km } } }`,
    `controls: { vary: { stack: { scale: grid.sources.stack.emit, by: [0] } }, block: ${block}, threshold: 40 ppb }`,
  );
  // The layer's air is a little thinner than that at the ground.
  controls.sites.forEach(({ base }, site) => {
    expectClose(base.daily["2000-08-25"], before[site], 0.01);
    expectClose(controls.runs[0].sites[site].rrf, after[site] / before[site], 0.01);
  });
});

it("isopleths has an RRF of 1 at its base, and less ozone with SAPRC-07 than with SAPRC-99", async () => {
  const runner = new Runner(await readStudy("isopleths"));
  const members = (await runner.plan()).filter(
    ({ task }) => task === null || ["4,4", "2,4"].includes(String(task)),
  );
  const outputs = [];
  for (const member of members) outputs.push(await runner.run(member));
  const [old, changed] = runner
    .combine(members, outputs)
    .mechanisms.map(({ controls }) => controls);
  expect([old, changed].map(({ runs }) => runs[1].sites[0].rrf)).toEqual([1, 1]);
  // Li (2010), ch. 2: a slope of 0.94 in the city, and response factors that nearly agree.
  expectClose(changed.sites[0].base.peak / old.sites[0].base.peak, 0.94, 0.05);
  expectClose(changed.runs[0].sites[0].rrf, old.runs[0].sites[0].rrf, 0.03);
});

it("draws standard normal numbers that are independent between rates", () => {
  const [a, b] = ["a", "b"].map((name) =>
    Array.from({ length: 10000 }, (_, sample) => normalDeviate(1, sample, name)),
  );
  const mean = (of) => sum(a.map(of)) / a.length;
  // Four standard errors.
  expect(Math.abs(mean((x) => x))).toBeLessThan(0.04);
  expect(Math.abs(mean((x) => x * x) - 1)).toBeLessThan(0.057);
  expect(Math.abs(mean((x) => Number(x > 1.6449)) - 0.05)).toBeLessThan(0.009);
  expect(Math.abs(mean((x, at) => x * b[at]))).toBeLessThan(0.04);
});

it("samples a rate log-normally, and moves those that take its k with it", async () => {
  const { monteCarlo } = await resultsOf(
    ".RXN\n1) 1e-4 ;A = O3\n2) SAMEK 1 ;B = P\n3) 1e-4 ;C = Q\n",
    "time: { duration: 1 h }\ninitial: { A: 100 ppb, B: 100 ppb, C: 100 ppb }",
    "monteCarlo: { samples: 41, seed: 7, species: [O3, P, Q], uncertainty: { A: 2 }, default: 1.1 }",
  );
  const { rates, species } = monteCarlo;
  const [ozone, follower, other] = species;
  const made = (factor) => 100 * (1 - Math.exp(-0.36 * factor));
  expect(rates).toEqual([
    { name: "A", factor: 2 },
    { name: "3) C", factor: 1.1 },
  ]);
  const expected = ozone.peaks.map((_, at) => made(2 ** normalDeviate(7, at + 1, "A")));
  expected.forEach((value, at) =>
    [ozone, follower].forEach(({ peaks }) => expectClose(peaks[at], value, 1e-5)),
  );
  expectClose(ozone.nominal.at(-1), made(1), 1e-5);
  expectClose(ozone.percentiles[95].at(-1), expected.toSorted((a, b) => a - b)[38], 1e-5);
  expect([
    ozone.correlations[0] > 0.9,
    other.correlations[1] > 0.99,
    Math.abs(other.correlations[0]) < 0.5,
  ]).toEqual([true, true, true]);
});
