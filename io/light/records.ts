// What the readers of spectra and tables share: lines of numbers, and checks on their first column.
import type { Diagnostics } from "../diagnostic.js";
import { parseNumber } from "../number.js";
import { linesOf, startOf, trimmedPart, type Source, type Span, type Word } from "../source.js";

export interface LocatedNumber {
  readonly value: number;
  readonly span: Span;
}

/** Each line without its `!` comment. A line that is only a comment is left out; a blank one is not. */
export function codeLines(source: Source): Word[] {
  return linesOf(source)
    .filter(({ text }) => !/^\s*!/.test(text))
    .map((line) => trimmedPart(line, 0, line.text.replace(/[\s,;]*(!.*)?$/, "").length));
}

/** Where blanks or semicolons separate the numbers, a comma between digits is a decimal mark. */
function splitWords(line: Word): Word[] {
  const pattern = /[^,\s][\s;]+[^,\s]/.test(line.text) ? /[^\s;,]+(?:,\d[^\s;,]*)?/g : /[^\s,]+/g;
  return Array.from(line.text.matchAll(pattern), ({ 0: text, index }) =>
    trimmedPart(line, index, index + text.length),
  );
}

const valueOf = (text: string): number => parseNumber(text.replace(",", ".")) ?? NaN;

export function isNumbers(line: Word): boolean {
  const words = splitWords(line);
  return words.length > 1 && words.every(({ text }) => !Number.isNaN(valueOf(text)));
}

/** Of a Fortran-style line. Only the first `most` are checked: none may be negative. */
export function readNumbers(
  line: Word,
  diagnostics: Diagnostics,
  most = Infinity,
): LocatedNumber[] {
  return splitWords(line).map(({ text, span }, at) => {
    const value = valueOf(text);
    if (at >= most || (value >= 0 && value < Infinity)) return { value, span };
    if (value < 0) diagnostics.report("invalid-value", "this cannot be negative", span);
    else diagnostics.report("syntax", `expected a number, but found '${text}'`, span);
    return { value: NaN, span };
  });
}

/** The x of a line `FAC=x`; undefined for any other line. */
export function readFactor(line: Word, diagnostics: Diagnostics): number | undefined {
  const text = /^FAC\s*=\s*(.*)/i.exec(line.text)?.[1];
  if (text === undefined) return undefined;
  const factor = valueOf(text);
  if (factor > 0 && factor < Infinity) return factor;
  diagnostics.report("invalid-value", "FAC must be a positive number", line.span);
  return 1;
}

/** The values of a column that must rise. One that falls throughout is for the caller to reverse. */
export function checkRising(
  column: readonly LocatedNumber[],
  what: string,
  source: Source,
  diagnostics: Diagnostics,
): number[] {
  if (column.length < 2) {
    const span = column.at(0)?.span ?? startOf(source);
    diagnostics.report("syntax", `this file needs at least two ${what}s`, span);
  }
  column.forEach(({ value, span }, at) => {
    const before = column[at - 1]?.value;
    if (value <= before)
      diagnostics.report(
        "invalid-value",
        `${what}s must rise, but ${value} follows ${before}`,
        span,
      );
  });
  return column.map(({ value }) => value);
}

/** In nm. Light that drives chemistry lies near 0.3 µm or 300 nm, so the numbers tell their unit. */
export function readWavelengths(
  column: readonly LocatedNumber[],
  source: Source,
  diagnostics: Diagnostics,
): number[] {
  const scale = column[0]?.value < 1 ? 1000 : 1;
  const wavelengths = checkRising(column, "wavelength", source, diagnostics).map(
    (each) => each * scale,
  );
  const odd = wavelengths.findIndex((nm, at) => nm < 100 || nm > (at === 0 ? 1000 : 20_000));
  if (odd >= 0) {
    const message = `expected a wavelength in ${odd === 0 ? "nm or µm" : scale > 1 ? "µm, like the first" : "nm"}, but found ${column[odd].value}`;
    diagnostics.report("invalid-value", message, column[odd].span);
  }
  return wavelengths;
}

/** The result of `read`, or undefined if it reported an error. */
export function unlessErrors<T>(diagnostics: Diagnostics, read: () => T): T | undefined {
  const before = diagnostics.errorCount;
  const result = read();
  return diagnostics.errorCount === before ? result : undefined;
}
