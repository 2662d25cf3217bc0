// Grids on real maps: their places, sizes and directions, their windows, and nests.
import { expect, it } from "vitest";
import { createProjection } from "../../../drivers/grid/domain/projection.js";
import { readGridMapping } from "../../../drivers/grid/inputs/grid-mapping.js";
import {
  cdlOf,
  describeWithNetcdf,
  expectAll,
  gridFolder,
  ioapiCdl,
  MOLAR_AIR,
  PLAIN_AIR,
  sum,
} from "../../support/grid.js";

const RADIANS = Math.PI / 180;
const CLARKE_1866 = { semi_major_axis: 6378206.4, semi_minor_axis: 6356583.8 };
const UNIT_SPHERE = { earth_radius: 1e7 };
const CONIC = { longitude_of_central_meridian: -96, latitude_of_projection_origin: 23 };

// The numerical examples of Snyder (1987), Map Projections: A Working Manual, Appendix A.
it.each([
  [
    "lambert_conformal_conic",
    { ...CONIC, ...CLARKE_1866, standard_parallel: [33, 45] },
    [35, -75],
    [1894410.9, 1564649.5],
  ],
  [
    "albers_conical_equal_area",
    { ...CONIC, ...CLARKE_1866, standard_parallel: [29.5, 45.5] },
    [35, -75],
    [1885472.7, 1535925.0],
  ],
  [
    "mercator",
    { ...UNIT_SPHERE, standard_parallel: 0, longitude_of_projection_origin: -180 },
    [35, -75],
    [18325957, 6528366],
  ],
  [
    "transverse_mercator",
    {
      ...CLARKE_1866,
      longitude_of_central_meridian: -75,
      latitude_of_projection_origin: 0,
      scale_factor_at_central_meridian: 0.9996,
    },
    [40.5, -73.5],
    [127106.5, 4484124.4],
  ],
  [
    "transverse_mercator",
    {
      ...UNIT_SPHERE,
      longitude_of_central_meridian: -75,
      latitude_of_projection_origin: 0,
      scale_factor_at_central_meridian: 1,
    },
    [40.5, -73.5],
    [199077, 7070276],
  ],
  [
    "polar_stereographic",
    {
      semi_major_axis: 6378388,
      inverse_flattening: 297,
      latitude_of_projection_origin: -90,
      standard_parallel: -71,
      straight_vertical_longitude_from_pole: -100,
    },
    [-75, 150],
    [-1540033.6, -560526.4],
  ],
])("%s agrees with Snyder, both ways: %#", (name, parameters, place, point) => {
  const projection = createProjection({ name, parameters });
  expectAll(projection.toMap(place), point, 5e-6);
  expectAll(projection.toEarth(point), place, 1e-6);
});

it.each([
  // Points whose places follow from each map's definition.
  [
    [2, 33, 45, -97, -90, 40],
    [40, -90],
    [0, 0],
  ],
  [
    [6, 1, 90, -98, -98, 90],
    [0, -98],
    [0, -2 * 6370000],
  ],
  [
    [6, -1, -90, 0, 0, -90],
    [0, 0],
    [0, 2 * 6370000],
  ],
  [
    [7, 60, 0, 10, 10, 0],
    [0, 11],
    [6370000 * 0.5 * RADIANS, 0],
  ],
  [
    [5, 15, 0, 0, 100000, 0],
    [0, -93],
    [400000, 0],
  ],
])("the I/O API's GDTYP and parameters %j give its map", (values, place, point) => {
  const keys = ["GDTYP", "P_ALP", "P_BET", "P_GAM", "XCENT", "YCENT"];
  const attributes = new Map(keys.map((key, at) => [key, [values[at]]]));
  const mapping = readGridMapping({ attributes, variables: new Map([["TFLAG", {}]]) }, {});
  createProjection(mapping)
    .toMap(place)
    .forEach((metres, at) => expect(metres).toBeCloseTo(point[at], 1));
});

const LAMBERT = {
  grid_mapping_name: "lambert_conformal_conic",
  standard_parallel: [33, 45],
  longitude_of_central_meridian: -97,
  latitude_of_projection_origin: 40,
  earth_radius: 6370000,
};

