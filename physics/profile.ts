// Vertical profiles. Heights rise, and are in metres above the ground.
import { DRY_AIR_GAS_CONSTANT, GRAVITY } from "./air.js";

/** Linear between the points, and constant beyond them. */
export function interpolateProfile(
  heights: readonly number[],
  values: readonly number[],
  height: number,
): number {
  const above = heights.findIndex((each) => each >= height);
  if (above <= 0) return values[above < 0 ? heights.length - 1 : 0];
  const share = (height - heights[above - 1]) / (heights[above] - heights[above - 1]);
  return values[above - 1] + share * (values[above] - values[above - 1]);
}

/** The exact mean of that profile from `bottom` to `top`. */
export function meanOfProfile(
  heights: readonly number[],
  values: readonly number[],
  bottom: number,
  top: number,
): number {
  const knots = [bottom, ...heights.filter((height) => height > bottom && height < top), top];
  let integral = 0;
  for (let at = 1; at < knots.length; at++)
    integral +=
      (knots[at] - knots[at - 1]) *
      interpolateProfile(heights, values, (knots[at] + knots[at - 1]) / 2);
  return integral / (top - bottom);
}

/** Σ ρ v Δz / Σ ρ Δz over the parts of layers between `bottom` and `top`. The highest has no end. */
export function meanOfLayers(
  tops: readonly number[],
  values: readonly number[],
  bottom: number,
  top: number,
  densities?: readonly number[],
): number {
  let sum = 0;
  let total = 0;
  tops.forEach((end, z) => {
    const upper = z + 1 < tops.length ? Math.min(top, end) : top;
    const weight = (upper - Math.max(bottom, tops[z - 1] ?? 0)) * (densities?.[z] ?? 1);
    if (weight <= 0) return;
    sum += weight * values[z];
    total += weight;
  });
  return sum / total;
}

/**
 * The hypsometric equation for dry air, Δz = (R T̄ / g) ln(p₁ / p₂), from the ground up. Pressures fall,
 * and those above `surfacePressure` get negative heights.
 */
export function heightsOfPressures(
  pressures: readonly number[],
  temperatures: readonly number[],
  surfacePressure: number,
): number[] {
  const logs = pressures.map((pressure) => Math.log(surfacePressure / pressure));
  return logs.map(
    (log) =>
      log &&
      (DRY_AIR_GAS_CONSTANT / GRAVITY) *
        log *
        meanOfProfile(logs, temperatures, Math.min(0, log), Math.max(0, log)),
  );
}
