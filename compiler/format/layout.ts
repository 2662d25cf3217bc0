// Aligns and wraps the entries of a file.
import type { FormatEntry } from "./entries.js";

const WIDTH = 100;
/** A wider cell pushes on the rest of its own line, and leaves its neighbours as they are. */
const MAX_COLUMN_WIDTHS = { label: 12, kinetics: 36, other: 28 };

type TabularEntry = Extract<FormatEntry, { cells: unknown }>;

interface FormattedLine {
  readonly code: string;
  readonly comment: string;
}

const isStatement = (entry: FormatEntry): entry is TabularEntry => "cells" in entry;
const isBlank = (entry?: FormatEntry): boolean => entry?.kind === "text" && entry.text === "";

/** Reactions are aligned over their section, and all else over its paragraph. */
export function layOut(entries: readonly FormatEntry[]): string[] {
  const tidy = entries.filter(
    (entry, index) => !isBlank(entry) || (index > 0 && !isBlank(entries[index - 1])),
  );
  if (isBlank(tidy.at(-1))) tidy.pop();
  return splitBefore(tidy, ({ kind }) => kind === "heading").flatMap((section) => {
    const reactions = section.filter(isStatement).filter(({ kind }) => kind === "reaction");
    const reactionWidths = widthsOf(reactions, [
      MAX_COLUMN_WIDTHS.label,
      MAX_COLUMN_WIDTHS.kinetics,
    ]);
    return splitBefore(section, isBlank).flatMap((paragraph) => {
      const statements = paragraph.filter(isStatement);
      const widths = (wanted: TabularEntry["kind"]): number[] =>
        widthsOf(statements.filter(({ kind }) => kind === wanted));
      const columns = {
        reaction: reactionWidths,
        parameters: reactionWidths,
        fields: widths("fields"),
        values: widths("values"),
        definition: widths("definition"),
        list: [],
      };
      return withComments(
        paragraph.flatMap((entry) =>
          isStatement(entry)
            ? linesOf(entry, columns[entry.kind])
            : [{ code: entry.text, comment: "" }],
        ),
      );
    });
  });
}

function splitBefore<T>(items: readonly T[], begins: (item: T) => boolean): T[][] {
  const groups: T[][] = [[]];
  for (const item of items) {
    if (begins(item)) groups.push([]);
    groups.at(-1)!.push(item);
  }
  return groups;
}

/** The last cell of a line has nothing to push on, so it does not count. */
function widthsOf(statements: readonly TabularEntry[], limits: readonly number[] = []): number[] {
  const widths: number[] = [];
  for (const { cells } of statements) {
    for (const [column, { length }] of cells.slice(0, -1).entries()) {
      const fits = length <= (limits.at(column) ?? MAX_COLUMN_WIDTHS.other);
      widths[column] = Math.max(widths[column] ?? 0, fits ? length : 0);
    }
  }
  return widths;
}

/** The cells in their columns, and the column of the text that follows them. */
function align(
  cells: readonly string[],
  widths: readonly number[],
  gaps: (column: number) => number,
): { text: string; indent: number } {
  let text = "";
  let start = 0;
  let indent = 0;
  for (const [column, cell] of cells.entries()) {
    if (cell === "") indent = start;
    else {
      text = (column === 0 ? "" : `${text} `).padEnd(start) + cell;
      indent = start + cell.length + 1;
    }
    start += (widths[column] ?? 0) + gaps(column);
  }
  return { text, indent };
}

function linesOf({ kind, cells, runs }: TabularEntry, widths: readonly number[]): FormattedLine[] {
  if (kind === "parameters")
    return [{ code: " ".repeat((widths[0] ?? 0) + 3) + cells[0], comment: runs[0].comment }];
  if (kind === "fields" || kind === "values") {
    const codes = fieldLines(cells, widths, kind === "fields");
    return codes.map((code, at) => ({
      code,
      comment: at === codes.length - 1 ? runs[0].comment : "",
    }));
  }
  const { text, indent } = align(cells, widths, (at) => (kind === "reaction" && at === 1 ? 2 : 1));

  const margin = " ".repeat(indent);
  const continued = (code: string): string =>
    /^WHERE$/i.test(cells[1] ?? "") ? `${code} &` : code;
  const lines: FormattedLine[] = [];
  for (const [index, { pieces, comment }] of runs.entries()) {
    let code = index === 0 ? `${text} `.padEnd(indent) : margin;
    for (const [at, piece] of pieces.entries()) {
      const longer = at === 0 ? code + piece : `${code} ${piece}`;
      if (at === 0 || (at === pieces.length - 1 ? longer : continued(longer)).length <= WIDTH) {
        code = longer;
      } else {
        lines.push({ code: continued(code), comment: "" });
        code = margin + piece;
      }
    }
    const isOnlyComment = index > 0 && pieces.length === 0;
    lines.push(
      isOnlyComment ? { code: code + comment, comment: "" } : { code: code.trimEnd(), comment },
    );
  }
  return lines;
}

/** What does not fit in its columns goes to the next line, if the section allows that. */
function fieldLines(
  cells: readonly string[],
  widths: readonly number[],
  mayWrap: boolean,
): string[] {
  const aligned = (count: number): string => align(cells.slice(0, count), widths, () => 2).text;
  // No line that holds a ";" or begins with a dot can continue another.
  const canWrap = mayWrap && cells.length > 2 && !cells.some((cell) => /;|^\./.test(cell));
  if (!canWrap || aligned(cells.length).length <= WIDTH) return [aligned(cells.length)];
  let count = cells.length - 1;
  while (count > 2 && aligned(count).length + 2 > WIDTH) count--;
  const lines = [aligned(count)];
  const margin = " ".repeat((widths[0] ?? 0) + 2);
  for (const cell of cells.slice(count)) {
    const longer = `${lines.at(-1)}  ${cell}`;
    if (lines.length > 1 && longer.length + 2 <= WIDTH) lines[lines.length - 1] = longer;
    else lines.push(margin + cell);
  }
  return lines.map((line, at) => (at < lines.length - 1 ? `${line} &` : line));
}

/** Comments at the ends of lines start in one column, as far as they fit there. */
function withComments(lines: readonly FormattedLine[]): string[] {
  const commented = lines.filter(({ comment }) => comment !== "");
  const fitting = (column: number): number =>
    commented.filter(
      ({ code, comment }) => code.length + 2 <= column && column + comment.length <= WIDTH,
    ).length;
  const [column] = [...new Set(commented.map(({ code }) => code.length + 2))]
    .map((each) => [each, fitting(each)])
    .reduce((best, each) => (each[1] > best[1] ? each : best), [0, 0]);
  return lines.map(({ code, comment }) => {
    if (comment === "") return code;
    return `${code}  `.padEnd(column + comment.length <= WIDTH ? column : 0) + comment;
  });
}
