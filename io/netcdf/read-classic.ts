// Reads the classic, 64-bit offset and 64-bit data formats (NetCDF User's Guide, "File Format
// Specifications"). It reads a record at a time, since files can have many gigabytes.
import { statSync } from "node:fs";
import { readBytes } from "../bytes.js";
import {
  DataError,
  elementCount,
  toRows,
  unpadded,
  type Attributes,
  type NetcdfFile,
  type NetcdfVariable,
  type Storage,
} from "./types.js";

export const TAG = { dimensions: 10, variables: 11, attributes: 12 } as const;
export const TYPE = { char: 2, int: 4, float: 5, double: 6 } as const;

type Getter = (view: DataView, at: number) => number;

/** By the number of a type: its size, and how to read one. */
const TYPES: Record<number, [size: number, get: Getter] | undefined> = {
  1: [1, (view, at) => view.getInt8(at)],
  2: [1, (view, at) => view.getUint8(at)],
  3: [2, (view, at) => view.getInt16(at)],
  4: [4, (view, at) => view.getInt32(at)],
  5: [4, (view, at) => view.getFloat32(at)],
  6: [8, (view, at) => view.getFloat64(at)],
  7: [1, (view, at) => view.getUint8(at)],
  8: [2, (view, at) => view.getUint16(at)],
  9: [4, (view, at) => view.getUint32(at)],
  10: [8, (view, at) => Number(view.getBigInt64(at))],
  11: [8, (view, at) => Number(view.getBigUint64(at))],
};

const UNSIGNED_TYPES = [7, 8, 9, 11];

function kindOf(type: number): Storage["kind"] {
  if (type === TYPE.float || type === TYPE.double) return "float";
  return UNSIGNED_TYPES.includes(type) ? "unsigned" : "signed";
}

const HEADER_CHUNK = 1 << 16;

export const padded = (bytes: number): number => 4 * Math.ceil(bytes / 4);

function decode(bytes: Buffer, type: number): Float64Array {
  const [size, get] = TYPES[type]!;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const values = new Float64Array(bytes.length / size);
  for (let at = 0; at < values.length; at++) values[at] = get(view, at * size);
  return values;
}

class Header {
  readonly size: number;
  readonly version: number;
  private bytes: Buffer = Buffer.alloc(0);
  private position = 0;

  constructor(private readonly path: string) {
    this.size = statSync(path).size;
    this.version = this.take(4)[3];
    if (![1, 2, 5].includes(this.version)) this.refuse();
  }

  refuse(): never {
    throw new DataError(`the header of ${this.path} is damaged or cut short`);
  }

  private take(length: number): Buffer {
    const start = this.position;
    const end = this.position + padded(length);
    if (!(length >= 0 && end <= Math.min(this.size, 2 ** 30))) this.refuse();
    if (end > this.bytes.length) this.bytes = readBytes(this.path, 0, 2 * end + HEADER_CHUNK);
    this.position = end;
    return this.bytes.subarray(start, start + length);
  }

  integer(isLong = this.version === 5): number {
    return isLong ? Number(this.take(8).readBigUInt64BE()) : this.take(4).readUInt32BE();
  }

  name(): string {
    return this.take(this.integer()).toString();
  }

  type(): number {
    const type = this.integer(false);
    return TYPES[type] ? type : this.refuse();
  }

  several<T>(item: () => T): T[] {
    const count = this.integer();
    return count > this.size / 4 ? this.refuse() : Array.from({ length: count }, item);
  }

  list<T>(tag: number, item: () => T): T[] {
    return [0, tag].includes(this.integer(false)) ? this.several(item) : this.refuse();
  }

  /** Adds the names of those that are floating-point numbers to `floats`. */
  attributes(floats?: Set<string>): Attributes {
    return new Map(
      this.list(TAG.attributes, (): [string, string | number[]] => {
        const name = this.name();
        const type = this.type();
        if (kindOf(type) === "float") floats?.add(name);
        const bytes = this.take(this.integer() * TYPES[type]![0]);
        return [name, type === TYPE.char ? unpadded(bytes.toString()) : [...decode(bytes, type)]];
      }),
    );
  }
}

