// Reads CMAQ's CSQY_DATA file: σ and φ of every rate of a mechanism, in a few bands at six temperatures.
import { inBins, type Spectrum } from "../../physics/light/spectrum.js";
import { STANDARD_TEMPERATURE } from "../../runtime/model.js";
import type { Diagnostics } from "../diagnostic.js";
import { parseNumber } from "../number.js";
import { linesOf, startOf, type Source, type Word } from "../source.js";

export function isCsqyData({ text }: Source): boolean {
  return /^[ \t]*NPHOTAB[ \t]*=/im.test(text.slice(0, 2000));
}

/** A value for each band, at a temperature in kelvin. */
interface BandRow {
  readonly temperature: number;
  readonly values: readonly number[];
}

/** σ φ in cm² at 298.15 K, by the names of the rates. */
export function readCsqyData(source: Source, diagnostics: Diagnostics): Map<string, Spectrum> {
  const lines = linesOf(source).filter(({ text }) => !/^\s*(!|$)/.test(text));
  const edges = readBandEdges(lines, source, diagnostics);
  const spectra = new Map<string, Spectrum>();
  if (!edges) return spectra;

  const at = lines.findIndex(({ text }) => /^\s*NPHOTAB/i.test(text));
  const count = Number(/=\s*(\d+)/.exec(lines[at].text)?.[1] ?? 0);
  const rows = readRows(lines, edges.length - 1, diagnostics);
  for (const { text, span } of lines.slice(at + 1, at + 1 + count)) {
    const name = text.trim();
    const crossSections = rows.get(`${name} CS`);
    const yields = rows.get(`${name} EQY`);
    if (!crossSections || !yields) {
      diagnostics.report("syntax", `${name} has no rows of CS and EQY`, span, {
        hint: "is the file cut short?",
      });
      continue;
    }
    const quantumYields = atRoomTemperature(yields);
    const products = atRoomTemperature(crossSections).map(
      (area, band) => area * quantumYields[band],
    );
    spectra.set(name, inBins(edges, products));
  }
  return spectra;
}

const splitFields = ({ text }: Word): string[] => text.split(/[\s,]+/).filter(Boolean);

/** In nm. A band's line has its number, and its first, effective and last wavelength. */
function readBandEdges(
  lines: readonly Word[],
  source: Source,
  diagnostics: Diagnostics,
): number[] | undefined {
  const at = lines.findIndex(({ text }) => /^\s*N_INLINE_BAND\s*=/i.test(text));
  const count = Number(/=\s*(\d+)/.exec(lines[at]?.text ?? "")?.[1] ?? 0);
  const bands = lines
    .slice(at + 1, at + 1 + count)
    .map((line) => splitFields(line).map(parseNumber));
  const edges = [bands.at(0)?.[1], ...bands.map((band) => band[3])].map((edge) => edge ?? NaN);
  const rises = edges.every((edge, band) => edge > (edges[band - 1] ?? 0));
  if (count > 0 && bands.length === count && rises) return edges;
  const message = "expected N_INLINE_BAND = and a line for each band, at rising wavelengths";
  diagnostics.report("syntax", message, lines[at]?.span ?? startOf(source));
  return undefined;
}

/** By "name quantity", where CS is the cross section and EQY the effective quantum yield. */
function readRows(
  lines: readonly Word[],
  bands: number,
  diagnostics: Diagnostics,
): Map<string, BandRow[]> {
  const rows = new Map<string, BandRow[]>();
  for (const line of lines) {
    const [name, quantity, ...fields] = splitFields(line);
    if (quantity !== "CS" && quantity !== "EQY") continue;
    const [temperature, ...values] = fields.map((field) => parseNumber(field) ?? NaN);
    if (values.length !== bands || ![temperature, ...values].every((value) => value >= 0)) {
      const message = `expected a temperature and ${bands} values that are not negative`;
      diagnostics.report("syntax", message, line.span);
    }
    const key = `${name} ${quantity}`;
    rows.set(key, [...(rows.get(key) ?? []), { temperature, values }]);
  }
  return rows;
}

/** Linear between the two nearest temperatures, and constant beyond the table, as in CMAQ. */
function atRoomTemperature(rows: readonly BandRow[]): number[] {
  const sorted = rows.toSorted((a, b) => a.temperature - b.temperature);
  const below =
    sorted.findLast(({ temperature }) => temperature <= STANDARD_TEMPERATURE) ?? sorted[0];
  const above = sorted.find(({ temperature }) => temperature > STANDARD_TEMPERATURE) ?? below;
  const share =
    above === below
      ? 0
      : (STANDARD_TEMPERATURE - below.temperature) / (above.temperature - below.temperature);
  return below.values.map((value, band) => value + share * (above.values[band] - value));
}
