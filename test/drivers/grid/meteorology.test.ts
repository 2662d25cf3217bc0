// Each field of the weather reaches the cell that it belongs to. Every field varies along every axis.
import { expect, it } from "vitest";
import {
  cdlOf,
  cfAxes,
  describeWithNetcdf,
  expectAll,
  gridFolder,
  ioapiCdl,
  MOLAR_AIR,
  PLAIN_AIR,
  TRACERS,
  valuesOver,
} from "../../support/grid.js";

/** Cells of 1 km from the origin, in layers of 100 and 300 m. */
const scenario = ([columns, rows], top, lines) => `time: { duration: 10 min, output: 10 min }
${top}
grid:
  columns: ${columns}
  rows: ${rows}
  cellSize: 1 km
  origin: { x: 0 km, y: 0 km }
  layers: [100 m, 400 m]
  output: { precision: double }
${lines.replace(/^/gm, "  ")}`;

/** Runs with a file `met` of the CF conventions. */
function runWith([x, y], variables, top, lines, mechanism = TRACERS) {
  const { run, ncgen } = gridFolder(mechanism);
  ncgen("met", cdlOf({ x, y, z: 2, face: 3 }, { ...cfAxes(1000), ...variables }));
  return run(scenario([x, y], top, lines));
}

/**
 * With 1 ppb/h emitted into the lower layer, the upper one lags behind it. Once that is steady, the flux
 * Kz Δc / 200 m carries three quarters of what is emitted, so Δc = 15000 m² × 1 ppb/h / Kz.
 */
const MIXING = `${PLAIN_AIR}emissions: { A: ${MOLAR_AIR * 1e-7} mol/m2/h }`;
const ONLY_MIXING = "transport: { advection: false }\nstep: 30 s";
function expectDiffusivities(values, expected) {
  const lags = expected.map((_, column) => values[column] - values[column + expected.length]);
  expectAll(
    lags,
    expected.map((kz) => 15000 / 3600 / kz),
    1e-4,
  );
}

describeWithNetcdf("a file's", () => {
  it("lightFactor dims each cell's own light, in every block of columns", async () => {
    const cloud = (z, y, x) => 0.2 + z + x / 20 + y / 7;
    const { read } = await runWith(
      [10, 6],
      { cloud: ["z y x", { units: "1" }, cloud] },
      `${PLAIN_AIR}initial: { A: 100 ppb }\nphotolysis: { rates: { JA: 1e-3 /s } }\nsolver: { rtol: 1e-6 }`,
      "transport: false\nmeteorology: { file: met, variables: { lightFactor: cloud } }",
      ".RXN\n1) PF=JA ;A + HV = B\n",
    );
    expectAll(
      read("A"),
      valuesOver([2, 6, 10], (...cell) => 100 * Math.exp(-0.6 * cloud(...cell))),
      1e-5,
    );
  });

  it.each([
    ["humidity_mixing_ratio", (r) => r / (r + 0.622)],
    ["specific_humidity", (q) => q / (0.622 + 0.378 * q)],
  ])("%s gives each cell its water", async (standard_name, moleFraction) => {
    const grams = (z, y, x) => 20 - 9 * z + x + 3 * y;
    const { read } = await runWith(
      [3, 2],
      { q: ["z y x", { units: "g/kg", standard_name }, grams] },
      `${PLAIN_AIR}initial: { A: 100 ppb }\nsolver: { rtol: 1e-6 }`,
      "transport: false\nmeteorology: { file: met }",
      ".CON\nH2O\n.RXN\n1) 1e-21 ;A + H2O = B\n",
    );
    const exponent = (...cell) =>
      1e-21 * 600 * MOLAR_AIR * 6.02214076e17 * moleFraction(grams(...cell) / 1000);
    expectAll(
      read("A").map((ppb) => Math.log(100 / ppb)),
      valuesOver([2, 2, 3], exponent),
      2e-4,
    );
  });

  it.each([
    ["centres", "z y x", (z, y, x) => 400 + 200 * z + 50 * x + 200 * y],
    ["faces", "face y x", (z, y, x) => 100 + 400 * z + 50 * x + 200 * y],
  ])("diffusivity at the %s mixes each column", async (_, dimensions, kz) => {
    const { read } = await runWith(
      [3, 2],
      { kz: [dimensions, { units: "m2 s-1" }, kz] },
      MIXING,
      `${ONLY_MIXING}\nmeteorology: { file: met, variables: { diffusivity: kz } }`,
    );
    expectDiffusivities(read("A"), [500, 550, 600, 700, 750, 800]);
  });

  it("mixing height and velocities give each column its Kz", async () => {
    const speed = (of) => ["y x", { units: "m/s" }, of];
    const { read } = await runWith(
      [2, 1],
      { PBL: ["y x", { units: "km" }, [1, 0.5]], USTAR: speed([20, 0]), WSTAR: speed([0, 50]) },
      MIXING,
      `${ONLY_MIXING}\nmeteorology: { file: met }`,
    );
    // 0.4 × 20 × 100 × 0.9², and 0.4 × ∛0.28 × 50 × 100 × 0.8².
    expectDiffusivities(read("A"), [648, 837.39]);
  });

  it("winds at the centres are averaged to the faces, and back for the output", async () => {
    const wind = (standard_name, of) => ["z y x", { units: "m/s", standard_name }, of];
    const { read } = await runWith(
      [3, 3],
      {
        u: wind("x_wind", (z, y, x) => 4 * x + 10 * y + z),
        v: wind("y_wind", (z, y, x) => 8 * y - x - z),
      },
      PLAIN_AIR,
      "transport: false\nmeteorology: { file: met }",
    );
    expectAll(read("x_wind"), [1, 4, 7, 11, 14, 17, 21, 24, 27]);
    expectAll(read("y_wind"), [2, 1, 0, 8, 7, 6, 14, 13, 12]);
  });

  it("stack rises less in an inversion, by the air at its own top", async () => {
    const { run, ncgen } = gridFolder();
    const one = (unit, value) => [unit, () => value];
    const size = [1, 1, 1];
    ncgen(
      "stacks",
      ioapiCdl(
        { size },
        {
          XLOCA: one("", 500),
          YLOCA: one("", 500),
          STKHT: one("m", 100),
          STKDM: one("m", 4),
          STKTK: one("K", 400),
          STKVE: one("m/s", 20),
        },
      ),
    );
    ncgen("rates", ioapiCdl({ size }, { A: one("moles/s", 1) }));
    // 300 K at 100 m, in Pasquill's class E: the plume rises 101.79 m, and so fills 150.89 to 252.68 m.
    const { read } = await run(
      scenario(
        [1, 1],
        "temperature: 298.98 K",
        `lapseRate: -10.2 K/km
wind: { speed: 5 m/s, from: 300 deg }
transport: false
sources: { plant: { file: rates, stacks: stacks } }`,
      ).replace("[100 m, 400 m]", "[20 m, 180 m, 1 km]"),
    );
    const moles = [20, 160, 820].map(
      (depth, z) => (read("A")[z] * read("air")[z] * depth * 1e3) / 6.02214076e23,
    );
    expectAll(moles, [0, (600 * 29.107) / 101.787, (600 * 72.68) / 101.787], 1e-3);
  });
});

