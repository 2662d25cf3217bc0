// Emission, vertical diffusion and dry deposition in a column, solved together by implicit Euler steps.
import { depositedAir } from "../../../physics/deposition.js";
import { ColumnDiffusion } from "../../../physics/mixing/column.js";
import { ColumnEmissions } from "../emissions/column-rates.js";
import type { Atmosphere } from "../meteorology/atmosphere.js";
import type { GridPlan } from "../plan.js";
import { budgetRow, type GridMemory } from "../threads/memory.js";
import { setVerticalExchange } from "./vertical-exchange.js";

/** Implicit steps in one transport step. */
const SUBSTEPS = 2;

/** The share of a species that is gas, in a layer of the loaded column. Only that deposits. */
export type GasShare = (species: number, z: number) => number;

export class Mixing {
  private readonly emissions: ColumnEmissions;
  private readonly diffusion: ColumnDiffusion;

  constructor(
    private readonly plan: GridPlan,
    private readonly memory: GridMemory,
  ) {
    this.emissions = new ColumnEmissions(plan);
    this.diffusion = new ColumnDiffusion(plan.mesh.nz, plan.transportedCount);
  }

  /** Advances the column that `atmosphere` has loaded. First-order losses take half before and half after. */
  advance(
    atmosphere: Atmosphere,
    column: number,
    duration: number,
    slot: number,
    gasShare: GasShare,
  ): void {
    const { plan, memory } = this;
    const step = duration / SUBSTEPS;
    this.emissions.gather(atmosphere, column);
    this.setCoefficients(atmosphere, column, step, gasShare);
    const tracers = {
      values: memory.state,
      first: column * plan.mesh.nz * plan.species.length,
      stride: plan.species.length,
      sources: this.emissions.rates,
      emitted: budgetRow(memory, plan.transportedCount, slot, "emission"),
      deposited: budgetRow(memory, plan.transportedCount, slot, "deposition"),
    };
    this.decay(atmosphere, column, duration / 2, tracers.deposited, gasShare);
    for (let substep = 0; substep < SUBSTEPS; substep++) this.diffusion.step(tracers, step);
    this.decay(atmosphere, column, duration / 2, tracers.deposited, gasShare);
  }

  private setCoefficients(
    atmosphere: Atmosphere,
    column: number,
    step: number,
    gasShare: GasShare,
  ): void {
    const { diffusion, plan } = this;
    const { nz } = plan.mesh;
    const { density, area } = atmosphere;
    for (let z = 0; z < nz; z++) diffusion.air[z] = this.memory.air[column * nz + z];
    if (plan.transport.mixing) setVerticalExchange(atmosphere, column, step, diffusion);
    for (const { species, rate, isVelocity } of plan.losses) {
      if (!isVelocity) continue;
      diffusion.deposition[species] =
        depositedAir(atmosphere.valueOf(rate), step, area, density[0]) * gasShare(species, 0);
    }
    diffusion.factorise();
  }

  /** c′ = c exp(−k Δt) in every layer, for the losses that are given as a frequency k. */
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
