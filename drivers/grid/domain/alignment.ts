// Whether a file's cells are those of the grid, and which of them.
import { COORDINATE_TOLERANCE, type Axes, type Axis } from "../inputs/axes.js";
import type { DatasetVariable } from "../inputs/dataset.js";
import { readGridMapping, readProjection } from "../inputs/grid-mapping.js";
import { createProjection, defineProjection, type MapPoint } from "./projection.js";

/** What tells one map from another. */
export type MapIdentity = Omit<Axes, "x" | "y">;

/** A rectangle of a file's values: its first column and row, counted from 0, and its size. */
export interface CellWindow {
  readonly column: number;
  readonly row: number;
  readonly columns: number;
  readonly rows: number;
}

/** For a variable that has no axes, such as one of stacks or of a boundary. */
export function readMapIdentity(
  { file, variable }: DatasetVariable,
  inDegrees: boolean,
): MapIdentity {
  return { inDegrees, projection: readProjection(file), mapping: readGridMapping(file, variable) };
}

export const describeMap = ({ projection, mapping }: MapIdentity): string | undefined =>
  projection ?? (mapping && defineProjection(mapping));

/** A map that states no projection is taken to have the other's. */
export function isSameMap(own: Axes, other: MapIdentity): boolean {
  const shift = findShift(own, other);
  return shift !== undefined && Math.hypot(...shift) <= COORDINATE_TOLERANCE * (own.x.step || 1);
}

/**
 * What to add to a point of `own` to find it on the other map. Undefined unless that is the same all
 * over the grid, as it is for WRF's map and the one that MCIP makes of it, with another origin.
 */
export function findShift(own: Axes, other: MapIdentity): MapPoint | undefined {
  if (own.inDegrees !== other.inDegrees) return undefined;
  const names = [own, other].map(describeMap);
  if (own.inDegrees || names.includes(undefined) || names[0] === names[1]) return [0, 0];
  if (!own.mapping || !other.mapping) return undefined;
  const from = createProjection(own.mapping);
  const to = createProjection(other.mapping);
  const spread = ({ first, step, count }: Axis): number[] =>
    [0.5, 0, 1].map((share) => first + (share * count - 0.5) * (step || 0));
  const shifts = spread(own.x).flatMap((x) =>
    spread(own.y).map((y): MapPoint => {
      const [east, north] = to.toMap(from.toEarth([x, y]));
      return [east - x, north - y];
    }),
  );
  const [middle] = shifts;
  const tolerance = COORDINATE_TOLERANCE * (own.x.step || 1);
  return shifts.every(([x, y]) => Math.hypot(x - middle[0], y - middle[1]) <= tolerance)
    ? middle
    : undefined;
}

/** The file's values at the cells of `own` or, if `staggered` allows and they lie so, at their faces. */
export function findWindow(
  own: Axes,
  file: Axes,
  shift: MapPoint,
  staggered: boolean,
): CellWindow | undefined {
  const [x, y] = (["x", "y"] as const).map((name, axis) => {
    const cells = own[name];
    const { first, count } = file[name];
    const step = file[name].step || cells.step;
    const apart = cells.first + shift[axis] - first;
    // Longitudes may differ by a whole turn.
    const turns = own.inDegrees && name === "x" ? Math.floor((apart + step) / 360) : 0;
    for (const extra of staggered ? [0, 1] : [0]) {
      const place = (apart - 360 * turns - (extra * cells.step) / 2) / step;
      const start = Math.round(place) + 0;
      const size = cells.count + extra;
      const misalignment = Math.abs(place - start) + (size - 1) * Math.abs(step / cells.step - 1);
      if (misalignment <= 2 * COORDINATE_TOLERANCE && start >= 0 && start + size <= count)
        return { start, size };
    }
    return undefined;
  });
  return x && y && { column: x.start, row: y.start, columns: x.size, rows: y.size };
}

export function isInWindow(window: CellWindow, row: number, column: number): boolean {
  const up = row - window.row;
  const right = column - window.column;
  return up >= 0 && up < window.rows && right >= 0 && right < window.columns;
}

export function cropToWindow(
  values: Float64Array,
  [layers, rows, columns]: readonly number[],
  window: CellWindow,
): Float64Array {
  if (window.rows === rows && window.columns === columns) return values;
  const part = new Float64Array(layers * window.rows * window.columns);
  for (let layer = 0; layer < layers; layer++) {
    for (let row = 0; row < window.rows; row++) {
      const from = (layer * rows + window.row + row) * columns + window.column;
      part.set(
        values.subarray(from, from + window.columns),
        (layer * window.rows + row) * window.columns,
      );
    }
  }
  return part;
}
