// Weather on other levels than the grid's layers, and WRF's own variables.
import { expect, it } from "vitest";
import {
  cdlOf,
  cfAxes,
  describeWithNetcdf,
  expectAll,
  gridFolder,
  ioapiCdl,
  valuesOver,
} from "../../support/grid.js";

const scenario = (layers, top = "", more = "") => `${top}
time: { start: 2020-06-01 00:00 UTC, duration: 30 min }
grid: { ${layers && `layers: [${layers}],`} transport: false, output: { precision: double }, meteorology: { file: met }, ${more} }`;

function withLevels(z, variables) {
  const folder = gridFolder();
  folder.ncgen(
    "met",
    cdlOf({ x: 2, y: 2, z: z[2].length, two: 2 }, { ...cfAxes(1000), z, ...variables }),
  );
  return folder;
}
const profile = (units, standard_name, values) => [
  "z y x",
  { units, standard_name },
  (z) => values[z],
];
const firstColumn = (values) => values.filter((_, cell) => cell % 4 === 0);
const pascalsOf = (read) =>
  firstColumn(read("air").map((air, cell) => air * 1.380649e-17 * read("temperature")[cell]));

describeWithNetcdf("weather", () => {
  const inLayers = (bounds) =>
    withLevels(
      ["z", { units: "m", bounds: "zb" }, [0, 2].map((at) => (bounds[at] + bounds[at + 1]) / 2)],
      {
        zb: ["z two", {}, bounds],
        ta: profile("K", "air_temperature", [300, 250]),
        p: profile("Pa", "air_pressure", [9e4, 5e4]),
        u: profile("m s-1", "x_wind", [1, 10]),
      },
    );

  it("in thinner layers is averaged by their air", async () => {
    const { read } = await inLayers([0, 100, 100, 400]).run(scenario("200 m, 400 m"));
    // The densities are as 3 to 2, over 100 m each.
    expectAll(firstColumn(read("temperature")), [280, 250]);
    expectAll(pascalsOf(read), [7e4, 5e4]);
    expectAll(firstColumn(read("x_wind")), [4.6]);
  });

  it.each([
    [[0, 2000, 2000, 10000], "50 m, 100 m", "has one layer from 0 to 2000 m, which is too deep"],
    [[0, 100, 100, 400], "100 m, 2 km", "ends at 400 m, below the grid's layer from 100 to 2000 m"],
  ])("is never taken by the number of its layer: %#", async (bounds, layers, message) => {
    expect(await inLayers(bounds).refusal(scenario(layers))).toContain(message);
  });

  it("at heights is linear between them", async () => {
    const { read } = await withLevels(["z", { units: "km" }, [0, 0.3, 2]], {
      ta: profile("K", "air_temperature", [300, 297, 280]),
    }).run(scenario("100 m, 400 m, 1 km", "pressure: 1000 hPa"));
    expectAll(firstColumn(read("temperature")), [299.5, 297.5, 293]);
  });

  // The U.S. Standard Atmosphere (1976). Its 1050 hPa lies below the ground.
  const hectopascals = [1050, 1000, 925, 850, 700, 600, 500];
  const onPressures = (surface) =>
    withLevels(["z", { units: "hPa" }, hectopascals], {
      ta: profile(
        "K",
        "air_temperature",
        hectopascals.map((p) => 288.15 * (p / 1013.25) ** 0.190263),
      ),
      sp: surface && ["y x", { units: "Pa", standard_name: "surface_air_pressure" }, () => 101325],
    });

  it("on pressure levels is placed by the hypsometric equation", async () => {
    const { read } = await onPressures(true).run(scenario("900 m, 1100 m, 4900 m, 5100 m"));
    const at1And5km = (values) => [values[1], values[3]];
    expectAll(at1And5km(firstColumn(read("temperature"))), [281.65, 255.65], 1e-4);
    expectAll(at1And5km(pascalsOf(read)), [89874.6, 54019.9], 1e-3);
    expect(await onPressures(false).refusal(scenario("1 km"))).toContain(
      "nothing gives the heights of the levels of ta in met",
    );
  });

  it("from MCIP is collapsed by each column's and each hour's own heights", async () => {
    const { run, ncgen } = gridFolder();
    ncgen(
      "met",
      ioapiCdl(
        { size: [2, 1, 2], hours: [0, 1] },
        {
          ZF: ["m", (t, z, _j, i) => (z ? 300 : 20 + 20 * i + 40 * t)],
          TA: ["K", (_t, z) => 300 - 100 * z],
        },
      ),
    );
    const { read } = await run(
      scenario("100 m, 300 m", "pressure: 1000 hPa").replace("2020-06-01", "2000-08-30"),
    );
    expectAll(read("temperature", 0), [220, 240, 200, 200]);
    expectAll(read("temperature"), [240, 260, 200, 200]);
  });
});

