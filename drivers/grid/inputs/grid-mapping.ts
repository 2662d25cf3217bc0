// A file's map projection, from a CF grid mapping or from the I/O API's attributes.
import { isIoapi } from "../../../io/netcdf/times.js";
import {
  DataError,
  numberAttribute,
  textAttribute,
  type NetcdfFile,
  type NetcdfVariable,
} from "../../../io/netcdf/types.js";
import {
  createProjection,
  normaliseMapping,
  WRF_EARTH_RADIUS,
  type GridMapping,
} from "../domain/projection.js";

/** The attribute of a run's output with the I/O API's parameters of its map. */
export const PROJECTION = "mechc_projection";

const IOAPI_KEYS = ["GDTYP", "P_ALP", "P_BET", "P_GAM", "XCENT", "YCENT"];
const GRS80 = { semi_major_axis: 6_378_137, inverse_flattening: 298.257222101 };

/** The I/O API's parameters, as in "GDTYP=2 P_ALP=33 …". */
export function readProjection(file: NetcdfFile): string | undefined {
  if (!isIoapi(file)) return textAttribute(file, PROJECTION);
  return IOAPI_KEYS.map(
    (key) => `${key}=${Number((numberAttribute(file, key) ?? 0).toFixed(3))}`,
  ).join(" ");
}

/**
 * Undefined if the file states no projection, or is in latitude and longitude. `metres` is the size of
 * the unit of its x and y.
 */
export function readGridMapping(
  file: NetcdfFile,
  variable: NetcdfVariable,
  metres = 1,
): GridMapping | undefined {
  if (isIoapi(file)) return fromIoapi(IOAPI_KEYS.map((key) => numberAttribute(file, key) ?? 0));
  const container = findContainer(file, variable);
  if (container) return fromCf(file, container, metres);
  const stored = textAttribute(file, PROJECTION)?.match(/(?<==)\S+/g);
  return stored ? fromIoapi(stored.map(Number)) : undefined;
}

/** The variable that holds the mapping (CF section 5.6). One that names none takes the file's only one. */
function findContainer(file: NetcdfFile, variable: NetcdfVariable): NetcdfVariable | undefined {
  const written = textAttribute(variable, "grid_mapping");
  if (!written) {
    const all = [...file.variables.values()].filter(({ attributes }) =>
      attributes.has("grid_mapping_name"),
    );
    return all.length === 1 ? all[0] : undefined;
  }
  // The extended form is "crs: x y wgs84: lat lon".
  const pairs = Array.from(written.matchAll(/(\S+):((?:\s+[^\s:]+(?=\s|$))*)/g));
  const x = variable.dimensions.at(-1)!;
  const name = pairs.find((pair) => pair[2].split(/\s+/).includes(x))?.[1] ?? written;
  const container = file.variables.get(name);
  if (container) return container;
  throw new DataError(
    `the grid_mapping of ${variable.name} is '${written}', but ${file.path} has no such variable`,
  );
}

function fromCf(
  file: NetcdfFile,
  container: NetcdfVariable,
  metres: number,
): GridMapping | undefined {
  const label = `${container.name} in ${file.path}`;
  const name = textAttribute(container, "grid_mapping_name");
  if (!name) throw new DataError(`${label} has no grid_mapping_name`);
  if (numberAttribute(container, "longitude_of_prime_meridian"))
    throw new DataError(`the longitude_of_prime_meridian of ${label} must be 0`);
  if (name === "latitude_longitude") return undefined;
  const parameters = [...container.attributes].flatMap(([key, value]) => {
    if (typeof value === "string" || key.startsWith("_")) return [];
    const numbers = value.map((each) => (key.startsWith("false_") ? each * metres : each));
    return [[key, numbers.length === 1 ? numbers[0] : numbers] as const];
  });
  const mapping = normaliseMapping({ name, parameters: Object.fromEntries(parameters) });
  createProjection(mapping, label);
  return mapping;
}

/** Undefined for a GDTYP that is not listed here. */
function fromIoapi([type, alpha, beta, gamma, xCentre, yCentre]: number[]):
  GridMapping | undefined {
  /** The I/O API puts x = y = 0 at the longitude XCENT and the latitude YCENT. */
  const centred = (name: string, own: GridMapping["parameters"]): GridMapping => {
    const parameters = { ...own, earth_radius: WRF_EARTH_RADIUS };
    const [x, y] = createProjection({ name, parameters }).toMap([yCentre, xCentre]);
    const offset = (metres: number): number => Math.round(-1000 * metres) / 1000 + 0;
    return {
      name,
      parameters: { ...parameters, false_easting: offset(x), false_northing: offset(y) },
    };
  };
  const conic = {
    standard_parallel: [alpha, beta],
    longitude_of_central_meridian: gamma,
    latitude_of_projection_origin: yCentre,
  };
  switch (type) {
    case 2:
      return centred("lambert_conformal_conic", conic);
    case 5:
      // UTM in the zone P_ALP. XCENT and YCENT are the origin's easting and northing.
      return {
        name: "transverse_mercator",
        parameters: {
          ...GRS80,
          longitude_of_central_meridian: 6 * Math.abs(alpha) - 183,
          latitude_of_projection_origin: 0,
          scale_factor_at_central_meridian: 0.9996,
          false_easting: 500_000 - xCentre,
          false_northing: (alpha < 0 ? 10_000_000 : 0) - yCentre,
        },
      };
    case 6:
      return centred("polar_stereographic", {
        latitude_of_projection_origin: 90 * Math.sign(alpha),
        standard_parallel: beta,
        straight_vertical_longitude_from_pole: gamma,
      });
    case 7:
      return centred("mercator", {
        standard_parallel: alpha,
        longitude_of_projection_origin: gamma,
      });
    case 9:
      return centred("albers_conical_equal_area", conic);
    default:
      return undefined;
  }
}
