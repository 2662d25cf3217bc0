/** By their first bytes, read as Latin-1. An Office file is a zip archive with a folder for its kind. */
const BINARY_FORMATS: readonly [RegExp, string][] = [
  [/^PK[^]*(?:xl\/|opendocument\.spreadsheet)/, "a spreadsheet; save it as CSV or text"],
  [/^PK[^]*(?:word\/|opendocument\.text)/, "a word processor's document; save it as plain text"],
  [/^PK/, "a zip archive; unpack it first"],
  [/^ÐÏ.à/, "an old Excel or Word file; save it as CSV or text"],
  [/^.\x8b/, "a gzip archive; unpack it first"],
  [/^[^]{257}ustar/, "a tar archive; unpack it first"],
  [/^%PDF/, "a PDF document"],
  [/^(?:CDF|\x89HDF)/, "a NetCDF or HDF5 file"],
  [/^MATLAB/, "a MATLAB data file"],
  [/^SQLite/, "a database"],
];

/** Says why a file with zero bytes in it cannot be read as text. */
export function describeBinary(content: Uint8Array | string): string {
  const start = content.slice(0, 65_536);
  const text = typeof start === "string" ? start : Buffer.from(start).toString("latin1");
  const format = BINARY_FORMATS.find(([mark]) => mark.test(text))?.[1];
  return format ? `it is not a text file, but ${format}` : "it is not a text file";
}
