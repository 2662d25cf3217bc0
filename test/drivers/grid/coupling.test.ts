import { expect, it } from "vitest";
import { gridFolder, imbalance, MOLAR_AIR, PLAIN_AIR, sum } from "../../support/grid.js";
import { expectClose } from "../../support/numbers.js";
import { runOf } from "../../support/runs.js";

const TITRATION = ".RXN\n1) 1.8e-14 ;NO + O3 = NO2\n";
/** In ppb: Q / (u Δy H), for 1 mol/s in cells of 4 km by 100 m. */
const plumeIn = (speed: number) => 1e9 / (speed * 4e5 * MOLAR_AIR);
const oneCell = (depth = 100) =>
  `grid: { columns: 1, rows: 1, cellSize: 4 km, layers: [${depth} m], transport: false, output: { precision: double } }`;

it("keeps emitted NO at its steady state against ozone", async () => {
  const { read } = await gridFolder(TITRATION).run(
    `time: { duration: 1 h }\n${PLAIN_AIR}initial: { O3: 40 ppb }\nemissions: { NO: 10 ppb/h }\n${oneCell()}`,
  );
  // From SciPy's LSODA.
  expectClose(read("NO")[0], 0.21014, 2e-3);
});

it.each([
  ["falls", "{ values: { 0 h: 20 ppb/h, 1 h: 5 ppb/h } }"],
  ["begins", "{ values: { 0 h: 0 ppb/h, 55 min: 20 ppb/h }, between: steps }"],
])("follows the box when the emission of NO %s", async (_, rate) => {
  const lines = `time: { duration: 1 h }\n${PLAIN_AIR}initial: { O3: 40 ppb }\nemissions: { NO: ${rate} }\n`;
  const { read } = await gridFolder(TITRATION).run(lines + oneCell());
  const box = await runOf(TITRATION, lines);
  expectClose(read("NO")[0], box.species.get("NO").at(-1), 0.05);
});

it("reaches the steady profile of a fast species that is emitted at the ground and mixed", async () => {
  const { read } = await gridFolder(".RXN\n1) 0.02 ;A = B\n").run(`time: { duration: 2 h }
${PLAIN_AIR}grid:
  { columns: 1, rows: 1, cellSize: 1 km, layers: [20 m, 40 m], diffusivity: 4 m2/s, transport: { advection: false },
    sources: { ground: { emit: { A: 1 umol/m2/s } } } }`);
  // With the exchange K / Δz² = k / 2, the lower layer has 3/4 of F / (k Δz), and the upper 1/4.
  const total = 1e3 / MOLAR_AIR / (0.02 * 20);
  expectClose(read("A")[0], 0.75 * total, 0.01);
  expectClose(read("A")[1], 0.25 * total, 0.01);
});

it.each([
  ["night", "21:00", 200, { NO: 0.932, NO2: 18.45 }],
  ["day", "09:00", 1000, { NO: 2.33, NO2: 4.44 }],
])("has the ground-level NO of a converged column by %s", async (_, start, height, expected) => {
  const { read } = await gridFolder("cb4").run(
    `time: { start: 2020-07-01 ${start} -05:00, duration: 2 h, output: 1 h }
place: { latitude: 30 N, longitude: 95 W }
humidity: 60 %
mixingHeight: ${height} m
initial: { O3: 50 ppb, CO: 150 ppb }
grid:
  { columns: 1, rows: 1, cellSize: 4 km, layers: [20 m, 50 m, 100 m, 200 m, 500 m, 1000 m], transport: { advection: false },
    sources: { cars: { emit: { NO: 50 umol/m2/h } } } }`,
  );
  // From plain Strang splitting with a step of 5 s.
  for (const [name, ppb] of Object.entries(expected)) expectClose(read(name)[0], ppb, 0.03, name);
});

