// Splits a table, as people and spreadsheets save it, into cells that know their place.
import { CsvError, parse } from "csv-parse/sync";
import type { Diagnostics } from "../diagnostic.js";
import { linesOf, trimmedPart, wordAt, type Source, type Span, type Word } from "../source.js";
import { looksNumeric } from "./numbers.js";

export interface Row {
  /** Without the empty cells at its end. */
  readonly cells: readonly Word[];
  readonly span: Span;
}

/** A `#` must stand apart, because "#2 fuel oil" and "#N/A" are cells. ``` is Markdown's fence. */
const COMMENT = /^[ \t]*(?:!|```|#+(?=\s|$)).*$/gm;
/** Excel's first line for a separator other than that of its locale. */
const SEPARATOR_LINE = /^"?sep=(.)"?[ \t,;]*$/im;
const SAMPLE_LINES = 200;

const blanked = (text: string): string => " ".repeat(text.length);

export function filledCells({ cells }: Row): Word[] {
  return cells.filter(({ text }) => text !== "");
}

/** The same for two rows that read the same. */
export function textsOf({ cells }: Row): string {
  return cells.map(({ text }) => text).join("\n");
}

/** Warns that a row is taken for `what`, such as "a title", and so is no data. */
export function skipRow({ span }: Row, what: string, diagnostics: Diagnostics): void {
  diagnostics.report("ignored-text", `this row is read as ${what}`, span, {
    hint: "start a comment with '# '",
  });
}

/** Every row that holds anything. Lines that begin with `!` or `# ` are comments. */
export function readRows(source: Source, diagnostics: Diagnostics): Row[] {
  const text = source.text.replace(SEPARATOR_LINE, blanked).replace(COMMENT, blanked);
  const separator = SEPARATOR_LINE.exec(source.text)?.[1] ?? detectSeparator(text);
  const rows =
    separator === " "
      ? splitAtBlanks(source, text)
      : splitDelimited(source, text, separator, diagnostics);
  return rows
    .map(({ cells, span }) => ({
      cells: cells.slice(0, cells.findLastIndex((cell) => cell.text !== "") + 1),
      span,
    }))
    .filter(({ cells }) => cells.length > 0);
}

/** Commas come late, because they also stand in names and numbers. */
function detectSeparator(text: string): string {
  const lines = text
    .replace(/(?<=^|[\s,;|])"(?:[^"]|"")*"/g, "x")
    .split("\n")
    .map((line) => line.replace(/^ +|[\s,;|]+$/g, ""))
    .filter((line) => line !== "")
    .slice(0, SAMPLE_LINES);
  const signs = new Map([
    ["\t", /(?:^|[^,;\s]) *\t\s*[^,;\s]/],
    [";", /;/],
    ["|", /\|/],
    [
      " ",
      /^[^;\t]*[^\s,|](?<!,[\d. ]+) +[+-]?(?=\.?\d)(?:\d{1,3}(?:[.,]\d{3})+|\d*)(?:[.,]\d*)?(?:[eEdD][+-]?\d+)? *%?(?: *!.*)?$/,
    ],
    [",", /,/],
  ]);
  const counts = [...signs.values()].map((sign) => lines.filter((line) => sign.test(line)).length);
  const most = Math.max(...counts);
  return most === 0 ? " " : [...signs.keys()][counts.findIndex((count) => count > most / 2)];
}

function splitDelimited(
  source: Source,
  text: string,
  delimiter: string,
  diagnostics: Diagnostics,
): Row[] {
  const lines = linesOf(source);
  const rows: Row[] = [];
  let next = 0;
  const addRow = (record: string[]): null => {
    const { start } = lines[next].span;
    next += record.reduce((count, cell) => count + cell.split("\n").length - 1, 1);
    const whole = wordAt(source, start, lines[next - 1].span.end);
    let cursor = 0;
    const cells = record.map((cell) => {
      const found = whole.text.indexOf(cell, cursor);
      const from = Math.min(found < 0 ? cursor : found, whole.text.length);
      cursor = from + cell.length + 1;
      const { span } = trimmedPart(whole, from, from + cell.length);
      if (swallowsRows(cell, delimiter))
        diagnostics.report("syntax", "this quote runs over the rows below it", span);
      return { text: cell.trim().replace(/\s+/g, " ").normalize(), span };
    });
    rows.push({ cells, span: whole.span });
    return null;
  };
  try {
    parse(text, {
      delimiter,
      record_delimiter: "\n",
      trim: true,
      relax_quotes: true,
      relax_column_count: true,
      on_record: addRow,
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    diagnostics.report("syntax", "a quote in this row is not closed", lines[next].span, {
      hint: 'put the whole cell in quotes, and double any " inside it',
    });
  }
  return rows;
}

/** A quote left open is closed by one further down, and takes whole rows into its cell. */
function swallowsRows(cell: string, delimiter: string): boolean {
  const broken = cell.split("\n").slice(0, -1);
  return broken.some((line) => line.split(delimiter).slice(1).some(looksNumeric));
}

/** As in Carter's .CMP files. Words beyond the usual number belong to the name in the first cell. */
function splitAtBlanks(source: Source, text: string): Row[] {
  const lines = linesOf({ ...source, text: text.replace(/\s!.*$/gm, blankedInLine) }).map(
    ({ text: line, span }) => ({
      span: { ...span, source },
      cells: Array.from(line.matchAll(/"[^"]*"|\S+(?: +%(?!\S))?/g), ({ 0: word, index }) => {
        const quote = /^".*"$/.test(word) ? 1 : 0;
        return wordAt(source, span.start + index + quote, span.start + index + word.length - quote);
      }),
    }),
  );
  const width = lines
    .filter(({ cells }) => cells.length > 1 && looksNumeric(cells.at(-1)!.text))
    .reduce((least, { cells }) => Math.min(least, cells.length), Infinity);
  return lines.map(({ cells, span }) => {
    const surplus = cells.length - width;
    // A number among those words may be a second amount, so it is not made part of a name.
    if (surplus <= 0 || looksNumeric(cells[surplus].text)) return { cells, span };
    const name = wordAt(source, cells[0].span.start, cells[surplus].span.end);
    return { cells: [name, ...cells.slice(surplus + 1)], span };
  });
}

function blankedInLine(text: string): string {
  return text.replace(/./g, " ");
}
