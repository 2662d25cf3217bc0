// The budget of air in a cell: the vertical wind that closes it, and the step that it allows.

/** The share of a cell's air that the sweeps along x and y together may add or take. */
const MAX_DIVERGENCE = 0.5;

/** The moles of air that cross a cell's sides in a second, towards the east and the north. */
export type SideFluxes = readonly [west: number, east: number, south: number, north: number];

/** The moles of air that a cell gains through its sides in a second. */
export function convergence([west, east, south, north]: SideFluxes): number {
  return west - east + south - north;
}

/** In s⁻¹: one over the longest sweep that keeps a cell of `air` moles within `courant` and `MAX_DIVERGENCE`. */
export function sweepFrequency(
  [west, east, south, north]: SideFluxes,
  air: number,
  courant: number,
): number {
  const leaving = Math.max(
    Math.max(0, -west) + Math.max(0, east),
    Math.max(0, -south) + Math.max(0, north),
  );
  const diverging = Math.abs(east - west) + Math.abs(north - south);
  return Math.max(leaving / courant, diverging / MAX_DIVERGENCE) / air;
}

/**
 * The continuity equation. Sets `flux` to the moles that must rise through each face, none at the ground,
 * to take the layers from the moles in `air` to those in `wanted`.
 */
export function diagnoseVerticalFlux(
  air: Float64Array,
  wanted: Float64Array,
  flux: Float64Array,
): void {
  flux[0] = 0;
  for (let z = 0; z < air.length; z++) flux[z + 1] = flux[z] + air[z] - wanted[z];
}
