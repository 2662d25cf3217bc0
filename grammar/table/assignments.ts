// Tables that assign real compounds to model species, and tables of their properties.
import type { Diagnostics } from "../../io/diagnostic.js";
import type { Source, Word } from "../../io/source.js";
import { didYouMean, listNames } from "../../io/suggest.js";
import { columnNamed } from "./amounts.js";
import { readCompounds, isBlank, type CompoundRow } from "./compounds.js";
import { normaliseHeading, type ColumnRole } from "./headings.js";
import { findColumns, createColumnReader, readTable, type Column, type Table } from "./table.js";

export interface AssignmentRow extends CompoundRow {
  readonly species: Word;
  /** Of the species, in a mole of the compound. Absent if the table has no such column. */
  readonly moles?: number;
}

/** With no header, by the number of columns. The last of three or four holds the moles. */
const HEADERLESS_LAYOUTS: Record<number, (ColumnRole | undefined)[] | undefined> = {
  2: ["name", "modelSpecies"],
  3: ["name", "modelSpecies", undefined],
  4: ["scheme", "name", "modelSpecies", undefined],
};

const MOLES = /^(mol|moles?|(moles?|mol) (per )?(moles?|mol)|factor|coefficient|yield)$/;

/** `scheme` picks a mechanism where the table has several: by its rows, or by its column. */
export function readAssignments(
  source: Source,
  scheme: string | undefined,
  diagnostics: Diagnostics,
): AssignmentRow[] {
  const written = readTable(source, diagnostics);
  const whole = written && withRoles(written, diagnostics);
  const table = whole && selectScheme(whole, scheme, diagnostics);
  if (!table) return [];
  const isByColumn = scheme !== undefined && findColumns(table, "scheme").length === 0;
  const target = isByColumn
    ? columnNamed(table, scheme, diagnostics)
    : findColumns(table, "modelSpecies", "species").at(0);
  const names = findColumns(table, "name", "species").filter((column) => column !== target);
  if (!target || names.length + findColumns(table, "cas", "speciate").length === 0) {
    if (target || !isByColumn)
      diagnostics.report("syntax", "expected compounds and their model species", table.span, {
        hint: "head the columns 'compound' and 'model species', or name the second with --scheme",
      });
    return [];
  }

  const free = table.columns.filter((column) => !column.role && column !== target);
  const moles = free.find(
    ({ heading }) => !table.hasHeader || MOLES.test(normaliseHeading(heading.text)),
  );
  // A column of factors under another heading would otherwise count as 1.
  const doubtful = !moles && table.columns.length <= 4 && free.find(holdsOnlyNumbers);
  if (doubtful) {
    const message = `${doubtful.heading.text} is not read, so each compound counts as one mole`;
    diagnostics.report("ignored-text", message, doubtful.heading.span, {
      hint: "head it 'moles' if it holds moles per mole",
    });
  }
  reportRespellings(target, diagnostics);
  const molesAt = moles && createColumnReader(moles, diagnostics);
  return readCompounds(table, names, diagnostics).flatMap((compound, row) => {
    const species = target.cells[row];
    if (compound.name.text === "")
      diagnostics.report("syntax", "this row has no compound", table.rows[row]);
    else if (moles?.cells[row].text.endsWith("%"))
      diagnostics.report("syntax", "expected moles per mole, not %", moles.cells[row].span);
    // A compound with no species is reported as unassigned, where a profile has it.
    else if (!isBlank(species.text))
      return [{ ...compound, species, moles: molesAt?.(row, "the number of moles") }];
    return [];
  });
}

/** PAR and "Par." would be two model species, each with a part of the factor. */
function reportRespellings({ cells }: Column, diagnostics: Diagnostics): void {
  const firsts = new Map<string, Word>();
  for (const cell of new Map(cells.toReversed().map((each) => [each.text, each])).values()) {
    const shape = normaliseHeading(cell.text.normalize("NFKC"));
    const other = firsts.get(shape);
    if (!other) firsts.set(shape, cell);
    else if (shape !== "") {
      const message = `${other.text} and ${cell.text} are taken for two model species`;
      diagnostics.report("similar-names", message, other.span, {
        related: [{ message: "the other", span: cell.span }],
      });
    }
  }
}

function holdsOnlyNumbers({ cells }: Column): boolean {
  return cells.every(({ text }) => /^[\d.,eE+-]*$/.test(text));
}

/** A table with a column of mechanisms describes their model species, and any other compounds. */
export function readProperties(
  source: Source,
  scheme: string | undefined,
  diagnostics: Diagnostics,
): { isOfSpecies: boolean; rows: CompoundRow[] } {
  const whole = readTable(source, diagnostics);
  const table = whole && selectScheme(whole, scheme, diagnostics);
  if (!table) return { isOfSpecies: false, rows: [] };
  const names = findColumns(table, "name", "species", "modelSpecies");
  const identifiers = names.length + findColumns(table, "cas", "speciate").length;
  if (
    identifiers === 0 ||
    identifiers + findColumns(table, "molarMass", "carbon", "formula").length < 2
  )
    diagnostics.report("syntax", "expected a header that names the columns", table.span, {
      hint: "such as name, CAS, SPECIES_ID, MW, formula and carbon number",
    });
  const isOfSpecies = findColumns(table, "scheme", "modelSpecies").length > 0;
  return {
    isOfSpecies: isOfSpecies && identifiers === 1,
    rows: readCompounds(table, names, diagnostics),
  };
}

function withRoles(table: Table, diagnostics: Diagnostics): Table | undefined {
  if (table.hasHeader) return table;
  const roles = HEADERLESS_LAYOUTS[table.columns.length];
  if (roles)
    return { ...table, columns: table.columns.map((each, at) => ({ ...each, role: roles[at] })) };
  diagnostics.report("syntax", "expected a header that names the columns", table.span, {
    hint: "without one they are mechanism, compound, model species and moles",
  });
  return undefined;
}

/** The rows of one mechanism, if the table has a column of mechanisms. */
function selectScheme(
  table: Table,
  scheme: string | undefined,
  diagnostics: Diagnostics,
): Table | undefined {
  const column = findColumns(table, "scheme").at(0);
  if (!column) return table;
  const nameless = column.cells.find(({ text }) => text === "");
  if (nameless) diagnostics.report("syntax", "this row has no mechanism", nameless.span);
  const schemes = [...new Set(column.cells.map(({ text }) => text))];
  const wanted = (scheme ?? (schemes.length === 1 ? schemes[0] : "")).toLowerCase();
  const isKept = column.cells.map(({ text }) => text !== "" && text.toLowerCase() === wanted);
  if (!isKept.includes(true)) {
    const [code, message] =
      scheme === undefined
        ? (["ambiguous-column", "this table has several mechanisms"] as const)
        : (["unknown-name", `this table has no mechanism ${scheme}`] as const);
    diagnostics.report(code, message, column.heading.span, {
      hint:
        didYouMean(scheme ?? "", schemes) ?? `choose with --scheme among ${listNames(schemes, 40)}`,
    });
    return undefined;
  }
  const kept = <T>(items: readonly T[]): T[] => items.filter((_, row) => isKept[row]);
  return {
    ...table,
    rows: kept(table.rows),
    columns: table.columns.map((each) => ({ ...each, cells: kept(each.cells) })),
  };
}
