// Map projections, named and parameterised as in Appendix F of the CF conventions, and computed by proj4.
import { createRequire } from "node:module";
import type { default as Proj4, Converter } from "proj4";
import { DataError } from "../../../io/netcdf/types.js";
import { listNames } from "../../../io/suggest.js";

/** In metres: the sphere of WRF and CMAQ. */
export const WRF_EARTH_RADIUS = 6_370_000;

export type Coordinates = readonly [latitude: number, longitude: number];
/** In the map's metres or degrees. */
export type MapPoint = readonly [x: number, y: number];
/** In cells from the grid's south-west corner. */
export type GridPoint = readonly [i: number, j: number];

/** Such as "29.85 N, 95.5 W". */
export function describePlace([latitude, longitude]: Coordinates): string {
  const text = (degrees: number, signs: string): string =>
    `${Number(Math.abs(degrees).toFixed(3))} ${signs[Number(degrees < 0)]}`;
  return `${text(latitude, "NS")}, ${text(wrapDegrees(longitude), "EW")}`;
}

export interface Ellipsoid {
  /** In metres. */
  readonly radius: number;
  readonly flattening: number;
}

/** Ties a map to the Earth. Each function gives NaN for a point that the map does not show. */
export interface EarthMap {
  toEarth(point: MapPoint): Coordinates;
  toMap(coordinates: Coordinates): MapPoint;
  /** Absent for a map that is taken to be true to scale everywhere, with y to the north. */
  readonly ellipsoid?: Ellipsoid;
}

export interface GridMapping {
  /** The `grid_mapping_name`. */
  readonly name: string;
  /** By their CF names, in degrees and metres. */
  readonly parameters: Readonly<Record<string, number | readonly number[] | undefined>>;
}

const WGS84: Ellipsoid = { radius: 6_378_137, flattening: 1 / 298.257223563 };

/** PROJ's name of each projection, and what it needs besides a central meridian: one key of each list. */
const PROJECTIONS: Readonly<Record<string, [name: string, ...needs: string[][]] | undefined>> = {
  lambert_conformal_conic: ["lcc", ["lat_0"], ["lat_1"]],
  albers_conical_equal_area: ["aea", ["lat_0"], ["lat_1"]],
  polar_stereographic: ["stere", ["lat_0"], ["lat_ts", "k_0"]],
  stereographic: ["stere", ["lat_0"], ["k_0"]],
  mercator: ["merc", ["lat_ts", "k_0"]],
  transverse_mercator: ["etmerc", ["lat_0"], ["k_0"]],
  lambert_azimuthal_equal_area: ["laea", ["lat_0"]],
  azimuthal_equidistant: ["aeqd", ["lat_0"]],
  lambert_cylindrical_equal_area: ["cea", ["lat_ts"]],
};

/** For each of PROJ's keys, CF's names for it. */
const KEYS: Readonly<Record<string, readonly string[]>> = {
  lon_0: [
    "longitude_of_central_meridian",
    "straight_vertical_longitude_from_pole",
    "longitude_of_projection_origin",
  ],
  lat_0: ["latitude_of_projection_origin"],
  lat_1: ["standard_parallel"],
  lat_ts: ["standard_parallel"],
  k_0: ["scale_factor_at_projection_origin", "scale_factor_at_central_meridian"],
};

function ellipsoidOf({ parameters }: GridMapping): Ellipsoid {
  const [sphere, major, minor, inverse] = [
    "earth_radius",
    "semi_major_axis",
    "semi_minor_axis",
    "inverse_flattening",
  ].map((key) => [parameters[key]].flat()[0]);
  if (major === undefined) return sphere ? { radius: sphere, flattening: 0 } : WGS84;
  return { radius: major, flattening: inverse ? 1 / inverse : 1 - (minor ?? major) / major };
}

