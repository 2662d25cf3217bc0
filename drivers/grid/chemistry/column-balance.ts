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

/** The state changes only in `commit`. */
export class ColumnBalance {
  /**
   * By species: 1 if it is split in the plain way, which cannot turn it negative. Its R is then 0, and
   * where its S is a loss, that is taken before the chemistry.
   */
  readonly isPlain: Uint8Array;
  /** c, c + h S (c* until `write`), and c′, laid out as the state. */
  private readonly start: Float64Array;
  private readonly mixed: Float64Array;
  private readonly end: Float64Array;
  /** At [z × transportedCount + species]: R, and what chemistry has made before any filling of negative cells. */
  private readonly rates: Float64Array;
  private readonly produced: Float64Array;
  /** By species: 1 if in some layer c′ is below 0, or is farther from c* than that layer alone allows. */
  private readonly isNegative: Uint8Array;
  private readonly isUnforeseen: Uint8Array;
  private readonly budget: ColumnBudget;
  /** The species of a cell that are transported, and all of them. */
  private readonly count: number;
  private readonly size: number;
  private readonly layers: number;
  private column = 0;
  private duration = 0;

  constructor(
    private readonly plan: GridPlan,
    private readonly memory: GridMemory,
    /** For each species of the state, its place among the model's. */
    private readonly places: Int32Array,
  ) {
    this.count = plan.transportedCount;
    this.size = places.length;
    this.layers = plan.mesh.nz;
    this.isPlain = new Uint8Array(this.count);
    this.isNegative = this.isPlain.slice();
    this.isUnforeseen = this.isPlain.slice();
    this.start = new Float64Array(this.layers * this.size);
    this.mixed = this.start.slice();
    this.end = this.start.slice();
    this.rates = new Float64Array(this.layers * this.count);
    this.produced = this.rates.slice();
    this.budget = {
      emitted: new Float64Array(this.count),
      deposited: new Float64Array(this.count),
    };
  }

  /** Step 1. */
  mix(mixing: Mixing, atmosphere: Atmosphere, column: number, duration: number): void {
    const { start, rates, mixed, isPlain, budget, count, layers } = this;
    const { state, chemicalRates } = this.memory;
    this.column = column;
    this.duration = duration;
    start.set(state.subarray(column * start.length, (column + 1) * start.length));
    rates.set(chemicalRates.subarray(column * rates.length, (column + 1) * rates.length));
    mixed.set(start);
    mixing.load(atmosphere, column, duration);
    for (let at = 0; at < count; at++) {
      if (this.wouldRunOut(at, mixing.emissions.rates)) isPlain[at] = 1;
      if (isPlain[at]) for (let z = 0; z < layers; z++) rates[z * count + at] = 0;
    }
    budget.emitted.fill(0);
    budget.deposited.fill(0);
    mixing.advance(atmosphere, budget, { ratios: mixed, chemicalRates: rates });
  }

  /** Whether a species' last rates would use up more than the column has and is given. */
  private wouldRunOut(species: number, emissions: Float64Array): boolean {
    const { start, rates, count, size, layers, duration } = this;
    const { air } = this.memory;
    let present = 0;
    let made = 0;
    for (let z = 0, cell = this.column * layers; z < layers; z++, cell++) {
      present += air[cell] * start[z * size + species];
      made += air[cell] * rates[z * count + species];
    }
    let left = present + duration * made;
    for (let z = 0; left < 0 && z < layers; z++) left += duration * emissions[z * count + species];
    return present >= 0 && left < 0;
  }

  /** Writes the solver's input for step 2, in molecules, cm³ and seconds. `density` is the air's. */
  write(concentrations: Float64Array, sources: Float64Array, density: Float64Array): void {
    const { start, mixed, rates, isPlain, places, count, size, layers, duration } = this;
    for (let z = 0, cell = 0, place = 0; z < layers; z++, cell += size) {
      const air = density[z];
      const perSecond = air / duration;
      for (let at = 0; at < count; at++, place++) {
        const before = start[cell + at];
        const unreacted = (mixed[cell + at] -= duration * rates[place]);
        const isTakenFirst = isPlain[at] === 1 && unreacted < before;
        const to = cell + places[at];
        concentrations[to] = (isTakenFirst ? unreacted : before) * air;
        sources[to] = isTakenFirst ? 0 : (unreacted - before) * perSecond;
      }
      for (let at = count; at < size; at++)
        concentrations[cell + places[at]] = start[cell + at] * air;
    }
  }

