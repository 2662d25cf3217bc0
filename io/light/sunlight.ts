// Reads actinic flux by wavelength and solar zenith angle, from SAPRC's .JZS files or from CSV.
import { inBins, type Sunlight } from "../../physics/light/spectrum.js";
import type { Diagnostics } from "../diagnostic.js";
import { parseNumber } from "../number.js";
import { startOf, type Source } from "../source.js";
import { readNumberTable } from "./number-table.js";
import {
  codeLines,
  readFactor,
  readNumbers,
  unlessErrors,
  readWavelengths,
  type LocatedNumber,
} from "./records.js";
import { readAngles } from "./zenith-table.js";

/** In photons cm⁻² s⁻¹ nm⁻¹. A clear sky has about 7e14. */
const PLAUSIBLE_PEAK = [1e11, 1e16];

/** Undefined after an error. */
export function readSunlight(source: Source, diagnostics: Diagnostics): Sunlight | undefined {
  const read = /\.jzs$/i.test(source.path) ? readJzs : readCsv;
  const sunlight = unlessErrors(diagnostics, () => read(source, diagnostics));
  const flux = sunlight?.spectra[0].values.reduce((most, value) => Math.max(most, value));
  if (flux === undefined || (flux > PLAUSIBLE_PEAK[0] && flux < PLAUSIBLE_PEAK[1])) return sunlight;
  const message = `the brightest flux is ${flux.toExponential(1)} photons/cm2/s/nm, which is no sunlight`;
  diagnostics.report("invalid-value", message, startOf(source), {
    hint: "a CSV file is in that unit; a .JZS file is per minute and interval, times its FAC=",
  });
  return undefined;
}

/** The edges of intervals with these ends. The first is as wide as the second. */
const binEdges = (ends: readonly number[]): number[] => [2 * ends[0] - ends[1], ...ends];

/** A column of photons cm⁻² s⁻¹ nm⁻¹ for each angle, at points, or in intervals if their heading says "end". */
function readCsv(source: Source, diagnostics: Diagnostics): Sunlight | undefined {
  const table = readNumberTable(source, diagnostics, "numbers");
  if (!table) return undefined;
  const wavelengths = readWavelengths(table.axis.entries, source, diagnostics);
  const listed = table.columns.map(({ heading: { text, span } }) => {
    const value = parseNumber(text.replace(/\s*(°|deg(rees)?)$/, "").replace(",", ".")) ?? NaN;
    if (!(value >= 0))
      diagnostics.report("syntax", "expected a zenith angle as this column's heading", span);
    return { value, span };
  });
  const spectra = table.columns.map(({ entries }) => {
    const values = entries.map(({ value }) => value);
    return /\bend\b/i.test(table.axis.heading.text)
      ? inBins(binEdges(wavelengths), values)
      : { wavelengths, values };
  });
  return { angles: readAngles(listed, source, diagnostics), spectra };
}

/**
 * Free text with FAC=, a line ".", the number of angles and the angles, and then each wavelength with a
 * flux for each angle, in photons cm⁻² min⁻¹ in the interval that ends there.
 */
function readJzs(source: Source, diagnostics: Diagnostics): Sunlight | undefined {
  const lines = codeLines(source).filter(({ text }) => text !== "");
  const dot = lines.findIndex(({ text }) => text === ".");
  const rows = dot < 0 ? [] : lines.slice(dot + 1).map((line) => readNumbers(line, diagnostics));
  const count = rows.at(0)?.at(0);
  if (!count || !Number.isInteger(count.value) || count.value < 2) {
    const message = "expected a line with only '.', and below it the number of zenith angles";
    diagnostics.report("syntax", message, count?.span ?? startOf(source));
    return undefined;
  }
  const factors = lines.slice(0, dot).flatMap((line) => readFactor(line, diagnostics) ?? []);
  const perSecond = (factors.at(-1) ?? 1) / 60;
  const [[, ...listed] = [], ...records] = readRecords(rows, count.value, diagnostics);
  const column = records.map(([wavelength]) => wavelength);
  const ends = readWavelengths(column, source, diagnostics);
  const edges = binEdges(ends);
  const angles = readAngles(listed, source, diagnostics);
  const spectra = angles.map((_, angle) =>
    inBins(
      edges,
      records.map(
        (record, bin) => (record[angle + 1].value * perSecond) / (ends[bin] - edges[bin]),
      ),
    ),
  );
  return { angles, spectra };
}

/** As Fortran reads them: a record runs over lines until it is full, and the rest of that line is dropped. */
function readRecords(
  rows: readonly LocatedNumber[][],
  angles: number,
  diagnostics: Diagnostics,
): LocatedNumber[][] {
  const records: LocatedNumber[][] = [];
  let open: LocatedNumber[] = [];
  let isWarned = false;
  for (const row of rows) {
    open = open.concat(row);
    if (open.length <= angles) continue;
    const surplus = open.splice(angles + 1);
    if (surplus.length > 0 && !isWarned) {
      const message = `the file declares ${angles} zenith angles, so values after those are not read`;
      diagnostics.report("ignored-text", message, surplus[0].span);
      isWarned = true;
    }
    records.push(open);
    open = [];
  }
  if (open.length > 0)
    diagnostics.report("syntax", `expected ${angles} values after this one`, open[0].span);
  return records;
}
