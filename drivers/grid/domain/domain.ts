// Where the grid lies: on its map, and on the Earth. A point (i, j) counts cells from the south-west corner.
import { DataError } from "../../../io/netcdf/types.js";
import type { PositionData } from "../../../scenario/schema/grid.js";
import { COORDINATE_TOLERANCE, type Axes } from "../inputs/axes.js";
import type { DatasetVariable } from "../inputs/dataset.js";
import type { Mesh } from "../plan.js";
import {
  describeMap,
  findShift,
  findWindow,
  isSameMap,
  type CellWindow,
  type MapIdentity,
} from "./alignment.js";
import { cosine, degreeMap, measureCell, METRES_PER_DEGREE } from "./earth-maps.js";
import { checkPlaces } from "./map-matching.js";
import type { Coordinates, EarthMap, GridPoint } from "./projection.js";

export type { Coordinates, GridPoint } from "./projection.js";

export interface Geolocation {
  /** Gives the places of the cells. */
  readonly map?: EarthMap;
  /** Gives their sizes and directions, if it has an ellipsoid. By default it is `map`. */
  readonly metric?: EarthMap;
  /** For each column, the square of the map's scale factor, as the meteorology has it. */
  readonly scale?: Float64Array;
}

export class Domain {
  readonly mesh: Mesh;
  /** Absent if nothing tells where on the Earth the grid is. */
  readonly coordinatesAt?: (point: GridPoint) => Coordinates;
  /** The inverse of `coordinatesAt`, also beyond the grid. NaN for a place that the map does not show. */
  readonly pointAt?: (coordinates: Coordinates) => GridPoint;
  /** By column, the `normals` of `CellGeometry`. Absent where x points east and y north. */
  readonly normals?: readonly [Float64Array, Float64Array];
  private readonly windows = new WeakMap<DatasetVariable, CellWindow>();

  /** `tops` are in metres; their mean at the start where they vary. */
  constructor(
    readonly axes: Axes,
    readonly tops: readonly number[],
    ground: Geolocation,
  ) {
    const { x, y, inDegrees } = axes;
    const map = inDegrees ? degreeMap(axes) : ground.map;
    const { metric = map, scale } = ground;
    const centres = Array.from({ length: x.count * y.count }, (_, column) =>
      this.mapAt(this.centreOf(column)),
    );
    const places = map && centres.map((centre) => map.toEarth(centre));
    const cells =
      metric?.ellipsoid &&
      centres.map((centre) => measureCell(metric, metric.ellipsoid!, centre, axes));
    if (cells?.some(({ width, depth }) => !(width > 0 && depth > 0)))
      throw new DataError(
        "the grid's cells have no true size: they lie off its map, or their coordinates are mirrored",
      );
    const sizeOf = (column: number): [width: number, depth: number] => {
      if (inDegrees)
        return [
          x.step * METRES_PER_DEGREE * cosine(centres[column][1]),
          y.step * METRES_PER_DEGREE,
        ];
      if (cells && !scale) return [cells[column].width, cells[column].depth];
      const metres = 1 / Math.sqrt(scale?.[column] ?? 1);
      return [x.step * metres, y.step * metres];
    };
    this.coordinatesAt = map && ((point) => map.toEarth(this.mapAt(point)));
    this.pointAt = map && ((coordinates) => this.fromMap(...map.toMap(coordinates)));
    this.normals = cells && [
      Float64Array.from(cells, ({ normals }) => normals[0]),
      Float64Array.from(cells, ({ normals }) => normals[1]),
    ];
    this.mesh = {
      nx: x.count,
      ny: y.count,
      nz: tops.length,
      latitude: places && Float64Array.from(places, ([latitude]) => latitude),
      longitude: places && Float64Array.from(places, ([, longitude]) => longitude),
      width: Float64Array.from(centres, (_, column) => sizeOf(column)[0]),
      depth: Float64Array.from(centres, (_, column) => sizeOf(column)[1]),
    };
  }

  centreOf(column: number): GridPoint {
    const nx = this.axes.x.count;
    return [(column % nx) + 0.5, Math.floor(column / nx) + 0.5];
  }

  /** Undefined outside the grid. A point on a face belongs to the cell east or north of it. */
  columnAt([i, j]: GridPoint): number | undefined {
    const { nx, ny } = this.mesh;
    if (!(i >= 0 && i <= nx && j >= 0 && j <= ny)) return undefined;
    const cell = (place: number, count: number): number =>
      Math.min(count - 1, Math.floor(place + 1e-9));
    return cell(j, ny) * nx + cell(i, nx);
  }

  /** In the map's metres or degrees. */
  mapAt([i, j]: GridPoint): [x: number, y: number] {
    const { x, y } = this.axes;
    return [x.first + (i - 0.5) * x.step, y.first + (j - 0.5) * y.step];
  }

