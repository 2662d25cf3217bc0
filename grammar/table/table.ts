// Separates a table's header and body from its title and notes.
import type { Diagnostics } from "../../io/diagnostic.js";
import { startOf, wordAt, type Source, type Span, type Word } from "../../io/source.js";
import { createNumberReader, looksNumeric } from "../../io/table/numbers.js";
import { filledCells, readRows, skipRow, textsOf, type Row } from "../../io/table/rows.js";
import { amountRank, classifyHeading, type ColumnRole } from "./headings.js";

export interface Column {
  /** Empty in a table with no header. */
  readonly heading: Word;
  readonly role?: ColumnRole;
  /** One for each row of the body. */
  readonly cells: readonly Word[];
}

export interface Table {
  readonly hasHeader: boolean;
  /** Those that hold anything. */
  readonly columns: readonly Column[];
  readonly rows: readonly Span[];
  /** The header, or else the first row. */
  readonly span: Span;
}

/** A header is looked for among this many rows. */
const MAX_TITLE_ROWS = 50;
const IDENTITIES: readonly (ColumnRole | undefined)[] = ["name", "species", "cas", "speciate"];

const NO_HEADING =
  /(?<!\p{L}|\d)\d|^[#<>?–—-]|^(n[./]? ?[ad]\.?|nan|inf(inity)?|null|none|bdl|trace)$/iu;

const hasNumber = ({ cells }: Row): boolean => cells.some(({ text }) => looksNumeric(text));
const isWide = (row: Row): boolean => filledCells(row).length > 1;

/** Reads a table. Each row that is not read gets a warning, and each that does not fit an error. */
export function readTable(source: Source, diagnostics: Diagnostics): Table | undefined {
  const errorsBefore = diagnostics.errorCount;
  const all = readRows(source, diagnostics);
  const skip = (row: Row, what: string): void => skipRow(row, what, diagnostics);

  const at = findHeader(all.slice(0, MAX_TITLE_ROWS));
  let header = at < 0 ? undefined : all[at];
  let first = at < 0 ? Math.max(0, all.findIndex(isWide)) : at + 1;
  for (const row of all.slice(0, at < 0 ? first : at)) skip(row, "a title");
  if (header && !header.cells.some(({ text }) => classifyHeading(text) ?? amountRank(text)))
    skip(header, "the header");
  if (header && first < all.length && isUnitRow(all[first]))
    header = withUnits(header, all[first++]);

  const body = all.slice(first).filter((row) => {
    const isRepeat = at >= 0 && textsOf(row) === textsOf(all[at]);
    if (isRepeat) skip(row, "the header again");
    else if (isNote(row)) skip(row, "a note");
    return !isRepeat && !isNote(row);
  });
  if (body.length === 0 && diagnostics.errorCount === errorsBefore)
    diagnostics.report("syntax", "this table has no rows", header?.span ?? startOf(source));

  const width = header?.cells.length ?? usualWidth(body);
  for (const { cells } of body.filter((row) => row.cells.length > width)) {
    const message = `this row has ${cells.length} cells, and the table ${width} columns`;
    diagnostics.report("syntax", message, cells[width].span, {
      hint: "put a name or a number with a comma in it in quotes",
    });
  }
  if (diagnostics.errorCount > errorsBefore) return undefined;

  const { span } = header ?? body[0];
  const cellOf = (row: Row, index: number): Word =>
    row.cells[index] ?? wordAt(source, row.span.end, row.span.end);
  const columns = Array.from({ length: width }, (_, index): Column => {
    const heading = header ? cellOf(header, index) : { text: "", span };
    return {
      heading,
      role: classifyHeading(heading.text),
      cells: body.map((row) => cellOf(row, index)),
    };
  });
  return {
    hasHeader: header !== undefined,
    columns: columns.filter(({ cells }) => cells.some(({ text }) => text !== "")),
    rows: body.map((row) => row.span),
    span,
  };
}

/** The row with the most known headings, or else the row of words just above the first number. */
function findHeader(rows: readonly Row[]): number {
  const firstWide = rows.findIndex(isWide);
  const scores = rows.map((row, index) => {
    const roles = row.cells
      .map(({ text }) => classifyHeading(text))
      .filter((role) => role !== undefined);
    // Headings may be numbers, such as years, but a row such as "VOC,5" is data.
    const mayHaveNumbers =
      index === firstWide && /^(compound|name|species)$/i.test(row.cells[0].text);
    const isHeader = isWide(row) && roles.some((role) => IDENTITIES.includes(role));
    return isHeader && (mayHaveNumbers || !hasNumber(row)) ? roles.length : 0;
  });
  const best = Math.max(0, ...scores);
  if (best > 0) return scores.indexOf(best);
  const data = rows.findIndex((row) => isWide(row) && hasNumber(row));
  const above = rows.slice(0, Math.max(0, data));
  const at = above.findLastIndex(
    (row) => row.cells.length >= rows[data].cells.length && !isUnitRow(row, true),
  );
  // A first row whose amount is faulty must not pass for a header.
  const isFaulty = ({ text }: Word): boolean => !amountRank(text) && NO_HEADING.test(text);
  return rows[at]?.cells.slice(1).some(isFaulty) ? -1 : at;
}

/** A second row of the header, such as ",ppb" or "-,(wt %)". `strictly` asks for brackets. */
function isUnitRow(row: Row, strictly = false): boolean {
  const isBracketed = (text: string): boolean => /^(\(.*\)|\[.*\]|-)$/.test(text);
  const isUnit = ({ text }: Word): boolean =>
    isBracketed(text) || (!strictly && (amountRank(text) > 0 || /^(g\/mol|units?)$/i.test(text)));
  return row.cells.length > 1 && !hasNumber(row) && filledCells(row).every(isUnit);
}

function withUnits(header: Row, units: Row): Row {
  const cells = header.cells.map(({ text, span }, index) => ({
    text: classifyHeading(text) ? text : `${text} ${units.cells.at(index)?.text ?? ""}`.trim(),
    span,
  }));
  return { ...header, cells };
}

/** A sentence by itself. A name by itself is a row whose amount is missing. */
function isNote(row: Row): boolean {
  const [{ text }, ...others] = filledCells(row);
  const isSentence = text.split(" ").length > 5 || /^(\*|[-=_]{3,}$|[\w ]+:( |$))/.test(text);
  const isRule =
    /^:?[-=_]{3,}:?$/.test(text) && others.every((cell) => /^[-=_:]+$/.test(cell.text));
  return isRule || (others.length === 0 && isSentence && !/[\d%]$/.test(text.replace(/.*:.*/, "")));
}

function usualWidth(rows: readonly Row[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of rows.filter((row) => row.cells.length > 1))
    counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || a[0] - b[0])[0]?.[0] ?? 1;
}

export function findColumns({ columns }: Table, ...roles: ColumnRole[]): Column[] {
  return roles.flatMap((role) => columns.filter((column) => column.role === role));
}

/** Reads the cell of a row as a number that is not negative; undefined after an error. */
export function createColumnReader(
  { cells }: Column,
  diagnostics: Diagnostics,
): (row: number, what: string) => number | undefined {
  const read = createNumberReader(cells, diagnostics);
  return (row, what) => read(cells[row], what);
}
