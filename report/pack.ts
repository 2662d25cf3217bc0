// A run's numbers, small enough for a page: the whole MCM has three million of them.
import { gzipSync } from "node:zlib";

/** Stands for a series in the packed JSON. Single precision is relative to `scale`, so 1e-100 survives. */
export interface PackedSeries {
  readonly $series: [start: number, length: number, scale: number];
}

/** Base64 of gzip of: the JSON's length, the JSON, and the numbers of every Float64Array in `data`. */
export function pack(data: object): string {
  const series: [values: Float64Array, PackedSeries["$series"]][] = [];
  let count = 0;
  const text = JSON.stringify(data, (_, value: unknown) => {
    if (!(value instanceof Float64Array)) return value;
    // NaN marks a missing value, and is kept.
    const largest = value.reduce((most, each) => Math.max(most, Math.abs(each) || 0), 0);
    const scale = largest || Number(value.some(Number.isNaN));
    const $series: PackedSeries["$series"] = [count, value.length, scale];
    if (scale > 0) {
      series.push([value, $series]);
      count += value.length;
    }
    return { $series };
  });
  // All first bytes, then all second bytes, and so on: exponents compress well when they are together.
  const planes = new Uint8Array(4 * count);
  const word = new DataView(new ArrayBuffer(4));
  for (const [values, [start, length, scale]] of series) {
    for (let row = 0; row < length; row++) {
      word.setFloat32(0, values[row] / scale);
      for (let byte = 0; byte < 4; byte++) planes[byte * count + start + row] = word.getUint8(byte);
    }
  }
  const json = Buffer.from(text);
  word.setUint32(0, json.length);
  return gzipSync(Buffer.concat([new Uint8Array(word.buffer), json, planes])).toString("base64");
}
