// Reads σ φ, the cross section in cm² times the quantum yield, by wavelength.
import { basename, extname } from "node:path";
import { inBins, type Spectrum } from "../../physics/light/spectrum.js";
import type { Diagnostics } from "../diagnostic.js";
import type { Source, Word } from "../source.js";
import { isCsqyData, readCsqyData } from "./csqy-data.js";
import { columnsByName, readNumberTable } from "./number-table.js";
import {
  codeLines,
  readFactor,
  isNumbers,
  readNumbers,
  unlessErrors,
  readWavelengths,
  type LocatedNumber,
} from "./records.js";

/** In cm². The strongest bands of atmospheric gases are below 1e-15. */
const MAX_CROSS_SECTION = 1e-14;
/** Above 1, a yield counts molecules of a product. Above this it is a percentage. */
const MAX_QUANTUM_YIELD = 4;

const CROSS_SECTION_HEADING = /^(cross|abs|sigma|σ|xs|cs\b)/i;
const YIELD_HEADING = /^(quantum|yield|phi|φ|ϕ|qy)/i;

interface CrossSectionPoint {
  readonly wavelength: LocatedNumber;
  readonly product: number;
}

/** The name of the photolysis rate that a file is for. */
export function rateNameOf(path: string): string {
  return basename(path).replace(/\.(phf|csv|tsv|txt|dat)$/i, "");
}

/** A SAPRC .PHF file, a CMAQ table, its CSQY_DATA or a CSV file, by the names of its rates. Undefined after an error. */
export function readCrossSections(
  source: Source,
  diagnostics: Diagnostics,
): Map<string, Spectrum> | undefined {
  return unlessErrors(diagnostics, () => {
    if (isCsqyData(source)) return readCsqyData(source, diagnostics);
    const lines = codeLines(source);
    const [, kind, factor] = lines.filter(({ text }) => text !== "");
    const isCmaq = /^[PCBE]/i.test(kind?.text ?? "") && /^FAC\s*=/i.test(factor?.text ?? "");
    if (!isCmaq && extname(source.path).toLowerCase() !== ".phf")
      return readCsv(source, diagnostics);
    const spectrum = isCmaq
      ? readCmaq(kind, lines.slice(lines.indexOf(factor)), diagnostics)
      : readPhf(lines, source, diagnostics);
    return new Map([[rateNameOf(source.path), spectrum]]);
  });
}

function readProduct(
  crossSection: LocatedNumber,
  factor: number,
  quantumYield: LocatedNumber | undefined,
  diagnostics: Diagnostics,
): number {
  const area = crossSection.value * factor;
  if (area > MAX_CROSS_SECTION) {
    diagnostics.report(
      "invalid-value",
      "this is too large for a cross section in cm²",
      crossSection.span,
      {
        hint: "write the power of ten in each value, or in a line such as FAC=1e-20 of a .PHF file",
      },
    );
  }
  if (quantumYield && quantumYield.value > MAX_QUANTUM_YIELD)
    diagnostics.report(
      "invalid-value",
      "a quantum yield is a fraction, not a percentage",
      quantumYield.span,
    );
  return area * (quantumYield?.value ?? 1);
}

/** Lines of wavelength, cross section and quantum yield. `FAC=` scales the cross sections below it. */
function readSamples(
  lines: readonly Word[],
  mayHaveMore: boolean,
  diagnostics: Diagnostics,
): CrossSectionPoint[] {
  const samples: CrossSectionPoint[] = [];
  let factor = 1;
  let isWarned = false;
  for (const line of lines.filter(({ text }) => text !== "")) {
    const stated = readFactor(line, diagnostics);
    factor = stated ?? factor;
    if (stated !== undefined) continue;
    const [wavelength, crossSection, quantumYield, more] = readNumbers(line, diagnostics, 3);
    if (!crossSection || (mayHaveMore ? !quantumYield : more)) {
      const message = `expected a wavelength, a cross section and ${mayHaveMore ? "a" : "at most a"} quantum yield`;
      diagnostics.report("syntax", message, line.span);
      continue;
    }
    if (more && !isWarned) {
      diagnostics.report(
        "ignored-text",
        "only the first three columns of this file are read",
        more.span,
      );
      isWarned = true;
    }
    samples.push({
      wavelength,
      product: readProduct(crossSection, factor, quantumYield, diagnostics),
    });
  }
  return samples;
}