it("a lapse rate gives the layers of the U.S. Standard Atmosphere (1976) at 1 and 5 km", async () => {
  const { read } = await gridFolder().run(
    scenario(
      [1, 1],
      "temperature: 288.15 K\npressure: 101325 Pa\ninitial: { A: 2 ppb }\noutput: { units: molec/cm3 }",
      "lapseRate: 6.5 K/km\ntransport: false",
    ).replace("[100 m, 400 m]", "[2 km, 8 km]"),
  );
  expectAll(read("temperature"), [281.65, 255.65]);
  expectAll(
    read("A"),
    read("air").map((air) => 2e-9 * air),
  );
  expectAll(
    read("air"),
    [89874.6 / 281.65, 54019.9 / 255.65].map((ratio) => ratio / 1.380649e-17),
    2e-5,
  );
});

it.each([
  ["x_wind", [3, 1], 270, 1],
  ["y_wind", [1, 3], 0, -1],
])(
  "a sea breeze's %s blows from the sea, and fades away from the coast",
  async (name, size, from, sign) => {
    const { read } = await gridFolder().run(
      scenario(
        size,
        PLAIN_AIR,
        `transport: false
seaBreeze: { coast: { x: 1 km, y: 1 km }, from: ${from} deg, speed: 3 m/s, depth: 300 m, reach: 2 km }`,
      ),
    );
    // The mean of the cosine from 0 to 30° is 3/π. The faces are −1, 0, 1 and 2 km from the coast.
    const [far, near] = [-1, -0.25].map(Math.exp);
    expectAll(
      read(name),
      [near + 1, 1 + near, near + far].map((both) => (sign * 9 * both) / (2 * Math.PI)),
    );
  },
);

it("the least diffusivity holds above the mixing height", async () => {
  const { read } = await gridFolder().run(
    scenario([1, 1], `${MIXING}\nmixingHeight: 50 m`, `${ONLY_MIXING}\nleastDiffusivity: 500 m2/s`),
  );
  expectDiffusivities(read("A"), [500]);
});

it("takes steps that keep to the Courant number", async () => {
  const { steps } = await gridFolder().run(
    scenario(
      [2, 2],
      PLAIN_AIR,
      "wind: { speed: 10 m/s, from: 0 deg }\ntransport: { mixing: false, courant: 0.5 }",
    ),
  );
  // Half a cell takes 50 s.
  expect(steps).toBe(12);
});
