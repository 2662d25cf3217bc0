// j = ∫ σ φ F dλ, from cross section, quantum yield and actinic flux.
import type { ZenithTable } from "../../runtime/model.js";

/** Straight lines between values at wavelengths in nm, and 0 outside. A repeated wavelength is a step. */
export interface Spectrum {
  readonly wavelengths: readonly number[];
  readonly values: readonly number[];
}

/** For each zenith angle, photons cm⁻² s⁻¹ nm⁻¹. */
export interface Sunlight {
  readonly angles: readonly number[];
  readonly spectra: readonly Spectrum[];
}

/** Each value holds between two neighbouring edges. */
export function inBins(edges: readonly number[], values: readonly number[]): Spectrum {
  return {
    wavelengths: values.flatMap((_, bin) => [edges[bin], edges[bin + 1]]),
    values: values.flatMap((value) => [value, value]),
  };
}

/** The exact integral of the product of two spectra. */
export function overlap(a: Spectrum, b: Spectrum): number {
  let total = 0;
  for (let i = 0, k = 0; i + 1 < a.values.length && k + 1 < b.values.length;) {
    const from = Math.max(a.wavelengths[i], b.wavelengths[k]);
    const to = Math.min(a.wavelengths[i + 1], b.wavelengths[k + 1]);
    if (to > from) {
      const a0 = onLine(a, i, from);
      const a1 = onLine(a, i, to);
      const b0 = onLine(b, k, from);
      const b1 = onLine(b, k, to);
      total += ((to - from) * (a0 * (2 * b0 + b1) + a1 * (b0 + 2 * b1))) / 6;
    }
    if (a.wavelengths[i + 1] < b.wavelengths[k + 1]) i++;
    else k++;
  }
  return total;
}

function onLine({ wavelengths, values }: Spectrum, at: number, wavelength: number): number {
  const share = (wavelength - wavelengths[at]) / (wavelengths[at + 1] - wavelengths[at]);
  return values[at] * (1 - share) + values[at + 1] * share;
}

/** `absorption` is σ φ in cm². */
export function tableUnder({ angles, spectra }: Sunlight, absorption: Spectrum): ZenithTable {
  return { angles, rates: spectra.map((flux) => overlap(flux, absorption)) };
}
