// Reads the spectrum of a lamp from a SAPRC .SDR file or a CSV file.
import type { Spectrum } from "../../physics/light/spectrum.js";
import type { Diagnostics } from "../diagnostic.js";
import type { Source } from "../source.js";
import { readNumberTable } from "./number-table.js";
import {
  codeLines,
  readFactor,
  isNumbers,
  readNumbers,
  unlessErrors,
  readWavelengths,
} from "./records.js";

/** In photons. Unless it is absolute, in photons cm⁻² s⁻¹ nm⁻¹, only its shape is known. */
export interface Lamp extends Spectrum {
  readonly isAbsolute: boolean;
}

/** Undefined after an error. */
export function readLamp(source: Source, diagnostics: Diagnostics): Lamp | undefined {
  const read = /\.sdr$/i.test(source.path) ? readSdr : readCsv;
  return unlessErrors(diagnostics, () => read(source, diagnostics));
}

/** A title, and then lines of wavelength and intensity. */
function readSdr(source: Source, diagnostics: Diagnostics): Lamp {
  const lines = codeLines(source).filter(({ text }) => text !== "");
  let factor = 1;
  const rows = lines.flatMap((line, at) => {
    const stated = readFactor(line, diagnostics);
    factor = stated ?? factor;
    if (stated !== undefined || (at === 0 && !isNumbers(line))) return [];
    const [wavelength, intensity, more] = readNumbers(line, diagnostics, 2);
    if (intensity && !more) return { wavelength, intensity: intensity.value * factor };
    diagnostics.report("syntax", "expected a wavelength and an intensity", line.span);
    return [];
  });
  const column = rows.map(({ wavelength }) => wavelength);
  return {
    wavelengths: readWavelengths(column, source, diagnostics),
    values: rows.map(({ intensity }) => intensity),
    isAbsolute: false,
  };
}

function readCsv(source: Source, diagnostics: Diagnostics): Lamp | undefined {
  const table = readNumberTable(source, diagnostics);
  if (!table) return undefined;
  const [{ heading, entries }, second] = table.columns;
  if (second) {
    const message = "expected a wavelength and an intensity, but there are more columns";
    diagnostics.report("ambiguous-column", message, second.heading.span);
  }
  const wavelengths = readWavelengths(table.axis.entries, source, diagnostics);
  const unit = heading.text.normalize("NFKC").replaceAll("−", "-").replaceAll("^", "");
  const isPower = /(?<![a-z])[mμun]?W(?:(?![a-z])|(?=c?m-?2))|watt/i.test(unit);
  const isFlux = /(photons?|quanta)(\/cm2\/(s\/nm|nm\/s)|cm-2(s-1nm-1|nm-1s-1))[)\]]?$/i.test(
    unit.replace(/[\s·.]/g, ""),
  );
  // A photon's energy is h c / λ, so a watt holds photons in proportion to the wavelength.
  const values = entries.map(({ value }, at) => (isPower ? value * wavelengths[at] : value));
  return { wavelengths, values, isAbsolute: isFlux && !/\d *(photon|quanta)/i.test(unit) };
}