/** A wrfout of 3 × 2 × 2 cells on WRF's Lambert map of the United States, with a record for each of `times`. */
function wrfout(times, changes = {}, attributes = {}) {
  const field = (z, y, x, units, of) => [
    `Time ${z} south_north${y} west_east${x}`.replace("  ", " "),
    { units },
    of,
    "float",
  ];
  const centred = (units, of) => field("bottom_top", "", "", units, of);
  const hour = (t) => Number(times[t].slice(11, 13));
  return cdlOf(
    {
      Time: times.length,
      DateStrLen: 19,
      west_east: 3,
      south_north: 2,
      bottom_top: 2,
      west_east_stag: 4,
      south_north_stag: 3,
      bottom_top_stag: 3,
    },
    {
      Times: ["Time DateStrLen", {}, times.map((time) => `"${time}"`), "char"],
      T: centred("K", (t, z, j, i) => 2 * hour(t) + 4 * z + j - i),
      P: centred("Pa", () => 500),
      PB: centred("Pa", (_t, z) => 89500 - 1e4 * z),
      PH: field("bottom_top_stag", "", "", "m2 s-2", (_t, z) => 98.1 * z),
      PHB: field("bottom_top_stag", "", "", "m2 s-2", (_t, z, _j, i) => 9810 * (1 + i / 10 + z)),
      U: field("bottom_top", "", "_stag", "m s-1", (_t, _z, j, i) => 2 * i + j),
      V: field("bottom_top", "_stag", "", "m s-1", (_t, _z, j) => -2 * j),
      ...changes,
    },
    {
      DX: 12000,
      DY: 12000,
      MAP_PROJ: 1,
      TRUELAT1: 33,
      TRUELAT2: 45,
      STAND_LON: -97,
      MOAD_CEN_LAT: 40,
      CEN_LAT: 47.5,
      CEN_LON: -122,
      ...attributes,
    },
  );
}

describeWithNetcdf("wrfout", () => {
  const TIMES = ["2020-06-01_00:00:00", "2020-06-01_01:00:00"];

  it.each([
    ["one classic file", "64-bit offset", { met: TIMES }, "met"],
    [
      "a NetCDF-4 file for each hour",
      "netCDF-4",
      { met_0: [TIMES[0]], met_1: [TIMES[1]] },
      "met_*",
    ],
  ])("gives the air, the layers and the winds from %s", async (_, kind, files, name) => {
    const { run, ncgen } = gridFolder();
    for (const [path, times] of Object.entries(files)) ncgen(path, wrfout(times), kind);
    const { read, file } = await run(scenario("").replace("file: met", `file: ${name}`));
    expectAll(
      read("temperature"),
      valuesOver([2, 2, 3], (z, j, i) => (301 + 4 * z + j - i) * (0.9 - z / 10) ** (2 / 7)),
    );
    expectAll(
      read("layer_top"),
      valuesOver([2, 2, 3], (z) => 1010 * (z + 1)),
      1e-6,
    );
    expectAll(read("x_wind"), [1, 3, 5, 2, 4, 6]);
    expectAll(read("y_wind"), [-1, -1, -1, -3, -3, -3]);
    const middle = (name) =>
      (file.variables.get(name).read()[1] + file.variables.get(name).read()[4]) / 2;
    expectAll(["latitude", "longitude"].map(middle), [47.5, -122], 1e-6);
  });

  it.each([
    [
      { MAP_PROJ: 2, TRUELAT1: 60, CEN_LAT: 70 },
      ((1 + Math.sin((70 * Math.PI) / 180)) / (1 + Math.sin(Math.PI / 3))) ** 2,
    ],
    [{ MAP_PROJ: 3, TRUELAT1: 0, CEN_LAT: 60 }, 0.25],
    [{ MAP_PROJ: 1, TRUELAT1: 30, TRUELAT2: 30, CEN_LAT: 30 }, 1],
    [{ MAP_PROJ: 0 }, 1],
  ])("has the areas of the map %j", async (attributes, share) => {
    const { run, ncgen } = gridFolder();
    ncgen("met", wrfout(TIMES, {}, attributes));
    const areas = (await run(scenario(""))).file.variables.get("cell_area").read();
    expectAll([(areas[1] + areas[4]) / 2], [144e6 * share], 1e-5);
  });

  it.each([
    [TIMES, { PB: undefined }, {}, "has no temperature, for which it needs WRF's T, P and PB"],
    [TIMES, { PH: undefined }, {}, "has no layerTop, for which it needs WRF's PH and PHB"],
    [TIMES, {}, { MAP_PROJ: 203 }, "met has the projection MAP_PROJ=203"],
    [[TIMES[0], "2020-06-31_01:00:00"], {}, {}, "Times of met has '2020-06-31_01:00:00'"],
    [[TIMES[0]], {}, {}, "has no record for 2020-06-01 00:30 UTC"],
  ])("is refused with the fault's name: %#", async (times, changes, attributes, message) => {
    const { refusal, ncgen } = gridFolder();
    ncgen("met", wrfout(times, changes, attributes));
    expect(await refusal(scenario(""))).toContain(message);
  });
});