function toSpectrum(
  samples: readonly CrossSectionPoint[],
  source: Source,
  diagnostics: Diagnostics,
): Spectrum {
  const column = samples.map(({ wavelength }) => wavelength);
  return {
    wavelengths: readWavelengths(column, source, diagnostics),
    values: samples.map(({ product }) => product),
  };
}

/** SAPRC's programs stop at a blank line, and hold the first and last values beyond the table. */
function readPhf(lines: readonly Word[], source: Source, diagnostics: Diagnostics): Spectrum {
  const filled = lines.filter(({ text }) => text !== "");
  const isData = (line: Word): boolean => isNumbers(line) || /^FAC\s*=/i.test(line.text);
  const start = filled.length > 0 && !isData(filled[0]) ? lines.indexOf(filled[0]) + 1 : 0;
  const first = lines.findIndex(isNumbers);
  const blank = lines.findIndex(({ text }, at) => at > first && text === "");
  const rest = blank < 0 ? [] : lines.slice(blank).filter(({ text }) => text !== "");
  if (first >= 0 && rest.length > 0) {
    const message = "a blank line ends the data of a .PHF file, but more follows";
    diagnostics.report(rest.some(isNumbers) ? "syntax" : "ignored-text", message, rest[0].span, {
      hint: "remove the blank line, or begin what follows with !",
    });
  }
  const samples = readSamples(
    lines.slice(start, blank < 0 ? undefined : blank),
    false,
    diagnostics,
  );
  const { wavelengths, values } = toSpectrum(samples, source, diagnostics);
  if (values.at(-1)! > 0) {
    const message =
      "the last value is not 0, and holds at all longer wavelengths, as in SAPRC's programs";
    diagnostics.report("default-input", message, samples.at(-1)!.wavelength.span, {
      hint: "end the table with a cross section of 0",
    });
  }
  return { wavelengths: [0, ...wavelengths, 1e5], values: [values[0], ...values, values.at(-1)!] };
}

/** `kind` says whether wavelengths are Points, or the Centres, Beginnings or Ends of bins. */
function readCmaq(kind: Word, lines: readonly Word[], diagnostics: Diagnostics): Spectrum {
  const points = toSpectrum(readSamples(lines, true, diagnostics), kind.span.source, diagnostics);
  const { wavelengths: all, values } = points;
  const letter = kind.text[0].toUpperCase();
  if (letter === "P" || all.length < 2) return points;
  const before = 2 * all[0] - all[1];
  const after = 2 * all.at(-1)! - all.at(-2)!;
  if (letter !== "C") return inBins(letter === "B" ? [...all, after] : [before, ...all], values);
  const middles = [...all, after].map((each, at) => (each + (all[at - 1] ?? before)) / 2);
  return inBins(middles, values);
}

/** One rate's cross section and quantum yield, or a column of their product for each rate. */
function readCsv(source: Source, diagnostics: Diagnostics): Map<string, Spectrum> {
  const spectra = new Map<string, Spectrum>();
  const table = readNumberTable(source, diagnostics);
  if (!table) return spectra;
  const wavelengths = readWavelengths(table.axis.entries, source, diagnostics);
  const add = (
    name: string,
    areas: readonly LocatedNumber[],
    yields?: readonly LocatedNumber[],
  ): void => {
    const values = areas.map((area, at) => readProduct(area, 1, yields?.[at], diagnostics));
    spectra.set(name, { wavelengths, values });
  };
  const { columns } = table;
  const yields =
    columns.find(({ heading }) => YIELD_HEADING.test(heading.text)) ??
    columns.find(({ heading }, at) => at === 1 && heading.text === "");
  const areas = columns.filter((column) => column !== yields);
  const { text } = areas.at(0)?.heading ?? { text: "" };
  if (!yields && text !== "" && !CROSS_SECTION_HEADING.test(text)) {
    for (const [name, { entries }] of columnsByName(table, diagnostics)) add(name, entries);
  } else if (areas.length === 1) add(rateNameOf(source.path), areas[0].entries, yields?.entries);
  else {
    const message = `expected one column of cross sections, but there are ${areas.length}`;
    diagnostics.report("ambiguous-column", message, (areas.at(1) ?? table.axis).heading.span);
  }
  return spectra;
}
