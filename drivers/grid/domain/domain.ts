// Where the grid lies: on its map, and on the Earth. A point (i, j) counts cells from the south-west corner.
import { DataError } from "../../../io/netcdf/types.js";
import { linearStencil } from "../../../physics/interpolation.js";
import type { PositionData } from "../../../scenario/schema/grid.js";
import { COORDINATE_TOLERANCE, type Axes } from "../inputs/axes.js";
import type { DatasetVariable } from "../inputs/dataset.js";
import type { Mesh } from "../plan.js";

/** On the sphere of WRF and CMAQ. */
const METRES_PER_DEGREE = (6_370_000 * Math.PI) / 180;
const NEWTON_STEPS = 12;

export type GridPoint = readonly [i: number, j: number];
export type Coordinates = readonly [latitude: number, longitude: number];

const wrapped = (degrees: number): number => degrees - 360 * Math.round(degrees / 360);
const cosine = (degrees: number): number => Math.cos((degrees * Math.PI) / 180);

export interface Geolocation {
  /** In degrees, for each column, from a file. */
  readonly latitude?: Float64Array;
  readonly longitude?: Float64Array;
  /** The square of the map's scale factor. */
  readonly scale?: Float64Array;
  /** Serves in place of a file's coordinates. */
  readonly centre?: Coordinates;
}

export class Domain {
  readonly mesh: Mesh;
  /** Absent if nothing tells where on the Earth the grid is. */
  readonly coordinatesAt?: (point: GridPoint) => Coordinates;
  /** The inverse of `coordinatesAt`, also beyond the grid. NaN for a place that the map does not show. */
  readonly pointAt?: (coordinates: Coordinates) => GridPoint;

  /** `tops` are in metres; their mean at the start where they vary. */
  constructor(
    readonly axes: Axes,
    readonly tops: readonly number[],
    ground: Geolocation,
  ) {
    const { x, y, inDegrees } = axes;
    const nx = x.count;
    const ny = y.count;
    const byColumn = (of: (point: GridPoint, column: number) => number): Float64Array =>
      new Float64Array(nx * ny).map((_, column) => of(this.centreOf(column), column));
    const locate = (this.coordinatesAt = this.locator(ground));
    this.pointAt = locate && ((coordinates) => this.search(coordinates));
    const latitude = locate && byColumn((point) => locate(point)[0]);
    const metres = (column: number): number =>
      inDegrees ? METRES_PER_DEGREE : 1 / Math.sqrt(ground.scale?.[column] ?? 1);
    this.mesh = {
      nx,
      ny,
      nz: tops.length,
      latitude,
      longitude: locate && byColumn((point) => locate(point)[1]),
      width: byColumn(
        (_, column) => x.step * metres(column) * (inDegrees ? cosine(latitude![column]) : 1),
      ),
      depth: byColumn((_, column) => y.step * metres(column)),
    };
  }

  private locator({ latitude, longitude, centre }: Geolocation): Domain["coordinatesAt"] {
    const { x, y, inDegrees } = this.axes;
    if (inDegrees) return (point) => this.mapAt(point).toReversed() as [number, number];
    if (latitude && longitude) {
      return ([i, j]) => {
        const [west, east, u] = linearStencil(i - 0.5, x.count);
        const [south, north, v] = linearStencil(j - 0.5, y.count);
        const blend = (values: Float64Array): number => {
          const origin = values[south * x.count + west];
          const at = (row: number, column: number): number =>
            wrapped(values[row * x.count + column] - origin);
          return (
            origin +
            (1 - v) * u * at(south, east) +
            v * ((1 - u) * at(north, west) + u * at(north, east))
          );
        };
        return [blend(latitude), blend(longitude)];
      };
    }
    if (!centre) return undefined;
    return ([i, j]) => [
      centre[0] + ((j - y.count / 2) * y.step) / METRES_PER_DEGREE,
      centre[1] + ((i - x.count / 2) * x.step) / (METRES_PER_DEGREE * cosine(centre[0])),
    ];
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

  /** Newton's method. The result is NaN where the file's coordinates do not tell. */
  private search([latitude, longitude]: Coordinates): GridPoint {
    const residual = (i: number, j: number): number[] => {
      const [north, east] = this.coordinatesAt!([i, j]);
      return [north - latitude, wrapped(east - longitude)];
    };
    let i = this.mesh.nx / 2;
    let j = this.mesh.ny / 2;
    for (let step = 0; step < NEWTON_STEPS; step++) {
      const [f, g] = residual(i, j);
      const [[a, c], [b, d]] = [residual(i + 0.5, j), residual(i, j + 0.5)].map(([u, v]) => [
        2 * (u - f),
        2 * wrapped(v - g),
      ]);
      i -= (d * f - b * g) / (a * d - b * c);
      j -= (a * g - c * f) / (a * d - b * c);
    }
    return [i, j];
  }

  /** The true size of the middle cell, in metres. */
  get cellSize(): [width: number, depth: number] {
    const middle = this.columnAt([this.mesh.nx / 2, this.mesh.ny / 2])!;
    return [this.mesh.width[middle], this.mesh.depth[middle]];
  }

  /** Checks that a file's map is this one. */
  checkMap(track: DatasetVariable, { projection, inDegrees }: Omit<Axes, "x" | "y">): void {
    const own = this.axes.projection;
    if (inDegrees !== this.axes.inDegrees)
      throw new DataError(`only one of the grid and ${track.label} is in degrees`);
    if (own && projection && own !== projection)
      throw new DataError(`${track.label} has the projection ${projection}, but the grid ${own}`);
  }

  /** Checks that a variable lies on this grid. With `staggered`, it may have one more row or column. */
  check(track: DatasetVariable, layers: readonly number[], staggered = false): void {
    const axes = track.axes();
    const wanted = [
      layers,
      ...[this.axes.y, this.axes.x].map(({ count }) => (staggered ? [count, count + 1] : [count])),
    ];
    const sizes = [track.layers, ...track.sizes.slice(-2)];
    ["layers", "rows", "columns"].forEach((what, at) => {
      if (wanted[at].includes(sizes[at])) return;
      const dimension = track.dimensions.at(at - 3);
      const found = dimension
        ? `the dimension ${dimension} of ${track.label} is ${sizes[at]}`
        : `${track.label} has no layers`;
      throw new DataError(
        `${found}, but ${wanted[at].length > 3 ? `at most ${wanted[at].at(-1)}` : wanted[at].join(" or ")} ${what} are needed`,
      );
    });
    if (!axes) return;
    this.checkMap(track, axes);
    for (const name of ["x", "y"] as const) {
      const own = this.axes[name];
      const { first, step, count } = axes[name];
      const expected = own.first - (count > own.count ? own.step / 2 : 0);
      const misalignment =
        Math.abs(first - expected) + (count - 1) * Math.abs(step - own.step || 0);
      if (misalignment <= 2 * COORDINATE_TOLERANCE * own.step) continue;
      throw new DataError(
        `${track.label} has its first ${name} at ${first} and the next ${step} further, but the grid at ${expected} and ${own.step}`,
      );
    }
  }
}
