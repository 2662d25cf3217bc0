// Emission, vertical mixing and dry deposition in a column, solved together in implicit steps.
import { depositedAir, explicitShare, survivingShare } from "../../../physics/deposition.js";
import { ColumnDiffusion, type ColumnTracers } from "../../../physics/mixing/column.js";
import { ColumnEmissions } from "../emissions/column-rates.js";
import type { Atmosphere } from "../meteorology/atmosphere.js";
import type { GridPlan } from "../plan.js";
import type { GridMemory } from "../threads/memory.js";
import { setVerticalExchange } from "./vertical-exchange.js";

/** In one call. */
const IMPLICIT_STEPS = 2;

/** The share of a species that is gas, in a layer of a column. Only that deposits. */
export type GasShare = (species: number, z: number) => number;

/** By species: the moles emitted are added to one, and those deposited taken from the other. */
export type ColumnBudget = Readonly<Record<"emitted" | "deposited", Float64Array>>;

/** A column that is mixed apart from the state, for the chemistry to start from the state again. */
export interface CoupledColumn {
  /** A copy of the column's state, which is advanced. */
  readonly ratios: Float64Array;
  /** Further sources, in mol/mol/s and laid out as the emissions, which no budget counts. */
  readonly chemicalRates: Float64Array;
}

export class Mixing {
  readonly emissions: ColumnEmissions;
  /** The species that some source emits. */
  private readonly emittedSpecies: readonly number[];
  private readonly diffusion: ColumnDiffusion;
  /** In mol/mol/s, laid out as the emissions: all sources, and what one implicit step is given of them. */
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
    const parts = plan.sources.flatMap(({ streams }) => streams.flatMap(({ parts }) => parts));
    this.emittedSpecies = [...new Set(parts.map(({ species }) => species))];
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
    this.step = duration / IMPLICIT_STEPS;
    this.emissions.gather(atmosphere.load(column), column);
    for (let z = 0; z < nz; z++) diffusion.air[z] = this.memory.air[column * nz + z];
    if (plan.transport.mixing) setVerticalExchange(atmosphere, column, this.step, diffusion);
    diffusion.factorise();
  }

  /** Advances the column that was loaded: in the state, unless it is `coupled`. */
  advance(atmosphere: Atmosphere, budget: ColumnBudget, coupled?: CoupledColumn): void {
    const { sources, frequencies, discarded } = this;
    const { mesh, species, transportedCount } = this.plan;
    const { state } = this.memory;
    const { rates } = this.emissions;
    const duration = IMPLICIT_STEPS * this.step;
    if (coupled) sources.set(coupled.chemicalRates);
    else sources.fill(0);
    this.addEmissions(sources, this.diffusion.air);
    for (const at of this.emittedSpecies) {
      for (let z = 0; z < mesh.nz; z++)
        budget.emitted[at] += rates[z * transportedCount + at] * duration;
    }
    const size = mesh.nz * species.length;
    const first = this.column * size;
    if (this.setFrequencies(atmosphere)) {
      // Heun's method: the mean of the gas shares at the start, and at the end of a trial.
      const start = state.slice(first, first + size);
      const atStart = frequencies.slice();
      this.integrate(state, first, discarded);
      this.setFrequencies(atmosphere);
      atStart.forEach((frequency, at) => (frequencies[at] = (frequency + frequencies[at]) / 2));
      state.set(start, first);
    }
    if (coupled) this.integrate(coupled.ratios, 0, budget.deposited);
    else this.integrate(state, first, budget.deposited);
  }

  /**
   * Adds to `rates`, in mol/mol/s and laid out as the emissions, what emission and deposition would do to a
   * column if nothing mixed and all were gas.
   */
  addUnmixedRates(atmosphere: Atmosphere, column: number, rates: Float64Array): void {
    const { mesh, losses, species: all, transportedCount } = this.plan;
    const { air, area, density } = atmosphere.load(column);
    this.emissions.gather(atmosphere, column);
    this.addEmissions(rates, air);
    for (const { species, rate, isVelocity } of losses) {
      for (let z = 0; z < (isVelocity ? 1 : mesh.nz); z++) {
        const given = atmosphere.valueOf(rate, z);
        const frequency = isVelocity ? depositedAir(given, 1, area, density[0]) / air[0] : given;
        rates[z * transportedCount + species] -=
          frequency * this.memory.state[(column * mesh.nz + z) * all.length + species];
      }
    }
  }

  /** Adds the emissions last gathered, in mol/mol/s, for layers of `air` moles. */
  private addEmissions(rates: Float64Array, air: Float64Array): void {
    const { transportedCount } = this.plan;
    for (const species of this.emittedSpecies) {
      for (let z = 0, place = species; z < air.length; z++, place += transportedCount)
        rates[place] += this.emissions.rates[place] / air[z];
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

  private integrate(values: Float64Array, first: number, deposited: Float64Array): void {
    const stride = this.plan.species.length;
    const tracers = { values, first, stride, sources: this.stepSources, deposited };
    for (let done = 0; done < IMPLICIT_STEPS; done++) {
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
        deposited[species] -=
          air[z] * sources[z * transportedCount + species] * step * (1 - surviving);
        sources[z * transportedCount + species] *= surviving;
      }
    });
  }
}
