// What the sections of a study's report share.
import type { Plot, DocumentRow, DocumentSection } from "./document.js";
import { csvText } from "./escape.js";
import { figure } from "./figures.js";

export type Cell = string | number | null | undefined;

/** The rows of a table on a terminal. */
const MAX_TERMINAL_ROWS = 30;

const textOf = (cell: Cell): string =>
  typeof cell === "string" ? cell : figure(Number.isFinite(cell) ? cell! : null);

/** The first `labels` columns are aligned to the left. Unless `isComplete`, a long table is cut. */
export function createTable(
  columns: readonly string[],
  rows: readonly (readonly Cell[])[],
  {
    labels = 1,
    isComplete = true,
    most = MAX_TERMINAL_ROWS,
    details,
  }: {
    labels?: number;
    isComplete?: boolean;
    most?: number;
    details?: (row: number) => Omit<DocumentRow, "cells">;
  } = {},
): NonNullable<DocumentSection["table"]> {
  const isCut = !isComplete && rows.length > most + 1;
  const shown = (isCut ? rows.slice(0, most) : rows).map((cells, row): DocumentRow => ({
    cells: cells.map(textOf),
    ...details?.(row),
  }));
  if (isCut)
    shown.push({ cells: columns.map((_, at) => (at === 0 ? `${rows.length - most} more` : "")) });
  return { columns, alignment: "l".repeat(labels).padEnd(columns.length, "r"), rows: shown };
}

/** In per cent, with one decimal. */
export function percent(part: number | null | undefined, whole = 1): string {
  const value = (100 * (part ?? NaN)) / whole;
  return Number.isFinite(value) ? value.toFixed(1).replace(/^-(0\.0)$/, "$1") : "-";
}

export function createPlot(
  seconds: readonly number[],
  label: string,
  series: readonly {
    name: string;
    values: readonly (number | null)[];
    kind?: "layer" | "points";
    colour?: string;
  }[],
): Plot {
  return {
    x: { label: "hours", values: seconds.map((time) => time / 3600) },
    label,
    logarithmic: false,
    series: series.map((each) => ({ ...each, values: each.values.map((value) => value ?? NaN) })),
  };
}

const MAX_LAYERS = 9;

/** For a stacked plot: a layer for each of the first series, and one for the sum of the rest. */
export function stackLayers(
  ranked: readonly { name: string; values: readonly (number | null)[] }[],
): Parameters<typeof createPlot>[2] {
  const rest = ranked.slice(MAX_LAYERS);
  const others = rest
    .at(0)
    ?.values.map((_, row) => rest.reduce((sum, { values }) => sum + (values[row] ?? 0), 0));
  return [
    ...ranked.slice(0, MAX_LAYERS),
    ...(others ? [{ name: "others", values: others, colour: "#999" }] : []),
  ].map((each) => ({ ...each, kind: "layer" }));
}

/** Every number reads back as the same double. The header has every key of any record. */
export function formatCsv(records: readonly Readonly<Record<string, Cell>>[]): string {
  const columns = [...new Set(records.flatMap((record) => Object.keys(record)))];
  const cell = (value: Cell): string =>
    typeof value === "string" ? csvText(value) : String(value ?? "");
  return [columns, ...records.map((record) => columns.map((key) => record[key]))]
    .map((cells) => `${cells.map(cell).join()}\n`)
    .join("");
}

/** The numbers and texts of an object, with those of objects within it under keys such as `new.OH`. */
export function flattened(value: object, prefix = ""): Record<string, Cell> {
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, inner]: [string, unknown]) =>
      typeof inner === "object" && inner !== null
        ? Object.entries(flattened(inner, `${prefix}${key}.`))
        : [[prefix + key, inner as Cell]],
    ),
  );
}