const MERCATOR = {
  grid_mapping_name: "mercator",
  standard_parallel: 0,
  longitude_of_projection_origin: 0,
  earth_radius: 6370000,
};

/** A file `met` of `size` × `size` cells whose first centre is at `first`, with a wind of 2 m/s. */
function mapped(mapping, first, step, size, winds = ["eastward_wind", "northward_wind"]) {
  const folder = gridFolder();
  const field = (units, standard_name, value) => [
    "y x",
    { units, standard_name, grid_mapping: "crs" },
    () => value,
  ];
  const axis = (name, at) => [name, { units: "m" }, (index) => first[at] + index * step];
  folder.ncgen(
    "met",
    cdlOf(
      { x: size, y: size, one: 1 },
      {
        x: axis("x", 0),
        y: axis("y", 1),
        crs: ["one", mapping, [0]],
        ta: field("K", "air_temperature", 300),
        u: field("m s-1", winds[0], 2),
        v: field("m s-1", winds[1], 0),
      },
    ),
  );
  return folder;
}

const onMap = (duration, lines = "") => `pressure: 1000 hPa
time: { duration: ${duration} }
grid: { layers: [1 km], chemistry: false, meteorology: { file: met }, ${lines} }`;
const whole = (file, name) => [...file.variables.get(name).read()];

