// The columns that say which compound a row is about, and what it is made of.
import type { Diagnostics } from "../../io/diagnostic.js";
import type { Word } from "../../io/source.js";
import { findColumns, createColumnReader, type Column, type Table } from "./table.js";

export interface CompoundRow {
  /** The first of its identifiers, for messages. Its text is empty if the row has none. */
  readonly name: Word;
  /** Each may turn out to be a CAS number or a SPECIATE id. */
  readonly names: readonly string[];
  readonly cas?: string;
  readonly speciate?: string;
  /** g/mol */
  readonly molarMass?: number;
  readonly carbon?: number;
  readonly formula?: string;
}

/** How tables say that a cell has no value. */
export function isBlank(text: string): boolean {
  return /^(|-+|[–—]|#?N\/A|NA|n\/a|NaN|nan|NULL|null|None)$/.test(text);
}

/** The compound of each row. `names` are the columns to take for its names. */
export function readCompounds(
  table: Table,
  names: readonly Column[],
  diagnostics: Diagnostics,
): CompoundRow[] {
  const [cas, speciate, formula, molarMass, carbon] = (
    ["cas", "speciate", "formula", "molarMass", "carbon"] as const
  ).map((role) => findColumns(table, role).at(0));
  const cellAt = (column: Column | undefined, row: number): Word | undefined =>
    column && !isBlank(column.cells[row].text) ? column.cells[row] : undefined;
  const numeric = (column: Column | undefined, what: string) => {
    const read = column && createColumnReader(column, diagnostics);
    return (row: number): number | undefined => cellAt(column, row) && read!(row, what);
  };
  const molarMassAt = numeric(molarMass, "the molar mass");
  const carbonAt = numeric(carbon, "the carbon number");
  return table.rows.map((span, row) => {
    const written = names.flatMap((column) => cellAt(column, row) ?? []);
    return {
      name: written[0] ?? cellAt(cas, row) ?? cellAt(speciate, row) ?? { text: "", span },
      names: written.map(({ text }) => text),
      cas: cellAt(cas, row)?.text,
      speciate: cellAt(speciate, row)?.text,
      formula: cellAt(formula, row)?.text,
      molarMass: molarMassAt(row) || undefined,
      carbon: carbonAt(row),
    };
  });
}
