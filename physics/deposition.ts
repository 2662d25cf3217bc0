// Dry deposition.
import { MOL_M3_PER_MOLEC_CM3 } from "./air.js";

/**
 * d = v Δt A ρ: the moles of air whose content of a gas is deposited in a step. `velocity` is in m/s,
 * `area` in m², and `density`, that of the lowest layer's air, in molecules cm⁻³.
 */
export function depositedAir(
  velocity: number,
  step: number,
  area: number,
  density: number,
): number {
  return velocity * step * area * density * MOL_M3_PER_MOLEC_CM3;
}

/** (1 − e⁻ˣ) / x, with x = k Δt: what is left at the end of a step of all that a steady source gave in it. */
export function survivingShare(exponent: number): number {
  return exponent > 0 ? -Math.expm1(-exponent) / exponent : 1;
}

/**
 * Exponential fitting: with x = k Δt and this a = 1 − x / (eˣ − 1), the step c′ = (1 − a) c − (x − a) c′ + s Δt
 * solves dc/dt = s − k c exactly. It keeps every steady state, and c′ is positive, since a < 1.
 */
export function explicitShare(exponent: number): number {
  return exponent > 0 ? 1 - exponent / Math.expm1(exponent) : 0;
}
