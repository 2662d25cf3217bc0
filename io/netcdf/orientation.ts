// A file with its axes turned so that they run east, north and up, whichever way it stores them.
import { parseUnit } from "../units/parse.js";
import {
  elementCount,
  readValues,
  textAttribute,
  type NetcdfFile,
  type NetcdfVariable,
} from "./types.js";

const ROLES = {
  x: /^(x|lon|longitude|col|west_east|projection_x_coordinate|degrees?_?e(ast)?)$/i,
  y: /^(y|lat|latitude|row|south_north|projection_y_coordinate|degrees?_?n(orth)?)$/i,
  z: /^(z|lay|layer|[ip]?lev|level|height|altitude|air_pressure|bottom_top|up|down|h?Pa|millibars?)$/i,
  time: /^(t|time|tstep)$| since /i,
};

/** What a dimension or a coordinate is, if its attributes or else its name tell. */
export function findAxisRole(file: NetcdfFile, dimension: string): string | undefined {
  const coordinate = file.variables.get(dimension);
  const signs = ["axis", "standard_name", "units", "positive"].map(
    (key) => coordinate && textAttribute(coordinate, key),
  );
  for (const sign of [...signs, dimension]) {
    const role = Object.entries(ROLES).find(([, pattern]) => sign && pattern.test(sign));
    if (role) return role[0];
  }
  return undefined;
}

function runsBackwards(file: NetcdfFile, coordinate: NetcdfVariable): boolean {
  const role = findAxisRole(file, coordinate.name);
  if (role === undefined || role === "time" || coordinate.shape[0] < 2) return false;
  const [first, second] = readValues(coordinate);
  const base = parseUnit(textAttribute(coordinate, "units") ?? "")?.base;
  const rise = second - first;
  // From 179.5 to −179.5 degrees is eastward.
  if (role === "x" && base === "degree") return rise - 360 * Math.round(rise / 360) < 0;
  const positive = textAttribute(coordinate, "positive")?.toLowerCase();
  const isDownward =
    base === "Pa" ||
    (positive
      ? positive === "down"
      : /sigma|ln_pressure/.test(textAttribute(coordinate, "standard_name") ?? ""));
  return role === "z" && isDownward ? rise > 0 : rise < 0;
}

/** Reverses one axis of an array, in place. */
function reverseAxis(values: Float64Array, shape: readonly number[], axis: number): void {
  const count = shape[axis];
  const stride = elementCount(shape.slice(axis + 1));
  for (let start = 0; start < values.length; start += count * stride) {
    for (let index = 0; index < count >> 1; index++) {
      const low = start + index * stride;
      const high = start + (count - 1 - index) * stride;
      const kept = values.slice(low, low + stride);
      values.copyWithin(low, high, high + stride);
      values.set(kept, high);
    }
  }
}

export function orientAxes(file: NetcdfFile): NetcdfFile {
  const all = [...file.variables.values()];
  const reversed = new Set(
    all
      .filter((each) => each.dimensions.join() === each.name && runsBackwards(file, each))
      .map(({ name }) => name),
  );
  if (reversed.size === 0) return file;
  const orient = (variable: NetcdfVariable): NetcdfVariable => ({
    ...variable,
    read(record) {
      const { dimensions, shape } = variable;
      const first = record === undefined ? 0 : 1;
      const isMirrored = record !== undefined && reversed.has(dimensions[0]);
      const values = variable.read(isMirrored ? shape[0] - 1 - record : record);
      dimensions.slice(first).forEach((dimension, axis) => {
        if (reversed.has(dimension)) reverseAxis(values, shape.slice(first), axis);
      });
      return values;
    },
  });
  return { ...file, reversed, variables: new Map(all.map((each) => [each.name, orient(each)])) };
}
