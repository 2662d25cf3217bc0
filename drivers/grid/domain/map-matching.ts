// Whether a file's x and y are the grid's on the Earth too, and the way between them if not.
import { DataError } from "../../../io/netcdf/types.js";
import { COORDINATE_TOLERANCE, type Axes } from "../inputs/axes.js";
import { DatasetVariable } from "../inputs/dataset.js";
import type { Mesh } from "../plan.js";
import { describeMap, isSameMap, type MapIdentity } from "./alignment.js";
import { distanceBetween } from "./earth-maps.js";
import { readFileMap, type FileMap } from "./file-places.js";
import {
  describePlace,
  type Coordinates,
  type EarthMap,
  type GridPoint,
  type MapPoint,
} from "./projection.js";

/** What is needed here of a `Domain`. */
interface PlacedGrid {
  readonly axes: Axes;
  readonly mesh: Mesh;
  readonly cellSize: readonly [width: number, depth: number];
  /** Absent for a flat grid, and one in degrees. */
  readonly normals?: readonly Float64Array[];
  readonly coordinatesAt?: (point: GridPoint) => Coordinates;
  readonly pointAt?: (coordinates: Coordinates) => GridPoint;
  centreOf(column: number): GridPoint;
  mapAt(point: GridPoint): MapPoint;
  fromMap(east: number, north: number): GridPoint;
  checkMap(track: DatasetVariable, map: MapIdentity): void;
}

/** In cells: how far from the grid's a file's cell may be, and still be that cell. */
const MAX_MISPLACEMENT = 0.25;
/** In metres: how rough the `place` of a small flat grid may be. */
const MAX_PLACE_ERROR = 50e3;

/** The ways between the grid and a file's map. They lead over the Earth, unless x and y are the same on both. */
export function transformTo(
  domain: PlacedGrid,
  track: DatasetVariable,
  map: MapIdentity & Partial<Axes>,
): { toFile: (point: GridPoint) => MapPoint; fromFile: (point: MapPoint) => GridPoint } {
  const { coordinatesAt, pointAt } = domain;
  const onEarth = coordinatesAt && pointAt && readMapOf(domain, track, map);
  const isSame =
    isSameMap(domain.axes, map) &&
    (!onEarth ||
      sharesProjection(domain, map) ||
      !findMisplaced(domain, onEarth, COORDINATE_TOLERANCE, map.mapping !== undefined));
  if (onEarth && !isSame)
    return {
      toFile: (point) => onEarth.toMap(coordinatesAt(point)),
      fromFile: (point) => pointAt(onEarth.toEarth(point)),
    };
  domain.checkMap(track, map);
  return { toFile: (point) => domain.mapAt(point), fromFile: (point) => domain.fromMap(...point) };
}

/** A variable with no axes has the grid's, and a single point the grid's step. */
function readMapOf(
  domain: PlacedGrid,
  track: DatasetVariable,
  map?: MapIdentity & Partial<Axes>,
): FileMap | undefined {
  if (map?.inDegrees) return undefined;
  const [x, y] = (["x", "y"] as const).map((name) => {
    const axis = map?.[name] ?? domain.axes[name];
    return { ...axis, step: axis.step || domain.axes[name].step };
  });
  return readFileMap(track, { x, y, inDegrees: false, mapping: map?.mapping });
}

/** If both state one, the projections tell whether the maps are the same. */
function sharesProjection(domain: PlacedGrid, map?: MapIdentity): boolean {
  return [domain.axes, map].every((each) => each && describeMap(each) !== undefined);
}

/**
 * A point whose x and y the other map puts more than `cells` from where the grid has it. A flat grid has
 * no true directions, so if it `mayBorrow` the other's x and y, only its centre must be about right.
 */
function findMisplaced(
  domain: PlacedGrid,
  other: EarthMap,
  cells: number,
  mayBorrow: boolean,
): GridPoint | undefined {
  const { nx, ny } = domain.mesh;
  const [width, depth] = domain.cellSize;
  const isBeyond = (point: GridPoint, metres: number): boolean =>
    distanceBetween(domain.coordinatesAt!(point), other.toEarth(domain.mapAt(point))) > metres;
  if (mayBorrow && !domain.normals && !domain.axes.inDegrees) {
    const reach = Math.max(MAX_PLACE_ERROR, Math.hypot(nx * width, ny * depth) / 2);
    return isBeyond([nx / 2, ny / 2], reach) ? [nx / 2, ny / 2] : undefined;
  }
  return [0, nx - 1, nx * (ny - 1), nx * ny - 1]
    .map((column) => domain.centreOf(column))
    .find((point) => isBeyond(point, cells * Math.max(width, depth)));
}

/** Checks that cells with the grid's x and y, or with its counts alone, are where the grid is. */
export function checkPlaces(
  domain: PlacedGrid,
  { name, files }: DatasetVariable,
  axes?: Axes,
): void {
  if (!domain.coordinatesAt || sharesProjection(domain, axes)) return;
  for (const track of files.map((file) => new DatasetVariable(name, [file]))) {
    const map = readMapOf(domain, track, axes);
    const point = map && findMisplaced(domain, map, MAX_MISPLACEMENT, axes !== undefined);
    if (point)
      throw new DataError(
        `${track.label} is not where the grid is: by ${map.source}, the grid's point at ${describePlace(domain.coordinatesAt(point))} lies at ${describePlace(map.toEarth(domain.mapAt(point)))}`,
      );
  }
}
