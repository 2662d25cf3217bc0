import { expect, it } from "vitest";
import {
  cdlOf,
  cfAxes,
  describeWithNetcdf,
  gridFolder,
  imbalance,
  MOLAR_AIR,
  PLAIN_AIR,
  sum,
  valuesOver,
} from "../../support/grid.js";
import { expectClose } from "../../support/numbers.js";

const SIDE = 100_000;

/**
 * Moves `shape` on the unit square by the stream function `stream` times `pace` of the time, for a time
 * of 1. Winds are differences of the stream function, so they have no divergence.
 */
async function stir(n, shape, stream, pace = [1, 1]) {
  const { run, ncgen } = gridFolder();
  const size = SIDE / n;
  const duration = 36_000;
  const speed = (change) => (change * n * SIDE) / duration;
  const wind = (name) => ({ units: "m s-1", standard_name: name });
  const start = valuesOver([n, n], (j, i) => shape((i + 0.5) / n, (j + 0.5) / n));
  const variables = {
    ...cfAxes(size),
    time: ["time", { units: "s" }, (at) => (at * duration) / (pace.length - 1)],
    u: [
      "time y xf",
      wind("x_wind"),
      (t, j, i) => pace[t] * speed(stream(i / n, (j + 1) / n) - stream(i / n, j / n)),
    ],
    v: [
      "time yf x",
      wind("y_wind"),
      (t, j, i) => pace[t] * speed(stream(i / n, j / n) - stream((i + 1) / n, j / n)),
    ],
    A: ["y x", { units: "ppb" }, start],
  };
  ncgen("flow.nc", cdlOf({ time: pace.length, y: n, x: n, yf: n + 1, xf: n + 1 }, variables));
  const result = await run(`time: { duration: ${duration} s, output: ${duration / 4} s }
${PLAIN_AIR}initial: { A: 1 ppb, B: 7 ppb }
grid:
  { columns: ${n}, rows: ${n}, cellSize: ${size} m, origin: { x: 0 m, y: 0 m }, layers: [1 km], step: 1 h, chemistry: false,
    meteorology: { file: flow.nc }, initial: { file: flow.nc }, output: { precision: double } }`);
  const end = result.read("A");
  for (const record of [1, 2, 3, 4]) {
    const values = result.read("A", record);
    // The edges are open. The budget's lines are the moles present and then its terms, each of A, B and Z.
    const budget = result.read("budget", record);
    const cellAir = 1e-9 * MOLAR_AIR * size ** 2 * 1000;
    const place = [...result.budget.keys()].indexOf("A");
    const entered = (budget[9 + place] + budget[12 + place]) / cellAir;
    expectClose(sum(values) - entered, sum(start), 1e-12, "mass");
    expect(Math.min(...values)).toBeGreaterThanOrEqual(Math.min(...start) * (1 - 1e-14));
    expect(Math.max(...values)).toBeLessThanOrEqual(Math.max(...start) * (1 + 1e-14));
    expect(result.read("B", record).filter((ppb) => Math.abs(ppb / 7 - 1) > 1e-13)).toEqual([]);
  }
  const norm = (values) => Math.sqrt(sum(values.map((value) => value ** 2)));
  const error =
    norm(end.map((value, at) => value - start[at])) / norm(start.map((value) => value - 1));
  return { ...result, error, peak: (Math.max(...end) - 1) / (Math.max(...start) - 1) };
}

