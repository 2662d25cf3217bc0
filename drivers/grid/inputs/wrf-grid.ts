// Gives a file of WRF the coordinates, times and grid mapping that the CF conventions would have it hold.
import { DateTime } from "luxon";
import {
  DataError,
  numberAttribute,
  readValues,
  textAttribute,
  type NetcdfFile,
  type NetcdfVariable,
} from "../../../io/netcdf/types.js";
import {
  createProjection,
  WRF_EARTH_RADIUS,
  wrapDegrees,
  type GridMapping,
} from "../domain/projection.js";
import { COORDINATE_TOLERANCE, type Axis } from "./axes.js";

const HORIZONTAL = ["west_east", "south_north"] as const;
/** Values of MAP_PROJ. */
const IDEALISED = 0;
const LATITUDE_LONGITUDE = 6;

type AttributeTable = Readonly<Record<string, string | readonly number[]>>;

function sizeOf({ variables }: NetcdfFile, dimension: string): number | undefined {
  const owner = [...variables.values()].find(({ dimensions }) => dimensions.includes(dimension));
  return owner?.shape[owner.dimensions.indexOf(dimension)];
}

/** A file with WRF's dimensions, to which no other program has added coordinates. */
export function isWrf(file: NetcdfFile): boolean {
  return HORIZONTAL.every((name) => {
    const coordinate = file.variables.get(name);
    return sizeOf(file, name) !== undefined && !(coordinate && textAttribute(coordinate, "units"));
  });
}

export function withAttributes(variable: NetcdfVariable, more: AttributeTable): NetcdfVariable {
  return { ...variable, attributes: new Map([...variable.attributes, ...Object.entries(more)]) };
}

function coordinate(name: string, units: string, values: readonly number[]): NetcdfVariable {
  return {
    name,
    dimensions: [name],
    shape: [values.length],
    attributes: new Map([["units", units]]),
    read: (at) => Float64Array.from(at === undefined ? values : [values[at]]),
  };
}

export function addWrfCoordinates(file: NetcdfFile): NetcdfFile {
  // The latitudes and longitudes of an idealised run are no places.
  const isIdealised = numberAttribute(file, "MAP_PROJ") === IDEALISED;
  // Some tools number the cells in variables that are named for the dimensions.
  const stored = [...file.variables.values()]
    .filter((each) => each.dimensions.join() !== each.name || textAttribute(each, "units"))
    .filter(({ name }) => !(isIdealised && /^XL(AT|ONG)(_[UV])?$/.test(name)));
  const places = Object.entries({
    XLAT: { standard_name: "latitude", units: "degrees_north" },
    XLONG: { standard_name: "longitude", units: "degrees_east" },
  }).flatMap(([name, attributes]) => {
    const variable = file.variables.get(name);
    return variable && !isIdealised ? withAttributes(variable, attributes) : [];
  });
  const all = [...stored, ...places, ...timeCoordinate(file), ...mapVariables(file)];
  return { ...file, variables: new Map(all.map((each) => [each.name, each])) };
}

/** `Times` has dates in UTC, such as 2022-12-07_01:00:00. */
function timeCoordinate(file: NetcdfFile): NetcdfVariable[] {
  const texts = file.readText?.("Times");
  if (!texts) {
    const minutes = file.variables.get("XTIME");
    const areDates = minutes && textAttribute(minutes, "units")?.includes(" since ");
    return areDates ? [{ ...minutes, name: "Time" }] : [];
  }
  const seconds = texts.map((text) => {
    const date = DateTime.fromISO(text.replace(/[_ ]/, "T").replaceAll("_", ":"), { zone: "UTC" });
    if (date.isValid) return date.toSeconds();
    throw new DataError(
      `Times of ${file.path} has '${text}'`,
      "expected a date such as 2022-12-07_01:00:00",
    );
  });
  return [coordinate("Time", "seconds since 1970-01-01 00:00:00", seconds)];
}

function requireAttribute(file: NetcdfFile, name: string): number {
  const value = numberAttribute(file, name);
  if (value === undefined) throw new DataError(`${file.path} lacks WRF's attribute ${name}`);
  // It is stored in single precision.
  return Number(value.toPrecision(7));
}

/** x = 0 at STAND_LON. y = 0 at the pole of a polar map, and else at the outermost domain's centre, so nests share a map. */
function readWrfMapping(file: NetcdfFile, type: number): GridMapping {
  const get = (name: string): number => requireAttribute(file, name);
  const mapping = (name: string, own: GridMapping["parameters"]): GridMapping => ({
    name,
    parameters: { ...own, earth_radius: WRF_EARTH_RADIUS },
  });
  const origin = (): number =>
    get(file.attributes.has("MOAD_CEN_LAT") ? "MOAD_CEN_LAT" : "CEN_LAT");
  if (type === 1) {
    // WRF takes the cone to be tangent if the two are within 0.1 degree.
    const first = get("TRUELAT1");
    const second = get("TRUELAT2");
    const isSecant = Math.abs(second) <= 90 && Math.abs(first - second) > 0.1;
    return mapping("lambert_conformal_conic", {
      standard_parallel: [first, isSecant ? second : first],
      longitude_of_central_meridian: get("STAND_LON"),
      latitude_of_projection_origin: origin(),
    });
  }
  if (type === 2)
    return mapping("polar_stereographic", {
      standard_parallel: get("TRUELAT1"),
      straight_vertical_longitude_from_pole: get("STAND_LON"),
      latitude_of_projection_origin: get("TRUELAT1") < 0 ? -90 : 90,
    });
  if (type !== 3)
    throw new DataError(`${file.path} has the projection MAP_PROJ=${type}, which mechc cannot use`);
  // WRF's Mercator map does not depend on STAND_LON, which may then be far from the domain.
  const isNear = Math.abs(wrapDegrees(get("STAND_LON") - get("CEN_LON"))) < 90;
  const parameters = {
    standard_parallel: get("TRUELAT1"),
    longitude_of_projection_origin: get(isNear ? "STAND_LON" : "CEN_LON"),
  };
  const [, north] = createProjection(mapping("mercator", parameters)).toMap([origin(), 0]);
  return mapping("mercator", { ...parameters, false_northing: -north });
}

