import type { ZenithFit } from "../../../runtime/model.js";
import type { Expression } from "../../ir/expression.js";

/**
 * The photolysis reactions of the Master Chemical Mechanism v3.3.1 (Saunders et al. 2003; Jenkin et
 * al. 2015; mcm.york.ac.uk): the MCM's number, the name in its newer KPP exports, and l, m and n.
 * Those exports index their array J by the position in this table, from 1, and not by the number.
 */
export const MCM_PHOTOLYSIS: readonly (readonly [number, string, number, number, number])[] = [
  [1, "O3_O1D", 6.073e-5, 1.743, 0.474],
  [2, "O3_O3P", 4.775e-4, 0.298, 0.08],
  [3, "H2O2", 1.041e-5, 0.723, 0.279],
  [4, "NO2", 1.165e-2, 0.244, 0.267],
  [5, "NO3_NO", 2.485e-2, 0.168, 0.108],
  [6, "NO3_NO2", 1.747e-1, 0.155, 0.125],
  [7, "HONO", 2.644e-3, 0.261, 0.288],
  [8, "HNO3", 9.312e-7, 1.23, 0.307],
  [11, "HCHO_H", 4.642e-5, 0.762, 0.353],
  [12, "HCHO_H2", 6.853e-5, 0.477, 0.323],
  [13, "CH3CHO", 7.344e-6, 1.202, 0.417],
  [14, "C2H5CHO", 2.879e-5, 1.067, 0.358],
  [15, "C3H7CHO_HCO", 2.792e-5, 0.805, 0.338],
  [16, "C3H7CHO_C2H4", 1.675e-5, 0.805, 0.338],
  [17, "IPRCHO", 7.914e-5, 0.764, 0.364],
  [18, "MACR_HCO", 1.482e-6, 0.396, 0.298],
  [19, "MACR_H", 1.482e-6, 0.396, 0.298],
  [20, "C5HPALD1", 7.6e-4, 0.396, 0.298],
  [21, "CH3COCH3", 7.992e-7, 1.578, 0.271],
  [22, "MEK", 5.804e-6, 1.092, 0.377],
  [23, "MVK_CO", 2.4246e-6, 0.395, 0.296],
  [24, "MVK_C2H3", 2.424e-6, 0.395, 0.296],
  [31, "GLYOX_H2", 6.845e-5, 0.13, 0.201],
  [32, "GLYOX_HCHO", 1.032e-5, 0.13, 0.201],
  [33, "GLYOX_HCO", 3.802e-5, 0.644, 0.312],
  [34, "MGLYOX", 1.537e-4, 0.17, 0.208],
  [35, "BIACET", 3.326e-4, 0.148, 0.215],
  [41, "CH3OOH", 7.649e-6, 0.682, 0.279],
  [51, "CH3NO3", 1.588e-6, 1.154, 0.318],
  [52, "C2H5NO3", 1.907e-6, 1.244, 0.335],
  [53, "NC3H7NO3", 2.485e-6, 1.196, 0.328],
  [54, "IC3H7NO3", 4.095e-6, 1.111, 0.316],
  [55, "TC4H9NO3", 1.135e-5, 0.974, 0.309],
  [56, "NOA", 4.365e-5, 1.089, 0.323],
  [61, "", 7.537e-4, 0.499, 0.266],
];

/** Where v3.1 and v3.2, which have the same fits, differ from v3.3.1 (Saunders et al. 2003). */
const FITS_BEFORE_3_3 = new Map<number, ZenithFit>([
  [18, { l: 1.14e-5, m: 0.396, n: 0.298 }],
  [19, { l: 1.14e-5, m: 0.396, n: 0.298 }],
  [23, { l: 1.836e-5, m: 0.395, n: 0.296 }],
  [24, { l: 1.836e-5, m: 0.395, n: 0.296 }],
  [56, { l: 7.549e-6, m: 1.015, n: 0.324 }],
  [57, { l: 3.363e-6, m: 1.296, n: 0.322 }],
]);

/** Whether that version of the MCM has another fit for this rate than v3.3.1. */
export function hasOlderFit(number: number, version: string): boolean {
  return Number.parseFloat(version) < 3.3 && FITS_BEFORE_3_3.has(number);
}

/** The photolysis rate J1, J2, … by the MCM's number, with its fit if that version has one. */
export function mcmPhotolysis(wanted: number, version = "3.3.1"): Expression {
  const row = MCM_PHOTOLYSIS.find(([number]) => number === wanted);
  const fit = hasOlderFit(wanted, version)
    ? FITS_BEFORE_3_3.get(wanted)
    : row && { l: row[2], m: row[3], n: row[4] };
  return { kind: "photolysis", name: `J${wanted}`, fit };
}
