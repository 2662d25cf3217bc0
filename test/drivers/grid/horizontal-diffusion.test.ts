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
} from "../../support/grid.js";
import { expectClose } from "../../support/numbers.js";

/** 1000 mol are released in the first second, at the centre of 41 × 41 cells of 1 km. */
const puff = (keys) => `time: { duration: 2 h }
${PLAIN_AIR}grid:
  { columns: 41, rows: 41, cellSize: 1 km, layers: [100 m], chemistry: false, output: { precision: double }, ${keys},
    sources: { puff: { at: { x: 0 m, y: 0 m }, from: 0 s, until: 1 s, emit: { A: 1000 mol/s } } } }`;
const kilometresOf = (cell) => [(cell % 41) - 20, Math.floor(cell / 41) - 20];
const varianceInY = (values) =>
  sum(values.map((value, cell) => value * kilometresOf(cell)[1] ** 2)) / sum(values);

it("spreads a puff into the Gaussian with σ² = 2 K t", async () => {
  const { read, budget } = await gridFolder().run(
    puff("horizontalDiffusivity: 1000 m2/s, transport: { advection: false }"),
  );
  const variance = 14.4;
  const peak = 1e12 / (2 * Math.PI * variance * 1e6 * 100 * MOLAR_AIR);
  const values = read("A");
  values.forEach((value, cell) => {
    const exact = peak * Math.exp(-(Math.hypot(...kilometresOf(cell)) ** 2) / (2 * variance));
    expect(Math.abs(value - exact)).toBeLessThan(0.03 * peak);
  });
  expect(Math.min(...values)).toBeGreaterThan(0);
  expectClose(varianceInY(values), variance, 1e-3);
  expectClose(budget.get("A").final, 1000, 1e-12);
});

it("keeps a uniform mixing ratio and closes the budget in a sea breeze", async () => {
  const { read, budget } = await gridFolder().run(`time: { duration: 1 h }
mixingHeight: 500 m
initial: { B: 40 ppb }
grid:
  { columns: 7, rows: 5, cellSize: 3 km, layers: [100 m, 1 km], lapseRate: 6.5 K/km, wind: { speed: 2 m/s, from: 20 deg },
    seaBreeze: { coast: { x: 0 m, y: 0 m }, from: 135 deg, speed: 6 m/s, depth: 700 m, reach: 5 km },
    horizontalDiffusivity: smagorinsky, output: { precision: double }, sources: { stack: { at: { x: 0 m, y: 0 m }, emit: { A: 1 mol/s } } } }`);
  for (const value of read("B")) expectClose(value, 40, 1e-13);
  expect(imbalance(budget.get("A"))).toBeLessThan(1e-12);
});

describeWithNetcdf("Smagorinsky's diffusivity", () => {
  it("is Cs² Δx Δy |∂u/∂y| in a plain shear", async () => {
    const { run, ncgen } = gridFolder();
    const wind = (name) => ({ units: "m s-1", standard_name: name });
    const variables = {
      ...cfAxes(1000),
      u: ["y x", wind("x_wind"), (j) => 0.2 * (j - 20)],
      v: ["y x", wind("y_wind"), () => 0],
    };
    ncgen("shear.nc", cdlOf({ y: 41, x: 41 }, variables));
    const { read } = await run(
      puff(
        "horizontalDiffusivity: smagorinsky, origin: { x: 0 m, y: 0 m }, meteorology: { file: shear.nc }",
      ).replace("at: { x: 0 m, y: 0 m", "at: { x: 20.5 km, y: 20.5 km"),
    );
    // No wind blows along y, so only diffusion spreads the puff that way.
    expectClose(varianceInY(read("A")), (2 * 0.25 ** 2 * 1e6 * 2e-4 * 7200) / 1e6, 1e-3);
  });
});

it.each([
  ["horizontalDiffusivity: 10 m2/s, transport: false", "nothing diffuses"],
  ["horizontalDiffusivity: smagorinsky, transport: { advection: false }", "needs the wind"],
  ["horizontalDiffusivity: -1 m2/s, transport: { advection: false }", "cannot be negative"],
  ["horizontalDiffusivity: smagorinski, transport: { advection: false }", "m2/s"],
])("refuses %s", async (keys, message) => {
  expect(await gridFolder().refusal(puff(keys))).toContain(message);
});