/** The same map, in the form that all programs read alike. */
export function normaliseMapping({ name, parameters: given }: GridMapping): GridMapping {
  const parameters = { ...given };
  const parallels = [given.standard_parallel ?? []].flat();
  if (parallels.length !== 1) return { name, parameters };
  const [parallel] = parallels;
  // With one parallel alone, PROJ puts the origin of a cone on it.
  if (PROJECTIONS[name]?.flat().includes("lat_1"))
    parameters.standard_parallel = [parallel, parallel];
  if (name === "polar_stereographic")
    parameters.latitude_of_projection_origin ??= 90 * Math.sign(parallel);
  // A scale factor holds at the equator or the pole, so a parallel there adds nothing to it.
  const isAtOrigin =
    name === "mercator"
      ? parallel === 0
      : name === "polar_stereographic" && Math.abs(parallel) === 90;
  if (isAtOrigin && "scale_factor_at_projection_origin" in given)
    delete parameters.standard_parallel;
  return { name, parameters };
}

/** The mapping as PROJ's text. `label` names it in a message. */
export function defineProjection(mapping: GridMapping, label = "the map"): string {
  const { name, parameters } = mapping;
  if (!Object.hasOwn(PROJECTIONS, name))
    throw new DataError(
      `${label} has the grid_mapping_name ${name}, which mechc cannot use`,
      `it can use latitude_longitude, ${listNames(Object.keys(PROJECTIONS), Infinity)}`,
    );
  const [proj, ...needs] = PROJECTIONS[name]!;
  const valuesOf = (key: string): number[] =>
    KEYS[key].flatMap((attribute) => parameters[attribute] ?? []);
  const terms = [["lon_0"], ...needs].map((keys) => {
    const key = keys.find((each) => valuesOf(each).length > 0);
    if (!key)
      throw new DataError(`${label} lacks ${keys.flatMap((each) => KEYS[each]).join(" or ")}`);
    const [first, second = first] = valuesOf(key);
    return key === "lat_1" ? `+lat_1=${first} +lat_2=${second}` : `+${key}=${first}`;
  });
  const [scale = 1] = valuesOf("k_0");
  if (scale !== 1 && !terms.some((term) => term.startsWith("+k_0="))) {
    if (proj !== "lcc")
      throw new DataError(
        `${label} has a ${KEYS.k_0.find((key) => key in parameters)}, which ${name} does not take${valuesOf("lat_ts").length > 0 ? " beside a standard_parallel" : ""}`,
      );
    terms.push(`+k_0=${scale}`);
  }
  const { radius, flattening } = ellipsoidOf(mapping);
  const [east, north] = [parameters.false_easting, parameters.false_northing].map((metres) =>
    Number(metres ?? 0),
  );
  const method = proj === "etmerc" && flattening === 0 ? "tmerc +approx" : proj;
  return `+proj=${method} ${terms.join(" ")} +x_0=${east} +y_0=${north} +a=${radius} +b=${radius * (1 - flattening)}`;
}

export function createProjection(mapping: GridMapping, label = "the map"): EarthMap {
  const definition = defineProjection(mapping, label);
  // Only a grid with a projection pays for loading the package.
  const proj4 = createRequire(import.meta.url)("proj4") as typeof Proj4;
  const ellipsoid = ellipsoidOf(mapping);
  let converter: Converter;
  try {
    converter = proj4(definition);
  } catch {
    throw new DataError(`${label} has impossible parameters: ${definition}`);
  }
  const convert = (way: "forward" | "inverse", point: number[]): number[] => {
    const result = point.every(Number.isFinite) ? (converter[way](point) as number[] | null) : null;
    return result?.every(Number.isFinite) ? result : [NaN, NaN];
  };
  return {
    ellipsoid,
    toEarth([x, y]) {
      const [longitude, latitude] = convert("inverse", [x, y]);
      return [latitude, longitude];
    },
    toMap([latitude, longitude]) {
      const [x, y] = convert("forward", [wrapDegrees(longitude), latitude]);
      return [x, y];
    },
  };
}

/** The same direction, from −180 to 180. */
export const wrapDegrees = (degrees: number): number => degrees - 360 * Math.round(degrees / 360);
