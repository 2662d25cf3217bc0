// Where on another model's grid the points and layers of this one lie.
import { PROFILE_DIMENSION, PROFILE_SIDES } from "../../../io/cmaq-profile.js";
import { DataError, numberAttribute } from "../../../io/netcdf/types.js";
import { countOf } from "../../../io/suggest.js";
import { linearStencil } from "../../../physics/interpolation.js";
import { findShift, readMapIdentity } from "../domain/alignment.js";
import type { Domain, GridPoint } from "../domain/domain.js";
import { transformTo } from "../domain/map-matching.js";
import { describePlace } from "../domain/projection.js";
import { COORDINATE_TOLERANCE } from "../inputs/axes.js";
import type { DatasetVariable } from "../inputs/dataset.js";
import {
  linearTerms,
  nearestTurn,
  readGeographicGrid,
  requireCoordinates,
  type GeographicAxis,
  type GeographicGrid,
} from "../inputs/geographic.js";
import { averageOverLayers, weighLevels } from "../inputs/layer-weights.js";
import { countLevels, readLevels, type LevelsRequest } from "../inputs/levels.js";
import { packSums, type Resampling, type SumTerms } from "../inputs/resampling.js";

export async function planInterpolation(
  request: Omit<LevelsRequest, "sampling">,
  points: readonly GridPoint[],
): Promise<Resampling> {
  const { planner, readAir, track } = request;
  const { domain } = planner;
  const { nx, ny, nz } = domain.mesh;
  const isProfile = track.dimensions.at(-1) === PROFILE_DIMENSION;
  const geographic = readGeographicGrid(track);
  const stencil = geographic
    ? geographicStencil(domain, track, geographic)
    : isProfile
      ? profileStencil(domain, track)
      : track.dimensions.at(-1) === "PERIM"
        ? perimeterStencil(domain, track)
        : bilinearStencil(domain, track);
  const sampling = {
    points: points.length,
    horizontal: packSums(points.length, (point) => stencil(points[point])),
  };
  const levels = await readLevels({ ...request, sampling });
  if (!levels) {
    const count = countLevels(track);
    const hint = "name the variables with their heights or pressures under `levels`";
    if (count !== nz)
      throw new DataError(
        `${track.label} has ${countOf(count, "layer")}, but the grid has ${nz}`,
        hint,
      );
    // The levels of another model are not the grid's, even if there are as many.
    if (geographic && !domain.axes.inDegrees && count > 1)
      throw new DataError(`${track.label} does not say how high its levels are`, hint);
    return { ...sampling, layers: nz };
  }
  const columns = points.map(([i, j]) =>
    domain.columnAt([Math.max(0, Math.min(nx, i)), Math.max(0, Math.min(ny, j))])!,
  );
  const vertical = weighLevels(
    levels,
    await readAir(),
    columns,
    averageOverLayers(track.label, isProfile),
  );
  return { ...sampling, layers: nz, vertical };
}

type Stencil = (point: GridPoint) => SumTerms;

function profileStencil({ mesh }: Domain, track: DatasetVariable): Stencil {
  return ([i, j]) => {
    if (track.sizes.at(-1) === 1) return [[0, 1]];
    const side = i < 0 ? "west" : i > mesh.nx ? "east" : j < 0 ? "south" : "north";
    return [[PROFILE_SIDES.indexOf(side), 1]];
  };
}

/** Bilinear in latitude and longitude, and across the meridian at which a global file begins. */
function geographicStencil(domain: Domain, track: DatasetVariable, grid: GeographicGrid): Stencil {
  const { longitude, latitude, isCyclic } = grid;
  const { nx, ny } = domain.mesh;
  const locate = requireCoordinates(domain, track);
  const covers = ({ edges }: GeographicAxis, degrees: number): boolean => {
    const slack = COORDINATE_TOLERANCE * (edges[1] - edges[0]);
    return degrees >= edges[0] - slack && degrees <= edges.at(-1)! + slack;
  };
  for (const [north, east] of [0, nx / 2, nx].flatMap((i) =>
    [0, ny / 2, ny].map((j) => locate([i, j])),
  )) {
    const lacking = !covers(latitude, north)
      ? "latitude"
      : !covers(longitude, nearestTurn(grid, east)) && "longitude";
    if (lacking) throw new DataError(`${track.label} does not cover the grid in ${lacking}`);
  }
  const { centres } = longitude;
  const count = centres.length;
  const meridians = isCyclic ? [centres[count - 1] - 360, ...centres, centres[0] + 360] : centres;
  return (point) => {
    const [north, east] = locate(point);
    const columns = linearTerms(meridians, nearestTurn(grid, east));
    return linearTerms(latitude.centres, north).flatMap(([row, v]) =>
      columns.map(
        ([at, u]) => [row * count + (isCyclic ? (at + count - 1) % count : at), u * v] as const,
      ),
    );
  };
}

/** Bilinear between the centres of the file's cells. */
function bilinearStencil(domain: Domain, track: DatasetVariable): Stencil {
  const axes = track.axes();
  if (!axes) domain.check(track, [track.layers]);
  const toFile = axes
    ? transformTo(domain, track, axes).toFile
    : (point: GridPoint) => domain.mapAt(point);
  // A single point with no bounds is taken for a cell of the grid's size.
  const [x, y] = (["x", "y"] as const).map((name) => {
    const axis = (axes ?? domain.axes)[name];
    return { ...axis, step: axis.step || domain.axes[name].step };
  });
  const placeOf = (point: GridPoint): number[] =>
    toFile(point).map((value, axis) => (value - [x, y][axis].first) / [x, y][axis].step);
  const { nx, ny } = domain.mesh;
  const outline = [0, nx / 2, nx].flatMap((i) => [0, ny / 2, ny].map((j) => placeOf([i, j])));
  [x, y].forEach(({ count }, axis) => {
    const reach = count / 2 + COORDINATE_TOLERANCE;
    if (!outline.every((place) => Math.abs(place[axis] + 0.5 - count / 2) <= reach))
      throw new DataError(
        `${track.label} does not cover the grid in ${"xy"[axis]}`,
        domain.coordinatesAt &&
          `the grid's centre is at ${describePlace(domain.coordinatesAt([nx / 2, ny / 2]))}`,
      );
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
  const [west, south] = transformTo(domain, track, map).toFile([0, 0]);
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
    return [[place, 1]];
  };
}
