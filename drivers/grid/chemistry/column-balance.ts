// One column's side of balanced splitting (after Speth et al. 2013, SIAM J. Numer. Anal. 51, 3084). Over a time h:
//   1. Mixing, emission and deposition take c to c*, with the chemistry's last net rates R as a source.
//   2. Their own share of that, S = (c* − c) / h − R, is a source in dc/dt = f(c) + S, from c to c′.
//   3. The new R is (c′ − c) / h − S.
// A steady state thus stays as it is, for any h. S is a sum of fluxes, so the budgets close for any R.
import type { Atmosphere } from "../meteorology/atmosphere.js";
import type { GridPlan } from "../plan.js";
import { budgetRow, type GridMemory } from "../threads/memory.js";
import type { ColumnBudget, Mixing } from "../transport/mixing.js";

/** The error of coupling that a step may have: a share of a species' peak in the column, plus mol/mol. */
const RELATIVE_TOLERANCE = 0.05;
const ABSOLUTE_TOLERANCE = 1e-12;
/** A change by chemistry that is a smaller share of the mixing ratio than this is a rounding error. */
const ROUNDING = 1e-14;

/** Its arrays hold mixing ratios at [z × transportedCount + species]. The state changes only in `commit`. */
export class ColumnBalance {
  /**
   * By species: 1 if it is split in the plain way, which cannot turn it negative. Its R is then 0, and
   * where its S is a loss, that is taken before the chemistry.
   */
  readonly isPlain: Uint8Array;
  /** c, R, c + h S, and c′. */
  private readonly start: Float64Array;
  private readonly rates: Float64Array;
  private readonly mixed: Float64Array;
  private readonly end: Float64Array;
  /** What chemistry has made, before any filling of negative cells. */
  private readonly produced: Float64Array;
  /** c′ of the species that stay in their cells, laid out as the state. */
  private readonly cells: Float64Array;
  /** Scratch for sums over the layers. */
  private readonly bySpecies: Float64Array[];
  private readonly budget: ColumnBudget;
  private readonly count: number;
  private readonly layers: number;
  private column = 0;
  private duration = 0;
  /** Whether some c′ is below 0. */
  private hasNegative = false;

  constructor(
    private readonly plan: GridPlan,
    private readonly memory: GridMemory,
    /** For each species of the state, its place among the model's. */
    private readonly places: Int32Array,
  ) {
    this.count = plan.transportedCount;
    this.layers = plan.mesh.nz;
    this.isPlain = new Uint8Array(this.count);
    this.start = new Float64Array(this.layers * this.count);
    this.rates = this.start.slice();
    this.mixed = this.start.slice();
    this.end = this.start.slice();
    this.produced = this.start.slice();
    this.cells = new Float64Array(this.layers * places.length);
    this.bySpecies = [new Float64Array(this.count), new Float64Array(this.count)];
    this.budget = {
      emitted: new Float64Array(this.count),
      deposited: new Float64Array(this.count),
    };
  }

  /** Step 1. A species is split in the plain way if its last rates would use up more than the column has. */
  mix(mixing: Mixing, atmosphere: Atmosphere, column: number, duration: number): void {
    const { start, rates, mixed, isPlain, budget, count, layers } = this;
    const { state, air, chemicalRates } = this.memory;
    const size = this.places.length;
    const first = column * layers;
    this.column = column;
    this.duration = duration;
    rates.set(chemicalRates.subarray(first * count, (first + layers) * count));
    mixing.load(atmosphere, column, duration);
    const emissions = mixing.emissions.rates;
    // In moles: what the column has, and what it would have if the last rates held.
    const present = this.bySpecies[0].fill(0);
    const expected = this.bySpecies[1].fill(0);
    for (let z = 0, place = 0; z < layers; z++) {
      const moles = air[first + z];
      for (let at = 0, from = (first + z) * size; at < count; at++, place++, from++) {
        const ratio = (start[place] = state[from]);
        present[at] += moles * ratio;
        expected[at] += moles * ratio + duration * (moles * rates[place] + emissions[place]);
      }
    }
    for (let at = 0; at < count; at++) {
      if (present[at] >= 0 && expected[at] < 0) isPlain[at] = 1;
      for (let z = 0; isPlain[at] && z < layers; z++) rates[z * count + at] = 0;
    }
    budget.emitted.fill(0);
    budget.deposited.fill(0);
    mixing.advance(atmosphere, budget, rates);
    for (let z = 0, place = 0; z < layers; z++) {
      for (let at = 0, from = (first + z) * size; at < count; at++, place++, from++) {
        mixed[place] = state[from] - duration * rates[place];
        state[from] = start[place];
      }
    }
  }

  /** Writes the solver's input for step 2, in molecules, cm³ and seconds. `density` is the air's. */
  write(concentrations: Float64Array, sources: Float64Array, density: Float64Array): void {
    const { start, mixed, isPlain, places, count, layers } = this;
    const { state } = this.memory;
    const size = places.length;
    for (let z = 0; z < layers; z++) {
      const air = density[z];
      const perSecond = air / this.duration;
      for (let at = 0, place = z * count; at < count; at++, place++) {
        const gain = mixed[place] - start[place];
        const isTakenFirst = isPlain[at] === 1 && gain < 0;
        concentrations[z * size + places[at]] = (isTakenFirst ? mixed[place] : start[place]) * air;
        sources[z * size + places[at]] = isTakenFirst ? 0 : gain * perSecond;
      }
      for (let at = count, first = (this.column * layers + z) * size; at < size; at++)
        concentrations[z * size + places[at]] = state[first + at] * air;
    }
  }

