// Reads one record of an input, in the units and on the points that the run needs.
import {
  DataError,
  describeVariable,
  packingStep,
  readValues,
  type NetcdfFile,
} from "../../../io/netcdf/types.js";
import { cropToWindow, isInWindow, type CellWindow } from "../domain/alignment.js";
import type { FieldBuffer } from "../plan.js";
import { recordsAt } from "./fields.js";
import { matchLayers, type LayerMatching } from "./layer-means.js";
import { openDataFile } from "./open.js";
import { formatTime, type RecordLocation } from "./records.js";
import { resample, type Resampling } from "./resampling.js";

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
  /** The variable with the areas of the cells, by which it is multiplied. */
  readonly cellArea?: string;
  /** Its last row or column is only padding. */
  readonly padding?: "row" | "column";
  /** The part that is used, and checked. */
  readonly window?: CellWindow;
  readonly resampling?: Resampling;
  /** For weather on other levels than the grid's layers. */
  readonly matching?: LayerMatching<FileField>;
  readonly epoch?: number;
}

const MAX_CACHED_HEADERS = 64;

export class FileFieldReader {
  private readonly files: Map<string, NetcdfFile>;

  /** `opened` spares it reading those headers again, which is slow in NetCDF-4. */
  constructor(opened: ReadonlyMap<string, NetcdfFile> = new Map()) {
    this.files = new Map(opened);
  }

  async read(field: FileField, index: number): Promise<Float64Array> {
    const values = await this.readLevels(field, index);
    if (!field.matching) return values;
    const time = field.times[index];
    return matchLayers(values, field, field.matching, (other) => {
      const [before, after = before] = recordsAt(other, time);
      const isNearer = other.times[after] - time < time - other.times[before];
      return this.readLevels(other, isNearer ? after : before);
    });
  }

  private async readLevels(field: FileField, index: number): Promise<Float64Array> {
    const { path, record } = field.places[index];
    if (!this.files.has(path)) {
      // The headers of a year of daily files would add up.
      if (this.files.size >= MAX_CACHED_HEADERS) this.files.clear();
      this.files.set(path, await openDataFile(path));
    }
    const stored = (name: string, hasRecords = true): Float64Array => {
      const variable = this.files.get(path)!.variables.get(name);
      if (!variable) throw new DataError(`${path} has no variable ${name}`);
      return readValues(variable, hasRecords ? record : undefined);
    };
    const values = stored(field.name);
    const { variables } = this.files.get(path)!;
    const step =
      field.range[0] > -1 && field.offset === 0 ? packingStep(variables.get(field.name)!) : 0;
    // Packing can leave the amount 0 up to one step below it.
    if (step > 0)
      values.forEach((value, at) => (values[at] = value < 0 && value > -step ? 0 : value));
    if (field.perAir) stored(field.perAir).forEach((air, at) => (values[at] /= air));
    if (field.cellArea) {
      const areas = stored(field.cellArea, false);
      values.forEach((value, at) => (values[at] = value * areas[at % areas.length]));
    }
    const named = { ...field, name: describeVariable(variables.get(field.name)!) };
    if (field.resampling) return resampleAndCheck(named, index, values);
    convertAndCheck(named, index, values);
    if (field.window) return cropToWindow(values, field.stored, field.window);
    return values;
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
      const row = Math.floor(at / columns) % rows;
      const column = at % columns;
      if (field.window && !isInWindow(field.window, row, column)) continue;
      if (padding === "row" ? row === rows - 1 : padding === "column" && column === columns - 1)
        continue;
      refuseValue(field, index, at, isTooLow ? "does not rise" : describeFault(values[at]));
    }
    values[at] = value;
  }
}

/** Converts and checks only the values that are used: a global file may have gaps elsewhere. */
function resampleAndCheck(field: FileField, index: number, values: Float64Array): Float64Array {
  const { factor, offset, window } = field;
  const [min, max] = field.range;
  const [, rows, columns] = field.stored;
  return resample(field.resampling!, (level, place) => {
    const stored = window
      ? (window.row + Math.floor(place / window.columns)) * columns +
        window.column +
        (place % window.columns)
      : place;
    const at = level * rows * columns + stored;
    const value = values[at] * factor + offset;
    return value >= min && value <= max
      ? value
      : refuseValue(field, index, at, describeFault(values[at]));
  });
}

const describeFault = (stored: number): string =>
  Number.isNaN(stored) ? "is missing" : `cannot be ${Number(stored.toPrecision(6))}`;

function refuseValue(field: FileField, index: number, at: number, fault: string): never {
  const [, rows, columns] = field.stored;
  const { path, record } = field.places[index];
  const when = record === undefined ? "" : ` at ${formatTime(field.times[index], field)}`;
  const row = Math.floor(at / columns) % rows;
  const layer = Math.floor(at / (rows * columns));
  throw new DataError(
    `${field.name} in ${path} ${fault}${when}, in column ${(at % columns) + 1}, row ${row + 1}, layer ${layer + 1}`,
  );
}
