// Reads a table of chamber runs: the aerosol at the end of each, and its yield.
import {
  createColumnReader,
  readTable,
  type Column,
  type Table,
} from "../../grammar/table/table.js";
import { Diagnostics, type Diagnostic } from "../../io/diagnostic.js";
import { diskHost, type Host } from "../../io/files.js";
import { openRoot } from "../../io/open.js";
import type { Source } from "../../io/source.js";
import { listNames } from "../../io/suggest.js";
import type { YieldPoint } from "./fit.js";

export interface YieldColumns {
  /** Headings, where they are not the usual ones. */
  readonly mass?: string;
  readonly yield?: string;
  /** Only the rows that have this cell, such as a compound's name. */
  readonly only?: string;
}

const USUAL = {
  mass: /^(Δ?m[o0]|m_?oa|c_?oa|soa|aerosol|absorbing|mass)(?![a-z])(?!.*yield)/i,
  yield: /^y(?![a-z])|yield/i,
};

/** Without a percent sign, a larger yield than this is more likely a percentage than a fraction. */
const HIGHEST_FRACTION = 1.5;

interface YieldTableOptions extends YieldColumns {
  readonly host?: Host;
  readonly onWarnings?: (warnings: readonly Diagnostic[]) => void;
}

/** The points for `fitYields`. Throws an `InputError` for a faulty table. */
export function readYieldTable(path: string, options: YieldTableOptions = {}): YieldPoint[] {
  const diagnostics = new Diagnostics();
  const source = openRoot(options.host ?? diskHost, path, diagnostics);
  const points = readYields(source, options, diagnostics);
  options.onWarnings?.(diagnostics.sorted());
  return points;
}

export function readYields(
  source: Source,
  wanted: YieldColumns,
  diagnostics: Diagnostics,
): YieldPoint[] {
  const table = readTable(source, diagnostics);
  diagnostics.throwIfErrors();
  const { columns, rows, span } = table!;
  const [mass, share] = (["mass", "yield"] as const).map((key) =>
    columnFor(key, wanted[key], table!, diagnostics),
  );
  if (/(?<![a-z])[nmk]?g(?![a-z])|ppb|[uµμ]m/i.test(mass.heading.text.replace(/[uµμ]g/gi, "")))
    diagnostics.report("invalid-value", "the aerosol must be in µg/m³", mass.heading.span);
  const chosen = [...rows.keys()].filter(
    (row) =>
      wanted.only === undefined || columns.some(({ cells }) => cells[row].text === wanted.only),
  );
  if (chosen.length === 0)
    diagnostics.abort("unknown-name", `no row has the cell '${wanted.only}'`, span);

  const [massAt, yieldAt] = [mass, share].map((column) => createColumnReader(column, diagnostics));
  const points = chosen.map((row) => {
    const cell = share.cells[row];
    const isPercent = /%|pct|per ?cent/i.test(share.heading.text + cell.text);
    const absorbingMass = massAt(row, "the aerosol");
    const value = yieldAt(row, "the yield") ?? 0;
    if (absorbingMass === 0)
      diagnostics.report(
        "invalid-value",
        "a run without aerosol says nothing of the curve",
        mass.cells[row].span,
      );
    if (!isPercent && value > HIGHEST_FRACTION) {
      diagnostics.abort(
        "ambiguous-column",
        `a yield of ${value} looks like a percentage`,
        cell.span,
        {
          hint: "put % in the heading, or give fractions",
        },
      );
    }
    return { absorbingMass: absorbingMass!, yield: isPercent ? value / 100 : value };
  });
  diagnostics.throwIfErrors();
  return points;
}

function columnFor(
  key: keyof typeof USUAL,
  heading: string | undefined,
  table: Table,
  diagnostics: Diagnostics,
): Column {
  const found = table.columns.filter(({ heading: { text } }) =>
    heading === undefined ? USUAL[key].test(text) : text === heading,
  );
  if (found.length === 1) return found[0];
  const headings = (found.length > 1 ? found : table.columns).map((each) => each.heading.text);
  const hint = table.hasHeader
    ? `name one of ${listNames(headings)} with --${key}`
    : "add the header Mo,yield";
  const message = `${found.length > 1 ? "several columns could be" : "no column is"} the ${key}`;
  return diagnostics.abort("ambiguous-column", message, table.span, { hint });
}
