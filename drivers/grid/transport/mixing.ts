// Emission, vertical diffusion and dry deposition in a column, solved together by implicit Euler steps.
import { MOL_M3_PER_MOLEC_CM3, type Atmosphere } from "../meteorology/atmosphere.js";
import { ColumnEmissions } from "../emissions/column-rates.js";
import { budgetRow, type GridMemory } from "../threads/memory.js";
import type { GridPlan } from "../plan.js";

/** Implicit steps in one transport step. */
const PARTS = 2;

/** The share of a species that is gas, in a layer of the loaded column. Only that deposits. */
export type GasShare = (species: number, z: number) => number;

export class Mixing {
  private readonly emissions: ColumnEmissions;
  /** The moles of air that a layer swaps with the one above it in one part of the step. */
  private readonly exchange: Float64Array;
  /** The moles of air that act with a layer, once those above it are eliminated. */
  private readonly inertia: Float64Array;
  /** By species: the moles of air that the ground cleans in one part. */
  private readonly cleaned: Float64Array;
  private readonly moles: Float64Array;

  constructor(
    private readonly plan: GridPlan,
    private readonly memory: GridMemory,
  ) {
    const { nz } = plan.mesh;
    this.emissions = new ColumnEmissions(plan);
    [this.exchange, this.inertia] = [new Float64Array(nz), new Float64Array(nz)];
    this.cleaned = new Float64Array(plan.transportedCount);
    this.moles = new Float64Array(nz * plan.transportedCount);
  }

  /** Advances the column that `atmosphere` has loaded. */
  advance(
    atmosphere: Atmosphere,
    column: number,
    duration: number,
    slot: number,
    gasShare: GasShare,
  ): void {
    const { plan, memory, cleaned } = this;
    const step = duration / PARTS;
    const emitted = budgetRow(memory, plan.transportedCount, slot, "emission");
    const deposited = budgetRow(memory, plan.transportedCount, slot, "deposition");
    this.emissions.gather(atmosphere, column);
    this.eliminate(atmosphere, column, step);
    for (const { species, rate, isVelocity } of plan.losses) {
      if (!isVelocity) continue;
      const swept = atmosphere.valueOf(rate) * step * atmosphere.area;
      cleaned[species] =
        swept * atmosphere.density[0] * MOL_M3_PER_MOLEC_CM3 * gasShare(species, 0);
    }
    this.decay(atmosphere, column, duration / 2, deposited, gasShare);
    for (let part = 0; part < PARTS; part++) this.solve(column, step, emitted, deposited);
    this.decay(atmosphere, column, duration / 2, deposited, gasShare);
  }

  /** From the top down, so that only the last pivot depends on a species' deposition. */
  private eliminate(atmosphere: Atmosphere, column: number, step: number): void {
    const { exchange, inertia, plan } = this;
    const { nz } = plan.mesh;
    const { density, area } = atmosphere;
    for (let z = nz - 1; z >= 0; z--) {
      inertia[z] = this.memory.air[column * nz + z];
      if (z === nz - 1 || !plan.transport.mixing) continue;
      const distance = atmosphere.middleOf(z + 1) - atmosphere.middleOf(z);
      const volume = (atmosphere.diffusivityAbove(z) * step * area) / distance;
      exchange[z] = (volume * MOL_M3_PER_MOLEC_CM3 * (density[z] + density[z + 1])) / 2;
      inertia[z] += (exchange[z] * inertia[z + 1]) / (exchange[z] + inertia[z + 1]);
    }
  }

  /** Nothing is subtracted, so no mixing ratio turns negative and no digits are lost. */
  private solve(
    column: number,
    step: number,
    emitted: Float64Array,
    deposited: Float64Array,
  ): void {
    const { exchange, inertia, cleaned, moles } = this;
    const { state, air } = this.memory;
    const { rates } = this.emissions;
    const { transportedCount, species, mesh } = this.plan;
    const { nz } = mesh;
    const size = species.length;
    const first = column * nz * size;
    for (let z = nz - 1; z >= 0; z--) {
      const own = air[column * nz + z];
      const passed = z + 1 < nz ? exchange[z] / (exchange[z] + inertia[z + 1]) : 0;
      const above = Math.min(z + 1, nz - 1) * transportedCount;
      for (let at = 0; at < transportedCount; at++) {
        const added = rates[z * transportedCount + at] * step;
        emitted[at] += added;
        moles[z * transportedCount + at] =
          own * state[first + z * size + at] + added + passed * moles[above + at];
      }
    }
    for (let at = 0; at < transportedCount; at++) {
      state[first + at] = moles[at] / (inertia[0] + cleaned[at]);
      deposited[at] -= cleaned[at] * state[first + at];
    }
    for (let z = 1; z < nz; z++) {
      const swapped = exchange[z - 1];
      const inverse = 1 / (inertia[z] + swapped);
      for (let at = 0, place = first + z * size; at < transportedCount; at++, place++)
        state[place] = (moles[z * transportedCount + at] + swapped * state[place - size]) * inverse;
    }
  }

  private decay(
    atmosphere: Atmosphere,
    column: number,
    duration: number,
    deposited: Float64Array,
    gasShare: GasShare,
  ): void {
    const { losses, mesh, species: all } = this.plan;
    const { state, air } = this.memory;
    for (const { species, rate, isVelocity } of losses) {
      for (let z = 0, cell = column * mesh.nz; !isVelocity && z < mesh.nz; z++, cell++) {
        const exponent = -atmosphere.valueOf(rate, z) * gasShare(species, z) * duration;
        deposited[species] += air[cell] * state[cell * all.length + species] * Math.expm1(exponent);
        state[cell * all.length + species] *= Math.exp(exponent);
      }
    }
  }
}
