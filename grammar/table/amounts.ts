// Tables of compounds and their amounts: one profile, or several.
import type { Diagnostics } from "../../io/diagnostic.js";
import type { Source, Span, Word } from "../../io/source.js";
import { didYouMean, listNames } from "../../io/suggest.js";
import { looksNumeric } from "../../io/table/numbers.js";
import { readCompounds, type CompoundRow } from "./compounds.js";
import { amountRank, parseBasis, normaliseHeading, type Basis } from "./headings.js";
import { findColumns, createColumnReader, readTable, type Column, type Table } from "./table.js";

export interface AmountRow extends CompoundRow {
  readonly amount: number;
}

export interface ProfileTable {
  /** Absent if the table holds one profile and does not name it. */
  readonly name?: string;
  /** As the heading or a column of units states it. */
  readonly basis?: Basis;
  readonly rows: readonly AmountRow[];
  readonly isInPercent: boolean;
  readonly span: Span;
}

export interface AmountOptions {
  /** The headings of the columns of amounts. Each gives a profile. */
  readonly columns?: readonly string[];
  /** What to advise if several columns could hold the amounts. */
  readonly advice?: string;
}

const TOTAL =
  /^((grand |sub-? ?)?totals?|sum|summe|gesamt)( (nm)?(vocs?|tog|hc|mass))?( ?\(.*\))?:?$/i;
/** A printed total may differ from the sum of its rounded rows by this much of it. */
const TOTAL_TOLERANCE = 0.01;

/** Reads the table of a .MIXTURE: one profile, each row by its first identifier. */
export function readAmountTable(
  source: Source,
  diagnostics: Diagnostics,
  basis?: Basis,
): readonly { name: Word; amount: number }[] {
  const [profile, ...others] = readProfiles(source, diagnostics);
  if (others.length > 0) {
    const names = listNames([profile, ...others].map(({ name }) => name!));
    diagnostics.report("syntax", `this table holds several mixtures: ${names}`, others[0].span, {
      hint: "give each a file of its own",
    });
  }
  if (basis && profile?.basis && profile.basis !== basis) {
    const message = `the table says that its amounts are by ${profile.basis}, but they are read by ${basis}`;
    diagnostics.report("ignored-text", message, profile.span);
  }
  return profile?.rows ?? [];
}

/** Reads every profile of a table. After an error they are incomplete. */
export function readProfiles(
  source: Source,
  diagnostics: Diagnostics,
  options: AmountOptions = {},
): ProfileTable[] {
  const table = readTable(source, diagnostics);
  const layout = table && findLayout(table, options, diagnostics);
  if (!table || !layout) return [];
  const compounds = readCompounds(table, layout.names, diagnostics);
  const groups = groupRows(table, compounds, diagnostics);
  const isWide = layout.amounts.length > 1;
  return layout.amounts.flatMap((column) => {
    const amountAt = createColumnReader(column, diagnostics);
    return Array.from(groups, ([group, indices]): ProfileTable => {
      // Where each column is a profile, an empty cell is a compound that it lacks.
      const filled = indices.filter((row) => !isWide || column.cells[row].text !== "");
      const rows = filled.flatMap((row) => {
        const amount = amountAt(row, `the amount of ${compounds[row].name.text || "this row"}`);
        return amount === undefined ? [] : [{ ...compounds[row], amount }];
      });
      const parts = filled.filter((row) => !isTotal(compounds[row]));
      checkPercentSigns(column, parts, diagnostics);
      return {
        name: [group, isWide ? column.heading.text : ""].filter(Boolean).join(" ") || undefined,
        basis: parseBasis(readUnit(table, parts, diagnostics)) ?? parseBasis(column.heading.text),
        isInPercent:
          statesPercent(column.heading) ||
          parts.some((row) => column.cells[row].text.endsWith("%")),
        rows: withoutTotals(rows, diagnostics),
        span: group ? table.rows[indices[0]] : column.heading.span,
      };
    });
  });
}

function isNumeric({ cells }: Column): boolean {
  const filled = cells.filter(({ text }) => text !== "");
  return 2 * filled.filter(({ text }) => looksNumeric(text)).length >= filled.length;
}

function findLayout(
  table: Table,
  options: AmountOptions,
  diagnostics: Diagnostics,
): { names: Column[]; amounts: Column[] } | undefined {
  const free = table.columns.filter(({ role }) => !role);
  const names = findColumns(table, "name", "species");
  if (names.length + findColumns(table, "cas", "speciate").length === 0) {
    const name = free.find((column) => !isNumeric(column)) ?? free.at(0);
    if (name) names.push(...free.splice(free.indexOf(name), 1));
  }
  if (options.columns?.length) {
    const amounts = options.columns.flatMap((name) => columnNamed(table, name, diagnostics) ?? []);
    return { names, amounts };
  }

  const rank = ({ heading }: Column): number => amountRank(heading.text);
  const candidates = free.filter(
    (column) => isNumeric(column) || rank(column) > 1 || free.length === 1,
  );
  // Under a header, a column with no heading is the index that data frames write.
  const headed = candidates.filter(({ heading }) => heading.text !== "");
  const pool = [headed, candidates, free.filter(rank)].find(({ length }) => length > 0) ?? [];
  const amounts = pool.filter((column) => rank(column) === Math.max(...pool.map(rank)));
  if (amounts.length === 0) {
    diagnostics.report("syntax", "expected a column of compounds and one of amounts", table.span);
  } else if (amounts.length > 1) {
    const headings = listNames(amounts.map(({ heading }) => heading.text));
    diagnostics.report(
      "ambiguous-column",
      `${table.hasHeader ? headings : `${amounts.length} columns`} could each hold the amounts`,
      table.span,
      {
        hint: table.hasHeader
          ? (options.advice ?? "head the one that is meant 'amount'")
          : "add a header, or put numbers with a decimal comma in quotes",
      },
    );
  } else {
    for (const { heading } of headed.filter((column) => column !== amounts[0])) {
      const message = `the amounts are taken from ${amounts[0].heading.text}, not from ${heading.text}`;
      diagnostics.report("ignored-text", message, heading.span, { hint: options.advice });
    }
    return { names, amounts };
  }
  return undefined;
}

