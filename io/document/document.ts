// A report in no particular format, and its two plain ones. report/html.ts makes a page of it.
import { formatTable, printable, type Paint } from "./plain-text.js";

/** Curves over one axis. */
export interface Plot {
  readonly x: { readonly label: string; readonly values: readonly number[] };
  readonly label: string;
  readonly logarithmic: boolean;
  /** A value that is not known is NaN. */
  readonly series: readonly (Curve & { readonly values: readonly number[] })[];
}

export interface DocumentRow {
  readonly cells: readonly string[];
  /** Shown in a page when the row is opened. */
  readonly details?: readonly string[];
  readonly plot?: Plot;
}

export interface DocumentSection {
  readonly title: string;
  readonly notes?: readonly string[];
  /** `alignment` has an l or an r for each column. */
  readonly table?: {
    readonly columns: readonly string[];
    readonly alignment: string;
    readonly rows: readonly DocumentRow[];
  };
  readonly plots?: readonly Plot[];
  /** SVG markup, in which any text is escaped already. */
  readonly drawings?: readonly string[];
}

export interface Document {
  readonly title: string;
  readonly notes: readonly string[];
  readonly sections: readonly DocumentSection[];
}

function wrap(text: string, width: number, indent: string): string {
  const lines = [indent];
  for (const word of text.split(" ")) {
    if (lines.at(-1)!.length + word.length > width && lines.at(-1) !== indent) lines.push(indent);
    lines[lines.length - 1] += `${word} `;
  }
  return printable(lines.map((line) => `${line.trimEnd()}\n`).join(""));
}

/** With a `width`, longer rows of tables are cut. */
export function toText({ title, notes, sections }: Document, paint: Paint, width?: number): string {
  const cut = (line: string): string =>
    width && line.length > width ? `${line.slice(0, width - 1)}…` : line;
  const parts = sections.map(({ title: heading, notes: lines = [], table }) => {
    const rows = table
      ? formatTable([table.columns, ...table.rows.map(({ cells }) => cells)], table.alignment)
          .trimEnd()
          .split("\n")
      : [];
    const body = rows.map((row, index) =>
      index === 0 ? paint("dim", cut(`  ${row}`)) : cut(`  ${row}`),
    );
    return [
      `${paint("bold", printable(heading))}\n`,
      ...lines.map((line) => wrap(line, width ?? 100, "  ")),
      ...body.map((row) => `${row}\n`),
    ].join("");
  });
  return [
    `${paint("bold", printable(title))}\n${notes.map((note) => wrap(note, width ?? 100, "")).join("")}`,
    ...parts,
  ].join("\n");
}

export function toMarkdown({ title, notes, sections }: Document): string {
  const escaped = (text: string): string => printable(text).replace(/[\\`*_[\]<>|&#~$]/g, "\\$&");
  const line = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`;
  const blocks = sections.flatMap(({ title: heading, notes: lines = [], table }) => {
    const rule = [...(table?.alignment ?? "")].map((side) => (side === "r" ? "---:" : "---"));
    const rows = table && [
      line(table.columns.map(escaped)),
      line(rule),
      ...table.rows.map(({ cells }) => line(cells.map(escaped))),
    ];
    return [`## ${escaped(heading)}`, ...lines.map(escaped), ...(rows ? [rows.join("\n")] : [])];
  });
  return `${[`# ${escaped(title)}`, ...notes.map(escaped), ...blocks].join("\n\n")}\n`;
}

export interface Curve {
  readonly name: string;
  readonly values: ArrayLike<number>;
  /** Where its values lie, if not at those of the chart. */
  readonly x?: ArrayLike<number>;
  /** A line by default. Layers are stacked: the positive ones above zero, and the negative ones below. */
  readonly kind?: "points" | "layer";
  readonly colour?: string;
}

export interface Views {
  readonly json: object;
  /** A file has every row, and the terminal the leading ones. */
  document(isComplete: boolean): Document;
  csv(): string;
}