  fromMap(east: number, north: number): GridPoint {
    const { x, y } = this.axes;
    return [(east - x.first) / x.step + 0.5, (north - y.first) / y.step + 0.5];
  }

  /** The point, or what is wrong with the position. */
  resolvePoint({ x, y, latitude, longitude }: PositionData): GridPoint | string {
    const given = [x, y, latitude, longitude].filter((each) => each !== undefined).length;
    if (given === 2 && x !== undefined && y !== undefined)
      return this.axes.inDegrees
        ? "this grid is in degrees, so give latitude and longitude"
        : this.fromMap(x, y);
    if (given !== 2 || latitude === undefined || longitude === undefined)
      return "a position needs x and y, or else latitude and longitude";
    return (
      this.pointAt?.([latitude, longitude]) ?? "a latitude needs `place`, the centre of the grid"
    );
  }

  /** The true size of the middle cell, in metres. */
  get cellSize(): [width: number, depth: number] {
    const middle = this.columnAt([this.mesh.nx / 2, this.mesh.ny / 2])!;
    return [this.mesh.width[middle], this.mesh.depth[middle]];
  }

  /** Checks that a file's map is this one. */
  checkMap(track: DatasetVariable, map: MapIdentity): void {
    if (map.inDegrees !== this.axes.inDegrees)
      throw new DataError(`only one of the grid and ${track.label} is in degrees`);
    if (!isSameMap(this.axes, map))
      throw new DataError(
        `${track.label} has the projection ${describeMap(map)}, but the grid ${describeMap(this.axes)}`,
      );
  }

  /**
   * Checks that a variable has the grid's cells, and perhaps more around them. With `staggered`, its
   * values may lie at their faces. `windowIn` then tells which of its values are the grid's.
   */
  check(track: DatasetVariable, layers: readonly number[], staggered = false): void {
    const axes = track.axes();
    const shift = axes && findShift(this.axes, axes);
    const window = shift && findWindow(this.axes, axes, shift, staggered);
    const wanted = [
      layers,
      ...[this.axes.y, this.axes.x].map(({ count }) => (staggered ? [count, count + 1] : [count])),
    ];
    const sizes = [
      track.layers,
      ...(window ? [window.rows, window.columns] : track.sizes.slice(-2)),
    ];
    ["layers", "rows", "columns"].forEach((what, at) => {
      if (wanted[at].includes(sizes[at])) return;
      const dimension = track.dimensions.at(at - 3);
      const found = dimension
        ? `the dimension ${dimension} of ${track.label} is ${sizes[at]}`
        : `${track.label} has no layers`;
      if (at > 0 && axes && sizes[at] > wanted[at].at(-1)!) this.refusePlace(track, axes);
      throw new DataError(
        `${found}, but ${wanted[at].length > 3 ? `at most ${wanted[at].at(-1)}` : wanted[at].join(" or ")} ${what} are needed`,
        at > 0 && axes ? this.suggestWindow(axes) : undefined,
      );
    });
    if (window) this.windows.set(track, window);
    else if (axes) this.refusePlace(track, axes);
    checkPlaces(this, track, axes);
  }

  /** For a variable that has passed `check`. Undefined if it has no coordinates, and so is taken whole. */
  windowIn(track: DatasetVariable): CellWindow | undefined {
    return this.windows.get(track);
  }

  private refusePlace(track: DatasetVariable, axes: Axes): never {
    this.checkMap(track, axes);
    const misalignment = (name: "x" | "y"): number => {
      const { first, step, count } = axes[name];
      const own = this.axes[name];
      const cells = (own.first - first) / own.step;
      const isCovered = cells > -COORDINATE_TOLERANCE && cells + own.count < count + 0.5;
      const stretch = (count - 1) * Math.abs(step / own.step - 1 || 0);
      return Math.abs(isCovered ? cells - Math.round(cells) : cells) + stretch;
    };
    const name = misalignment("x") >= misalignment("y") ? "x" : "y";
    const own = this.axes[name];
    const { first, step } = axes[name];
    throw new DataError(
      `${track.label} has its first ${name} at ${first} and the next ${step} further, but the grid at ${own.first} and ${own.step}`,
    );
  }

  /** Where a file has only some of the grid's cells. */
  private suggestWindow(axes: Axes): string | undefined {
    const shift = findShift(axes, this.axes);
    const part = shift && findWindow(axes, this.axes, shift, false);
    if (!part) return undefined;
    const range = (first: number, count: number): string => `[${first + 1}, ${first + count}]`;
    return `it covers the window { columns: ${range(part.column, part.columns)}, rows: ${range(part.row, part.rows)} } of this grid`;
  }
}
