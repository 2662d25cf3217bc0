// The absorbing mass of a column, from the kriged measurements of monitors.
import { krigingEstimate } from "../../../physics/kriging.js";
import type { AbsorbingMass, KrigedField } from "../plan.js";

/** In µg m⁻³, at the centre of the column (x, y). An estimate below 0 counts as 0. */
export function absorbingMassAt(
  { cell, organic, fine }: AbsorbingMass,
  scalars: Float64Array,
  x: number,
  y: number,
): number {
  const centre = [(x + 0.5) * cell[0], (y + 0.5) * cell[1]] as const;
  const estimate = ({ points, coefficients }: KrigedField): number => {
    const values = coefficients.map(({ scalar }) => scalars[scalar]);
    return Math.max(0, krigingEstimate(points, values, centre));
  };
  const daily = fine ? estimate(fine[1]) : 0;
  return estimate(organic) * (daily > 0 ? estimate(fine![0]) / daily : 1);
}
