// Grids in which no two cells are alike, so that a value from the wrong one shows.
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
  sum,
  TRACERS,
  valuesOver,
} from "../../support/grid.js";
import { field, withCfFile } from "../../support/grid-files.js";
import { expectClose } from "../../support/numbers.js";

const AVOGADRO = 6.02214076e23;
/** In metres, on a sphere of 6370 km. */
const DEGREE = 111_177.47;
const RADIAN = Math.PI / 180;
const CELLS = "z y x";

const degrees = (longitudes, latitudes) => ({
  x: field("x", "degrees_east", longitudes),
  y: field("y", "degrees_north", latitudes),
});

/** Runs with f.nc, which has 300 K and 1000 hPa unless it says otherwise. */
function runWith(sizes, variables, top, grid, { mechanism = TRACERS, files = {}, more = {} } = {}) {
  const plain = {
    // A single row has no width without them.
    y: ["y", { units: "m", bounds: "sides" }, (y) => 500 + 1000 * y],
    sides: ["y two", {}, (y, side) => 1000 * (y + side)],
    TA: field(CELLS, "K", () => 300),
    PRES: field(CELLS, "hPa", () => 1000),
  };
  const { run, ncgen } = withCfFile(
    { ...plain, ...variables },
    { z: 1, ...sizes },
    mechanism,
    files,
  );
  for (const [name, cdl] of Object.entries(more)) ncgen(name, cdl);
  return run(
    `${top}\ngrid: { meteorology: { file: f.nc }, output: { precision: double }, ${grid} }`,
  );
}
const lasting = (duration) => `time: { duration: ${duration}, output: ${duration} }\n`;
/** 97 layers make each column a block of its own. */
const THIN_LAYERS = `layers: [${valuesOver([97], (z) => `${z + 1} m`)}]`;

describeWithNetcdf("in degrees", () => {
  const axes = degrees([10, 11], [59, 60]);
  const areas = [59, 59, 60, 60].map((latitude) => DEGREE ** 2 * Math.cos(latitude * RADIAN));

  it("cells narrow to the north, and an area source is spread by their size", async () => {
    const { read, file } = await runWith(
      { x: 2, y: 2 },
      axes,
      lasting("10 min"),
      "layers: [100 m], transport: false, sources: { all: { emit: { A: 1 mol/s } } }",
    );
    expectAll([...file.variables.get("cell_area").read()], areas, 1e-6);
    expectAll([...file.variables.get("x_bounds").read()], [9.5, 10.5, 10.5, 11.5]);
    expectAll(
      read("A"),
      areas.map(() => 600e9 / (MOLAR_AIR * 100 * sum(areas))),
      1e-6,
    );
  });

  it.each([
    [270, 2 * DEGREE],
    [180, 2 * DEGREE * Math.cos(59 * RADIAN)],
  ])("a wind from %s° brings in air through the true length of that side", async (from, length) => {
    const { budget } = await runWith(
      { x: 2, y: 2 },
      axes,
      `${lasting("1 s")}background: { A: 1 ppb }`,
      `layers: [100 m], wind: { speed: 2 m/s, from: ${from} deg }`,
    );
    expectClose(budget.get("A").inflow, 2 * length * 100 * MOLAR_AIR * 1e-9, 1e-5);
  });

  it("a circle is round on the ground", async () => {
    const { budget } = await runWith(
      { x: 12, y: 12 },
      degrees(
        (x) => 9.125 + x / 4,
        (y) => 58.125 + y / 4,
      ),
      lasting("1 h"),
      `layers: [100 m], transport: false,
      regions: { disc: { centre: { latitude: 59.5 N, longitude: 10.5 E }, radius: 50 km } },
      sources: { disc: { region: disc, emit: { A: 1 mol/km2/h } } }`,
    );
    expectClose(budget.get("A").emission, Math.PI * 2500, 0.01);
  });

  it("each column has its own sun, and its own share of the chemistry's budget", async () => {
    // The equinox of 2000 was at 07:35 UTC on 20 March, with the sun over 68.1° E.
    const table = valuesOver([46], (row) => `${2 * row},${1e-3 * Math.cos(2 * row * RADIAN)}`);
    const { read, budget, file } = await runWith(
      { x: 2, y: 2, z: 97 },
      degrees([68.1, 128.1], [0, 45]),
      `time: { start: 2000-03-20 07:34:30 UTC, duration: 1 min, output: 1 min }
photolysis: { table: j.csv }
initial: { A: 100 ppb }`,
      `${THIN_LAYERS}, transport: false`,
      {
        mechanism: ".RXN\n1) PF=JA ;A + HV = B\n",
        files: { "j.csv": `zenith,JA\n${table.join("\n")}\n` },
      },
    );
    const lowest = read("A").slice(0, 4);
    const cosines = [1, 0.5, Math.SQRT1_2, Math.SQRT1_2 / 2];
    expectAll(
      lowest.map((ppb) => Math.log(100 / ppb) / 0.06),
      cosines,
      5e-3,
    );
    const cellAreas = file.variables.get("cell_area").read();
    const lost = sum(
      lowest.map((ppb, column) => (100 - ppb) * 1e-9 * MOLAR_AIR * 97 * cellAreas[column]),
    );
    expectClose(-budget.get("A").chemistry, lost, 1e-9);
  });
});

