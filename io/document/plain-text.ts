// Text and tables for a terminal.

export type Paint = (style: "red" | "yellow" | "cyan" | "bold" | "dim", text: string) => string;

/** Keeps text from a user's file from controlling the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, (character) => (character === "\t" ? " " : "�"));
}

/** Aligns rows in columns. `alignment` has an l or an r for each. */
export function formatTable(rows: readonly (readonly string[])[], alignment: string): string {
  const widths = [...alignment].map((_, column) =>
    rows.reduce((widest, row) => Math.max(widest, row[column].length), 0),
  );
  const pad = (cell: string, column: number): string => {
    if (alignment[column] === "r") return cell.padStart(widths[column]);
    return column < widths.length - 1 ? cell.padEnd(widths[column]) : cell;
  };
  return printable(rows.map((row) => `${row.map(pad).join("  ").trimEnd()}\n`).join(""));
}

export interface Stream {
  write(text: string): unknown;
  readonly isTTY?: boolean;
  readonly columns?: number;
}