it("stays positive and keeps its elements when a source stops and ozone runs out", async () => {
  const { read, budget, times } = await gridFolder(TITRATION)
    .run(`time: { duration: 3 h, output: 20 min }
${PLAIN_AIR}mixingHeight: 300 m
initial: { O3: 30 ppb }
deposition: { O3: 1 cm/s, NO: 0.5 cm/s }
grid:
  { columns: 6, rows: 1, cellSize: 2 km, layers: [20 m, 60 m, 150 m, 400 m], wind: { speed: 2 m/s, from: 270 deg }, output: { precision: double },
    sources: { road: { at: { x: -5 km, y: 0 m }, from: 10 min, until: 95 min, emit: { NO: 3 mol/s } } } }`);
  // The solver's atol is 4e-8 ppb.
  for (const name of ["NO", "O3", "NO2"]) {
    expect(Math.min(...times.flatMap((_, at) => read(name, at))), name).toBeGreaterThan(-4e-8);
    expect(imbalance(budget.get(name)), name).toBeLessThan(1e-12);
  }
  expect(Math.min(...read("O3", 4))).toBeLessThan(1);
  for (const name of ["NO", "O3"])
    expectClose(budget.get(name).chemistry, -budget.get("NO2").chemistry, 1e-11);
});

it("does not deposit more of a species than its chemistry leaves", async () => {
  const { read, budget } = await gridFolder(".RXN\n1) 0.1 ;A = B\n").run(
    `time: { duration: 10 min }\n${PLAIN_AIR}initial: { A: 10 ppb }\ndeposition: { A: 1 cm/s }\n${oneCell()}`,
  );
  expect(read("A")[0]).toBeGreaterThan(-4e-8);
  expectClose(read("B")[0], (10 * 0.1) / (0.1 + 1e-4), 0.05);
  expect(imbalance(budget.get("A"))).toBeLessThan(1e-12);
});

it.each([1.5, 3, 4, 6, 10, 17, 30])("has an even plume in a wind of %d m/s", async (speed) => {
  const { read } = await gridFolder().run(`time: { duration: ${90 / speed} h, output: 1 h }
${PLAIN_AIR}grid:
  { columns: 14, rows: 1, cellSize: 4 km, layers: [100 m], chemistry: false, wind: { speed: ${speed} m/s, from: 270 deg },
    sources: { stack: { at: { x: -18 km, y: 0 km }, emit: { A: 1 mol/s } } } }`);
  expectClose(read("A")[2], plumeIn(speed), 0.04, "the source's cell");
  for (const ppb of read("A").slice(3)) expectClose(ppb, plumeIn(speed), 0.01);
});

const plumeAlongX = (
  speed: number,
  more = "",
) => `time: { duration: ${Math.ceil(20 / speed)} h, output: 1 h }
${PLAIN_AIR}grid:
  { columns: 7, rows: 1, cellSize: 4 km, layers: [100 m], wind: { speed: ${speed} m/s, from: 270 deg }, ${more}
    sources: { stack: { at: { x: -8 km, y: 0 km }, emit: { A: 1 mol/s } } } }`;

/** Within 3 % of the peak everywhere, and within 5 % where there is over a tenth of the peak. */
function expectPlume(actual: number[], expected: number[]) {
  const peak = Math.max(...expected);
  expected.forEach((value, cell) => {
    expect(Math.abs(actual[cell] - value), `cell ${cell}`).toBeLessThan(0.03 * peak);
    if (value > peak / 10) expectClose(actual[cell], value, 0.05, `cell ${cell}`);
  });
}

it.each([
  [1e-3, 5],
  [5e-3, 5],
  [5e-2, 15],
])("has the converged plume of a gas that decays at %d /s in %d m/s", async (rate, speed) => {
  const { run } = gridFolder(`.RXN\n1) ${rate} ;A = B\n`);
  const { read } = await run(plumeAlongX(speed, "output: { means: [A] },"));
  const [a, b, mean] = ["A", "B", "mean_A"].map((name) => read(name));
  // The source's cell is a stirred tank, and farther on A and B add up to the inert plume.
  expectClose(a[1], plumeIn(speed) / (1 + (rate * 4000) / speed), 0.03);
  for (const cell of [3, 4, 5, 6]) expectClose(a[cell] + b[cell], plumeIn(speed), 0.03);
  const converged = await run(plumeAlongX(speed, `step: ${60 / speed} s,`));
  expectPlume(a, converged.read("A"));
  expectPlume(mean, converged.read("A"));
  expectPlume(b, converged.read("B"));
});

