// A variable with no x and y may still say where its cells are, by the attribute `coordinates`.
import { listCoordinates, refuseAttribute } from "../../../io/netcdf/conventions.js";
import { findAxisRole } from "../../../io/netcdf/orientation.js";
import { elementCount, readValues, textAttribute } from "../../../io/netcdf/types.js";
import type { DatasetVariable } from "./dataset.js";

/** In cells. */
const MAX_MISPLACEMENT = 0.25;

/** For a variable of the grid's size. `pointAt` gives a place in cells from the grid's south-west corner. */
export function checkAuxiliaryPlaces(
  { file, variable, dimensions, sizes }: DatasetVariable,
  pointAt: (place: readonly [latitude: number, longitude: number]) => readonly number[],
): void {
  const [rows, columns] = sizes.slice(-2);
  const [y, x] = dimensions.slice(-2);
  const [latitude, longitude] = ["y", "x"].map((role) => {
    const coordinate = listCoordinates(file, variable).find(
      (each) =>
        findAxisRole(file, each.name) === role && /^deg/i.test(textAttribute(each, "units") ?? ""),
    );
    if (!coordinate) return undefined;
    const values = readValues(coordinate);
    const [rowStride, columnStride] = [y, x].map((name) => {
      const axis = coordinate.dimensions.indexOf(name);
      return axis < 0 ? 0 : elementCount(coordinate.shape.slice(axis + 1));
    });
    return (row: number, column: number): number => values[row * rowStride + column * columnStride];
  });
  if (!latitude || !longitude) return;
  for (const row of [0, rows - 1]) {
    for (const column of [0, columns - 1]) {
      const [i, j] = pointAt([latitude(row, column), longitude(row, column)]);
      if (Math.hypot(i - column - 0.5, j - row - 0.5) <= MAX_MISPLACEMENT) continue;
      refuseAttribute(
        file,
        variable,
        "coordinates",
        `its cell in column ${column}, row ${row} is not where the grid's is`,
      );
    }
  }
}
