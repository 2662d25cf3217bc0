import type { Fragments } from "./subgroups.js";

/** The surrogates of primary organic aerosol in Li (2014, §4.2.2), with their masses in g/mol. */
export const SURROGATES: Record<string, readonly [number, Fragments]> = {
  "n-nonacosane": [408.8, { CH3: 2, CH2: 27 }],
  "benzo(ghi)perylene": [276.3, { ACH: 12, AC: 10 }],
  "2,6-naphthalenedicarboxylic acid": [216.2, { COOH: 2, ACH: 6, AC: 4 }],
  "butanedioic acid": [118.1, { COOH: 2, CH2: 2 }],
  "octadecanoic acid": [284.5, { COOH: 1, CH3: 1, CH2: 16 }],
  "phthalic acid": [166.1, { COOH: 2, ACH: 4, AC: 2 }],
  hopane: [412.7, { CH3: 8, CH2: 11, CH: 6, C: 5 }],
  // Li says only that it is cyclic, saturated and branched. This is a decalin with four branches, C28H54.
  "unresolved mixture": [390.7, { CH3: 6, CH2: 14, CH: 8 }],
};

/**
 * The mean molecule of equal masses of the surrogates. A mixture enters UNIFAC only through sums
 * over its moles, so this gives the solutes exactly what the eight would.
 */
export function primaryFragments(): Fragments {
  const surrogates = Object.values(SURROGATES);
  const moles = surrogates.reduce((sum, [molarMass]) => sum + 1 / molarMass, 0);
  const mean: Record<string, number> = {};
  for (const [molarMass, fragments] of surrogates)
    for (const [name, count] of Object.entries(fragments))
      mean[name] = (mean[name] ?? 0) + count / (molarMass * moles);
  return mean;
}
