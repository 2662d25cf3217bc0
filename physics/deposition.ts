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