describeWithNetcdf("on a map,", () => {
  it("a Mercator cell's sides fall with the cosine of its latitude", async () => {
    const { file, budget } = await mapped(MERCATOR, [1112000, 6438000], 1e4, 2).run(
      `background: { B: 1 ppb }\n${onMap("1 h", "sources: { s: { emit: { A: 1 umol/m2/h } } }")}`,
    );
    const areas = [49.9997, 49.9997, 50.05748, 50.05748].map(
      (latitude) => 1e8 * Math.cos(latitude * RADIANS) ** 2,
    );
    expectAll(whole(file, "cell_area"), areas, 1e-5);
    expectAll([budget.get("A").emission], [1e-6 * sum(areas)], 1e-5);
    const westernSide = Math.sqrt(areas[0]) + Math.sqrt(areas[2]);
    expectAll([budget.get("B").inflow], [1e-9 * MOLAR_AIR * 2 * 3600 * 1000 * westernSide], 1e-3);
  });

  it("a scale factor counts beside a parallel that is the equator", async () => {
    const mapping = { ...MERCATOR, scale_factor_at_projection_origin: 0.9 };
    const { file } = await mapped(mapping, [0.9 * 6370000 * RADIANS, 0], 1e3, 2).run(onMap("1 s"));
    expectAll([whole(file, "longitude")[0], whole(file, "cell_area")[0]], [1, 1e6 / 0.81], 1e-6);
    expect(file.variables.get("crs").attributes.has("standard_parallel")).toBe(false);
  });

  it("a tangent cone is written with two parallels, which leaves its origin alone", async () => {
    const { file } = await mapped({ ...LAMBERT, standard_parallel: 38 }, [0, 0], 1e3, 2).run(
      onMap("1 s"),
    );
    expectAll([whole(file, "latitude")[0]], [40], 1e-9);
    expect(file.variables.get("crs").attributes.get("standard_parallel")).toEqual([38, 38]);
  });

  it("a polar map's parallel tells its pole", async () => {
    const polar = {
      grid_mapping_name: "polar_stereographic",
      standard_parallel: -71,
      straight_vertical_longitude_from_pole: -100,
      semi_major_axis: 6378388,
      inverse_flattening: 297,
    };
    const { file } = await mapped(polar, [-1540033.6, -560526.4], 1e3, 2).run(onMap("1 s"));
    expectAll([whole(file, "latitude")[0], whole(file, "longitude")[0]], [-75, 150], 1e-6);
  });

  it("a region may cross the meridian of 180°", async () => {
    const { run, refusal } = mapped(
      { ...MERCATOR, longitude_of_projection_origin: 180 },
      [-15e3, 0],
      1e4,
      4,
    );
    const within = (range) =>
      onMap(
        "1 h",
        `transport: false, regions: { r: { longitude: [${range}] } }, sources: { s: { region: r, emit: { A: 1 mol/km2/h } } }`,
      );
    // 0.09° is one cell of 10 km.
    expectAll([(await run(within("179.91 E, 179.91 W"))).budget.get("A").emission], [800], 1e-4);
    expect(await refusal(within("95 W, 97 W"))).toContain("from its lower end");
  });

  it("a true west wind keeps a puff at its latitude", async () => {
    const { file, read } = await mapped(LAMBERT, [-1932000, 1060000], 12e3, 12).run(
      onMap(
        "6 h",
        "sources: { puff: { at: { x: -1908 km, y: 1132 km }, from: 0 h, until: 10 min, emit: { A: 1 kmol } } }",
      ),
    );
    const moles = read("A").map((ppb, at) => ppb * whole(file, "cell_area")[at]);
    const [latitude, longitude] = ["latitude", "longitude"].map((name) => {
      const degrees = whole(file, name);
      return {
        start: degrees[6 * 12 + 2],
        end: sum(moles.map((each, at) => each * degrees[at])) / sum(moles),
      };
    });
    // Along the grid's x it would end 0.1 degree further north.
    expect(Math.abs(latitude.end - latitude.start)).toBeLessThan(0.01);
    expect(longitude.end - longitude.start).toBeGreaterThan(0.5);
  });

  it.each([
    ["the file's true wind", undefined, "", 1],
    ["the scenario's wind", undefined, "wind: { speed: 2 m/s, from: 270 deg }", 1],
    ["no wind that is along the grid", ["x_wind", "y_wind"], "", 0],
  ])("%s is turned by the cone's angle", async (_, winds, lines, turns) => {
    const { file, read } = await mapped(LAMBERT, [-1932000, 1060000], 12e3, 3, winds).run(
      onMap("1 s", lines),
    );
    // Snyder's cone constant for 33 and 45 degrees is 0.6304777.
    const angle = turns * 0.6304777 * (whole(file, "longitude")[4] + 97) * RADIANS;
    expect(read("x_wind")[4]).toBeCloseTo(2 * Math.cos(angle), 4);
    expect(read("y_wind")[4]).toBeCloseTo(2 * Math.sin(angle), 4);
  });

  it("the output has the grid mapping, and a nest with no weather of its own takes it", async () => {
    const { run, path } = mapped(LAMBERT, [-1932000, 1060000], 12e3, 3);
    const parent = await run(onMap("1 s"), { output: path("parent.nc") });
    expect(parent.file.variables.get("A").attributes.get("grid_mapping")).toBe("crs");
    const written = [...parent.file.variables.get("crs").attributes].map(([key, value]) => [
      key,
      value.length === 1 ? value[0] : value,
    ]);
    expect(Object.fromEntries(written)).toEqual(LAMBERT);
    const { file } = await run(`time: { duration: 1 s }
grid: { columns: 3, rows: 3, cellSize: 4 km, origin: { x: -1926 km, y: 1066 km }, layers: [1 km], transport: false, initial: { file: parent.nc } }`);
    for (const name of ["latitude", "longitude"])
      expectAll([whole(file, name)[4]], [whole(parent.file, name)[4]]);
  });

  it.each([
    [
      { grid_mapping_name: "rotated_latitude_longitude" },
      undefined,
      "crs in met has the grid_mapping_name rotated_latitude_longitude",
    ],
    [
      { grid_mapping_name: "mercator", longitude_of_projection_origin: 0 },
      undefined,
      "crs in met lacks standard_parallel or scale_factor",
    ],
    [{ ...LAMBERT, longitude_of_prime_meridian: 2.3 }, undefined, "longitude_of_prime_meridian"],
    [
      { ...MERCATOR, standard_parallel: 30, scale_factor_at_projection_origin: 0.9 },
      undefined,
      "scale_factor_at_projection_origin, which mercator does not take beside",
    ],
    [LAMBERT, ["x_wind", "northward_wind"], "one is along the grid and one is true east or north"],
  ])("what cannot be used is refused by its name: %#", async (mapping, winds, message) => {
    expect(await mapped(mapping, [-1e6, 1e6], 1e4, 2, winds).refusal(onMap("1 s"))).toContain(
      message,
    );
  });
});

