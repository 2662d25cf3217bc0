// The horizontal eddy diffusivity of Smagorinsky (1963), from the deformation of the wind.

/** Cs, as in WRF's eddy viscosity. */
const SMAGORINSKY_CONSTANT = 0.25;

/** ∂u/∂x, ∂u/∂y, ∂v/∂x and ∂v/∂y in s⁻¹. */
export type WindGradient = readonly [dudx: number, dudy: number, dvdx: number, dvdy: number];

/** K = Cs² Δx Δy √((∂u/∂x − ∂v/∂y)² + (∂u/∂y + ∂v/∂x)²) in m²/s, for a cell of `area` m². */
export function smagorinskyDiffusivity(
  [dudx, dudy, dvdx, dvdy]: WindGradient,
  area: number,
): number {
  return SMAGORINSKY_CONSTANT ** 2 * area * Math.hypot(dudx - dvdy, dudy + dvdx);
}
