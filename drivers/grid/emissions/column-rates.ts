// What the sources put into each layer of a column.
import { spreadOverLayers, plumeExtent } from "../../../physics/plume-rise.js";
import type { Atmosphere } from "../meteorology/atmosphere.js";
import type { GridPlan, EmissionSource, Stacks } from "../plan.js";

export class ColumnEmissions {
  /** In mol/s: at [layer × transportedCount + species]. */
  readonly rates: Float64Array;
  private readonly shares: Float64Array;

  constructor(private readonly plan: GridPlan) {
    this.rates = new Float64Array(plan.mesh.nz * plan.transportedCount);
    this.shares = new Float64Array(plan.mesh.nz);
  }

  /** Sets `rates` for the column that `atmosphere` has loaded. */
  gather(atmosphere: Atmosphere, column: number): void {
    this.rates.fill(0);
    for (const source of this.plan.sources) {
      const { columns } = source;
      for (let outlet = firstAt(columns, column); columns[outlet] === column; outlet++)
        this.add(atmosphere, source, outlet);
    }
  }

  private add(atmosphere: Atmosphere, source: EmissionSource, outlet: number): void {
    const { rates, shares, plan } = this;
    const { fields } = atmosphere;
    const weight = source.weights[outlet] * fields.instant.scalars[source.profile.scalar];
    if (weight === 0) return;
    const { stacks, heights, columns } = source;
    const [bottom, top] = stacks
      ? this.plumeAt(atmosphere, stacks, outlet, columns[outlet])
      : heights;
    spreadOverLayers(bottom, top, atmosphere.tops, shares);
    for (const { rate, per, parts } of source.streams) {
      const sample = atmosphere.sampler(rate);
      const layers = fields.layersOf(rate);
      for (let z = 0; z < (layers > 1 ? layers : shares.length); z++) {
        const share = per === "air" ? atmosphere.air[z] : layers > 1 ? 1 : shares[z];
        if (share === 0) continue;
        const amount =
          sample(source.places[outlet], z) *
          share *
          weight *
          (per === "area" ? atmosphere.area : 1);
        for (const { species, moles, factors } of parts)
          rates[z * plan.transportedCount + species] +=
            amount * moles * (factors ? factors[outlet] : 1);
      }
    }
  }

  /** The bottom and top of a stack's plume, in the air of the layer where the stack ends. */
  private plumeAt(air: Atmosphere, stacks: Stacks, outlet: number, column: number): number[] {
    const { nx, nz } = this.plan.mesh;
    const stack = {
      height: stacks.height[outlet],
      diameter: stacks.diameter[outlet],
      temperature: stacks.temperature[outlet],
      velocity: stacks.velocity[outlet],
    };
    const within = air.tops.findIndex((top) => top > stack.height);
    const z = within < 0 ? nz - 1 : within;
    const x = column % nx;
    const y = Math.floor(column / nx);
    const temperature = air.temperature[z];
    return plumeExtent(stack, {
      temperature,
      wind: Math.hypot(air.windAtCentre(0, x, y, z), air.windAtCentre(1, x, y, z)),
      temperatureGradient:
        z + 1 < nz
          ? (air.temperature[z + 1] - temperature) / (air.middleOf(z + 1) - air.middleOf(z))
          : undefined,
    });
  }
}

/** Binary search: the first place in the sorted `columns` that is not below `column`. */
function firstAt(columns: Int32Array, column: number): number {
  let low = 0;
  let high = columns.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (columns[middle] < column) low = middle + 1;
    else high = middle;
  }
  return low;
}
