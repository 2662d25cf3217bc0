import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { toGridJson, toSiteCsv } from "../../../report/grid/tables.js";
import { expectAll, gridFolder, MOLAR_AIR, PLAIN_AIR } from "../../support/grid.js";
import { expectClose } from "../../support/numbers.js";

const HOUR = 3600;
const cells = (output: string, more = "") => `grid:
  columns: 2
  rows: 1
  cellSize: 1 km
  layers: [100 m, 200 m]
  transport: false
  sites: { east: { x: 0.5 km, y: 0 km } }
  output: { precision: double, ${output} }
  ${more}`;

it("gives the mean over time, which that of two outputs is not", async () => {
  const { run } = gridFolder(".SPECIES\nA\nB\n.RXN\n1) 1e-3 ;A = B\n");
  const result = await run(
    `time: { duration: 2 h, output: 1 h }\n${PLAIN_AIR}initial: { A: 100 ppb }\n` +
      cells("means: [A, B]", "step: 1 min"),
    { rtol: 1e-6 },
  );
  // ∫ 100 exp(−k t) dt over each hour, with k T = 3.6. The outputs at 0 and 1 h have the mean 51.4.
  const first = (100 * (1 - Math.exp(-3.6))) / 3.6;
  const expected = [first, first * Math.exp(-3.6)];
  const [start, ...means] = result.sites.get("east").means.get("A");
  expect(start).toBeNaN();
  expectAll(means, expected, 5e-4);
  expectAll(result.read("mean_A", 1), Array(4).fill(first), 5e-4);
  expectAll(result.read("site_mean_B", 1), [100 - first], 5e-4);
  expect(result.read("mean_time_bounds", 2)).toEqual([HOUR, 2 * HOUR]);
  expect(result.read("mean_A", 0)).toEqual(Array(4).fill(NaN));
});

it.each([0.2, 0.05, 0.005])(
  "follows a loss of %s /s after a jump, at the default step",
  async (k) => {
    const { run } = gridFolder(`.SPECIES\nA\nB\n.RXN\n1) ${k} ;A = B\n`);
    const source =
      "sources: { s: { at: { x: 0.5 km, y: 0 km }, emit: { A: 1 mol/s }, from: 1 h, until: 2 h } }";
    const result = await run(
      `time: { duration: 3 h, output: 1 h }\n${PLAIN_AIR}initial: { A: 100 ppb }\n` +
        cells("means: A", source),
    );
    // A change of c that decays as exp(−k t) adds c / (k T) to the mean over T.
    const steady = 1e9 / (1e8 * MOLAR_AIR * k);
    const share = 1 / (k * HOUR);
    const [, first, on, off] = result.sites.get("east").means.get("A");
    expectAll([first, off], [100 * share, steady * share], 0.1);
    expectClose(on, steady * (1 - share), 0.01);
  },
);

it("sees a puff that passes between two outputs, and leaves out the spin-up", async () => {
  const result = await gridFolder().run(`time: { duration: 1 h, output: 1 h, spinUp: 1 h }
${PLAIN_AIR}grid:
  columns: 8
  rows: 1
  cellSize: 1 km
  layers: [100 m]
  chemistry: false
  wind: { speed: 5 m/s, from: 270 deg }
  step: 1 min
  sources:
    early: { at: { x: -3.5 km, y: 0 km }, emit: { A: 9 mol/s }, from: -60 min, until: -50 min }
    puff: { at: { x: -3.5 km, y: 0 km }, emit: { A: 1 mol/s }, from: 5 min, until: 15 min }
  sites: { downwind: { x: 1.5 km, y: 0 km } }
  output: { means: A }
`);
  const { species, means } = result.sites.get("downwind");
  // All 600 mol pass, in the air that crosses 1 km × 100 m in an hour.
  const mean = (1e9 * 600) / (5 * 1e5 * MOLAR_AIR * HOUR);
  expectClose(means.get("A")[1], mean, 0.02);
  expect(Math.max(...species.get("A"))).toBeLessThan(1e-3 * mean);
});