export function columnNamed(
  table: Table,
  name: string,
  diagnostics: Diagnostics,
): Column | undefined {
  const column =
    table.columns.find(({ heading }) => heading.text === name) ??
    table.columns.find(({ heading }) => normaliseHeading(heading.text) === normaliseHeading(name));
  const headings = table.columns.map(({ heading }) => heading.text);
  if (!column)
    diagnostics.report("unknown-name", `this table has no column ${name}`, table.span, {
      hint:
        didYouMean(name, headings) ?? (table.hasHeader ? `it has ${listNames(headings, 40)}` : ""),
    });
  return column;
}

/** The rows of each profile. An empty cell continues the profile above, as merged cells do. */
function groupRows(
  table: Table,
  compounds: readonly CompoundRow[],
  diagnostics: Diagnostics,
): Map<string, number[]> {
  const column = findColumns(table, "profile").at(0);
  const groups = new Map<string, number[]>();
  let name = "";
  for (const [row, span] of table.rows.entries()) {
    const written = column?.cells[row].text ?? "";
    if (compounds[row].name.text === "" && TOTAL.test(written)) {
      diagnostics.report("ignored-text", "this row is read as a total", span);
      continue;
    }
    name = written || name;
    if (column && name === "") diagnostics.report("syntax", "this row is in no profile", span);
    else if (groups.has(name)) groups.get(name)!.push(row);
    else groups.set(name, [row]);
  }
  return groups;
}

/** The one unit of some rows, or "". */
function readUnit(table: Table, rows: readonly number[], diagnostics: Diagnostics): string {
  const column = findColumns(table, "unit").at(0);
  const [first, ...rest] = rows
    .flatMap((row) => column?.cells[row] ?? [])
    .filter(({ text }) => text);
  const other = rest.find(({ text }) => normaliseHeading(text) !== normaliseHeading(first.text));
  if (other) {
    const message = `the amounts of a profile need one unit, not ${first.text} and ${other.text}`;
    diagnostics.report("invalid-value", message, other.span);
  }
  return first?.text ?? "";
}

const statesPercent = ({ text }: Word): boolean => /percent|pct/.test(normaliseHeading(text));

/** Beside 20 %, a plain 0.3 may be a fraction or a percentage. */
function checkPercentSigns(
  { heading, cells }: Column,
  rows: readonly number[],
  diagnostics: Diagnostics,
): void {
  const amounts = rows.map((row) => cells[row]).filter(({ text }) => /[1-9]/.test(text));
  const plain = amounts.find(({ text }) => looksNumeric(text) && !text.endsWith("%"));
  const isMixed = plain && amounts.some(({ text }) => text.endsWith("%"));
  if (isMixed && !statesPercent(heading)) {
    const message = `other amounts are in %, so ${plain.text} could be a fraction or a percentage`;
    diagnostics.report("ambiguous-number", message, plain.span, {
      hint: "write % after all of them, or none",
    });
  }
}

function isTotal({ name }: CompoundRow): boolean {
  return name.text === "" || TOTAL.test(name.text);
}

function withoutTotals(rows: readonly AmountRow[], diagnostics: Diagnostics): AmountRow[] {
  const parts = rows.filter((row) => !isTotal(row));
  const all = parts.reduce((sum, { amount }) => sum + amount, 0);
  let sinceLast = 0;
  for (const row of rows) {
    sinceLast += row.amount;
    if (!isTotal(row)) continue;
    const { name, amount } = row;
    const fits = [all, sinceLast - amount].some(
      (sum) => Math.abs(sum - amount) <= TOTAL_TOLERANCE * sum,
    );
    sinceLast = 0;
    // With no word to mark it, only the last row can be a total.
    if (name.text === "" && !(fits && row === rows.at(-1))) {
      diagnostics.report("syntax", "this row has an amount but no compound", name.span);
    } else {
      const doubt = fits ? "" : `, but the rows add up to ${Number(all.toPrecision(6))}`;
      diagnostics.report("ignored-text", `this row is read as a total${doubt}`, name.span, {
        hint: fits ? undefined : "shares are of the rows' sum; give any rest a row of its own",
      });
    }
  }
  return parts;
}
