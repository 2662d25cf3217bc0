// Idealised winds.

/** The unit vector of a wind that comes from a bearing, in degrees clockwise from north. */
export function windVector(from: number): [east: number, north: number] {
  const radians = (from * Math.PI) / 180;
  // Rounded, so that a west wind has no part to the north.
  const rounded = (part: number): number => (Math.abs(part) < 1e-15 ? 0 : part);
  return [rounded(-Math.sin(radians)), rounded(-Math.cos(radians))];
}

/**
 * A sea breeze with its return flow: speed × exp(−(distance / reach)²) × cos(π z / 2 depth) up to twice
 * its depth, and 0 above. Gives the mean from `bottom` to `top`. `distance` is from the coast.
 */
export function seaBreezeWind(
  { depth, reach }: { readonly depth: number; readonly reach: number },
  speed: number,
  distance: number,
  bottom: number,
  top: number,
): number {
  const wavenumber = Math.PI / (2 * depth);
  const integral = (height: number): number => Math.sin(Math.min(Math.PI, wavenumber * height));
  const atGround = speed * Math.exp(-((distance / reach) ** 2));
  return (atGround * (integral(top) - integral(bottom))) / (wavenumber * (top - bottom));
}