  /** Takes the solver's result. */
  read(concentrations: Float64Array, density: Float64Array): void {
    const { start, mixed, end, rates, produced, isNegative, isUnforeseen } = this;
    const { places, count, size, layers, duration } = this;
    isNegative.fill(0);
    isUnforeseen.fill(0);
    for (let z = 0, cell = 0, place = 0; z < layers; z++, cell += size) {
      const air = density[z];
      const inverse = 1 / air;
      for (let at = 0; at < count; at++, place++) {
        const before = start[cell + at];
        const unreacted = mixed[cell + at];
        let ratio = concentrations[cell + places[at]] * inverse;
        const change = Math.abs(ratio - unreacted);
        if (change <= ROUNDING * unreacted || change <= ROUNDING * before) ratio = unreacted;
        end[cell + at] = ratio;
        produced[place] = ratio - unreacted;
        if (ratio < 0) isNegative[at] = 1;
        const miss = Math.abs(ratio - unreacted - duration * rates[place]);
        if (miss > RELATIVE_TOLERANCE * before + ABSOLUTE_TOLERANCE) isUnforeseen[at] = 1;
      }
      for (let at = count; at < size; at++) {
        const before = start[cell + at];
        const concentration = concentrations[cell + places[at]];
        // Multiplying and dividing by the air would round an unchanged species.
        end[cell + at] = concentration === before * air ? before : concentration * inverse;
      }
    }
  }

  /**
   * Whether the step was short enough. What chemistry did otherwise than R foretold went unmixed. That
   * matters as far as the other processes change the species, so the estimate is |c′ − c*| × |h S| / c.
   */
  isAccurate(): boolean {
    const { start, rates, mixed, end, produced, isUnforeseen, count, size, layers } = this;
    for (let at = 0; at < count; at++) {
      if (!isUnforeseen[at]) continue;
      let miss = 0;
      let peak = 0;
      let moved = 0;
      for (let z = 0, cell = at, place = at; z < layers; z++, cell += size, place += count) {
        miss = Math.max(miss, Math.abs(produced[place] - this.duration * rates[place]));
        peak = Math.max(peak, Math.abs(start[cell]), Math.abs(end[cell]));
        moved = Math.max(moved, Math.abs(mixed[cell] - start[cell]));
      }
      const error = moved < peak ? (miss * moved) / peak : miss;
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
    const { start, mixed, end, isPlain, isNegative, count, size, layers } = this;
    const air = this.memory.air.subarray(this.column * layers, (this.column + 1) * layers);
    // A negative yield may rightly make a species negative, so of such a one no more than S took.
    const takenAt = (place: number): number =>
      Math.max(0, Math.min(-end[place], start[place] - mixed[place]));
    const missingAt = (place: number): number => {
      if (!this.plan.hasNegativeYield[place % size]) return -end[place];
      return start[place] >= 0 ? takenAt(place) : 0;
    };
    let isFilled = true;
    for (let at = 0; at < count; at++) {
      if (!isNegative[at]) continue;
      let missing = 0;
      let largest = 0;
      let present = 0;
      for (let z = 0, place = at; z < layers; z++, place += size) {
        if (end[place] >= 0) present += air[z] * end[place];
        else {
          missing += air[z] * missingAt(place);
          largest = Math.max(largest, Math.min(missingAt(place), takenAt(place)));
        }
      }
      if (missing === 0) continue;
      if (missing <= present) {
        for (let z = 0, place = at; z < layers; z++, place += size)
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
    const { memory, end, produced, budget, count, layers } = this;
    const { state, air, chemicalRates } = memory;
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
      }
    }
    state.set(end, this.column * end.length);
  }
}
