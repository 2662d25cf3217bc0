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
 * half of that height, so by at most 3.5 %.
 */
const RELATIVE_TOLERANCE = 0.07;
const ABSOLUTE_TOLERANCE = 1e-12;
/** The scale is this share of the species' peak in the grid, and the rest of its mixing ratio in the cell. */
const WEIGHT_OF_PEAK = 0.25;

const heightAllowed = (ratio: number, peak: number): number =>
  RELATIVE_TOLERANCE * (ratio + WEIGHT_OF_PEAK * (peak - ratio)) + ABSOLUTE_TOLERANCE;

export class SplittingError {
  /** P of a column, in mol/mol/s at [z × transportedCount + species]. */
  private readonly own: Float64Array;

  constructor(
    private readonly plan: GridPlan,
    private readonly memory: GridMemory,
    private readonly advection: Advection,
    private readonly mixing: Mixing,
  ) {
    this.own = new Float64Array(plan.mesh.nz * plan.transportedCount);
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

  /**
   * In s⁻¹: one over the longest step that keeps the column within the tolerance, or 0 if the run's
   * `longestStep` does.
   */
  couplingFrequency(
    atmosphere: Atmosphere,
    column: number,
    peaks: Float64Array,
    longestStep: number,
  ): number {
    const { own } = this;
    const { mesh, transportedCount, species, chemistry } = this.plan;
    const { chemicalRates, state } = this.memory;
    if (chemistry) own.set(chemicalRates.subarray(column * own.length, (column + 1) * own.length));
    else own.fill(0);
    this.mixing.addUnmixedRates(atmosphere, column, own);
    let step = longestStep;
    for (let z = 0, place = 0; z < mesh.nz; z++) {
      const cell = (column * mesh.nz + z) * species.length;
      for (let at = 0; at < transportedCount; at++, place++) {
        const rate = Math.abs(own[place]);
        // The scale is at least the peak's part of it, and for most species P alone is within that.
        if (rate * step <= heightAllowed(0, peaks[at])) continue;
        const advected = this.advection.upwindRate(atmosphere, column, z, at);
        if (own[place] * advected >= 0) continue;
        const height = heightAllowed(Math.max(0, state[cell + at]), peaks[at]);
        step = Math.min(step, height / Math.min(rate, Math.abs(advected)));
      }
    }
    return step < longestStep ? 1 / step : 0;
  }
}
