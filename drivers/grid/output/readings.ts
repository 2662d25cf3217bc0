// Species, families and aerosol of cells, in the units that are wanted.
import type { Conditions } from "../../../runtime/conditions.js";
import type { Model, SpeciesInfo } from "../../../runtime/model.js";
import { Sampler, listReadouts, type Sample } from "../../../runtime/readout.js";
import { requireUnitSize } from "../../../runtime/units.js";
import type { Atmosphere } from "../meteorology/atmosphere.js";
import type { GridMemory } from "../threads/memory.js";
import type { GasShare } from "../transport/mixing.js";
import type { GridPlan, OutputQuantity } from "../plan.js";
import { conditionsOfCell, type CellConditions } from "../chemistry/conditions.js";

/** The place in the state, the description and the weight of each member of a sum. */
type Terms = readonly (readonly [number, SpeciesInfo, number])[];

export class Readings {
  private readonly sampler: Sampler;
  /** The readouts that are plain sums over the state. They need no solution for the organic phase. */
  private readonly plain = new Map<string, Terms>();
  /** For each of the model's species, its place in the state. */
  private readonly places: number[];

  constructor(
    private readonly plan: GridPlan,
    private readonly memory: GridMemory,
    private readonly cellConditions: CellConditions,
    model: Model,
  ) {
    const shown = { ...model, families: plan.families };
    const placeOf = new Map(plan.species.map((name, place) => [name, place]));
    this.sampler = new Sampler(shown);
    this.places = model.species.map(({ name }) => placeOf.get(name)!);
    for (const [name, { terms }] of listReadouts(shown)) {
      if (terms.every(([info]) => placeOf.has(info.name) && !info.volatility))
        this.plain.set(
          name,
          terms.map(([info, weight]) => [placeOf.get(info.name)!, info, weight]),
        );
    }
  }

  /** Gives `take` each of `shown` in the lowest `layers` of a column, which is left loaded. */
  column(
    atmosphere: Atmosphere,
    column: number,
    layers: number,
    shown: readonly OutputQuantity[],
    take: (index: number, z: number, value: number) => void,
  ): void {
    const { state } = this.memory;
    let conditions: Conditions | undefined;
    atmosphere.load(column);
    for (let z = 0; z < layers; z++) {
      const air = atmosphere.density[z];
      const first = (column * this.plan.mesh.nz + z) * this.places.length;
      let reading: Sample | undefined;
      for (let index = 0; index < shown.length; index++) {
        const { name, unit } = shown[index];
        const terms = this.plain.get(name);
        let value = 0;
        if (terms) {
          for (const [place, info, weight] of terms)
            value += (weight * state[first + place] * air) / requireUnitSize(unit, info, air);
        } else {
          conditions ??= this.cellConditions.at(atmosphere, [column]);
          value = (reading ??= this.read(atmosphere, conditions, column, z))(name, unit);
        }
        take(index, z, value);
      }
    }
  }

  /** The result holds only while the column's state stays as it is. */
  gasShareIn(atmosphere: Atmosphere, column: number): GasShare {
    const { species, mesh } = this.plan;
    let readings: Sample[] | undefined;
    let conditions: Conditions | undefined;
    return (place, z) => {
      if (this.plain.has(species[place])) return 1;
      conditions ??= this.cellConditions.at(atmosphere, [column]);
      const reading = ((readings ??= [])[z] ??= this.read(atmosphere, conditions, column, z));
      const total = this.memory.state[(column * mesh.nz + z) * species.length + place];
      const gas = reading(species[place], "molec/cm3") / atmosphere.density[z];
      return total > 0 ? Math.min(1, Math.max(0, gas / total)) : 1;
    };
  }

  private read(atmosphere: Atmosphere, conditions: Conditions, column: number, z: number): Sample {
    const first = (column * this.plan.mesh.nz + z) * this.places.length;
    const concentrations = new Float64Array(this.places.length);
    this.places.forEach(
      (place, at) =>
        (concentrations[at] = this.memory.state[first + place] * atmosphere.density[z]),
    );
    return this.sampler.read(
      concentrations,
      conditionsOfCell(conditions, z),
      atmosphere.fields.instant.time,
    );
  }
}
