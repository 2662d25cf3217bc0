// Where a variable's values lie, from the I/O API's attributes or CF coordinates.
import { refuseAttribute } from "../../../io/netcdf/conventions.js";
import { isIoapi } from "../../../io/netcdf/times.js";
import {
  DataError,
  numberAttribute,
  textAttribute,
  readValues,
  type NetcdfFile,
  type NetcdfVariable,
} from "../../../io/netcdf/types.js";
import { findVerticalCoordinate } from "../../../io/netcdf/vertical.js";
import { parseUnit } from "../../../io/units/parse.js";
import type { GridMapping } from "../domain/projection.js";
import { readGridMapping, readProjection } from "./grid-mapping.js";

/** Evenly spaced points, in metres of the map or in degrees. */
export interface Axis {
  readonly first: number;
  /** NaN for a single point with no bounds. */
  readonly step: number;
  readonly count: number;
}

export interface Axes {
  readonly x: Axis;
  readonly y: Axis;
  readonly inDegrees: boolean;
  /** The I/O API's parameters of the map. */
  readonly projection?: string;
  readonly mapping?: GridMapping;
}

/** The I/O API's GDTYP of a grid in longitude and latitude. */
const LATITUDE_LONGITUDE = 1;
/** As a share of a cell. Coordinates are often stored in single precision. */
export const COORDINATE_TOLERANCE = 0.01;

/** Undefined if the file does not say. */
export function readAxes(file: NetcdfFile, variable: NetcdfVariable): Axes | undefined {
  const [rows, columns] = variable.shape.slice(-2);
  const projection = readProjection(file);
  if (isIoapi(file)) {
    const axis = (name: string, count: number): Axis => {
      const [origin, step] = ["ORIG", "CELL"].map((key) => {
        const value = numberAttribute(file, name + key);
        if (value === undefined)
          throw new DataError(`${file.path} lacks the attribute ${name}${key}`);
        return value;
      });
      return { first: origin + step / 2, step, count };
    };
    const inDegrees = numberAttribute(file, "GDTYP") === LATITUDE_LONGITUDE;
    const mapping = readGridMapping(file, variable);
    return { x: axis("X", columns), y: axis("Y", rows), inDegrees, projection, mapping };
  }
  const [y, x] = variable.dimensions.slice(-2).map((name) => file.variables.get(name));
  if (!x || !y) return undefined;
  const unit = parseUnit(textAttribute(x, "units") ?? "");
  const inDegrees = unit?.base === "degree";
  const stated = readGridMapping(file, variable, unit?.factor);
  const mapping = inDegrees ? undefined : stated;
  const base = inDegrees ? "degree" : "m";
  return { x: readAxis(file, x, base), y: readAxis(file, y, base), inDegrees, projection, mapping };
}

/** A coordinate's values and, if it has them, its cells' bounds, in pairs. */
function readCoordinate(
  file: NetcdfFile,
  coordinate: NetcdfVariable,
  base: string,
): Float64Array[] {
  const units = textAttribute(coordinate, "units") ?? "";
  const measure = parseUnit(units);
  if (measure?.base !== base)
    throw new DataError(
      `${coordinate.name} of ${file.path} has the unit '${units}'`,
      `expected one like ${base}`,
    );
  const bounds = file.variables.get(textAttribute(coordinate, "bounds") ?? "");
  return [coordinate, ...(bounds ? [bounds] : [])].map((each) =>
    readValues(each).map((value) => value * measure.factor),
  );
}

/** Removes the jumps of 360 from longitudes that cross 180 or 0 degrees, in place. */
export function unwrapDegrees(values: Float64Array): void {
  for (let at = 1; at < values.length; at++)
    values[at] -= 360 * Math.round((values[at] - values[at - 1]) / 360);
}

function readAxis(file: NetcdfFile, coordinate: NetcdfVariable, base: string): Axis {
  const [values, bounds] = readCoordinate(file, coordinate, base) as [Float64Array, Float64Array?];
  const first = values[0];
  if (base === "degree") unwrapDegrees(values);
  const count = values.length;
  if (count === 1) return { first, count, step: bounds ? Math.abs(bounds[1] - bounds[0]) : NaN };
  const step = (values[count - 1] - first) / (count - 1);
  if (
    !(step > 0) ||
    !values.every((value, at) => Math.abs(value - first - at * step) <= COORDINATE_TOLERANCE * step)
  )
    throw new DataError(`${coordinate.name} of ${file.path} must have equal steps`);
  const isOffCentre = (value: number, at: number): boolean => {
    const [low, high] = [bounds![2 * at], bounds![2 * at + 1]].sort((a, b) => a - b);
    const misfit = Math.abs(low - value + step / 2) + Math.abs(high - value - step / 2);
    // A longitude may be a turn away, and a cell ends at the pole.
    const excess = base === "degree" ? Math.abs(misfit - 360 * Math.round(misfit / 360)) : misfit;
    return (
      excess > 4 * COORDINATE_TOLERANCE * step &&
      !(base === "degree" && Math.max(-low, high) === 90)
    );
  };
  if (bounds && values.some(isOffCentre))
    refuseAttribute(file, coordinate, "bounds", "each cell must reach half a step to either side");
  return { first, step, count };
}

/** The heights of the layers' tops, from the bounds of a CF vertical coordinate that is a height. */
export function readLayerBounds(file: NetcdfFile, variable: NetcdfVariable): number[] | undefined {
  const vertical = findVerticalCoordinate(file, variable);
  if (vertical?.kind !== "height" || vertical.variable.shape.length > 1) return undefined;
  const coordinate = vertical.variable;
  const bounds = readCoordinate(file, coordinate, "m").at(1);
  if (!bounds) return undefined;
  for (let at = 0; at < bounds.length; at += 2) bounds.subarray(at, at + 2).sort();
  const tops = Array.from(bounds.filter((_, at) => at % 2 === 1));
  if (
    bounds[0] !== 0 ||
    !tops.every((top, z) => top > bounds[2 * z] && (z === 0 || bounds[2 * z] === tops[z - 1]))
  )
    throw new DataError(
      `the bounds of ${coordinate.name} in ${file.path} must rise from 0, the ground, with no gaps`,
    );
  return tops;
}
