import { parseSpeciesTable, type McmSpeciesRow } from "../../../grammar/facsimile/species-table.js";
import type { Reader } from "../../../grammar/reader.js";
import type { Diagnostics } from "../../../io/diagnostic.js";
import { parseNumber } from "../../../io/number.js";
import { startOf, type Source, type Word } from "../../../io/source.js";
import { ELEMENTS } from "../../ir/elements.js";
import type { Composition, Species } from "../../ir/mechanism.js";

const TABLE_NAME = /^mcm.*species.*\.tsv$/i;
/** The MCM's name, its generic coefficients or its photolysis rates. */
const MCM_SIGNS = /\bMCM|Master Chemical Mechanism|\b(?:KMT\d\d|KRO2NO|KRO2HO2|KDEC)\b|J<\d+>/;

/** Adds what the MCM's species tables beside the file say, if the file is of the MCM's kind. */
export function withAdjacentTable(species: Species[], root: Source, reader: Reader): Species[] {
  const { diagnostics } = reader;
  const files = MCM_SIGNS.test(root.text)
    ? reader.siblings().filter((file) => TABLE_NAME.test(file))
    : [];
  const wanted = new Set(species.filter(({ constant }) => !constant).map(({ name }) => name));
  let best = new Map<string, McmSpeciesRow>();
  for (const text of files) {
    if (best.size === wanted.size) break;
    reader.include({ text, span: startOf(root) }, (source) => {
      const rows = parseSpeciesTable(source, wanted, diagnostics);
      if (rows.size > best.size) best = rows;
    });
  }
  // In a mechanism that shares few names with the table, those few may mean something else.
  if (2 * best.size < wanted.size) return species;
  return withRows(species, best, diagnostics);
}

/** Adds what the table that a .SPECIES line names says of the species so far. */
export function withNamedTable(species: Species[], file: Word, reader: Reader): Species[] {
  const { diagnostics } = reader;
  const wanted = new Set(species.filter(({ constant }) => !constant).map(({ name }) => name));
  let rows = new Map<string, McmSpeciesRow>();
  reader.include(file, (source) => {
    rows = parseSpeciesTable(source, wanted, diagnostics);
    if (rows.size === 0)
      diagnostics.report("unknown-species", "this table has none of the species above", file.span);
  });
  return withRows(species, rows, diagnostics);
}

function withRows(
  species: Species[],
  rows: ReadonlyMap<string, McmSpeciesRow>,
  diagnostics: Diagnostics,
): Species[] {
  return species.map((each) => {
    const row = rows.get(each.name);
    if (!row) return each;
    const { composition, molarMass, attributes = [] } = parseProperties(row, diagnostics);
    return {
      ...each,
      composition: composition ?? each.composition,
      molarMass: molarMass ?? each.molarMass,
      attributes: new Map([...(each.attributes ?? []), ...attributes]),
    };
  });
}

function parseProperties(row: McmSpeciesRow, diagnostics: Diagnostics): Partial<Species> {
  const checked = <T>(what: string, text: string, value: T | undefined): T | undefined => {
    if (text !== "" && value === undefined) {
      diagnostics.report("ignored-text", `'${text}' is no ${what}, so it is not used`, row.span);
    }
    return value;
  };
  const mass = parseNumber(row.mass) ?? NaN;
  const attributes = new Map<string, string>();
  if (row.smiles) attributes.set("SMILES", row.smiles);
  if (/^(true|false)$/i.test(row.peroxy))
    attributes.set("PEROXY", /^t/i.test(row.peroxy) ? "yes" : "no");
  return {
    composition: checked("formula", row.formula, parseFormula(row.formula)),
    molarMass: checked("molar mass", row.mass, mass > 0 && mass < Infinity ? mass : undefined),
    attributes,
  };
}

function parseFormula(formula: string): Composition | undefined {
  if (!/^(?:[A-Z][a-z]?\d*)+$/.test(formula)) return undefined;
  const atoms = new Map<string, number>();
  for (const [, element, count] of formula.matchAll(/([A-Z][a-z]?)(\d*)/g)) {
    if (!ELEMENTS.includes(element)) return undefined;
    atoms.set(element, (atoms.get(element) ?? 0) + Number(count || 1));
  }
  return { atoms, complete: true };
}
