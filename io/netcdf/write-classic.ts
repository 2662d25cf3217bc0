// Encodes a `NetcdfStructure` in the 64-bit offset format, record by record. A record is on the disk before the header counts
// it, so the file is whole whenever its writer is killed.
import { closeSync, fdatasyncSync, ftruncateSync, openSync } from "node:fs";
import { replaceFile, writeAll } from "../bytes.js";
import { padded, TAG, TYPE } from "./read-classic.js";
import type {
  AttributeValues,
  NetcdfStructure,
  NumericVariable,
  TextVariable,
} from "./structure.js";
import { elementCount } from "./types.js";

export interface ClassicLayout {
  /** The header and the variables that do not grow, with no record counted. */
  readonly head: Buffer;
  readonly recordSize: number;
  /** Where in a record each variable begins. */
  readonly offsets: ReadonlyMap<string, number>;
}

const SIZE = { char: 1, int: 4, float: 4, double: 8 } as const;
/** The place of the number of records. */
export const RECORD_COUNT_OFFSET = 4;

export function encode(type: keyof typeof TYPE, values: ArrayLike<number>): Buffer {
  const bytes = Buffer.alloc(padded(SIZE[type] * values.length));
  const method = (
    {
      char: "writeUInt8",
      int: "writeInt32BE",
      float: "writeFloatBE",
      double: "writeDoubleBE",
    } as const
  )[type];
  for (let at = 0; at < values.length; at++) bytes[method](values[at], at * SIZE[type]);
  return bytes;
}

const words = (...values: number[]): Buffer =>
  encode(
    "int",
    values.map((value) => value | 0),
  );
const text = (value: string): Buffer[] => [
  words(Buffer.byteLength(value)),
  encode("char", Buffer.from(value)),
];
const list = (tag: number, items: Buffer[][]): Buffer[] => [
  words(items.length > 0 ? tag : 0, items.length),
  ...items.flat(),
];

function attributeList(attributes: AttributeValues): Buffer[] {
  const items = Object.entries(attributes).flatMap(([name, value]) => {
    if (value === undefined || value === "") return [];
    if (typeof value === "string") return [[...text(name), words(TYPE.char), ...text(value)]];
    const numbers = [value].flat();
    return [[...text(name), words(TYPE.double, numbers.length), encode("double", numbers)]];
  });
  return list(TAG.attributes, items);
}

/** The format has no strings: a list of them is a table of characters, with this second dimension. */
export const lengthDimension = (dimension: string): string => `${dimension}_length`;

type ClassicVariable = Omit<NumericVariable, "type"> & { readonly type: keyof typeof TYPE };

function withCharacterTables({ dimensions, variables }: NetcdfStructure): {
  dimensions: NetcdfStructure["dimensions"];
  variables: ClassicVariable[];
} {
  const widths = new Map<string, number>();
  for (const {
    type,
    dimensions: [dimension],
    values,
  } of variables) {
    if (type !== "string") continue;
    const widest = (width: number, each: string): number =>
      Math.max(width, Buffer.byteLength(each));
    widths.set(dimension, values.reduce(widest, widths.get(dimension) ?? 1));
  }
  const sizes: Record<string, number> = {};
  for (const [dimension, size] of Object.entries(dimensions)) {
    sizes[dimension] = size;
    if (widths.has(dimension)) sizes[lengthDimension(dimension)] = widths.get(dimension)!;
  }
  const toTable = (variable: TextVariable): ClassicVariable => {
    const [dimension] = variable.dimensions;
    const width = widths.get(dimension)!;
    const values = Buffer.alloc(width * variable.values.length);
    variable.values.forEach((each, row) => values.write(each, row * width));
    return {
      ...variable,
      type: "char",
      dimensions: [dimension, lengthDimension(dimension)],
      values,
    };
  };
  return {
    dimensions: sizes,
    variables: variables.map((variable) =>
      variable.type === "string" ? toTable(variable) : variable,
    ),
  };
}

export function layOutClassic(structure: NetcdfStructure): ClassicLayout {
  const { attributes } = structure;
  const { dimensions, variables } = withCharacterTables(structure);
  const axes = Object.keys(dimensions);
  const sizeOf = ({ type, dimensions: own }: ClassicVariable): number =>
    padded(SIZE[type] * elementCount(own.map((axis) => dimensions[axis] || 1)));
  const fixed = variables.filter(({ values }) => values);
  const recordVariables = variables.filter(({ values }) => !values);
  const starts = new Map<ClassicVariable, number>();
  let end = 0;
  for (const variable of [...fixed, ...recordVariables]) {
    starts.set(variable, end);
    end += sizeOf(variable);
  }
  const header = (length: number): Buffer =>
    Buffer.concat([
      Buffer.from("CDF\x02"),
      words(0),
      ...list(
        TAG.dimensions,
        axes.map((axis) => [...text(axis), words(dimensions[axis])]),
      ),
      ...attributeList(attributes),
      ...list(
        TAG.variables,
        variables.map((variable) => {
          const begin = length + starts.get(variable)!;
          return [
            ...text(variable.name),
            words(
              variable.dimensions.length,
              ...variable.dimensions.map((axis) => axes.indexOf(axis)),
            ),
            ...attributeList(variable.attributes),
            words(
              TYPE[variable.type],
              sizeOf(variable),
              Math.floor(begin / 2 ** 32),
              begin % 2 ** 32,
            ),
          ];
        }),
      ),
    ]);
  const firstRecord = starts.get(recordVariables[0]) ?? end;
  return {
    head: Buffer.concat([
      header(header(0).length),
      ...fixed.map(({ type, values }) => encode(type, values!)),
    ]),
    recordSize: end - firstRecord,
    offsets: new Map(
      recordVariables.map((variable) => [variable.name, starts.get(variable)! - firstRecord]),
    ),
  };
}

export class RecordWriter {
  private readonly descriptor: number;

  /** With `count`, goes on after that many records of a file that has this layout. */
  constructor(
    path: string,
    private readonly layout: ClassicLayout,
    private count = 0,
  ) {
    if (count === 0) replaceFile(path, [layout.head]);
    this.descriptor = openSync(path, "r+");
    this.commit();
    ftruncateSync(this.descriptor, this.end);
  }

  private get end(): number {
    return this.layout.head.length + this.count * this.layout.recordSize;
  }

  private commit(): void {
    writeAll(this.descriptor, words(this.count), RECORD_COUNT_OFFSET);
    fdatasyncSync(this.descriptor);
  }

  append(record: Uint8Array): void {
    writeAll(this.descriptor, record, this.end);
    fdatasyncSync(this.descriptor);
    this.count++;
    this.commit();
  }

  /** Replaces values that do not grow. They are sure to be on the disk once the next record is. */
  overwrite(position: number, bytes: Uint8Array): void {
    writeAll(this.descriptor, bytes, position);
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
