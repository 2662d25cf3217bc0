// The cells of a file in latitude and longitude, which need not be of one size.
import { findBounds, refuseAttribute } from "../../../io/netcdf/conventions.js";
import { findAxisRole } from "../../../io/netcdf/orientation.js";
import { isIoapi } from "../../../io/netcdf/times.js";
import {
  DataError,
  readValues,
  textAttribute,
  type NetcdfFile,
  type NetcdfVariable,
} from "../../../io/netcdf/types.js";
import { parseUnit } from "../../../io/units/parse.js";
import type { Domain } from "../domain/domain.js";
import { readAxes, unwrapDegrees, COORDINATE_TOLERANCE, type Axis } from "./axes.js";
import type { DatasetVariable } from "./dataset.js";
import { readGridMapping } from "./grid-mapping.js";

/** In degrees, rising. There is one more edge than there are centres. */
export interface GeographicAxis {
  readonly centres: readonly number[];
  readonly edges: readonly number[];
}

export interface GeographicGrid {
  readonly longitude: GeographicAxis;
  readonly latitude: GeographicAxis;
  /** Its columns go once round the Earth. */
  readonly isCyclic: boolean;
}

/** In degrees: the rounding of a longitude in single precision. */
const ROUNDING = 4e-5;

function evenAxis({ first, step, count }: Axis): GeographicAxis {
  return {
    centres: Array.from({ length: count }, (_, at) => first + at * step),
    edges: Array.from({ length: count + 1 }, (_, at) => first + (at - 0.5) * step),
  };
}

/** Without bounds, edges lie midway between the centres. Undefined for a single point with none. */
function readGeographicAxis(
  file: NetcdfFile,
  coordinate: NetcdfVariable,
): GeographicAxis | undefined {
  const values = readValues(coordinate);
  unwrapDegrees(values);
  const centres = [...values];
  const count = centres.length;
  if (!centres.every((centre, at) => centre > (centres[at - 1] ?? -Infinity)))
    throw new DataError(`${coordinate.name} of ${file.path} must rise or fall throughout`);
  // Programs that cut a file often drop the variable of the bounds, and leave the attribute.
  if (file.variables.has(textAttribute(coordinate, "bounds") ?? "")) {
    const bounds = readValues(findBounds(file, coordinate)!);
    const cells = centres.map((centre, at) =>
      [bounds[2 * at], bounds[2 * at + 1]]
        .map((edge) => edge - 360 * Math.round((edge - centre) / 360))
        .sort((a, b) => a - b),
    );
    const edges = [cells[0][0], ...cells.map(([, upper]) => upper)];
    const isJoined = ([lower, upper]: number[], at: number): boolean =>
      Math.abs(lower - edges[at]) < COORDINATE_TOLERANCE * (upper - lower);
    if (!cells.every(isJoined))
      refuseAttribute(file, coordinate, "bounds", "its cells must meet, with no gaps or overlaps");
    return { centres, edges };
  }
  if (count < 2) return undefined;
  const even = evenAxis({
    first: centres[0],
    step: (centres[count - 1] - centres[0]) / (count - 1),
    count,
  });
  if (centres.every((centre, at) => Math.abs(centre - even.centres[at]) < ROUNDING)) return even;
  const inner = centres.slice(1).map((centre, at) => (centre + centres[at]) / 2);
  return {
    centres,
    edges: [2 * centres[0] - inner[0], ...inner, 2 * centres[count - 1] - inner[count - 2]],
  };
}

function readLongitudeLatitude(
  file: NetcdfFile,
  variable: NetcdfVariable,
): (GeographicAxis | undefined)[] {
  if (isIoapi(file)) {
    const axes = variable.dimensions.at(-1) === "COL" ? readAxes(file, variable) : undefined;
    return axes?.inDegrees ? [axes.x, axes.y].map(evenAxis) : [];
  }
  return ["x", "y"].map((role, at) => {
    const coordinate = file.variables.get(variable.dimensions.at(-1 - at) ?? "");
    const isGeographic =
      coordinate &&
      findAxisRole(file, coordinate.name) === role &&
      parseUnit(textAttribute(coordinate, "units") ?? "")?.base === "degree" &&
      // Those of a rotated pole are grid_longitude and grid_latitude.
      !textAttribute(coordinate, "standard_name")?.startsWith("grid_");
    return isGeographic ? readGeographicAxis(file, coordinate) : undefined;
  });
}

/** Undefined for a variable whose columns and rows are not meridians and parallels. */
export function readGeographicGrid(track: DatasetVariable): GeographicGrid | undefined {
  const [own, ...others] = track.files.map((file) =>
    readLongitudeLatitude(file, file.variables.get(track.name)!),
  );
  const [longitude, latitude] = own;
  if (!longitude || !latitude) return undefined;
  track.checkDimensions();
  // This refuses a rotated pole, and another prime meridian.
  for (const file of track.files) readGridMapping(file, file.variables.get(track.name)!);
  const other = others.findIndex((axes) => JSON.stringify(axes) !== JSON.stringify(own));
  if (other >= 0)
    throw new DataError(
      `${track.name} lies on another grid in ${track.files[other + 1].path} than in ${track.file.path}`,
    );
  const { edges } = longitude;
  const excess = (edges.at(-1)! - edges[0] - 360) / (edges[1] - edges[0]);
  if (excess > COORDINATE_TOLERANCE)
    throw new DataError(
      `the longitudes of ${track.label} span more than 360 degrees`,
      "leave out the column that repeats",
    );
  return {
    longitude,
    latitude: {
      ...latitude,
      edges: latitude.edges.map((edge) => Math.max(-90, Math.min(90, edge))),
    },
    isCyclic: excess > -COORDINATE_TOLERANCE,
  };
}

export function requireCoordinates(
  domain: Domain,
  track: DatasetVariable,
): NonNullable<Domain["coordinatesAt"]> {
  if (domain.coordinatesAt) return domain.coordinatesAt;
  throw new DataError(
    `${track.label} is in degrees, but nothing tells where on the Earth the grid is`,
    "give `place`, the centre of the grid",
  );
}

/** Binary search: the last of the rising `values` that is not above `value`, or −1. */
export function findInterval(values: readonly number[], value: number): number {
  let low = -1;
  for (let high = values.length; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (values[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}

/** Linear between the two of the rising `values` around `value`. Beyond the ends, the nearest holds. */
export function linearTerms(
  values: readonly number[],
  value: number,
): [index: number, weight: number][] {
  const lower = findInterval(values, value);
  if (lower < 0 || lower === values.length - 1) return [[Math.max(0, lower), 1]];
  const share = (value - values[lower]) / (values[lower + 1] - values[lower]);
  // A neighbour that counts only by rounding may be missing.
  if (Math.abs(share - Math.round(share)) < 1e-9) return [[lower + Math.round(share), 1]];
  return [
    [lower, 1 - share],
    [lower + 1, share],
  ];
}

/** The longitude of the same meridian that is nearest to the middle of a file. */
export function nearestTurn({ longitude: { edges } }: GeographicGrid, longitude: number): number {
  return longitude - 360 * Math.round((longitude - (edges[0] + edges.at(-1)!) / 2) / 360);
}
