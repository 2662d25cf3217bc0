import type { Diagnostics } from "../../io/diagnostic.js";
import { parseNumber } from "../../io/number.js";
import { linesOf, type Source } from "../../io/source.js";

export interface CmaqSpeciesRow {
  /** g/mol */
  readonly molarMass: number;
  readonly smiles?: string;
}

/** The suffixes of an aerosol species in the Aitken, accumulation and coarse modes. */
const MODES = ["I", "J", "K"];

/** Reads a GC_, AE_ or NR_ namelist, with rows as `'NO2:46.0:…'` or as `'NO2', 46.0, …`. */
export function parseSpeciesTable(
  source: Source,
  diagnostics: Diagnostics,
): Map<string, CmaqSpeciesRow> {
  const rows = new Map<string, CmaqSpeciesRow>();
  for (const { text, span } of linesOf(source)) {
    const row = /^\s*(?:\w+\s*=\s*)?(['"][^!]*)(?:!(.*))?/.exec(text);
    if (!row) continue;
    const separator = /^['"][^'":]*:[^'":]*:/.test(row[1]) ? ":" : ",";
    const [name, mass = "", ...rest] = row[1]
      .split(separator)
      .map((field) => field.replace(/['"]/g, "").trim());
    if (mass.toUpperCase() === "MOLWT") continue;
    const molarMass = parseNumber(mass) ?? NaN;
    if (!(molarMass > 0 && molarMass < Infinity)) {
      const message = `the molar mass of ${name} is no positive number, so this row is not used`;
      diagnostics.report("ignored-text", message, span);
      continue;
    }
    // CRACMM's rows end with: !compound,explicit or lumped,identifier,SMILES
    const smiles = /,\s*[EL]\s*,[^,]*,\s*([^\s,]+)\s*$/.exec(row.at(2) ?? "")?.[1];
    const entry = { molarMass, smiles: smiles === "NA" ? undefined : smiles };
    rows.set(name, entry);
    MODES.forEach((mode, column) => {
      if (/^\.?T(RUE)?\.?$/i.test(rest[column] ?? "")) rows.set(name + mode, entry);
    });
  }
  return rows;
}
