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

export interface NetcdfVariable {
  readonly name: string;
  readonly dimensions: readonly string[];
  readonly shape: readonly number[];
  readonly attributes: Attributes;
  /** The values as stored: all, or those at one index of the first dimension. */
  read(record?: number): Float64Array;
}

export interface NetcdfFile {
  readonly path: string;
  readonly attributes: Attributes;
  /** Those that hold numbers. */
  readonly variables: ReadonlyMap<string, NetcdfVariable>;
}

/** In NetCDF-4, how the name of the scale of a dimension with no coordinate variable begins. */
export const DIMENSION_ONLY = "This is a netCDF dimension but not a netCDF variable.";

/** The I/O API pads its text with blanks, and C programs with zeros. */
export const unpadded = (text: string): string => text.replaceAll("\0", " ").trim();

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

/** Unpacked by the CF conventions (section 8.1), with NaN for what is missing. */
export function readValues(variable: NetcdfVariable, record?: number): Float64Array {
  const fill = numberAttribute(variable, "_FillValue");
  const missing = numberAttribute(variable, "missing_value");
  const scale = numberAttribute(variable, "scale_factor") ?? 1;
  const offset = numberAttribute(variable, "add_offset") ?? 0;
  const values = variable.read(record);
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    const isMissing =
      value === fill || value === missing || !(Math.abs(value) < MAX_VALID_MAGNITUDE);
    values[at] = isMissing ? NaN : value * scale + offset;
  }
  return values;
}
