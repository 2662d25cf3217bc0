// Writes the 64-bit offset format, record by record. A record is on the disk before the header counts
// it, so the file is whole whenever its writer is killed.
import {
  closeSync,
  fdatasyncSync,
  ftruncateSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from "node:fs";
import { dirname } from "node:path";
import { padded, TAG, TYPE } from "./read-classic.js";
import { elementCount } from "./types.js";

export type AttributeValues = Readonly<Record<string, string | number | undefined>>;

export interface VariableDefinition {
  readonly name: string;
  readonly type: keyof typeof TYPE;
  readonly dimensions: readonly string[];
  readonly attributes: AttributeValues;
  /** Absent for a variable whose first dimension is that of the records. */
  readonly values?: ArrayLike<number>;
}

export interface NetcdfStructure {
  /** The size 0 marks the dimension of the records. */
  readonly dimensions: Readonly<Record<string, number>>;
  readonly attributes: AttributeValues;
  readonly variables: readonly VariableDefinition[];
}

export interface ClassicLayout {
  /** The header and the variables that do not grow, with no record counted. */
  readonly head: Buffer;
  readonly recordSize: number;
  /** Where in a record each variable begins. */
  readonly offsets: ReadonlyMap<string, number>;
}

export const SIZE = { char: 1, int: 4, float: 4, double: 8 } as const;
/** The place of the number of records. */
export const RECORD_COUNT_OFFSET = 4;

export function encode(type: VariableDefinition["type"], values: ArrayLike<number>): Buffer {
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

function attributeList(notes: AttributeValues): Buffer[] {
  const items = Object.entries(notes).flatMap(([name, value]) => {
    if (value === undefined || value === "") return [];
    return typeof value === "string"
      ? [[...text(name), words(TYPE.char), ...text(value)]]
      : [[...text(name), words(TYPE.double, 1), encode("double", [value])]];
  });
  return list(TAG.attributes, items);
}

export function layOutClassic({
  dimensions,
  attributes,
  variables,
}: NetcdfStructure): ClassicLayout {
  const axes = Object.keys(dimensions);
  const sizeOf = ({ type, dimensions: own }: VariableDefinition): number =>
    padded(SIZE[type] * elementCount(own.map((axis) => dimensions[axis] || 1)));
  const fixed = variables.filter(({ values }) => values);
  const recordVariables = variables.filter(({ values }) => !values);
  const starts = new Map<VariableDefinition, number>();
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

function writeAll(descriptor: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length;)
    done += writeSync(
      descriptor,
      bytes,
      done,
      Math.min(bytes.length - done, 2 ** 30),
      position + done,
    );
}

/** Puts a file in place whole, or leaves what was there. */
export function replaceFile(path: string, parts: readonly Uint8Array[]): void {
  mkdirSync(dirname(path), { recursive: true });
  const before = statSync(path, { throwIfNoEntry: false });
  if (before && !before.isFile()) throw new Error("it is no regular file");
  const real = before ? realpathSync(path) : path;
  // One name, so that a killed run's draft is replaced by the next.
  const draft = `${real}.partial`;
  const descriptor = openSync(draft, "w", before?.mode);
  try {
    let position = 0;
    for (const part of parts) {
      writeAll(descriptor, part, position);
      position += part.length;
    }
    fdatasyncSync(descriptor);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  } finally {
    closeSync(descriptor);
  }
  renameSync(draft, real);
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

  close(): void {
    closeSync(this.descriptor);
  }
}
