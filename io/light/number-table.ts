// A CSV file of numbers with one axis, such as wavelength or zenith angle, down its first column.
import type { Diagnostics } from "../diagnostic.js";
import { startOf, wordAt, type Source, type Word } from "../source.js";
import { createNumberReader, looksNumeric } from "../table/numbers.js";
import { filledCells, readRows, skipRow, type Row } from "../table/rows.js";
import type { LocatedNumber } from "./records.js";

export interface NumberColumn {
  /** With the unit from a second row of the header. Empty if there is no header. */
  readonly heading: Word;
  readonly entries: readonly LocatedNumber[];
}

export interface NumberTable {
  /** The text above the header. */
  readonly title: string;
  readonly axis: NumberColumn;
  readonly columns: readonly NumberColumn[];
}

const UNIT = /^(\(.*\)|\[.*\]|-|[nµμu]m|deg(rees)?|°|rad|cm\^?[2²].*|.*\/.*|.*(-1|⁻¹))$/i;

/** The heading of an axis that is not the first column. */
const AXIS = /^(wave ?length|lambda|λ|(solar.)?zenith|sza)/i;

const isNumber = ({ text }: Word): boolean => looksNumeric(text);
const isWide = (row: Row): boolean => filledCells(row).length > 1;

/**
 * The axis may fall, and unless `headings` are numbers it may run along the first row. Undefined after
 * an error.
 */
export function readNumberTable(
  source: Source,
  diagnostics: Diagnostics,
  headings: "words" | "numbers" = "words",
): NumberTable | undefined {
  const errorsBefore = diagnostics.errorCount;
  const all = withoutMargin(readRows(source, diagnostics));
  const first = all.findIndex(
    (row) =>
      filledCells(row).every(isNumber) ||
      (isWide(row) && row.cells.slice(0, headings === "words" ? undefined : 1).some(isNumber)),
  );
  if (first < 0) {
    diagnostics.report("syntax", "this table has no rows of numbers", startOf(source));
    return undefined;
  }
  const isAcross = !all.slice(first).some(({ cells }) => isNumber(cells[0]));
  const above = all.slice(0, first);
  const header = isAcross ? [] : takeHeader(above);
  for (const row of above) skipRow(row, "a title", diagnostics);

  const body = all.slice(first);
  const width = Math.max(2, (header.at(0) ?? body[0]).cells.length);
  for (const { cells } of body.filter((row) => row.cells.length > width)) {
    const message = `this row has ${cells.length} cells, and the table ${width} columns`;
    diagnostics.report("syntax", message, cells[width].span);
  }
  const cellOf = ({ cells, span }: Row, at: number): Word =>
    cells.at(at) ?? wordAt(source, span.end, span.end);
  const lines = isAcross
    ? body.map((row) => Array.from({ length: width }, (_, at) => cellOf(row, at)))
    : Array.from({ length: width }, (_, at) => [
        {
          text: header.map((row) => cellOf(row, at).text).join(" "),
          span: cellOf(header.at(0) ?? body[0], at).span,
        },
        ...body.map((row) => cellOf(row, at)),
      ]);
  const filled = lines.filter((line) => line.some(({ text }) => text.trim() !== ""));
  const named = filled.findIndex(([{ text }]) => AXIS.test(text));
  if (named > 0) filled.unshift(...filled.splice(named, 1));
  const read = createNumberReader(
    filled.flatMap((line) => line.slice(1)),
    diagnostics,
  );
  const [axis, ...columns] = filled.map(([{ text, span }, ...cells]) => ({
    heading: { text: text.trim(), span },
    entries: cells.map((cell) => {
      const value = read(cell, "this value") ?? NaN;
      return { value: cell.text.endsWith("%") ? value / 100 : value, span: cell.span };
    }),
  }));
  if (columns.length === 0)
    diagnostics.report("syntax", "this table has only one column", axis.heading.span);
  if (diagnostics.errorCount > errorsBefore) return undefined;
  if (axis.entries[0].value > axis.entries.at(-1)!.value)
    for (const { entries } of [axis, ...columns]) entries.reverse();
  return {
    title: above.map(({ cells }) => cells.map(({ text }) => text)).join(" "),
    axis,
    columns,
  };
}

/** Takes the row of headings, and any row of units below it, off the end of `above`. */
function takeHeader(above: Row[]): Row[] {
  const headings = above.at(-2);
  const last = above.at(-1);
  if (!last) return [];
  const isUnits = filledCells(last).every(({ text }) => UNIT.test(text));
  if (isUnits && headings && isWide(headings)) return above.splice(-2);
  return isWide(last) ? above.splice(-1) : [];
}

/** Without the empty columns to the left of the table. */
function withoutMargin(rows: readonly Row[]): Row[] {
  const margin = rows.reduce(
    (least, { cells }) =>
      Math.min(
        least,
        cells.findIndex(({ text }) => text !== ""),
      ),
    Infinity,
  );
  return rows.map(({ cells, span }) => ({ cells: cells.slice(margin), span }));
}

/** Splits "NO2 (/min)" or "NO2 /min" into the name and what follows it. */
export function nameAndUnit({ text }: Word): [name: string, unit: string] {
  const [, name, unit] = /^(\S*?)(?:(\s.*|[([][^()[\]]*(?:\/|-1|⁻¹)[^()[\]]*[)\]]))?$/.exec(text)!;
  return [name, unit?.trim() ?? ""];
}

/** The columns by the names in their headings. A missing or repeated name is an error. */
export function columnsByName(
  { columns }: NumberTable,
  diagnostics: Diagnostics,
): Map<string, NumberColumn> {
  const named = new Map<string, NumberColumn>();
  for (const column of columns) {
    const [name] = nameAndUnit(column.heading);
    const { span } = column.heading;
    if (name === "") diagnostics.report("syntax", "these values need the name of their rate", span);
    else if (named.has(name)) diagnostics.report("redeclared", `${name} is listed twice`, span);
    named.set(name, column);
  }
  return named;
}