describeWithNetcdf("advection", () => {
  it("brings the rotating cone back", async () => {
    // Its radius is 4 cells, and then 8. The kinks at its tip and its foot limit the order.
    const cone = (x, y) => 1 + 4 * Math.max(0, 1 - Math.hypot(x - 0.5, y - 0.7) / 0.125);
    const rotation = (x, y) => -Math.PI * ((x - 0.5) ** 2 + (y - 0.5) ** 2);
    const coarse = await stir(32, cone, rotation);
    const fine = await stir(64, cone, rotation);
    expect(fine.peak).toBeGreaterThan(0.8);
    expect(fine.error).toBeLessThan(0.08);
    expect(fine.error).toBeLessThan(coarse.error / 2);
    // A quarter of an anticlockwise turn takes it from the north to the west.
    const quarter = fine.read("A", 1);
    const top = quarter.indexOf(Math.max(...quarter));
    expect(Math.hypot((top % 64) + 0.5 - 0.3 * 64, Math.floor(top / 64) + 0.5 - 32)).toBeLessThan(
      1,
    );
    // The fastest wind crosses π × 63 cells in a turn, and a step has the Courant number 0.9.
    expect(fine.steps).toBe(4 * Math.ceil((Math.PI * 63) / 4 / 0.9));
  });

  it("undoes LeVeque's (1996) swirl with the second order", async () => {
    const bell = (x, y) =>
      1 + (1 + Math.cos(Math.PI * Math.min(1, Math.hypot(x - 0.35, y - 0.5) / 0.25))) ** 2;
    const swirl = (x, y) => (1.5 / Math.PI) * (Math.sin(Math.PI * x) * Math.sin(Math.PI * y)) ** 2;
    const pace = valuesOver([5], (at) => Math.cos((Math.PI * at) / 4));
    const coarse = await stir(40, bell, swirl, pace);
    const fine = await stir(80, bell, swirl, pace);
    expect(fine.error).toBeLessThan(0.03);
    expect(Math.log2(coarse.error / fine.error)).toBeGreaterThan(2);
  });

  it("diffuses a cosine at its analytic rate, in uneven layers", async () => {
    const { run, ncgen } = gridFolder();
    const edges = valuesOver([31], (z) => Math.round(1000 * (z / 30) ** 1.5));
    const wave = Math.PI / 1000;
    const mean = (z) =>
      (Math.sin(wave * edges[z + 1]) - Math.sin(wave * edges[z])) /
      wave /
      (edges[z + 1] - edges[z]);
    ncgen(
      "start.nc",
      cdlOf({ z: 30, y: 1, x: 1 }, { A: ["z y x", { units: "ppb" }, (z) => 1 + mean(z)] }),
    );
    const { read, budget } = await run(`time: { duration: 3 h }
grid:
  { columns: 1, rows: 1, cellSize: 1 km, layers: [${edges.slice(1).map((top) => `${top} m`)}], step: 20 s, chemistry: false,
    diffusivity: 10 m2/s, transport: { advection: false }, initial: { file: start.nc } }`);
    const left = Math.exp(-10 * wave ** 2 * 10_800);
    read("A").forEach((value, z) =>
      expect(Math.abs(value - 1 - left * mean(z))).toBeLessThan(1e-3),
    );
    expectClose(budget.get("A").final, budget.get("A").initial, 1e-12);
  });
});

it("keeps a uniform mixing ratio uniform in a divergent wind, as the air warms and the layers mix", async () => {
  const { read, budget } = await gridFolder().run(`time: { duration: 6 h }
temperature: { values: { 0 h: 290 K, 3 h: 305 K, 6 h: 300 K } }
mixingHeight: { values: { 0 h: 100 m, 6 h: 1500 m } }
initial: { A: 40 ppb }
grid:
  { columns: 9, rows: 7, cellSize: 3 km, layers: [20 m, 100 m, 400 m, 1 km], lapseRate: 6.5 K/km,
    wind: { speed: 4 m/s, from: { values: { 0 h: 350 deg, 6 h: 100 deg } } }, output: { precision: double },
    seaBreeze: { coast: { x: 0 m, y: 0 m }, from: 135 deg, speed: 6 m/s, depth: 700 m, reach: 5 km } }`);
  for (const value of read("A")) expectClose(value, 40, 1e-13);
  // The air that transport carries is still the weather's.
  const depths = [20, 80, 300, 600];
  const moles = sum(
    read("air").map(
      (air, cell) => (air * 1e6 * 9e6 * depths[Math.floor(cell / 63)]) / 6.02214076e23,
    ),
  );
  expectClose(budget.get("A").final, 40e-9 * moles, 1e-12);
  expect(imbalance(budget.get("A"))).toBeLessThan(1e-12);
  // The standard atmosphere's law: p = p₀ (T / T₀)^5.256.
  const kelvin = 300 - 6.5 * 0.7;
  expectClose(
    read("air").at(-1) * 1e6 * 1.380649e-23 * kelvin,
    101325 * (kelvin / 300) ** 5.25588,
    1e-5,
  );
});