  /** Takes the solver's result. */
  read(concentrations: Float64Array, density: Float64Array): void {
    const { start, mixed, end, produced, cells, places, count, layers } = this;
    const { state } = this.memory;
    const size = places.length;
    let hasNegative = false;
    for (let z = 0; z < layers; z++) {
      const air = density[z];
      const inverse = 1 / air;
      for (let at = 0, place = z * count; at < count; at++, place++) {
        const unreacted = mixed[place];
        const ratio = concentrations[z * size + places[at]] * inverse;
        const change = ratio - unreacted;
        const isInert =
          Math.abs(change) <= ROUNDING * unreacted || Math.abs(change) <= ROUNDING * start[place];
        end[place] = isInert ? unreacted : ratio;
        produced[place] = isInert ? 0 : change;
        if (end[place] < 0) hasNegative = true;
      }
      for (let at = count, first = (this.column * layers + z) * size; at < size; at++) {
        const concentration = concentrations[z * size + places[at]];
        // Multiplying and dividing by the air would round an unchanged species.
        const isUnchanged = concentration === state[first + at] * air;
        cells[z * size + at] = isUnchanged ? state[first + at] : concentration / air;
      }
    }
    this.hasNegative = hasNegative;
  }

  /**
   * Whether the step was short enough. What chemistry did otherwise than R foretold went unmixed. That
   * matters as far as the other processes change the species, so the estimate is |c′ − c*| × |h S| / c.
   */
  isAccurate(): boolean {
    const { start, rates, mixed, end, produced, count, layers, duration } = this;
    for (let at = 0; at < count; at++) {
      let unforeseen = 0;
      for (let z = 0, place = at; z < layers; z++, place += count) {
        const miss = Math.abs(produced[place] - duration * rates[place]);
        if (miss > unforeseen) unforeseen = miss;
      }
      // The estimate is no greater than this, so most species need no more.
      if (unforeseen <= RELATIVE_TOLERANCE * start[at] + ABSOLUTE_TOLERANCE) continue;
      let peak = 0;
      let moved = 0;
      for (let z = 0, place = at; z < layers; z++, place += count) {
        peak = Math.max(peak, Math.abs(start[place]), Math.abs(end[place]));
        moved = Math.max(moved, Math.abs(mixed[place] - start[place]));
      }
      const error = moved < peak ? (unforeseen * moved) / peak : unforeseen;
      if (error > RELATIVE_TOLERANCE * peak + ABSOLUTE_TOLERANCE) return false;
    }
    return true;
  }

  /**
   * A loss in S can outlast the species in its cell. Then the other layers, which were given too much,
   * give it back. If they cannot, and more than `negligible` mol/mol is missing, the species is marked
   * as plain, and the result is false: the step must be taken again.
   */
  fillNegatives(negligible: number): boolean {
    if (!this.hasNegative) return true;
    const { start, mixed, end, isPlain, count, layers } = this;
    const air = this.memory.air.subarray(this.column * layers, (this.column + 1) * layers);
    // A negative yield may rightly make a species negative, so of such a one no more than S took.
    const takenAt = (place: number): number =>
      Math.max(0, Math.min(-end[place], start[place] - mixed[place]));
    const missingAt = (place: number): number => {
      if (!this.plan.hasNegativeYield[place % count]) return -end[place];
      return start[place] >= 0 ? takenAt(place) : 0;
    };
    let isFilled = true;
    for (let at = 0; at < count; at++) {
      let missing = 0;
      let largest = 0;
      let present = 0;
      for (let z = 0, place = at; z < layers; z++, place += count) {
        if (end[place] >= 0) present += air[z] * end[place];
        else {
          missing += air[z] * missingAt(place);
          largest = Math.max(largest, Math.min(missingAt(place), takenAt(place)));
        }
      }
      if (missing === 0) continue;
      if (missing <= present) {
        for (let z = 0, place = at; z < layers; z++, place += count)
          end[place] += end[place] >= 0 ? -end[place] * (missing / present) : missingAt(place);
      } else if (largest > negligible && !isPlain[at]) {
        isPlain[at] = 1;
        isFilled = false;
      }
    }
    return isFilled;
  }

  /** Step 3. Writes the state, and adds to a slot of the budgets. */
  commit(slot: number): void {
    const { memory, end, produced, cells, budget, count, layers } = this;
    const { state, air, chemicalRates } = memory;
    const size = this.places.length;
    const perSecond = 1 / this.duration;
    const chemistry = budgetRow(memory, count, slot, "chemistry");
    const emission = budgetRow(memory, count, slot, "emission");
    const deposition = budgetRow(memory, count, slot, "deposition");
    for (let at = 0; at < count; at++) {
      emission[at] += budget.emitted[at];
      deposition[at] += budget.deposited[at];
    }
    for (let z = 0, cell = this.column * layers; z < layers; z++, cell++) {
      const moles = air[cell];
      for (let at = 0, place = z * count; at < count; at++, place++) {
        chemistry[at] += moles * produced[place];
        chemicalRates[cell * count + at] = produced[place] * perSecond;
        state[cell * size + at] = end[place];
      }
      for (let at = count; at < size; at++) state[cell * size + at] = cells[z * size + at];
    }
  }
}
