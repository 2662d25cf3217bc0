// A table of vapour pressures, with a row for each species.
import type { Diagnostics } from "../../io/diagnostic.js";
import type { Source, Word } from "../../io/source.js";
import { createNumberReader } from "../../io/table/numbers.js";
import { normaliseHeading } from "./headings.js";
import { findColumns, readTable, type Column } from "./table.js";

/** The options of a .CONDENSE line, in its units, and Li's A = DH / R in kelvin. */
export type PressureKey = "PVAP" | "CSTAR" | "MW" | "TREF" | "DH" | "A" | "TEXP";

export interface PressureRow {
  readonly name: Word;
  readonly values: Partial<Record<PressureKey, number>>;
}

const PASCALS = { pa: 1, hpa: 100, kpa: 1e3, mbar: 100, bar: 1e5, atm: 101325 };
const PASCALS_PER_TORR = 101325 / 760;

/** Each pattern matches a plain heading up to its unit. A unit's value is its factor. */
const QUANTITIES: readonly [PressureKey, RegExp, Record<string, number>][] = [
  ["PVAP", /^pvap$/, { "": 1 }],
  [
    "PVAP",
    /^(?:p ?vap|p ?sat|p ?0|p|s?vp|(?:saturation )?(?:vapou?r )?pressure)\b/,
    { ...PASCALS, torr: PASCALS_PER_TORR, mmhg: PASCALS_PER_TORR, "mm hg": PASCALS_PER_TORR },
  ],
  ["CSTAR", /^c ?star\b/, { "": 1, "ug m3": 1, "ug m 3": 1 }],
  ["TREF", /^(?:t ?ref|t ?0|t|temperature)\b/, { "": 1, k: 1 }],
  ["DH", /^(?:d ?h(?: ?vap)?|enthalpy)\b/, { "": 1, "j mol": 1, "kj mol": 1e3 }],
  ["A", /^a\b/, { "": 1, k: 1 }],
  ["TEXP", /^(?:b|texp)$/, { "": 1 }],
];

interface PressureColumn {
  readonly key: PressureKey;
  readonly factor: number;
  readonly column: Column;
}

function classifyColumn(column: Column, diagnostics: Diagnostics): PressureColumn | undefined {
  const { text, span } = column.heading;
  if (column.role === "molarMass") return { key: "MW", factor: 1, column };
  const plain = normaliseHeading(
    text
      .normalize("NFKC")
      .replace(/^c\s*\*/i, "cstar ")
      .replace(/^Δ/, "d"),
  );
  const [key, pattern, units] = QUANTITIES.find(([, each]) => each.test(plain)) ?? [];
  if (!key || !pattern || !units) {
    const hint = "the columns read are the pressure, CSTAR, MW, TREF, DH, A and B";
    if (!column.role)
      diagnostics.report("ignored-text", `the column '${text}' is not used`, span, { hint });
    return undefined;
  }
  const unit = plain
    .replace(pattern, "")
    .replace(/^ in\b/, "")
    .trim();
  if (Object.hasOwn(units, unit)) return { key, factor: units[unit], column };
  diagnostics.report("ambiguous-column", `the unit of the column '${text}' is not clear`, span, {
    hint: `end the heading with one of: ${Object.keys(units).filter(Boolean).join(", ")}`,
  });
  return undefined;
}

/** No rows after an error in the header. An empty cell gives no value, but a pressure is needed. */
export function readPressureTable(source: Source, diagnostics: Diagnostics): PressureRow[] {
  const errorsBefore = diagnostics.errorCount;
  const table = readTable(source, diagnostics);
  if (!table) return [];
  const [names] = findColumns(table, "species", "modelSpecies", "name") as (Column | undefined)[];
  const quantities = table.columns
    .filter((column) => names && column !== names)
    .flatMap((column) => classifyColumn(column, diagnostics) ?? []);
  const having = (...keys: PressureKey[]): PressureColumn[] =>
    quantities.filter(({ key }) => keys.includes(key));
  for (const rivals of [["PVAP", "CSTAR"], ["DH", "A"], ["MW"], ["TREF"], ["TEXP"]] as const) {
    const [first, second] = having(...rivals).map(({ column }) => column.heading);
    if (!second) continue;
    const message = `the columns '${first.text}' and '${second.text}' give the same thing`;
    diagnostics.report("ambiguous-column", message, second.span, { hint: "keep one of them" });
  }
  const third = table.columns.find(({ heading }) => heading.text.toUpperCase() === "C");
  if (third && having("A", "TEXP").length === 2) {
    const message = "A, B and C look like Antoine's coefficients, which are not read";
    const hint = "A and B are those of p exp[A (1/TREF - 1/T) + B ln(TREF/T)]";
    diagnostics.report("ambiguous-column", message, third.heading.span, { hint });
  }
  if (diagnostics.errorCount > errorsBefore) return [];
  const [main] = having("PVAP", "CSTAR");
  if (!names || !main) {
    const message = "this table needs a column of species, and one of vapour pressures";
    diagnostics.report("syntax", message, table.span, { hint: "head it species,pressure_Pa" });
    return [];
  }

  const readers = quantities.map(({ key, column }) =>
    createNumberReader(column.cells, diagnostics, /^(DH|A|TEXP)$/.test(key)),
  );
  return names.cells.flatMap((name, row) => {
    if (name.text === "") diagnostics.report("syntax", "this row has no species", table.rows[row]);
    const values: PressureRow["values"] = {};
    for (const [index, { key, factor, column }] of quantities.entries()) {
      const cell = column.cells[row];
      if (cell.text === "" && key !== main.key) continue;
      const value = readers[index](cell, `${column.heading.text} of ${name.text}`);
      if (value === undefined) return [];
      if (value === 0 && (key === "MW" || key === "TREF"))
        diagnostics.report("invalid-value", `${key} must be positive`, cell.span);
      else values[key] = factor * value;
    }
    if (values.TEXP && (values.A ?? values.DH) === undefined)
      diagnostics.report("syntax", "this row has B, so it needs A or DH too", table.rows[row]);
    return name.text === "" ? [] : { name, values };
  });
}