it.each([
  ["west", 270, (x) => x],
  ["east", 90, (x) => 19 - x],
  ["south", 180, (_, y) => y],
  ["north", 0, (_, y) => 19 - y],
])("brings the background in from the %s at the wind's speed", async (_, from, distance) => {
  const { read, budget } = await gridFolder().run(`time: { duration: 2000 s }
${PLAIN_AIR}background: { A: 10 ppb }
grid: { columns: 20, rows: 20, cellSize: 1 km, layers: [100 m], wind: { speed: 5 m/s, from: ${from} deg } }`);
  expectClose(budget.get("A").inflow, 10e-9 * MOLAR_AIR * 5 * 2000 * 20_000 * 100, 1e-12);
  read("A").forEach((value, at) => {
    const cells = distance(at % 20, Math.floor(at / 20));
    if (cells < 8 || cells > 11) expect(value).toBeCloseTo(cells < 10 ? 10 : 0, 1);
  });
});

it("takes in the air aloft where the column cools and shrinks", async () => {
  const { budget } = await gridFolder().run(`time: { duration: 1 h }
temperature: { values: { 0 h: 300 K, 1 h: 250 K } }
pressure: 1000 hPa
aloft: { A: 100 ppb }
grid: { columns: 1, rows: 1, cellSize: 1 km, layers: [1 km], wind: { speed: 0 m/s, from: 0 deg } }`);
  expectClose(budget.get("A").final, 100e-9 * 0.2 * MOLAR_AIR * 1e9, 1e-12);
});

it("reaches the steady profile of an elevated source over a depositing ground", async () => {
  const { read } = await gridFolder().run(`time: { duration: 100 h }
${PLAIN_AIR}deposition: { A: 2 cm/s }
mixingHeight: 400 m
grid:
  { columns: 1, rows: 1, cellSize: 1 km, layers: [20 m, 100 m, 200 m], frictionVelocity: 0.1 m/s, convectiveVelocity: 0 m/s,
    transport: { advection: false }, chemistry: false, output: { precision: double }, sources: { top: { height: 150 m, emit: { A: 1 nmol/m2/s } } } }`);
  // The flux F is v c at the ground, and K Δc / Δz above, with K = 0.4 u* z (1 − z/h)².
  const flux = 1 / MOLAR_AIR;
  const steps = [
    flux / 0.02,
    (flux * 50) / (0.04 * 20 * 0.95 ** 2),
    (flux * 90) / (0.04 * 100 * 0.75 ** 2),
  ];
  read("A").forEach((value, z) => expectClose(value, sum(steps.slice(0, z + 1)), 1e-5));
});

it("leaves the species under `except` in their cells", async () => {
  const { read, budget } = await gridFolder().run(`time: { duration: 1 h }
initial: { A: 5 ppb, B: 5 ppb }
background: {}
grid: { columns: 3, rows: 1, cellSize: 1 km, layers: [100 m], wind: { speed: 9 m/s, from: 270 deg }, transport: { except: B } }`);
  expect(read("B")).toEqual([5, 5, 5]);
  expect(Math.max(...read("A"))).toBeLessThan(1e-6);
  expect(budget.has("B")).toBe(false);
});
