// Maps that have no projection, and the true size and direction of a map's cells.
import { linearStencil } from "../../../physics/interpolation.js";
import type { Axes } from "../inputs/axes.js";
import {
  wrapDegrees,
  WRF_EARTH_RADIUS,
  type Coordinates,
  type EarthMap,
  type Ellipsoid,
  type MapPoint,
} from "./projection.js";

const RADIANS_PER_DEGREE = Math.PI / 180;
export const METRES_PER_DEGREE = (WRF_EARTH_RADIUS * Math.PI) / 180;
export const SPHERE: Ellipsoid = { radius: WRF_EARTH_RADIUS, flattening: 0 };
const NEWTON_STEPS = 12;
/** In degrees. The iteration has found no point for a place that it misses by more. */
const MAX_RESIDUAL = 1e-3;

export const cosine = (degrees: number): number => Math.cos((degrees * Math.PI) / 180);

/** The middle of a grid's extent. */
export function middleOf({ x, y }: Axes): MapPoint {
  return [x.first + ((x.count - 1) * x.step) / 2, y.first + ((y.count - 1) * y.step) / 2];
}

/** x is the longitude, in the turn of the circle that is nearest to the grid, and y the latitude. */
export function degreeMap(axes: Axes): EarthMap {
  const [middle] = middleOf(axes);
  return {
    toEarth: ([x, y]) => [y, x],
    toMap: ([latitude, longitude]) => [
      longitude - 360 * Math.round((longitude - middle) / 360),
      latitude,
    ],
  };
}

/** The equirectangular map whose middle is at `centre`, and which is true to scale there. */
export function flatMap(axes: Axes, [latitude, longitude]: Coordinates): EarthMap {
  const [east, north] = middleOf(axes);
  const parallel = METRES_PER_DEGREE * cosine(latitude);
  return {
    toEarth: ([x, y]) => [
      latitude + (y - north) / METRES_PER_DEGREE,
      longitude + (x - east) / parallel,
    ],
    toMap: (place) => [
      east + wrapDegrees(place[1] - longitude) * parallel,
      north + (place[0] - latitude) * METRES_PER_DEGREE,
    ],
  };
}

/** Bilinear between the coordinates of the cells' centres, and beyond them. */
export function tabulatedMap(
  axes: Axes,
  latitudes: Float64Array,
  longitudes: Float64Array,
): EarthMap {
  const { x, y } = axes;
  const toEarth = (point: MapPoint): Coordinates => {
    const [west, east, u] = linearStencil((point[0] - x.first) / x.step, x.count);
    const [south, north, v] = linearStencil((point[1] - y.first) / y.step, y.count);
    const blend = (values: Float64Array): number => {
      const origin = values[south * x.count + west];
      const at = (row: number, column: number): number =>
        wrapDegrees(values[row * x.count + column] - origin);
      return (
        origin +
        (1 - v) * u * at(south, east) +
        v * ((1 - u) * at(north, west) + u * at(north, east))
      );
    };
    return [blend(latitudes), blend(longitudes)];
  };
  /** Newton's method, with differences over half a cell. */
  const toMap = ([latitude, longitude]: Coordinates): MapPoint => {
    let [east, north] = middleOf(axes);
    const residual = (right: number, up: number): number[] => {
      const found = toEarth([east + right * x.step, north + up * y.step]);
      return [found[0] - latitude, wrapDegrees(found[1] - longitude)];
    };
    for (let step = 0; step < NEWTON_STEPS; step++) {
      const [f, g] = residual(0, 0);
      const [[a, c], [b, d]] = [residual(0.5, 0), residual(0, 0.5)].map(([u, v]) => [
        2 * (u - f),
        2 * wrapDegrees(v - g),
      ]);
      east -= (x.step * (d * f - b * g)) / (a * d - b * c);
      north -= (y.step * (a * g - c * f)) / (a * d - b * c);
    }
    return Math.hypot(...residual(0, 0)) < MAX_RESIDUAL ? [east, north] : [NaN, NaN];
  };
  return { toEarth, toMap };
}

export interface CellGeometry {
  /** In metres on the Earth. Their product is the area. */
  readonly width: number;
  readonly depth: number;
  /** The directions in which air crosses the western and the southern face, in radians anticlockwise from east. */
  readonly normals: readonly [number, number];
}

/** Earth-centred Cartesian coordinates in metres, which have no singularity at a pole. */
function toCartesian({ radius, flattening }: Ellipsoid, place: Coordinates): number[] {
  const [latitude, longitude] = place.map((degrees) => degrees * RADIANS_PER_DEGREE);
  const eccentricitySquared = flattening * (2 - flattening);
  const normal = radius / Math.sqrt(1 - eccentricitySquared * Math.sin(latitude) ** 2);
  return [
    normal * Math.cos(latitude) * Math.cos(longitude),
    normal * Math.cos(latitude) * Math.sin(longitude),
    normal * (1 - eccentricitySquared) * Math.sin(latitude),
  ];
}

/** In metres, along the chord. */
export function distanceBetween(first: Coordinates, second: Coordinates): number {
  const [from, to] = [first, second].map((place) => toCartesian(SPHERE, place));
  return Math.hypot(...to.map((value, axis) => value - from[axis]));
}

/** From the chords between the middles of a cell's opposite faces. */
export function measureCell(
  map: EarthMap,
  ellipsoid: Ellipsoid,
  [x, y]: MapPoint,
  { x: { step: dx }, y: { step: dy } }: Axes,
): CellGeometry {
  const [latitude, longitude] = map.toEarth([x, y]).map((degrees) => degrees * RADIANS_PER_DEGREE);
  const chord = (right: number, up: number): [east: number, north: number] => {
    const from = toCartesian(ellipsoid, map.toEarth([x - right, y - up]));
    const to = toCartesian(ellipsoid, map.toEarth([x + right, y + up]));
    const [a, b, c] = to.map((value, axis) => value - from[axis]);
    const outward = a * Math.cos(longitude) + b * Math.sin(longitude);
    return [
      b * Math.cos(longitude) - a * Math.sin(longitude),
      c * Math.cos(latitude) - outward * Math.sin(latitude),
    ];
  };
  const alongX = chord(dx / 2, 0);
  const alongY = chord(0, dy / 2);
  const width = Math.hypot(...alongX);
  return {
    width,
    depth: (alongX[0] * alongY[1] - alongX[1] * alongY[0]) / width,
    normals: [Math.atan2(-alongY[0], alongY[1]), Math.atan2(alongX[0], -alongX[1])],
  };
}
