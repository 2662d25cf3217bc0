// How often a column must be coupled to the advection. Where the wind brings or takes a species at the rate A,
// and the column's own processes undo that at the rate P, splitting them over a time h leaves a sawtooth of the
// height h min(|A|, |P|) in what should be steady. The step is to keep that small beside the mixing ratio.
import type { Atmosphere } from "../meteorology/atmosphere.js";
import type { GridPlan } from "../plan.js";
import type { GridMemory } from "../threads/memory.js";
import type { Advection } from "./advection.js";
import type { Mixing } from "./mixing.js";

/**
 * The greatest height of the sawtooth: a share of the species' scale, plus mol/mol. A source's own cell is off by
 * half of that height, so by at most 4 %.
 */
const RELATIVE_TOLERANCE = 0.08;
const ABSOLUTE_TOLERANCE = 1e-12;
/** The scale is this share of the species' peak in the grid, and the rest of its mixing ratio in the cell. */
const WEIGHT_OF_PEAK = 0.25;

export class SplittingError {
  /** A and P of a column, in mol/mol/s at [z × transportedCount + species]. */
  private readonly advected: Float64Array;
  private readonly own: Float64Array;

  constructor(
    private readonly plan: GridPlan,
    private readonly memory: GridMemory,
    private readonly advection: Advection,
    private readonly mixing: Mixing,
  ) {
    this.advected = new Float64Array(plan.mesh.nz * plan.transportedCount);
    this.own = this.advected.slice();
  }

  /** Raises `peaks` to the mixing ratios of a column. */
  raisePeaks(column: number, peaks: Float64Array): void {
    const { mesh, species } = this.plan;
    const { state } = this.memory;
    for (let cell = column * mesh.nz; cell < (column + 1) * mesh.nz; cell++) {
      for (let at = 0, place = cell * species.length; at < peaks.length; at++, place++)
        if (state[place] > peaks[at]) peaks[at] = state[place];
    }
  }

  /** In s⁻¹: one over the longest step that keeps the column within the tolerance. */
  couplingFrequency(atmosphere: Atmosphere, column: number, peaks: Float64Array): number {
    const { advected, own } = this;
    const { mesh, transportedCount, species } = this.plan;
    const { chemicalRates, state } = this.memory;
    this.advection.upwindRates(atmosphere, column, advected);
    this.mixing.unmixedRates(atmosphere, column, own);
    const hasChemistry = chemicalRates.length > 0;
    const first = column * own.length;
    let frequency = 0;
    for (let z = 0, place = 0; z < mesh.nz; z++) {
      const cell = (column * mesh.nz + z) * species.length;
      for (let at = 0; at < transportedCount; at++, place++) {
        const rate = own[place] + (hasChemistry ? chemicalRates[first + place] : 0);
        if (rate * advected[place] >= 0) continue;
        const undone = Math.min(Math.abs(rate), Math.abs(advected[place]));
        const ratio = Math.max(0, state[cell + at]);
        const scale = ratio + WEIGHT_OF_PEAK * (peaks[at] - ratio);
        frequency = Math.max(frequency, undone / (RELATIVE_TOLERANCE * scale + ABSOLUTE_TOLERANCE));
      }
    }
    return frequency;
  }
}
