// Vertical mixing with sources and dry deposition, by implicit Euler steps. For layer k, with mₖ moles
// of air, the mixing ratio c′ after a step solves
//   mₖ (c′ₖ − cₖ) = Fₖ₋₁ − Fₖ + mₖ Sₖ Δt,   with Fₖ = eₖ (c′ₖ − c′ₖ₊₁) + Dₖ (c′₀ − c′ₖ₊₁) and F₋₁ = −d c′₀.
// Eddies exchange eₖ moles of air across the top of layer k. Thermals lift uⱼ from the lowest layer
// straight to layer j, so Dₖ = Σ uⱼ over j > k passes that face, and as much sinks back through it.
// The Thomas algorithm runs from the top down, so that only the last pivot depends on a species' d. It
// leaves Fₖ₋₁ = Pₖ c′ₖ + Qₖ c′₀ − Rₖ, and subtracts nothing, so no mixing ratio turns negative and no
// digits cancel.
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
  /** S in mol/mol/s, at [k × species + s]. */
  readonly sources: Float64Array;
  /** By species: the moles deposited are taken from it. */
  readonly deposited: Float64Array;
}

/** Fill `air`, `exchange`, `updraught` and `deposition`, call `factorise`, and then `step` as often as needed. */
export class ColumnDiffusion {
  /** m, by layer. */
  readonly air: Float64Array;
  /** e, at the top of each layer but the last. */
  readonly exchange: Float64Array;
  /** u, by the layer that it goes to. */
  readonly updraught: Float64Array;
  /** d, by species. */
  readonly deposition: Float64Array;
  /** P: the pivot of layer k, without the terms of its lower face. That of layer 0 includes Q₀. */
  private readonly pivots: Float64Array;
  /** eₖ + Dₖ: the air that comes down through the top of layer k. */
  private readonly descending: Float64Array;
  /** Dₖ₋₁ − Qₖ: the weight of c′₀ in the back substitution for layer k. */
  private readonly fromGround: Float64Array;
  /** R: the right-hand sides after elimination, in moles. */
  private readonly moles: Float64Array;

  constructor(
    private readonly layers: number,
    private readonly species: number,
  ) {
    this.air = new Float64Array(layers);
    this.exchange = new Float64Array(layers);
    this.updraught = new Float64Array(layers);
    this.descending = new Float64Array(layers);
    this.fromGround = new Float64Array(layers);
    this.deposition = new Float64Array(species);
    this.pivots = new Float64Array(layers);
    this.moles = new Float64Array(layers * species);
  }

  factorise(): void {
    const { air, exchange, updraught, descending, fromGround, pivots, layers } = this;
    pivots[layers - 1] = air[layers - 1];
    fromGround[layers - 1] = updraught[layers - 1];
    // Dₖ and Qₖ.
    let lifted = 0;
    let coupling = 0;
    for (let z = layers - 2; z >= 0; z--) {
      lifted += updraught[z + 1];
      descending[z] = exchange[z] + lifted;
      const pivot = descending[z] + pivots[z + 1];
      pivots[z] = air[z] + (exchange[z] * pivots[z + 1]) / pivot;
      coupling = (lifted * pivots[z + 1] + descending[z] * coupling) / pivot;
      fromGround[z] = updraught[z] + (descending[z] * fromGround[z + 1]) / pivot;
    }
    pivots[0] += coupling;
  }

  /** `duration` is Δt in seconds. */
  step(tracers: ColumnTracers, duration: number): void {
    const { air, exchange, descending, fromGround, deposition, pivots, moles } = this;
    const { layers, species } = this;
    const { values, first, stride, sources, deposited } = tracers;
    for (let z = layers - 1; z >= 0; z--) {
      const multiplier = z + 1 < layers ? descending[z] / (descending[z] + pivots[z + 1]) : 0;
      const above = Math.min(z + 1, layers - 1) * species;
      const own = air[z];
      for (let at = 0, place = z * species, from = first + z * stride; at < species; at++, place++)
        moles[place] =
          own * (values[from + at] + sources[place] * duration) + multiplier * moles[above + at];
    }
    for (let at = 0; at < species; at++) {
      values[first + at] = moles[at] / (pivots[0] + deposition[at]);
      deposited[at] -= deposition[at] * values[first + at];
    }
    for (let z = 1; z < layers; z++) {
      const below = exchange[z - 1];
      const lifted = fromGround[z];
      const inverse = 1 / (pivots[z] + descending[z - 1]);
      for (let at = 0, place = first + z * stride; at < species; at++, place++)
        values[place] =
          (moles[z * species + at] + below * values[place - stride] + lifted * values[first + at]) *
          inverse;
    }
  }
}
