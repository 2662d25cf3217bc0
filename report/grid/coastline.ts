// The coastline on a grid, from Natural Earth's land at 1:10 million (public domain, through world-atlas).
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { mesh } from "topojson-client";
import type { Topology } from "topojson-specification";

/** The centre of every cell in degrees, at [y × nx + x]. */
export interface CellCentres {
  readonly nx: number;
  readonly ny: number;
  readonly latitude: ArrayLike<number>;
  readonly longitude: ArrayLike<number>;
}

type PlanePoint = readonly [number, number];

const RADIANS = Math.PI / 180;
/** In cells: how far beyond the grid a line is still followed, so that it reaches the edge. */
const MARGIN = 2;
/** Points closer than this share of the grid's width are drawn as one. */
const RESOLUTION = 1 / 500;
const NEWTON_STEPS = 20;

/** The stereographic plane around a place, on the unit sphere. It has no seam at 180° and none at a pole. */
function planeAround(
  latitude0: number,
  longitude0: number,
): (latitude: number, longitude: number) => PlanePoint {
  const sin0 = Math.sin(latitude0 * RADIANS);
  const cos0 = Math.cos(latitude0 * RADIANS);
  return (latitude, longitude) => {
    const sin = Math.sin(latitude * RADIANS);
    const cos = Math.cos(latitude * RADIANS);
    const turn = (longitude - longitude0) * RADIANS;
    const scale = 2 / (1 + sin0 * sin + cos0 * cos * Math.cos(turn));
    return [scale * cos * Math.sin(turn), scale * (cos0 * sin - sin0 * cos * Math.cos(turn))];
  };
}

/**
 * Makes a function from a place to its position in cells from the south-west corner, or undefined far
 * outside. It inverts the bilinear interpolation of the cells' centres, and so serves any projection.
 */
export function createCellLocator({
  nx,
  ny,
  latitude,
  longitude,
}: CellCentres): (latitude: number, longitude: number) => PlanePoint | undefined {
  const middle = (ny >> 1) * nx + (nx >> 1);
  const project = planeAround(latitude[middle], longitude[middle]);
  const centres = Array.from(latitude, (each, cell) => project(each, longitude[cell]));
  const reach =
    (1 + (2 * (MARGIN + 1)) / Math.min(nx, ny)) *
    centres.reduce((most, centre) => Math.max(most, Math.hypot(...centre)), 0);
  const within = (value: number, count: number): number =>
    Math.max(0, Math.min(count - 2, Math.floor(value)));

  return (north, east) => {
    const target = project(north, east);
    if (!(Math.hypot(...target) <= reach)) return undefined;
    let i = nx / 2;
    let j = ny / 2;
    for (let step = 0; step < NEWTON_STEPS; step++) {
      const s = i - within(i, nx);
      const t = j - within(j, ny);
      const corner = within(j, ny) * nx + within(i, nx);
      const [x, y] = [0, 1].map((axis) => {
        const [a, b, c, d] = [0, 1, nx, nx + 1].map((offset) => centres[corner + offset][axis]);
        const twist = a - b - c + d;
        const miss = target[axis] - (a + (b - a) * s + (c - a) * t + twist * s * t);
        return { miss, byI: b - a + twist * t, byJ: c - a + twist * s };
      });
      const determinant = x.byI * y.byJ - x.byJ * y.byI;
      const di = (x.miss * y.byJ - y.miss * x.byJ) / determinant;
      const dj = (y.miss * x.byI - x.miss * y.byI) / determinant;
      i += di;
      j += dj;
      if (Math.hypot(di, dj) > 1e-6) continue;
      const isNear = Math.min(i, j, nx - 1 - i, ny - 1 - j) >= -MARGIN;
      return isNear ? [i + 0.5, j + 0.5] : undefined;
    }
    return undefined;
  };
}

/** Lines of positions in cells. A grid of one row or one column has no known width, and so gets none. */
export function traceCoastline(centres: CellCentres): PlanePoint[][] {
  const { nx, ny } = centres;
  if (nx < 2 || ny < 2) return [];
  const path = createRequire(import.meta.url).resolve("world-atlas/land-10m.json");
  const land = JSON.parse(readFileSync(path, "utf8")) as Topology;
  const locate = createCellLocator(centres);
  const lines: PlanePoint[][] = [];
  for (const ring of mesh(land).coordinates) {
    let line: PlanePoint[] | undefined;
    for (const [longitude, latitude] of ring) {
      // The data closes its land along the meridian of 180°, which is no coast.
      const point = Math.abs(longitude) < 180 ? locate(latitude, longitude) : undefined;
      const last = line?.at(-1);
      if (!point) line = undefined;
      else if (!last) lines.push((line = [point]));
      else if (Math.hypot(point[0] - last[0], point[1] - last[1]) > RESOLUTION * nx)
        line!.push(point);
    }
  }
  return lines.filter(({ length }) => length > 1);
}