describeWithNetcdf("in uneven air", () => {
  const pressures = field(CELLS, "hPa", [1000, 800, 600, 400]);

  it("each cell has its own pressure and depth, and a velocity deposits from the lowest", async () => {
    const { read, budget } = await runWith(
      { x: 2, y: 1, z: 2 },
      {
        PRES: pressures,
        ZF: field(CELLS, "m", [100, 200, 300, 600]),
      },
      `${lasting("1 s")}initial: { A: 1 ppb }\ndeposition: { A: 1 cm/s }`,
      "transport: false",
    );
    expectClose(
      budget.get("A").initial,
      MOLAR_AIR * 1e-3 * (100 + 0.8 * 200 + 0.6 * 200 + 0.4 * 400),
    );
    expectAll(
      read("A")
        .map((ppb) => 1 - ppb)
        .slice(0, 2),
      [1e-4, 0.5e-4],
      1e-3,
    );
  });

  const ROW = "columns: 2, rows: 1, cellSize: 1 km, origin: { x: 0 m, y: 0 m }";

  it("a face carries the mean of the air on its two sides", async () => {
    const { read } = await runWith(
      { x: 2, y: 1 },
      { PRES: field(CELLS, "hPa", [1000, 500]), A: field(CELLS, "ppb", [1, 0]) },
      `${lasting("0.1 s")}background: { A: 1 ppb }`,
      `${ROW}, layers: [100 m], wind: { speed: 1 m/s, from: 270 deg }, initial: { file: f.nc }`,
    );
    expectClose(read("A")[1], (1e-4 * 750) / 500, 1e-3);
  });

  it("layers exchange air at their mean density, over the distance of their middles", async () => {
    const { read } = await runWith(
      { x: 2, y: 1, z: 2 },
      { PRES: pressures, A: field(CELLS, "ppb", [1, 1, 0, 0]) },
      lasting("1 s"),
      `${ROW}, layers: [100 m, 400 m], transport: { advection: false }, diffusivity: 1 m2/s, initial: { file: f.nc }`,
    );
    expectAll(
      read("A").slice(2),
      [800 / 600, 600 / 400].map((ratio) => ratio / (200 * 300)),
      1e-3,
    );
  });

  it("air that sinks in at the top is like the top layer's", async () => {
    const { budget } = await runWith(
      { x: 2, y: 1, z: 2, face: 3 },
      {
        UWIND: field("z y face", "knots", (_z, _y, x) => ((x - 1) * 3600) / 1852),
        VWIND: field(CELLS, "m/s", () => 0),
        A: field(CELLS, "ppb", [1, 1, 5, 5]),
      },
      lasting("0.1 s"),
      `${ROW}, layers: [100 m, 400 m], transport: { mixing: false }, initial: { file: f.nc }`,
    );
    // What leaves through the two ends, 400 m high, comes in from above.
    expectClose(budget.get("A").inflow, 2 * 0.1 * 400e3 * MOLAR_AIR * 5e-9, 1e-3);
  });

  it("the humidity that rates take as RH is each cell's own", async () => {
    const { read } = await runWith(
      { x: 2, y: 1 },
      { rh: field(CELLS, "%", [20, 70], "relative_humidity") },
      `${lasting("100 s")}initial: { A: 1 ppb }\nsolver: { rtol: 1e-7 }`,
      "layers: [1 km], transport: false",
      { mechanism: ".INPUT\nRH UNIT=%\n.RXN\n1) 1e-4*RH ;A = B\n" },
    );
    expectAll(read("A"), [Math.exp(-0.2), Math.exp(-0.7)], 1e-5);
  });

  it("each stack has its own diameter and wind, and each variable its own share", async () => {
    const stacks = (values) => ioapiCdl({ size: [1, 2, 1] }, values);
    const both = (unit, value) => [unit, [value, value]];
    const { read } = await runWith(
      { x: 2, y: 1, z: 3 },
      {
        TA: field(CELLS, "K", (z) => 300 - 5 * (z - 1)),
        UWIND: field(CELLS, "m/s", (z) => (z === 1 ? 3 : 9)),
        VWIND: field(CELLS, "m/s", (z, _, x) => (z === 1 ? 4 * x : 9)),
      },
      lasting("10 min"),
      `${ROW}, layers: [20 m, 200 m, 400 m], transport: false,
      sources: { plants: { file: rates, stacks: stacks, speciation: { VOC: { A: 0.5 } } } }`,
      {
        more: {
          stacks: stacks({
            XLOCA: ["", [1500, 500]],
            YLOCA: both("", 500),
            STKHT: both("m", 100),
            STKDM: ["m", [4, 2]],
            STKTK: both("K", 400),
            STKVE: both("m/s", 20),
          }),
          rates: stacks({ VOC: ["moles/s", [2, 6]] }),
        },
      },
    );
    const top = [4, 5].map((cell) => (read("A")[cell] * read("air")[cell] * 200e3) / AVOGADRO);
    // In unstable air: 21.425 × 49.03^¾ / 3 m/s in the west, and 38.71 × 196.13^⅗ / 5 m/s in the east.
    expectAll(
      top,
      [
        [1800, 132.33],
        [600, 183.82],
      ].map(([moles, rise]) => moles * (1.5 - 100 / rise)),
      1e-3,
    );
  });
});

