import type { PackedSeries } from "../pack.js";

/** The inverse of `pack`. */
export async function unpack(base64: string): Promise<unknown> {
  const binary = atob(base64);
  const zipped = new Uint8Array(binary.length);
  for (let index = 0; index < binary.length; index++) zipped[index] = binary.charCodeAt(index);
  const stream = new Blob([zipped]).stream().pipeThrough(new DecompressionStream("gzip"));
  const buffer = await new Response(stream).arrayBuffer();
  const end = 4 + new DataView(buffer).getUint32(0);
  const planes = new Uint8Array(buffer, end);
  const count = planes.length / 4;
  const word = new DataView(new ArrayBuffer(4));
  return JSON.parse(new TextDecoder().decode(buffer.slice(4, end)), (_, value: unknown) => {
    const { $series } = (value ?? {}) as Partial<PackedSeries>;
    if (!$series) return value;
    const [start, length, scale] = $series;
    const values = new Float64Array(length);
    for (let row = 0; row < length && scale > 0; row++) {
      for (let byte = 0; byte < 4; byte++) word.setUint8(byte, planes[byte * count + start + row]);
      values[row] = word.getFloat32(0) * scale;
    }
    return values;
  });
}
