/** What is wrong with a data file. The caller adds the place where the file is named. */
export class DataError extends Error {
  constructor(
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}

/** Text has no padding. */
export type Attributes = ReadonlyMap<string, string | readonly number[]>;

export interface Storage {
  readonly kind: "signed" | "unsigned" | "float";
  readonly bytes: number;
  /** The attributes that are stored as floating-point numbers. */
  readonly floatAttributes: ReadonlySet<string>;
}

export interface NetcdfVariable {
  readonly name: string;
  readonly dimensions: readonly string[];
  readonly shape: readonly number[];
  readonly attributes: Attributes;
  /** Absent for values that are computed, not stored. */
  readonly storage?: Storage;
  /** The stored variables from which it is computed. */
  readonly sources?: readonly string[];
  /** The values as stored: all, or those at one index of the first dimension. */
  read(record?: number): Float64Array;
}

export interface NetcdfFile {
  readonly path: string;
  readonly attributes: Attributes;
  /** Those that hold numbers, and scalars of any type. */
  readonly variables: ReadonlyMap<string, NetcdfVariable>;
  /** The dimensions that are read in the opposite order to that in which they are stored. */
  readonly reversed?: ReadonlySet<string>;
  /** The rows of a variable of characters. Undefined if there is none of that name. */
  readonly readText?: (name: string) => string[] | undefined;
}

/** In NetCDF-4, how the name of the scale of a dimension with no coordinate variable begins. */
export const DIMENSION_ONLY = "This is a netCDF dimension but not a netCDF variable.";

/** The I/O API pads its text with blanks, and C programs with zeros. */
export const unpadded = (text: string): string => text.replaceAll("\0", " ").trim();

/** Cuts characters into rows of `width`. */
export function toRows(characters: string, width: number): string[] {
  return Array.from({ length: characters.length / width }, (_, row) =>
    unpadded(characters.slice(row * width, (row + 1) * width)),
  );
}

/** Its name, and those by which the file knows it: "air_pressure (from P, PB)". */
export const describeVariable = ({ name, sources }: NetcdfVariable): string =>
  sources ? `${name} (from ${sources.join(", ")})` : name;

export function textAttribute(
  { attributes }: { attributes: Attributes },
  name: string,
): string | undefined {
  const value = attributes.get(name);
  return typeof value === "string" ? value : undefined;
}

export function numberAttribute(
  { attributes }: { attributes: Attributes },
  name: string,
): number | undefined {
  const value = attributes.get(name);
  return typeof value === "string" ? undefined : value?.[0];
}

export const elementCount = (sizes: readonly number[]): number =>
  sizes.reduce((product, size) => product * size, 1);

/** Beyond this lie NetCDF's default fill value, 9.97e36, and the I/O API's, −9.999e36. */
const MAX_VALID_MAGNITUDE = 9e36;

/** The numbers of an attribute, which some programs write as text. */
function readNumbers(variable: NetcdfVariable, attribute: string, count?: number): number[] {
  const given = variable.attributes.get(attribute);
  if (given === undefined) return [];
  const numbers =
    typeof given === "string"
      ? given.split(/[\s,]+/).map((word) => Number(word.replace(/f$/i, "") || NaN))
      : [...given];
  const isText = typeof given === "string" && numbers.some(Number.isNaN) && !/^nan/i.test(given);
  if (isText || (count !== undefined && numbers.length !== count))
    throw new DataError(
      `${variable.name} has the attribute ${attribute} = '${String(given)}'`,
      count === 2 ? "expected two numbers" : "expected a number",
    );
  return numbers;
}

/** The difference between neighbouring values of a packed variable; 0 for any other. */
export function packingStep(variable: NetcdfVariable): number {
  const isInteger = variable.storage !== undefined && variable.storage.kind !== "float";
  return isInteger ? Math.abs(readNumbers(variable, "scale_factor", 1).at(0) ?? 0) : 0;
}

/** What NetCDF puts where no integer was written. Bytes have no such value. */
function defaultFill({ kind, bytes }: Storage): number {
  if (kind === "float" || bytes === 1) return NaN;
  return kind === "signed" ? 1 - 2 ** (8 * bytes - 1) : 2 ** (8 * bytes) - 1;
}

/** Unpacked by the CF conventions (sections 2.5.1 and 8.1), with NaN for what is missing or not valid. */
export function readValues(variable: NetcdfVariable, record?: number): Float64Array {
  const { storage, attributes } = variable;
  const [scale = 1] = readNumbers(variable, "scale_factor", 1);
  const [offset = 0] = readNumbers(variable, "add_offset", 1);
  const step = packingStep(variable);
  const isUnsigned =
    storage?.kind === "signed" && textAttribute(variable, "_Unsigned")?.toLowerCase() === "true";
  const wrap = isUnsigned ? 2 ** (8 * storage.bytes) : 0;
  const unsigned = (value: number): number => (value < 0 ? value + wrap : value);
  // A double attribute of a float variable, such as 1e20, equals its values only once it is rounded.
  const asStored = storage?.kind === "float" && storage.bytes === 4 ? Math.fround : unsigned;

  const markers = ["_FillValue", "missing_value"].flatMap((key) => readNumbers(variable, key));
  if (storage && !attributes.has("_FillValue")) {
    const fill = defaultFill(storage);
    // A packing that uses the whole range of its type puts the amount 0 there.
    if (!(Math.abs(unsigned(fill) * scale + offset) < step)) markers.push(fill);
  }
  const missing = markers.map(asStored);

  let min = -Infinity;
  let max = Infinity;
  for (const key of ["valid_min", "valid_max", "valid_range"]) {
    // Reanalyses give packed integers a floating-point range, which is that of the unpacked values.
    const isUnpacked = step > 0 && storage!.floatAttributes.has(key);
    const limits = readNumbers(variable, key, key === "valid_range" ? 2 : 1);
    if (limits.length === 0) continue;
    const low = key === "valid_max" ? -Infinity : limits[0];
    const high = key === "valid_min" ? Infinity : limits.at(-1)!;
    const ends = isUnpacked
      ? [low - step, high + step].map((limit) => (limit - offset) / scale)
      : [low, high].map(asStored);
    min = Math.max(min, Math.min(...ends));
    max = Math.min(max, Math.max(...ends));
  }

  const values = variable.read(record);
  for (let at = 0; at < values.length; at++) {
    const value = unsigned(values[at]);
    const isValid = value >= min && value <= max && Math.abs(value) < MAX_VALID_MAGNITUDE;
    values[at] = isValid && !missing.includes(value) ? value * scale + offset : NaN;
  }
  return values;
}