describeWithNetcdf("another run's file", () => {
  it("is interpolated in time and on the map, and its layers are averaged over the grid's", async () => {
    const ppb = (t, z, y, x) => 1 + 40 * t + 100 * z + 8 * y + 2 * x;
    const air = MOLAR_AIR * AVOGADRO * 1e-6;
    const { run, ncgen } = gridFolder();
    ncgen(
      "coarse",
      cdlOf(
        { time: 2, z: 2, y: 2, x: 2, two: 2 },
        {
          ...cfAxes(4000),
          time: field("time", "h", [-1, 3]),
          z: ["z", { units: "m", bounds: "edges" }, [75, 575]],
          edges: ["z two", {}, [0, 150, 150, 1000]],
          air: field("time z y x", "cm-3", () => air.toExponential()),
          A: field("time z y x", "cm-3", (...cell) => ppb(...cell) * 1e-9 * air),
        },
      ),
    );
    const { read } =
      await run(`${lasting("1 s")}${PLAIN_AIR}grid: { columns: 2, rows: 1, cellSize: 1 km, origin: { x: 2 km, y: 4.5 km },
      layers: [200 m, 400 m], transport: false, initial: { file: coarse } }`);
    expectAll(
      read("A", 0),
      // A quarter of the lower layer, from 150 to 200 m, lies in the upper level.
      valuesOver([2, 2], (z, x) => ppb(0.25, [0.25, 1][z], 0.75, 0.125 + x / 4)),
      1e-6,
    );
  });

  it("has carbon, not molecules, where it is in ppbC", async () => {
    const { run, path } = gridFolder(".SPECIES\nA C=5\nB C=5\nZ C=1\n.RXN\n1) 1e-30 ;A + Z = B\n");
    const scenario = (top, more) =>
      `${lasting("1 s")}${top}\ngrid: { columns: 2, rows: 2, cellSize: 1 km, layers: [1 km], transport: false, ${more} }`;
    await run(scenario("initial: { A: 3 ppb }", ""), { output: path("carbon.nc"), units: "ppbC" });
    expect((await run(scenario("", "initial: { file: carbon.nc }"))).read("A")).toEqual([
      3, 3, 3, 3,
    ]);
  });
});
