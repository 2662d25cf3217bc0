// The formulas of the dynamic model (Bowman 1997, chapter 7), in centimetre, gram, second.
import {
  AIR,
  apply,
  negative,
  number,
  ONE,
  product,
  quotient,
  sum,
  TEMPERATURE,
  ZERO,
  type Expression,
} from "../../../compiler/ir/expression.js";
import { airDensity, AVOGADRO, BOLTZMANN } from "../../../runtime/model.js";

/** The condensed phase: its density in g cm⁻³, and its surface tension in dyn cm⁻¹. */
export interface Liquid {
  readonly density: number;
  readonly surfaceTension: number;
}

const THERMAL_ENERGY = product(number(1e7 * BOLTZMANN), TEMPERATURE);

/** Of air: 0.065 µm at 298.15 K and 1 atm. */
const FREE_PATH = quotient(number(0.065e-4 * airDensity(298.15, 101325)), AIR);

const GRAVITY = 980.665;

const power = (base: Expression, exponent: number): Expression =>
  apply("power", base, number(exponent));

export const moleculeVolume = (molarMass: number, { density }: Liquid): number =>
  molarMass / (AVOGADRO * density);

export const sphereVolume = (diameter: number): number => (Math.PI / 6) * diameter ** 3;

export const diameterOf = (volume: Expression): Expression =>
  power(product(number(6 / Math.PI), volume), 1 / 3);

/** c = √(8kT / πm) */
export function meanSpeed(molarMass: number): Expression {
  return apply("sqrt", product(number((8 * AVOGADRO) / (Math.PI * molarMass)), THERMAL_ENERGY));
}

/** Times the mean speed, the volume that one particle clears in a second: 2πDλ / (1 + 8λ / aD). */
export function collectingArea(diameter: Expression, accommodation: number): Expression {
  const resistance = quotient(product(number(8 / accommodation), FREE_PATH), diameter);
  return quotient(product(number(2 * Math.PI), FREE_PATH, diameter), sum([ONE, resistance]));
}

/** exp(4σv / kTD). The thesis prints it without the 4. */
export function kelvinFactor(diameter: Expression, molarMass: number, liquid: Liquid): Expression {
  const energy = 4 * liquid.surfaceTension * moleculeVolume(molarMass, liquid);
  return apply("exp", quotient(quotient(number(energy), THERMAL_ENERGY), diameter));
}

/** Closer to saturation than this, nothing nucleates, and ln S would be too small to divide by. */
const MIN_SATURATION_RATIO = 1.001;

/**
 * Classical nucleation of one species, from its `gas` and its saturation, both in molecules cm⁻³:
 * J = √(2σ/πm) v n² S exp(−g ln S / 2) nuclei in a cm³ and a second, of g = (32π/3) v² (σ / kT ln S)³
 * molecules each.
 */
export function nucleation(
  gas: Expression,
  saturated: Expression,
  molarMass: number,
  liquid: Liquid,
): { rate: Expression; molecules: Expression } {
  const { surfaceTension } = liquid;
  const volume = moleculeVolume(molarMass, liquid);
  const ratio = quotient(gas, saturated);
  const drive = apply("log", apply("max", ratio, number(MIN_SATURATION_RATIO)));
  const critical = product(
    number(((32 * Math.PI) / 3) * volume ** 2),
    power(quotient(number(surfaceTension), product(THERMAL_ENERGY, drive)), 3),
  );
  const rate = product(
    number(Math.sqrt((2 * surfaceTension * AVOGADRO) / (Math.PI * molarMass)) * volume),
    saturated,
    gas,
    apply("exp", product(number(-0.5), critical, drive)),
  );
  return {
    rate: apply("select", number(MIN_SATURATION_RATIO), ratio, rate, ZERO),
    molecules: apply("max", critical, ONE),
  };
}

/** The molar mass of the vapour whose transfer to the wall is given. */
const REFERENCE_VAPOUR = 150;

/**
 * The velocity of a particle to the wall of a sphere. Diffusion is the vapour's `transfer` times the
 * ratio of their diffusivities to the power 2/3, and settling reaches a quarter of the wall's area.
 */
export function wallVelocity(diameter: Expression, transfer: number, liquid: Liquid): Expression {
  const knudsen = quotient(product(number(2), FREE_PATH), diameter);
  const decay = apply("exp", negative(quotient(number(1.1), knudsen)));
  // Cunningham's correction (Seinfeld and Pandis 2006, equation 9.34), and Sutherland's law.
  const slip = sum([ONE, product(knudsen, sum([number(1.257), product(number(0.4), decay)]))]);
  const viscosity = quotient(
    product(number(1.458e-5), power(TEMPERATURE, 1.5)),
    sum([TEMPERATURE, number(110.4)]),
  );
  const mobility = quotient(slip, product(number(3 * Math.PI), viscosity, diameter));
  const ofVapour = product(FREE_PATH, meanSpeed(REFERENCE_VAPOUR));
  const diffusion = power(quotient(product(THERMAL_ENERGY, mobility), ofVapour), 2 / 3);
  const weight = product(number(sphereVolume(1) * liquid.density * GRAVITY), power(diameter, 3));
  return sum([product(number(transfer), diffusion), product(number(0.25), weight, mobility)]);
}
