// SIMPOL.1: Pankow and Asher, Atmos. Chem. Phys. 8, 2773 (2008).
import { GAS_CONSTANT, STANDARD_TEMPERATURE } from "../../runtime/model.js";

/** Their Table 5, groups 0 to 30. Each adds B1/T + B2 + B3 T + B4 ln T to log10(p / atm). */
export const COEFFICIENTS = {
  constant: [-426.938, 0.289223, 0.00442057, 0.292846],
  carbon: [-411.248, 0.896919, -0.00248607, 0.140312],
  "acid-side carbon": [-146.442, 1.54528, 0.00171021, -0.278291],
  "aromatic ring": [35.0262, -0.920839, 0.00224399, -0.09363],
  "non-aromatic ring": [-87.277, 1.78059, -0.00307187, -0.104341],
  "C=C": [5.73335, 0.0169764, -0.000628957, 0.00755434],
  "C=C-C=O in ring": [-261.268, -0.763282, -0.00168213, 0.289038],
  hydroxyl: [-725.373, 0.826326, 0.00250957, -0.232304],
  aldehyde: [-729.501, 0.986017, -0.00292664, 0.178077],
  ketone: [-13.7456, 0.523486, 0.000550298, -0.27695],
  acid: [-798.796, -1.09436, 0.00524132, -0.22804],
  ester: [-393.345, -0.951778, -0.00219071, 0.305843],
  ether: [-144.334, -1.85617, -0.0000237491, 0.28829],
  "alicyclic ether": [40.5265, -2.4378, 0.00360133, 0.0986422],
  "aromatic ether": [-70.7406, -1.06674, 0.00373104, -0.144003],
  nitrate: [-783.648, -1.03439, -0.00107148, 0.315535],
  nitro: [-563.872, -0.718416, 0.00263016, -0.049947],
  phenol: [-453.961, -0.326105, -0.00013978, -0.0393916],
  "primary amine": [37.1375, -2.66753, 0.00101483, 0.214233],
  "secondary amine": [-503.71, 1.04092, -0.00412746, 0.18279],
  "tertiary amine": [-35.9763, -0.408458, 0.00167264, -0.0998919],
  "aromatic amine": [-609.432, 1.50436, -0.000909024, -0.135495],
  "primary amide": [-102.367, -0.716253, -0.00029067, -0.588556],
  "secondary amide": [-1938.02, 0.648262, 0.00173245, 0.034794],
  "tertiary amide": [-5.26919, 0.306435, 0.00325397, -0.681506],
  "peroxyacyl nitrate": [-284.042, -0.625424, -0.000822474, -0.0880549],
  peroxide: [150.093, 0.0239875, -0.00337969, 0.0152789],
  hydroperoxide: [-20.3387, -5.48718, 0.00839075, 0.107884],
  "peroxy acid": [-838.064, -1.096, -0.000424385, 0.281812],
  nitrophenol: [-52.7934, -0.463689, -0.00511647, 0.384965],
  nitroester: [-1615.2, 0.901669, 0.00144536, 0.266889],
} as const;

export type SimpolGroup = keyof typeof COEFFICIENTS;

/** How often a molecule has each group. The constant is left out. */
export type GroupCounts = Partial<Record<SimpolGroup, number>>;

/** p(T) = pressure exp[(enthalpy/R)(1/T0 − 1/T)] (T0/T)^exponent, in Pa and J/mol, with T0 = 298.15 K. */
export interface PressureLaw {
  readonly pressure: number;
  readonly enthalpy: number;
  readonly exponent: number;
}

const ATMOSPHERE = 101325;
const T0 = STANDARD_TEMPERATURE;

function summed(counts: GroupCounts): number[] {
  const sums: number[] = [...COEFFICIENTS.constant];
  for (const [group, count] of Object.entries(counts))
    COEFFICIENTS[group as SimpolGroup].forEach((value, index) => (sums[index] += count * value));
  return sums;
}

/** Of the liquid, subcooled if need be, in Pa. */
export function simpolPressure(counts: GroupCounts, temperature: number): number {
  const [b1, b2, b3, b4] = summed(counts);
  return ATMOSPHERE * 10 ** (b1 / temperature + b2 + b3 * temperature + b4 * Math.log(temperature));
}

/** The least-squares a and b of T − T0 ≈ a (1/T0 − 1/T) + b ln(T0/T), from 240 to 320 K. */
function fitLinearTerm(): [number, number] {
  const temperatures = Array.from({ length: 81 }, (_, step) => 240 + step);
  const u = temperatures.map((t) => 1 / T0 - 1 / t);
  const v = temperatures.map((t) => Math.log(T0 / t));
  const y = temperatures.map((t) => t - T0);
  const dot = (a: number[], b: number[]): number => a.reduce((sum, x, at) => sum + x * b[at], 0);
  const determinant = dot(u, u) * dot(v, v) - dot(u, v) ** 2;
  return [
    (dot(u, y) * dot(v, v) - dot(v, y) * dot(u, v)) / determinant,
    (dot(v, y) * dot(u, u) - dot(u, y) * dot(u, v)) / determinant,
  ];
}

const [LINEAR_A, LINEAR_B] = fitLinearTerm();

/** The method's curve as a law. It is exact at T0, and elsewhere in all but the term in B3. */
export function simpolLaw(counts: GroupCounts): PressureLaw {
  const [b1, , b3, b4] = summed(counts);
  return {
    pressure: simpolPressure(counts, T0),
    enthalpy: GAS_CONSTANT * Math.LN10 * (b3 * LINEAR_A - b1),
    exponent: Math.LN10 * (b3 * LINEAR_B - b4),
  };
}
