// Emission, vertical mixing and dry deposition in a column, solved together in implicit steps.
import { depositedAir, explicitShare, survivingShare } from "../../../physics/deposition.js";
import { ColumnDiffusion, type ColumnTracers } from "../../../physics/mixing/column.js";
import { ColumnEmissions } from "../emissions/column-rates.js";
import type { Atmosphere } from "../meteorology/atmosphere.js";
import type { GridPlan } from "../plan.js";
import type { GridMemory } from "../threads/memory.js";
import { setVerticalExchange } from "./vertical-exchange.js";

/** Implicit steps in one call. */
const SUBSTEPS = 2;

/** The share of a species that is gas, in a layer of a column. Only that deposits. */
export type GasShare = (species: number, z: number) => number;

/** By species: the moles emitted are added to one, and those deposited taken from the other. */
export type ColumnBudget = Readonly<Record<"emitted" | "deposited", Float64Array>>;

export class Mixing {
  readonly emissions: ColumnEmissions;
  private readonly diffusion: ColumnDiffusion;
  /** In mol/s, laid out as the emissions: all sources, and what one implicit step is given of them. */
  private readonly sources: Float64Array;
  private readonly stepSources: Float64Array;
  /** In s⁻¹, at [loss × nz + z]. A velocity's is that of the lowest layer. */
  private readonly frequencies: Float64Array;
  /** Takes the sums that no budget wants. */
  private readonly discarded: Float64Array;
  private column = 0;
  private step = 0;

  constructor(
    private readonly plan: GridPlan,
    private readonly memory: GridMemory,
    /** From the state as it is at the call. */
    private readonly gasShareIn: (atmosphere: Atmosphere, column: number) => GasShare,
  ) {
    const { mesh, transportedCount, losses } = plan;
    this.emissions = new ColumnEmissions(plan);
    this.diffusion = new ColumnDiffusion(mesh.nz, transportedCount);
    this.sources = new Float64Array(mesh.nz * transportedCount);
    this.stepSources = this.sources.slice();
    this.frequencies = new Float64Array(losses.length * mesh.nz);
    this.discarded = new Float64Array(transportedCount);
  }

  /** Finds the emissions and the exchange of air in a column, for `advance` over `duration` seconds. */
  load(atmosphere: Atmosphere, column: number, duration: number): void {
    const { diffusion, plan } = this;
    const { nz } = plan.mesh;
    this.column = column;
    this.step = duration / SUBSTEPS;
    this.emissions.gather(atmosphere.load(column), column);
    for (let z = 0; z < nz; z++) diffusion.air[z] = this.memory.air[column * nz + z];
    if (plan.transport.mixing) setVerticalExchange(atmosphere, column, this.step, diffusion);
    diffusion.factorise();
  }

  /** `chemicalRates` are further sources, in mol/mol/s and laid out as the emissions, which no budget counts. */
  advance(atmosphere: Atmosphere, budget: ColumnBudget, chemicalRates?: Float64Array): void {
    const { sources, frequencies, discarded, column } = this;
    const { mesh, species, transportedCount } = this.plan;
    const { rates } = this.emissions;
    const { emitted } = budget;
    const duration = SUBSTEPS * this.step;
    for (let z = 0, place = 0; z < mesh.nz; z++) {
      const air = this.diffusion.air[z];
      for (let at = 0; at < transportedCount; at++, place++) {
        emitted[at] += rates[place] * duration;
        sources[place] = rates[place] + (chemicalRates ? chemicalRates[place] * air : 0);
      }
    }
    if (this.setFrequencies(atmosphere)) {
      // Heun's method: the mean of the gas shares at the start, and at the end of a trial.
      const size = mesh.nz * species.length;
      const start = this.memory.state.slice(column * size, (column + 1) * size);
      const atStart = frequencies.slice();
      this.integrate(discarded);
      this.setFrequencies(atmosphere);
      atStart.forEach((frequency, at) => (frequencies[at] = (frequency + frequencies[at]) / 2));
      this.memory.state.set(start, column * size);
    }
    this.integrate(budget.deposited);
  }

  /**
   * Sets `rates`, in mol/mol/s and laid out as the emissions, to what emission and deposition would do to a
   * column if nothing mixed and all were gas.
   */
  unmixedRates(atmosphere: Atmosphere, column: number, rates: Float64Array): void {
    const { mesh, losses, species: all, transportedCount } = this.plan;
    const { air, area, density } = atmosphere.load(column);
    this.emissions.gather(atmosphere, column);
    for (let z = 0, place = 0; z < mesh.nz; z++) {
      for (let at = 0; at < transportedCount; at++, place++)
        rates[place] = this.emissions.rates[place] / air[z];
    }
    for (const { species, rate, isVelocity } of losses) {
      for (let z = 0; z < (isVelocity ? 1 : mesh.nz); z++) {
        const given = atmosphere.valueOf(rate, z);
        const frequency = isVelocity ? depositedAir(given, 1, area, density[0]) / air[0] : given;
        rates[z * transportedCount + species] -=
          frequency * this.memory.state[(column * mesh.nz + z) * all.length + species];
      }
    }
  }

  /** Tells whether some of what deposits is in particles. */
  private setFrequencies(atmosphere: Atmosphere): boolean {
    const { mesh, losses } = this.plan;
    const gasShare = this.gasShareIn(atmosphere, this.column);
    const { area, density } = atmosphere;
    let hasParticles = false;
    losses.forEach(({ species, rate, isVelocity }, loss) => {
      for (let z = 0; z < (isVelocity ? 1 : mesh.nz); z++) {
        const given = atmosphere.valueOf(rate, z);
        const share = gasShare(species, z);
        hasParticles ||= share < 1;
        this.frequencies[loss * mesh.nz + z] =
          share *
          (isVelocity ? depositedAir(given, 1, area, density[0]) / this.diffusion.air[0] : given);
      }
    });
    return hasParticles;
  }

  private integrate(deposited: Float64Array): void {
    const { mesh, species } = this.plan;
    const tracers = {
      values: this.memory.state,
      first: this.column * mesh.nz * species.length,
      stride: species.length,
      sources: this.stepSources,
      deposited,
    };
    for (let substep = 0; substep < SUBSTEPS; substep++) {
      this.stepSources.set(this.sources);
      this.depositExplicitly(tracers);
      this.diffusion.step(tracers, this.step);
    }
  }

  /**
   * Takes the part of each loss that the implicit step does not, such that a layer on its own has the
   * exact solution of dc/dt = s − k c. A loss that is given as a frequency is taken here in full.
   */
  private depositExplicitly({ values, first, stride, sources, deposited }: ColumnTracers): void {
    const { mesh, losses, transportedCount } = this.plan;
    const { step } = this;
    const { air, deposition } = this.diffusion;
    losses.forEach(({ species, isVelocity }, loss) => {
      for (let z = 0; z < (isVelocity ? 1 : mesh.nz); z++) {
        const exponent = this.frequencies[loss * mesh.nz + z] * step;
        const place = first + z * stride + species;
        const lostShare = isVelocity ? explicitShare(exponent) : -Math.expm1(-exponent);
        deposited[species] -= air[z] * values[place] * lostShare;
        values[place] *= isVelocity ? 1 - lostShare : Math.exp(-exponent);
        if (isVelocity) {
          deposition[species] = air[0] * (exponent - lostShare);
          continue;
        }
        const surviving = survivingShare(exponent);
        deposited[species] -= sources[z * transportedCount + species] * step * (1 - surviving);
        sources[z * transportedCount + species] *= surviving;
      }
    });
  }
}
