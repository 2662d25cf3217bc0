// Point kriging with a linear variogram of slope 1 and no drift (Russell 2003, section 5.5), in its dual
// form: the estimate at r is Σ cᵢ |r − rᵢ| + c₀.

export type KrigingPoint = readonly [x: number, y: number];

/**
 * The weights w at a point solve Σⱼ wⱼ dᵢⱼ + μ = dᵢ₀ and Σ wⱼ = 1. That matrix is symmetric, so its
 * inverse can be applied to the measurements instead, once for all points. The rows of the result turn
 * the measurements into c₁ … cₙ and c₀.
 */
export async function krigingMatrix(points: readonly KrigingPoint[]): Promise<number[][]> {
  const { inverse, Matrix } = await import("ml-matrix");
  const rows = points.map(([x, y]) => [...points.map(([u, v]) => Math.hypot(x - u, y - v)), 1]);
  const system = new Matrix([...rows, [...points.map(() => 1), 0]]);
  return inverse(system)
    .to2DArray()
    .map((row) => row.slice(0, -1));
}

/** `coefficients` are c₁ … cₙ and c₀. Weights can be negative, and so can the estimate. */
export function krigingEstimate(
  points: readonly KrigingPoint[],
  coefficients: readonly number[],
  [x, y]: KrigingPoint,
): number {
  return points.reduce(
    (sum, [u, v], at) => sum + coefficients[at] * Math.hypot(x - u, y - v),
    coefficients[points.length],
  );
}
