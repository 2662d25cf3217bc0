// Files whose x and y, or whose counts of cells, are the grid's, but which say themselves where they are.
import { expect, it } from "vitest";
import {
  cdlOf,
  describeWithNetcdf,
  expectAll,
  gridFolder,
  ioapiCdl,
  PLAIN_AIR,
} from "../../support/grid.js";
import { EMITTED, field, INITIAL, START, STILL } from "../../support/grid-files.js";

/** In metres, on a sphere of 6370 km. */
const DEGREE = 111_177.47;

const scenario = (grid, top = "") => `${PLAIN_AIR}time: { ${START}, duration: 1 s }\n${top}
grid: { ${STILL}, layers: [1 km], ${grid} }`;
const centredAxes = (count, step) => ({
  x: field("x", "m", (at) => (at - (count - 1) / 2) * step),
  y: field("y", "m", (at) => (at - (count - 1) / 2) * step),
});

/** A folder whose `met` has 2 × 2 cells of 10 km, around x = y = 0 on the equator at that longitude. */
function onEquator(longitude) {
  const folder = gridFolder();
  const crs = {
    grid_mapping_name: "mercator",
    standard_parallel: 0,
    longitude_of_projection_origin: longitude,
    earth_radius: 6370000,
  };
  const variables = {
    ...centredAxes(2, 1e4),
    crs: ["one", crs, [0]],
    PBL: field("y x", "m", () => 500),
  };
  folder.ncgen("met", cdlOf({ x: 2, y: 2, one: 1 }, variables));
  return folder;
}
const MET = "meteorology: { file: met }";

/** Cells around the equator at 10° E, with latitudes and longitudes but no projection. */
const tabulated = (count, step, unit, values, axes = centredAxes(count, step)) => {
  const degrees = (at) => ((at - (count - 1) / 2) * step) / DEGREE;
  return cdlOf(
    { x: count, y: count },
    {
      ...axes,
      lat: field("y x", "degrees_north", (j) => degrees(j)),
      lon: field("y x", "degrees_east", (_, i) => 10 + degrees(i)),
      A: field("y x", unit, values),
    },
  );
};

describeWithNetcdf("a file with latitudes and longitudes", () => {
  it("gives a nest the values of its place on the Earth", async () => {
    const parent = tabulated(5, DEGREE, "ppb", (_, i) => 8 + i);
    const [near, far] = [11, 140].map(onEquator);
    for (const { ncgen } of [near, far]) ncgen("f.nc", parent);
    const { read, file } = await near.run(scenario(`${MET}, ${INITIAL}`));
    expectAll(read("A"), [...file.variables.get("longitude").read()], 1e-6);
    expect(await far.refusal(scenario(`${MET}, ${INITIAL}`))).toContain("does not cover the grid");
  });

  it.each([
    ["with x and y", undefined],
    ["without them", {}],
  ])("emits only on a grid that is there: %s", async (_, axes) => {
    const [here, beside] = [10, 10.1].map(onEquator);
    for (const { ncgen } of [here, beside])
      ncgen(
        "f.nc",
        tabulated(2, 1e4, "mol/s", () => 1, axes),
      );
    expectAll([(await here.run(scenario(`${MET}, ${EMITTED}`))).budget.get("A").emission], [4]);
    expect(await beside.refusal(scenario(`${MET}, ${EMITTED}`))).toContain(
      "by lat and lon, the grid's point at 0.045 S, 10.055 E lies at 0.045 S, 9.955 E",
    );
  });
});

describeWithNetcdf("a flat grid", () => {
  it("borrows a projection's x and y only near its place", async () => {
    const { run, refusal, ncgen } = gridFolder();
    ncgen("f.nc", ioapiCdl({ size: [2, 2, 1] }, { A: ["moles/s", () => 1] }));
    const at = (place) =>
      scenario(
        `columns: 2, rows: 2, cellSize: 4 km, origin: { x: 120 km, y: -1120 km }, ${EMITTED}`,
        `place: ${place}`,
      );
    expectAll(
      [(await run(at("{ latitude: 30 N, longitude: 95.5 W }"))).budget.get("A").emission],
      [4],
    );
    expect(await refusal(at("{ latitude: 30 S, longitude: 140 E }"))).toContain(
      "is not where the grid is: by its projection",
    );
  });
});

describeWithNetcdf("the grid mapping of a file in degrees", () => {
  it.each([
    ['"rotated_latitude_longitude"', "classic", "grid_mapping_name rotated_latitude_longitude"],
    [
      '"latitude_longitude" ; crs:longitude_of_prime_meridian = 2.337',
      "netCDF-4",
      "longitude_of_prime_meridian",
    ],
    ['"latitude_longitude"', "netCDF-4", "it ran"],
  ])("is read, also as a character: %s", async (name, kind, outcome) => {
    const { refusal, ncgen } = onEquator(10);
    const cdl = cdlOf(
      { lon: 2, lat: 2 },
      {
        lon: field("lon", "degrees_east", [9, 11]),
        lat: field("lat", "degrees_north", [-1, 1]),
        A: ["lat lon", { units: "mol/s", grid_mapping: "crs" }, () => 1],
      },
    );
    ncgen(
      "f.nc",
      cdl.replace("variables:", `variables: char crs ; crs:grid_mapping_name = ${name} ;`),
      kind,
    );
    expect(await refusal(scenario(`${MET}, ${EMITTED}`))).toContain(outcome);
  });
});