// A is held, and linear between these hours of the clock: a peak at 14:00, and a higher one at 02:00 on the third day.
const HELD = [
  [6.5, 0],
  [10, 0],
  [14, 80],
  [18, 0],
  [46, 0],
  [50, 120],
  [54, 0],
  [60, 0],
];
const TABLE = {
  "a.csv": `time (h),A (ppb)\n${HELD.map(([h, a]) => `${h - 6.5},${a}`).join("\n")}\n`,
};
const DAYS = `time: { start: 2000-08-31 06:30 -05:00, duration: 53.5 h, output: 30 min }
${PLAIN_AIR}constraints: { A: { file: a.csv } }
${cells("means: A, eightHourMaximum: A", "chemistry: false")}`;

it("gives each day of the scenario's clock the highest 8-hour mean that begins on it", async () => {
  const result = await gridFolder(undefined, TABLE).run(DAYS);
  // Half of each peak; the third day's best window, from midnight, lacks 2 h × 30 ppb of the second.
  const expected = [40, 60, (8 * 60 - 2 * 30) / 8];
  const days = [17, 24, 5].map((windows, day) => ({ start: (24 * day - 6.5) * HOUR, windows }));
  expect(result.days).toEqual(days);
  expectAll(result.sites.get("east").eightHourMaxima.get("A"), expected, 1e-9);
  const whole = (name) => [...result.file.variables.get(name).read()];
  expectAll(whole("site_mda8_A"), expected, 1e-9);
  expectAll(
    whole("mda8_A"),
    expected.flatMap((value) => [value, value]),
    1e-9,
  );
  expect(whole("day_windows")).toEqual([17, 24, 5]);

  const [header, ...rows] = toSiteCsv(result)
    .trim()
    .split("\n")
    .map((line) => line.split(",").slice(-2));
  expect(header).toEqual(["mean:A", "mda8:A"]);
  expect(rows[0][0]).toBe("");
  // At 10:30, and at the first midnight.
  expectAll([...rows[8], rows[35][1]].map(Number), [5, 40, 60], 1e-9);
  expect(JSON.parse(toGridJson(result)).sites.east.means.A[0]).toBeNull();
});

it("ends with the same bytes after being stopped again and again", async () => {
  const { run, path } = gridFolder(undefined, TABLE);
  const whole = await run(DAYS);
  const bytes = readFileSync(path("out.nc"));
  const stopAt = (share: number, checkpointEvery: number) => {
    const onProgress = (done) => {
      if (done > share) throw new Error("interrupted");
    };
    const stopped = run(DAYS, { checkpoint: path("run.ckpt"), checkpointEvery, onProgress });
    return expect(stopped).rejects.toThrow("interrupted");
  };
  await stopAt(0.15, 0);
  // The file gets the first day's maximum, which the checkpoint knows nothing of.
  await stopAt(0.8, 1000);
  const resumed = await run(DAYS, { checkpoint: path("run.ckpt") });
  expect(resumed.resumedAt).toBeGreaterThan(8 * HOUR);
  expect(readFileSync(path("out.nc")).equals(bytes)).toBe(true);
  expect(toGridJson(resumed)).toBe(toGridJson(whole));
});

it.each([
  ["duration: 12 h, output: 3 h", "eightHourMaximum: A", "an output at every whole hour"],
  [
    "start: 2000-08-31 06:30 UTC, duration: 12 h, output: 1 h",
    "eightHourMaximum: A",
    "start on the hour",
  ],
  ["duration: 7.5 h, output: 30 min", "eightHourMaximum: A", "shorter than 8 whole hours"],
  ["duration: 1 h", "means: AA", "no species AA"],
])("refuses %s with %s", async (time, output, message) => {
  expect(await gridFolder().refusal(`time: { ${time} }\n${PLAIN_AIR}${cells(output)}`)).toContain(
    message,
  );
});
