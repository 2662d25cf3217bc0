// Point kriging with a linear variogram of slope 1 and no drift (Russell 2003, section 5.5).
import type { AbsorbingMass, KrigedField } from "../plan.js";

/**
 * The weights w at a point solve Σⱼ wⱼ dᵢⱼ + μ = dᵢ₀ and Σ wⱼ = 1. That matrix is symmetric, so its
 * inverse can be applied to the measurements instead, once for all points. Row i of the result turns
 * them into the coefficient i of `KrigedField`.
 */
export async function krigingRows(points: KrigedField["points"]): Promise<number[][]> {
  const { inverse, Matrix } = await import("ml-matrix");
  const rows = points.map(([x, y]) => [...points.map(([u, v]) => Math.hypot(x - u, y - v)), 1]);
  const system = new Matrix([...rows, [...points.map(() => 1), 0]]);
  return inverse(system)
    .to2DArray()
    .map((row) => row.slice(0, -1));
}

/** Weights can be negative, so an estimate far from the monitors is kept from falling below 0. */
function estimate(
  { points, coefficients }: KrigedField,
  scalars: Float64Array,
  x: number,
  y: number,
): number {
  let sum = scalars[coefficients[points.length].scalar];
  points.forEach(
    ([u, v], at) => (sum += scalars[coefficients[at].scalar] * Math.hypot(x - u, y - v)),
  );
  return Math.max(0, sum);
}

/** In µg m⁻³, at the centre of the column (x, y). */
export function absorbingMassAt(
  { cell, organic, fine }: AbsorbingMass,
  scalars: Float64Array,
  x: number,
  y: number,
): number {
  const at = (field: KrigedField): number =>
    estimate(field, scalars, (x + 0.5) * cell[0], (y + 0.5) * cell[1]);
  const daily = fine ? at(fine[1]) : 0;
  return at(organic) * (daily > 0 ? at(fine![0]) / daily : 1);
}
