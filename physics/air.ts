// The state of air: its change with height, and its water.
import { airDensity, AVOGADRO } from "../runtime/model.js";
import { saturationPressure } from "./water.js";

/** In m/s². */
export const GRAVITY = 9.80665;
/** In J kg⁻¹ K⁻¹. */
export const DRY_AIR_GAS_CONSTANT = 287.05;
/** In g/mol. */
export const DRY_AIR_MOLAR_MASS = 28.965;
/** ε, the molar mass of water over that of dry air. */
export const MOLAR_MASS_RATIO = 18.015 / DRY_AIR_MOLAR_MASS;

/** One molecule cm⁻³ in mol m⁻³. */
export const MOL_M3_PER_MOLEC_CM3 = 1e6 / AVOGADRO;

/**
 * p(z) / p(0) = exp(−(g/R) ∫ dz/T) in hydrostatic air with T = T₀ − Γ z. `ground` is T₀ in K,
 * `lapseRate` is Γ in K/m, and `height` is z in metres.
 */
export function hydrostaticPressureRatio(
  ground: number,
  lapseRate: number,
  height: number,
): number {
  const aloft = ground - lapseRate * height;
  const integral = lapseRate === 0 ? height / ground : Math.log(ground / aloft) / lapseRate;
  return Math.exp((-GRAVITY / DRY_AIR_GAS_CONSTANT) * integral);
}

/** A fraction of saturation, kg for each kg of moist air, or kg for each kg of dry air. */
export type HumidityMeasure = "relative" | "specific" | "mixingRatio";

/** The number density of water vapour. It and that of the moist `air` are in molecules cm⁻³. */
export function vapourDensity(
  measure: HumidityMeasure,
  humidity: number,
  kelvin: number,
  air: number,
): number {
  if (measure === "relative") return airDensity(kelvin, humidity * saturationPressure(kelvin));
  const mixingRatio = measure === "specific" ? humidity / (1 - humidity) : humidity;
  return (air * mixingRatio) / (mixingRatio + MOLAR_MASS_RATIO);
}

/** In per cent, over liquid water. `vapour` is in molecules cm⁻³. */
export function relativeHumidity(vapour: number, kelvin: number): number {
  return (100 * vapour) / airDensity(kelvin, saturationPressure(kelvin));
}
