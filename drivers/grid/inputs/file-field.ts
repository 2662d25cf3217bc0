// Reads one record of an input, in the units and on the points that the run needs.
import { moment, type RecordLocation } from "./dataset.js";
import { openNetcdf } from "../../../io/netcdf/read.js";
import { DataError, valuesOf, type NetcdfFile } from "../../../io/netcdf/types.js";
import type { Slice } from "../plan.js";

/** Each point's value is a weighted sum of four in a layer of the file. */
export interface Sampling {
  readonly places: Int32Array;
  readonly weights: Float64Array;
  /** For each layer, the file's. */
  readonly layers: readonly number[];
}

export interface Feed extends Slice {
  readonly name: string;
  readonly places: readonly RecordLocation[];
  /** The file's layers, rows and columns. */
  readonly stored: Slice["shape"];
  /** What is used is the stored value × factor + offset. */
  readonly factor: number;
  readonly offset: number;
  /** What it must lie within. */
  readonly range: readonly [least: number, most: number];
  /** It must rise from layer to layer. */
  readonly rises?: boolean;
  /** The variable with the air's number density, by which it is divided. */
  readonly perAir?: string;
  /** Its last row or column is only padding. */
  readonly padding?: "row" | "column";
  readonly sampling?: Sampling;
  readonly epoch?: number;
}

const MOST_HEADERS = 64;

export class FeedReader {
  private readonly files = new Map<string, NetcdfFile>();

  async read(feed: Feed, index: number): Promise<Float64Array> {
    const { path, record } = feed.places[index];
    if (!this.files.has(path)) {
      // The headers of a year of daily files would add up.
      if (this.files.size >= MOST_HEADERS) this.files.clear();
      this.files.set(path, await openNetcdf(path));
    }
    const stored = (name: string): Float64Array => {
      const variable = this.files.get(path)!.variables.get(name);
      if (!variable) throw new DataError(`${path} has no variable ${name}`);
      return valuesOf(variable, record);
    };
    const values = stored(feed.name);
    convert(feed, index, values);
    if (feed.perAir) stored(feed.perAir).forEach((air, at) => (values[at] /= air));
    return feed.sampling ? sampled(values, feed.stored, feed.sampling) : values;
  }
}

function convert(feed: Feed, index: number, values: Float64Array): void {
  const { factor, offset, rises, padding } = feed;
  const [least, most] = feed.range;
  const [, rows, columns] = feed.stored;
  const plane = rows * columns;
  // From the top, so that the layer below is still as stored.
  for (let at = values.length - 1; at >= 0; at--) {
    const value = values[at] * factor + offset;
    const isTooLow = rises && at >= plane && values[at] <= values[at - plane];
    if (!(value >= least && value <= most) || isTooLow) {
      const layer = Math.floor(at / plane);
      const row = Math.floor(at / columns) % rows;
      const column = at % columns;
      if (padding === "row" ? row === rows - 1 : padding === "column" && column === columns - 1)
        continue;
      const shown = Number(values[at].toPrecision(6));
      const fault = Number.isNaN(value)
        ? "is missing"
        : isTooLow
          ? "does not rise"
          : `cannot be ${shown}`;
      const when =
        feed.places[index].record === undefined ? "" : ` at ${moment(feed.times[index], feed)}`;
      throw new DataError(
        `${feed.name} in ${feed.places[index].path} ${fault}${when}, in column ${column}, row ${row}, layer ${layer} (counted from 0)`,
      );
    }
    values[at] = value;
  }
}

function sampled(
  values: Float64Array,
  [, rows, columns]: Slice["shape"],
  { places, weights, layers }: Sampling,
): Float64Array {
  const points = places.length / 4;
  const result = new Float64Array(layers.length * points);
  layers.forEach((layer, z) => {
    for (let at = 0; at < places.length; at++)
      result[z * points + (at >> 2)] += weights[at] * values[layer * rows * columns + places[at]];
  });
  return result;
}