interface VariableEntry {
  readonly name: string;
  readonly own: readonly { name: string; size: number }[];
  readonly notes: Attributes;
  readonly type: number;
  readonly storage: Storage;
  /** The place in the file, and the length of the values or of one record of them. */
  readonly begin: number;
  readonly bytes: number;
  readonly isRecordVariable: boolean;
}

export function readClassicHeader(path: string): {
  attributes: Attributes;
  entries: VariableEntry[];
  recordSize: number;
  records: number;
  fileSize: number;
} {
  const header = new Header(path);
  const stated = header.integer();
  const axes = header.list(TAG.dimensions, () => ({ name: header.name(), size: header.integer() }));
  const attributes = header.attributes();
  const entries = header.list(TAG.variables, () => {
    const name = header.name();
    const own = header.several(() => axes[header.integer()] ?? header.refuse());
    const floatAttributes = new Set<string>();
    const notes = header.attributes(floatAttributes);
    const type = header.type();
    const storage = { kind: kindOf(type), bytes: TYPES[type]![0], floatAttributes };
    // The stated size overflows for large variables.
    header.integer();
    const begin = header.integer(header.version > 1);
    const isRecordVariable = own[0]?.size === 0;
    if (own.slice(1).some(({ size }) => size === 0)) header.refuse();
    const bytes =
      elementCount(own.slice(Number(isRecordVariable)).map(({ size }) => size)) * TYPES[type]![0];
    return { name, own, notes, type, storage, begin, isRecordVariable, bytes };
  });
  const recordVariables = entries.filter(({ isRecordVariable }) => isRecordVariable);
  const recordSize =
    recordVariables.length === 1
      ? recordVariables[0].bytes
      : recordVariables.reduce((sum, { bytes }) => sum + padded(bytes), 0);
  const isStreamed = stated === 2 ** 32 - 1 && recordVariables.length > 0;
  const records = isStreamed
    ? Math.floor((header.size - recordVariables[0].begin) / recordSize)
    : stated;
  return { attributes, entries, recordSize, records, fileSize: header.size };
}

export function readClassic(path: string): NetcdfFile {
  const { attributes, entries, recordSize, records, fileSize } = readClassicHeader(path);
  const texts = new Map<string, () => string[]>();
  const variables = entries.flatMap(
    ({ name, own, notes, type, storage, begin, isRecordVariable, bytes }) => {
      if (begin + (isRecordVariable ? (records - 1) * recordSize : 0) + bytes > fileSize)
        throw new DataError(`${path} is cut short: it ends within ${name}`);
      const shape = own.map(({ size }) => size || records);
      const read = (record?: number): Float64Array => {
        if (record === undefined && !isRecordVariable)
          return decode(readBytes(path, begin, bytes), type);
        if (record === undefined) {
          const all = new Float64Array(elementCount(shape));
          for (let each = 0; each < records; each++)
            all.set(read(each), (each * all.length) / records);
          return all;
        }
        const length = isRecordVariable ? bytes : bytes / shape[0];
        const found = readBytes(
          path,
          begin + record * (isRecordVariable ? recordSize : length),
          length,
        );
        if (found.length < length) throw new DataError(`${path} has been cut short`);
        return decode(found, type);
      };
      const dimensions = own.map((axis) => axis.name);
      const variable: NetcdfVariable = {
        name,
        dimensions,
        shape,
        attributes: notes,
        storage,
        read,
      };
      // A grid mapping is often one character, of which only the attributes count.
      if (type !== TYPE.char || shape.length === 0) return [[name, variable] as const];
      texts.set(name, () => toRows(Buffer.from([...read()]).toString("latin1"), shape.at(-1) ?? 1));
      return [];
    },
  );
  return {
    path,
    attributes,
    variables: new Map(variables),
    readText: (name) => texts.get(name)?.(),
  };
}
