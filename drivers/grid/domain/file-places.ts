// Where on the Earth a file says that its cells are: by a projection, or by latitudes and longitudes.
import { listCoordinates } from "../../../io/netcdf/conventions.js";
import { findAxisRole } from "../../../io/netcdf/orientation.js";
import {
  elementCount,
  readValues,
  textAttribute,
  type NetcdfFile,
  type NetcdfVariable,
} from "../../../io/netcdf/types.js";
import type { Axes } from "../inputs/axes.js";
import type { DatasetVariable } from "../inputs/dataset.js";
import { flatMap, middleOf, tabulatedMap } from "./earth-maps.js";
import { createProjection, type EarthMap } from "./projection.js";

export interface FileMap extends EarthMap {
  /** What gives it, for a message. */
  readonly source: string;
}

/** All the variables of a file share these. */
const knownDegrees = new WeakMap<NetcdfVariable, Float64Array>();

/** The latitudes (`y`) or longitudes (`x`) that `coordinates` names, or else any that the file has of those cells. */
function findDegrees(
  file: NetcdfFile,
  variable: NetcdfVariable,
  role: "x" | "y",
): NetcdfVariable | undefined {
  const plane = variable.dimensions.slice(-2);
  const fields = [...file.variables.values()].filter(
    ({ dimensions }) => dimensions.slice(-2).join() === plane.join(),
  );
  return [...listCoordinates(file, variable), ...fields].find(
    (each) =>
      (findAxisRole(file, each.name) === role ||
        textAttribute(each, "standard_name") === (role === "x" ? "longitude" : "latitude")) &&
      /^deg/i.test(textAttribute(each, "units") ?? "") &&
      !each.shape.includes(0) &&
      each.dimensions.some((name) => plane.includes(name)),
  );
}

/** By cell of `variable`, at the first time. */
function readDegrees(coordinate: NetcdfVariable, variable: NetcdfVariable): Float64Array {
  const { dimensions, shape } = coordinate;
  if (!knownDegrees.has(coordinate))
    knownDegrees.set(coordinate, readValues(coordinate, shape.length > 2 ? 0 : undefined));
  const values = knownDegrees.get(coordinate)!;
  if (dimensions.slice(-2).join() === variable.dimensions.slice(-2).join()) return values;
  const [rows, columns] = variable.shape.slice(-2);
  const [rowStride, columnStride] = variable.dimensions.slice(-2).map((name) => {
    const axis = dimensions.indexOf(name);
    return axis < 0 ? 0 : elementCount(shape.slice(axis + 1));
  });
  return new Float64Array(rows * columns).map(
    (_, at) => values[Math.floor(at / columns) * rowStride + (at % columns) * columnStride],
  );
}

/** `axes` are the variable's. Undefined if the file does not say where they are. */
export function readFileMap({ file, variable }: DatasetVariable, axes: Axes): FileMap | undefined {
  if (axes.mapping) return { ...createProjection(axes.mapping), source: "its projection" };
  const hasAxes = variable.shape.slice(-2).join() === [axes.y.count, axes.x.count].join();
  const [north, east] = (["y", "x"] as const).map((role) => findDegrees(file, variable, role));
  if (!north || !east || !hasAxes) return undefined;
  const table = tabulatedMap(axes, readDegrees(north, variable), readDegrees(east, variable));
  const isPlane = axes.x.count > 1 && axes.y.count > 1;
  // One row or column of places does not say how the map goes on beside it.
  const map = isPlane ? table : flatMap(axes, table.toEarth(middleOf(axes)));
  return { ...map, source: `${north.name} and ${east.name}` };
}
