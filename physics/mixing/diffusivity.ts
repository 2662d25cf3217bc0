// The vertical eddy diffusivity Kz of a boundary layer.

export const VON_KARMAN = 0.4;
/** In seconds: the time in which a thermal crosses the mixed layer. */
const OVERTURNING_TIME = 1000;

/** In metres and m/s. */
export interface BoundaryLayer {
  readonly mixingHeight: number;
  readonly frictionVelocity: number;
  /** By default the mixing height over 1000 s. */
  readonly convectiveVelocity?: number;
}

/**
 * Kz = κ w z (1 − z/h)² in m²/s, with w³ = u*³ + 0.28 w*³, and 0 from the mixing height h upwards
 * (Troen and Mahrt 1986, Boundary-Layer Meteorol. 37, 129).
 */
export function eddyDiffusivity(height: number, layer: BoundaryLayer): number {
  const { mixingHeight, frictionVelocity } = layer;
  if (height >= mixingHeight) return 0;
  const convectiveVelocity = layer.convectiveVelocity ?? mixingHeight / OVERTURNING_TIME;
  const velocity = Math.cbrt(frictionVelocity ** 3 + 0.28 * convectiveVelocity ** 3);
  return VON_KARMAN * velocity * height * (1 - height / mixingHeight) ** 2;
}
