/**
 * For linear interpolation among `count` points at 0, 1, 2 …: the two around `place`, and the weight
 * of the second. Beyond the ends it extrapolates.
 */
export function linearStencil(
  place: number,
  count: number,
): [first: number, second: number, weight: number] {
  const first = Math.max(0, Math.min(count - 2, Math.floor(place)));
  return count > 1 ? [first, first + 1, place - first] : [0, 0, 0];
}

/** The parabola through a, b and c at x = 0, ½ and 1. It is cut off at 0 unless one of them is negative. */
export function parabolaAt(a: number, b: number, c: number, x: number): number {
  const value = a + x * (4 * b - 3 * a - c + 2 * x * (a - 2 * b + c));
  return value < 0 && Math.min(a, b, c) >= 0 ? 0 : value;
}
