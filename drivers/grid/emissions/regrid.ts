// First-order conservative remapping from cells in latitude and longitude to the grid's. Areas are taken
// in the plane of longitude and sin(latitude), where they are proportional to those on the sphere.
import { DataError } from "../../../io/netcdf/types.js";
import type { Domain } from "../domain/domain.js";
import { WRF_EARTH_RADIUS } from "../domain/projection.js";
import { findInterval, nearestTurn, type GeographicGrid } from "../inputs/geographic.js";
import { packSums, type WeightedSums } from "../inputs/resampling.js";

type Vertex = readonly [longitude: number, sine: number];

const RADIANS = Math.PI / 180;
/** A side of a cell is curved in that plane, and is drawn as this many straight pieces. */
const PIECES = 4;
/** Overlaps below this share of a cell are rounding. */
const MIN_OVERLAP = 1e-10;

const sine = (degrees: number): number => Math.sin(degrees * RADIANS);

/** Sutherland and Hodgman's clipping: the part of a polygon where sign × (coordinate − limit) ≥ 0. */
function clip(polygon: readonly Vertex[], axis: 0 | 1, limit: number, sign: 1 | -1): Vertex[] {
  const kept: Vertex[] = [];
  polygon.forEach((to, at) => {
    const from = polygon.at(at - 1)!;
    const before = sign * (from[axis] - limit);
    const after = sign * (to[axis] - limit);
    if (before * after < 0) {
      const share = before / (before - after);
      kept.push([from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])]);
    }
    if (after >= 0) kept.push(to);
  });
  return kept;
}

/** The shoelace formula, about the first vertex. */
function areaOf(polygon: readonly Vertex[]): number {
  let twice = 0;
  for (let at = 2; at < polygon.length; at++) {
    const [x, y] = polygon[0];
    const [a, b] = polygon.slice(at - 1);
    twice += (a[0] - x) * (b[1] - y) - (b[0] - x) * (a[1] - y);
  }
  return Math.abs(twice) / 2;
}

function outlineOf(domain: Domain, column: number, grid: GeographicGrid): Vertex[] {
  const [i, j] = domain.centreOf(column);
  const centre = nearestTurn(grid, domain.coordinatesAt!([i, j])[1]);
  const steps = Array.from({ length: PIECES }, (_, piece) => piece / PIECES - 0.5);
  const outline = [
    ...steps.map((step) => [step, -0.5]),
    ...steps.map((step) => [0.5, step]),
    ...steps.map((step) => [-step, 0.5]),
    ...steps.map((step) => [-0.5, -step]),
  ].map(([east, north]): Vertex => {
    const [latitude, longitude] = domain.coordinatesAt!([i + east, j + north]);
    return [
      longitude - 360 * Math.round((longitude - centre) / 360),
      sine(Math.max(-90, Math.min(90, latitude))),
    ];
  });
  if (outline.some(([longitude], at) => !(Math.abs(longitude - outline.at(at - 1)![0]) < 90)))
    throw new DataError("emissions cannot be regridded onto a cell that holds a pole");
  return outline;
}

/** Each cell of an axis that meets a polygon, with the polygon's part in it. */
function slice(
  polygon: readonly Vertex[],
  axis: 0 | 1,
  edges: readonly number[],
): [cell: number, part: Vertex[]][] {
  const values = polygon.map((vertex) => vertex[axis]);
  const last = Math.min(edges.length - 2, findInterval(edges, Math.max(...values)));
  const parts: [number, Vertex[]][] = [];
  for (let cell = Math.max(0, findInterval(edges, Math.min(...values))); cell <= last; cell++)
    parts.push([cell, clip(clip(polygon, axis, edges[cell], 1), axis, edges[cell + 1], -1)]);
  return parts;
}

/**
 * Gives what each column emits as a whole. With `perArea` the file's values are for a square metre, and
 * else for a cell. `coverage` is the share of the grid's area that the file covers.
 */
export function planRegridding(
  domain: Domain,
  grid: GeographicGrid,
  perArea: boolean,
): { horizontal: WeightedSums; coverage: number } {
  const meridians = grid.longitude.edges;
  const parallels = grid.latitude.edges.map(sine);
  let whole = 0;
  let covered = 0;
  const horizontal = packSums(domain.mesh.nx * domain.mesh.ny, (column) => {
    const outline = outlineOf(domain, column, grid);
    const own = areaOf(outline);
    const terms: [number, number][] = [];
    whole += own;
    // A cell may lie across the meridian at which the file begins and ends.
    for (const turn of [-360, 0, 360]) {
      const turned = outline.map(([longitude, y]): Vertex => [longitude + turn, y]);
      for (const [x, strip] of slice(turned, 0, meridians)) {
        for (const [y, part] of slice(strip, 1, parallels)) {
          const overlap = areaOf(part);
          const source = (meridians[x + 1] - meridians[x]) * (parallels[y + 1] - parallels[y]);
          if (overlap <= MIN_OVERLAP * Math.min(own, source)) continue;
          covered += overlap;
          terms.push([
            y * (meridians.length - 1) + x,
            perArea ? overlap * RADIANS * WRF_EARTH_RADIUS ** 2 : overlap / source,
          ]);
        }
      }
    }
    return terms;
  });
  return { horizontal, coverage: covered / whole };
}
