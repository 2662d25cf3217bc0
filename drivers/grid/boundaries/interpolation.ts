// Where on another model's grid the points and layers of this one lie.
import { DataError, numberAttribute } from "../../../io/netcdf/types.js";
import { linearStencil } from "../../../physics/interpolation.js";
import type { Domain, GridPoint } from "../domain/domain.js";
import { readLayerBounds, COORDINATE_TOLERANCE } from "../inputs/axes.js";
import { findShift, readMapIdentity } from "../domain/alignment.js";
import type { DatasetVariable } from "../inputs/dataset.js";
import type { Interpolation } from "../inputs/file-field.js";

export function planInterpolation(
  domain: Domain,
  track: DatasetVariable,
  points: readonly GridPoint[],
): Interpolation {
  const corners =
    track.dimensions.at(-1) === "PERIM"
      ? perimeterStencil(domain, track)
      : bilinearStencil(domain, track);
  const all = points.flatMap(corners);
  return {
    places: Int32Array.from(all, ([place]) => place),
    weights: Float64Array.from(all, ([, weight]) => weight),
    layers: matchLayers(domain, track),
  };
}

type Stencil = (point: GridPoint) => [place: number, weight: number][];

/** Bilinear between the centres of the file's cells. */
function bilinearStencil(domain: Domain, track: DatasetVariable): Stencil {
  const axes = track.axes();
  if (!axes) domain.check(track, [track.layers]);
  const { toFile } = domain.transformTo(track, axes ?? domain.axes);
  const { x, y } = axes ?? domain.axes;
  const placeOf = (point: GridPoint): number[] =>
    toFile(point).map((value, axis) => (value - [x, y][axis].first) / [x, y][axis].step);
  const { nx, ny } = domain.mesh;
  const outline = [0, nx / 2, nx].flatMap((i) => [0, ny / 2, ny].map((j) => placeOf([i, j])));
  [x, y].forEach(({ count }, axis) => {
    const reach = count / 2 + COORDINATE_TOLERANCE;
    if (!outline.every((place) => Math.abs(place[axis] + 0.5 - count / 2) <= reach))
      throw new DataError(`${track.label} does not cover the grid in ${"xy"[axis]}`);
  });
  return (point) => {
    const [[west, east, u], [south, north, v]] = placeOf(point).map((place, axis) => {
      const { count } = [x, y][axis];
      const snapped = Math.abs(place - Math.round(place)) < 1e-6 ? Math.round(place) : place;
      return linearStencil(Math.max(0, Math.min(count - 1, snapped)), count);
    });
    return [
      [south * x.count + west, (1 - u) * (1 - v)],
      [south * x.count + east, u * (1 - v)],
      [north * x.count + west, (1 - u) * v],
      [north * x.count + east, u * v],
    ];
  };
}

/** The I/O API's ring: the south, east, north and west side, each from the south-west and with one corner. */
function perimeterStencil(domain: Domain, track: DatasetVariable): Stencil {
  const { nx, ny } = domain.mesh;
  const { x, y, inDegrees } = domain.axes;
  const map = readMapIdentity(track, inDegrees);
  if (!findShift(domain.axes, map)) domain.checkMap(track, map);
  const [west, south] = domain.transformTo(track, map).toFile([0, 0]);
  for (const [key, wanted] of Object.entries({
    NCOLS: nx,
    NROWS: ny,
    NTHIK: 1,
    XORIG: west,
    YORIG: south,
    XCELL: x.step,
    YCELL: y.step,
  })) {
    const found = numberAttribute(track.file, key);
    if (!(Math.abs(found! - wanted) <= (key.startsWith("N") ? 0 : COORDINATE_TOLERANCE * x.step)))
      throw new DataError(
        `${key} of ${track.file.path} is ${found ?? "missing"}, but the grid needs ${wanted}`,
      );
  }
  if (track.sizes.at(-1) !== 2 * (nx + ny + 2))
    throw new DataError(
      `the dimension PERIM of ${track.label} is ${track.sizes.at(-1)}, but ${2 * (nx + ny + 2)} cells are needed`,
    );
  return ([i, j]) => {
    const column = Math.floor(i);
    const row = Math.floor(j);
    const place =
      row < 0
        ? column
        : column === nx
          ? nx + 1 + row
          : row === ny
            ? nx + ny + 3 + column
            : 2 * nx + ny + 4 + row;
    return [1, 0, 0, 0].map((weight) => [place, weight]);
  };
}

/** By height where the file has heights, and else one for one. */
function matchLayers({ tops }: Domain, track: DatasetVariable): number[] {
  const isPerimeter = track.dimensions.at(-1) === "PERIM";
  const count = isPerimeter ? track.sizes[0] : track.layers;
  // Layers that follow the weather have only mean heights, which differ from one domain to the next.
  const areSame = count === tops.length && track.file.variables.has("layer_top");
  const own =
    track.sizes.length === 3 && !areSame ? readLayerBounds(track.file, track.variable) : undefined;
  if (!own && count !== tops.length)
    throw new DataError(`${track.label} has ${count} layers, but the grid has ${tops.length}`);
  return tops.map((top, z) => {
    const middle = (top + (tops[z - 1] ?? 0)) / 2;
    const layer = own ? own.findIndex((each) => each >= middle) : z;
    if (layer < 0)
      throw new DataError(
        `${track.label} ends at ${own!.at(-1)} m, below the grid's layer at ${middle} m`,
      );
    return layer;
  });
}
