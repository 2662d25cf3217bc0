// Vertical diffusion with sources and dry deposition, by implicit Euler steps. For layer k, with mₖ moles
// of air, the mixing ratio c′ after a step solves
//   mₖ (c′ₖ − cₖ) = eₖ (c′ₖ₊₁ − c′ₖ) − eₖ₋₁ (c′ₖ − c′ₖ₋₁) + Sₖ Δt,   less d c′₀ in the lowest layer.
// The Thomas algorithm runs from the top down, so that only the last pivot depends on a species' d.
// It subtracts nothing, so no mixing ratio turns negative and no digits cancel.
import { MOL_M3_PER_MOLEC_CM3 } from "../air.js";

/**
 * e = Kz Δt A ρ / Δz: the moles of air that two layers exchange in a step. `distance` lies between
 * their middles, and ρ is the mean of `below` and `above`, which are in molecules cm⁻³.
 */
export function exchangedAir(
  diffusivity: number,
  step: number,
  area: number,
  distance: number,
  below: number,
  above: number,
): number {
  const volume = (diffusivity * step * area) / distance;
  return (volume * MOL_M3_PER_MOLEC_CM3 * (below + above)) / 2;
}

/** Where a column's mixing ratios lie: species s of layer k is `values[first + k × stride + s]`. */
export interface ColumnTracers {
  readonly values: Float64Array;
  readonly first: number;
  readonly stride: number;
  /** S in mol/s, at [k × species + s]. */
  readonly sources: Float64Array;
  /** By species: the moles emitted are added to one, and those deposited taken from the other. */
  readonly emitted: Float64Array;
  readonly deposited: Float64Array;
}

/** Fill `air`, `exchange` and `deposition`, call `factorise`, and then `step` as often as needed. */
export class ColumnDiffusion {
  /** m, by layer. */
  readonly air: Float64Array;
  /** e, at the top of each layer but the last. */
  readonly exchange: Float64Array;
  /** d, by species. */
  readonly deposition: Float64Array;
  /** Thomas algorithm: the pivot of layer k, without the term eₖ₋₁ or d of its lower face. */
  private readonly pivots: Float64Array;
  /** The right-hand sides after elimination, in moles. */
  private readonly moles: Float64Array;

  constructor(
    private readonly layers: number,
    private readonly species: number,
  ) {
    this.air = new Float64Array(layers);
    this.exchange = new Float64Array(layers);
    this.deposition = new Float64Array(species);
    this.pivots = new Float64Array(layers);
    this.moles = new Float64Array(layers * species);
  }

  factorise(): void {
    const { air, exchange, pivots, layers } = this;
    pivots[layers - 1] = air[layers - 1];
    for (let z = layers - 2; z >= 0; z--)
      pivots[z] = air[z] + (exchange[z] * pivots[z + 1]) / (exchange[z] + pivots[z + 1]);
  }

  /** `duration` is Δt in seconds. */
  step(tracers: ColumnTracers, duration: number): void {
    const { air, exchange, deposition, pivots, moles, layers, species } = this;
    const { values, first, stride, sources, emitted, deposited } = tracers;
    for (let z = layers - 1; z >= 0; z--) {
      const multiplier = z + 1 < layers ? exchange[z] / (exchange[z] + pivots[z + 1]) : 0;
      const above = Math.min(z + 1, layers - 1) * species;
      for (let at = 0; at < species; at++) {
        const added = sources[z * species + at] * duration;
        emitted[at] += added;
        moles[z * species + at] =
          air[z] * values[first + z * stride + at] + added + multiplier * moles[above + at];
      }
    }
    for (let at = 0; at < species; at++) {
      values[first + at] = moles[at] / (pivots[0] + deposition[at]);
      deposited[at] -= deposition[at] * values[first + at];
    }
    for (let z = 1; z < layers; z++) {
      const below = exchange[z - 1];
      const inverse = 1 / (pivots[z] + below);
      for (let at = 0, place = first + z * stride; at < species; at++, place++)
        values[place] = (moles[z * species + at] + below * values[place - stride]) * inverse;
    }
  }
}
