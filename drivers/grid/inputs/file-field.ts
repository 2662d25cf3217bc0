// Reads one record of an input, in the units and on the points that the run needs.
import { DataError, packingStep, readValues, type NetcdfFile } from "../../../io/netcdf/types.js";
import { cropToWindow, isInWindow, type CellWindow } from "../domain/alignment.js";
import type { FieldBuffer } from "../plan.js";
import { formatTime, type RecordLocation } from "./dataset.js";
import { openDataFile } from "./open.js";

/** Each point's value is a weighted sum of four in a layer of the file. */
export interface Interpolation {
  readonly places: Int32Array;
  readonly weights: Float64Array;
  /** For each layer, the file's. */
  readonly layers: readonly number[];
}

export interface FileField extends FieldBuffer {
  readonly name: string;
  readonly places: readonly RecordLocation[];
  /** The file's layers, rows and columns. */
  readonly stored: FieldBuffer["shape"];
  /** What is used is the stored value × factor + offset. */
  readonly factor: number;
  readonly offset: number;
  /** Values outside this are refused. */
  readonly range: readonly [min: number, max: number];
  /** It must rise from layer to layer. */
  readonly rises?: boolean;
  /** The variable with the air's number density, by which it is divided. */
  readonly perAir?: string;
  /** Its last row or column is only padding. */
  readonly padding?: "row" | "column";
  /** The part that is used, and checked. */
  readonly window?: CellWindow;
  readonly interpolation?: Interpolation;
  readonly epoch?: number;
}

const MAX_CACHED_HEADERS = 64;

export class FileFieldReader {
  private readonly files = new Map<string, NetcdfFile>();

  async read(field: FileField, index: number): Promise<Float64Array> {
    const { path, record } = field.places[index];
    if (!this.files.has(path)) {
      // The headers of a year of daily files would add up.
      if (this.files.size >= MAX_CACHED_HEADERS) this.files.clear();
      this.files.set(path, await openDataFile(path));
    }
    const stored = (name: string): Float64Array => {
      const variable = this.files.get(path)!.variables.get(name);
      if (!variable) throw new DataError(`${path} has no variable ${name}`);
      return readValues(variable, record);
    };
    const values = stored(field.name);
    const step = packingStep(this.files.get(path)!.variables.get(field.name)!);
    // Packing can leave the amount 0 up to one step below it.
    if (step > 0 && field.range[0] > -1)
      values.forEach(
        (value, at) => (values[at] = value < 0 && value > -step && field.offset === 0 ? 0 : value),
      );
    if (field.perAir) stored(field.perAir).forEach((air, at) => (values[at] /= air));
    convertAndCheck(field, index, values);
    if (field.window) return cropToWindow(values, field.stored, field.window);
    return field.interpolation ? interpolate(values, field.stored, field.interpolation) : values;
  }
}

function convertAndCheck(field: FileField, index: number, values: Float64Array): void {
  const { factor, offset, rises, padding } = field;
  const [min, max] = field.range;
  const [, rows, columns] = field.stored;
  const plane = rows * columns;
  // From the top, so that the layer below is still as stored.
  for (let at = values.length - 1; at >= 0; at--) {
    const value = values[at] * factor + offset;
    const isTooLow = rises && at >= plane && values[at] <= values[at - plane];
    if (!(value >= min && value <= max) || isTooLow) {
      const layer = Math.floor(at / plane);
      const row = Math.floor(at / columns) % rows;
      const column = at % columns;
      if (field.window && !isInWindow(field.window, row, column)) continue;
      if (padding === "row" ? row === rows - 1 : padding === "column" && column === columns - 1)
        continue;
      const shown = Number(values[at].toPrecision(6));
      const fault = Number.isNaN(value)
        ? "is missing"
        : isTooLow
          ? "does not rise"
          : `cannot be ${shown}`;
      const when =
        field.places[index].record === undefined
          ? ""
          : ` at ${formatTime(field.times[index], field)}`;
      throw new DataError(
        `${field.name} in ${field.places[index].path} ${fault}${when}, in column ${column}, row ${row}, layer ${layer} (counted from 0)`,
      );
    }
    values[at] = value;
  }
}

function interpolate(
  values: Float64Array,
  [, rows, columns]: FieldBuffer["shape"],
  { places, weights, layers }: Interpolation,
): Float64Array {
  const points = places.length / 4;
  const result = new Float64Array(layers.length * points);
  layers.forEach((layer, z) => {
    for (let at = 0; at < places.length; at++)
      result[z * points + (at >> 2)] += weights[at] * values[layer * rows * columns + places[at]];
  });
  return result;
}