/** The latitudes and longitudes of the cells. Undefined if the file has none. */
function readPlaces(file: NetcdfFile): Float64Array[] | undefined {
  const both = ["XLAT", "XLONG"].flatMap((name) => file.variables.get(name) ?? []);
  if (both.length < 2 || both[0].shape[0] === 0) return undefined;
  return both.map((variable) => {
    if (variable.shape.length < 3) return readValues(variable);
    const first = readValues(variable, 0);
    const last = variable.shape[0] > 1 ? readValues(variable, variable.shape[0] - 1) : first;
    if (Math.abs(last[0] - first[0]) > 1e-4)
      throw new DataError(`${variable.name} in ${file.path} changes, but a grid cannot move`);
    return first;
  });
}

function mapVariables(file: NetcdfFile): NetcdfVariable[] {
  const type = numberAttribute(file, "MAP_PROJ");
  const [nx, ny] = HORIZONTAL.map((name) => sizeOf(file, name)!);
  // Such a file can still be laid on a grid of its size.
  if (type === undefined || !file.attributes.has("DX")) return [];
  if (type === LATITUDE_LONGITUDE) return axisVariables(readDegreeAxes(file, nx, ny), true);
  const steps = ["DX", "DY"].map((name) => requireAttribute(file, name));
  const axesThrough = (cell: readonly number[], point: readonly number[]): Axis[] =>
    [nx, ny].map((count, at) => ({
      first: point[at] - cell[at] * steps[at],
      step: steps[at],
      count,
    }));
  const middle = [(nx - 1) / 2, (ny - 1) / 2];
  if (type === IDEALISED) return axisVariables(axesThrough(middle, [0, 0]), false);

  const mapping = readWrfMapping(file, type);
  const projection = createProjection(mapping, file.path);
  const [latitude, longitude] = ["CEN_LAT", "CEN_LON"].map((name) => numberAttribute(file, name)!);
  let axes = axesThrough(middle, projection.toMap([latitude, longitude]));
  // A part that was cut from a domain keeps the attributes of the whole.
  const places = readPlaces(file);
  const corner = places && projection.toMap([places[0][0], places[1][0]]);
  const agrees = ({ first, step }: Axis, at: number): boolean =>
    Math.abs(corner![at] - first) <= COORDINATE_TOLERANCE * step;
  if (corner && !axes.every(agrees)) axes = axesThrough([0, 0], corner);
  if (axes.some(({ first }) => Number.isNaN(first)))
    throw new DataError(`${file.path} has no CEN_LAT and CEN_LON, or XLAT and XLONG, on its map`);
  const parameters = Object.entries(mapping.parameters).map(
    ([key, value]) => [key, [value!].flat()] as const,
  );
  const container = withAttributes(
    {
      name: "crs",
      dimensions: [],
      shape: [],
      attributes: new Map(parameters),
      read: () => Float64Array.of(0),
    },
    { grid_mapping_name: mapping.name },
  );
  return [...axisVariables(axes, false), container];
}

function readDegreeAxes(file: NetcdfFile, nx: number, ny: number): Axis[] {
  const places = readPlaces(file);
  if (!places) throw new DataError(`${file.path} has MAP_PROJ=6, but no XLAT and XLONG`);
  const [latitudes, longitudes] = places;
  const isRotated = latitudes.some(
    (latitude, at) => Math.abs(latitude - latitudes[at - (at % nx)]) > 1e-3,
  );
  if (isRotated)
    throw new DataError(`${file.path} has a rotated pole (POLE_LAT), which mechc cannot use`);
  const width = (longitudes[nx - 1] - longitudes[0] + 360) % 360;
  return [
    { first: longitudes[0], step: width / (nx - 1), count: nx },
    { first: latitudes[0], step: (latitudes.at(-1)! - latitudes[0]) / (ny - 1), count: ny },
  ];
}

/** The coordinates of the cells' centres, and of their faces. */
function axisVariables(axes: readonly Axis[], inDegrees: boolean): NetcdfVariable[] {
  return axes.flatMap(({ first, step, count }, at) => {
    const units = inDegrees ? ["degrees_east", "degrees_north"][at] : "m";
    const from = (start: number, length: number): number[] =>
      Array.from({ length }, (_, index) => start + index * step);
    return [
      coordinate(HORIZONTAL[at], units, from(first, count)),
      coordinate(`${HORIZONTAL[at]}_stag`, units, from(first - step / 2, count + 1)),
    ];
  });
}