it("has the stirred tank in the source's cell if the loss is a deposition", async () => {
  const { read } = await gridFolder().run(
    `deposition: { A: 5e-3 /s }\n${plumeAlongX(5, "chemistry: false,")}`,
  );
  expectClose(read("A")[1], plumeIn(5) / 5, 0.03);
});

it("has a symmetric and converged plume across the cells' diagonal", async () => {
  const { run } = gridFolder();
  const lines = (more = "") => `time: { duration: 2 h, output: 1 h }
${PLAIN_AIR}grid:
  { columns: 5, rows: 5, cellSize: 4 km, layers: [100 m], chemistry: false, wind: { speed: 8 m/s, from: 225 deg }, ${more}
    sources: { stack: { at: { x: -8 km, y: -8 km }, emit: { A: 1 mol/s } } } }`;
  const plume = (await run(lines())).read("A");
  expectPlume(
    plume,
    plume.map((_, cell) => plume[5 * (cell % 5) + Math.floor(cell / 5)]),
  );
  expectPlume(plume, (await run(lines("step: 8 s,"))).read("A"));
});

it("has the reflected Gaussian at the ground under an elevated plume", async () => {
  const layers = Array.from({ length: 50 }, (_, z) => `${20 * (z + 1)} m`);
  const { read } = await gridFolder().run(`time: { duration: 2 h, output: 1 h }
${PLAIN_AIR}grid:
  { columns: 16, rows: 1, cellSize: 1 km, layers: [${layers}], chemistry: false, diffusivity: 5 m2/s, wind: { speed: 4 m/s, from: 270 deg },
    sources: { stack: { at: { x: -7.5 km, y: 0 km }, height: 210 m, emit: { A: 1 mol/s } } } }`);
  for (let x = 5; x < 14; x++) {
    const variance = (2 * 5 * x * 1000) / 4;
    const images = [200, 220].map((distance) => Math.exp(-(distance ** 2) / (2 * variance)));
    const perMetre = sum(images) / Math.sqrt(2 * Math.PI * variance);
    expectClose(read("A")[x], (1e9 * perMetre) / (4 * 1000 * MOLAR_AIR), 0.03, `${x} km`);
  }
});

it.each([20, 50])("deposits from a lone layer of %d m exponentially", async (depth) => {
  const { read } = await gridFolder().run(
    `time: { duration: 1 h }\ninitial: { A: 100 ppb }\ndeposition: { A: 2 cm/s }\n${oneCell(depth)}`,
  );
  expectClose(read("A")[0], 100 * Math.exp(-72 / depth), 1e-10);
});

it("balances an emission with a fast first-order loss", async () => {
  const { read } = await gridFolder().run(
    `time: { duration: 1 h }\nemissions: { A: 36 ppb/h }\ndeposition: { A: 0.05 /s }\n${oneCell()}`,
  );
  expectClose(read("A")[0], 0.2, 1e-10);
});

it.each(["2 /h", "5 cm/s"])("deposits a condensable's gas at %s as the box does", async (rate) => {
  const mechanism = ".RXN\n1) 1e-30 ;Z = SV\n.CONDENSE\nSV MW=100 KOM=0.1 TREF=300 DH=0\n";
  const lines = `time: { duration: 1 h }\n${PLAIN_AIR}mixingHeight: 100 m\naerosol: { primary: 5 ug/m3 }\ninitial: { SV: 8 ug/m3 }\ndeposition: { SV: ${rate} }\n`;
  const { read } = await gridFolder(mechanism).run(lines + oneCell());
  const box = await runOf(mechanism, lines);
  expectClose(read("SV")[0], box.species.get("SV").at(-1), 1e-3);
});