describeWithNetcdf("a window", () => {
  function mcip() {
    const folder = gridFolder();
    const size = [5, 4, 1];
    // A gap outside the window does no harm.
    const kelvins = (_t, _z, j, i) => (i + j === 0 ? "_" : 280 + i + 10 * j);
    folder.ncgen("cross", ioapiCdl({ size }, { TA: ["K", kelvins] }));
    folder.ncgen(
      "dot",
      ioapiCdl(
        { size, dot: true },
        {
          UWINDC: ["m/s", (_t, _z, j, i) => i + 10 * j],
          VWINDC: ["m/s", (_t, _z, j, i) => j - 10 * i],
        },
      ),
    );
    folder.ncgen("ring", ioapiCdl({ size, perimeter: true }, { TA: ["K", () => 250] }));
    folder.ncgen("emis", ioapiCdl({ size }, { A: ["moles/s", (_t, _z, j, i) => i + 10 * j] }));
    return folder;
  }
  const part = (lines) => `pressure: 1000 hPa
time: { duration: 1 s }
grid: { layers: [1 km], transport: false, meteorology: { file: [ring, cross, dot] }, sources: { s: { file: emis } }, ${lines} }`;

  it.each([
    "window: { margin: 1 }",
    "window: { columns: [2, 4], rows: [2, 3] }",
    "columns: 3, rows: 2, cellSize: 4 km, origin: { x: 124 km, y: -1116 km }",
  ])("takes its own cells of every file: %s", async (lines) => {
    const { read, budget } = await mcip().run(part(lines));
    expectAll(read("temperature"), [291, 292, 293, 301, 302, 303]);
    expectAll(read("x_wind"), [11.5, 12.5, 13.5, 21.5, 22.5, 23.5]);
    expectAll(read("y_wind"), [-8.5, -18.5, -28.5, -7.5, -17.5, -27.5]);
    expectAll([budget.get("A").emission], [11 + 12 + 13 + 21 + 22 + 23]);
  });

  it.each([
    ["window: { margin: 2 }", "a margin of 2 leaves none of the meteorology's 4 rows"],
    ["window: { columns: [2, 6] }", "the meteorology has the columns 1 to 5, and not 2 to 6"],
    [
      "columns: 3, rows: 2, cellSize: 4 km, origin: { x: 125 km, y: -1116 km }",
      "TA in cross has its first x at 122000",
    ],
  ])("must have the meteorology's cells: %s", async (lines, message) => {
    expect(await mcip().refusal(part(lines))).toContain(message);
  });
});

it("a nest stays where its parent's map puts it", async () => {
  const { run, refusal, path } = gridFolder();
  const scenario = (place, lines) => `${PLAIN_AIR}time: { duration: 1 s }\n${place}
grid: { layers: [1 km], transport: false, ${lines} }`;
  const texas = "place: { latitude: 30 N, longitude: 95 W }";
  await run(scenario(texas, "columns: 12, rows: 6, cellSize: 36 km"), {
    output: path("parent.nc"),
  });
  const centred = "columns: 3, rows: 3, cellSize: 12 km, initial: { file: parent.nc }";
  const nest = `${centred}, origin: { x: 108 km, y: 0 km }`;
  for (const lines of [
    scenario(texas, nest),
    scenario("", nest),
    scenario("place: { latitude: 30.1619 N, longitude: 93.69135 W }", centred),
  ]) {
    const { file } = await run(lines);
    expectAll(
      ["x", "y"].map((name) => whole(file, name)[1]),
      [126e3, 18e3],
      1e-3,
    );
    expectAll(
      ["latitude", "longitude"].map((name) => whole(file, name)[4]),
      [30.162, -93.691],
      1e-5,
    );
  }
  expect(await refusal(scenario("place: { latitude: 35 S, longitude: 150 E }", nest))).toContain(
    "this place is neither in the grid nor the centre of parent.nc",
  );
});
