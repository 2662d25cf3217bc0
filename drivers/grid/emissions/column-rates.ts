// What the sources put into each layer of a column.
import { GRAVITY, type Atmosphere } from "../meteorology/atmosphere.js";
import type { GridPlan, EmissionSource, Stacks } from "../plan.js";

/** In m/s. The formulas for a plume's rise have no limit in calm air. */
const MIN_WIND = 1;
/** K/m */
const DRY_LAPSE_RATE = 0.0098;

/**
 * The final rise of a buoyant plume, in metres, after Briggs (1975): the lesser of that in neutral air
 * and that in stable air. `stability` is (g/T) dθ/dz, in s⁻².
 */
export function plumeRise(buoyancy: number, wind: number, stability: number): number {
  if (buoyancy <= 0) return 0;
  const neutral = (buoyancy < 55 ? 21.425 * buoyancy ** 0.75 : 38.71 * buoyancy ** 0.6) / wind;
  return stability > 0
    ? Math.min(neutral, 2.6 * Math.cbrt(buoyancy / (wind * stability)))
    : neutral;
}

export class ColumnEmissions {
  /** In mol/s: the transportedCount species of one layer after another. */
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
      ? this.plumeExtent(atmosphere, stacks, outlet, columns[outlet])
      : heights;
    this.spread(atmosphere, bottom, top);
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

  /** A layer's share is its overlap with the range. What lies above the grid goes to its top layer. */
  private spread(atmosphere: Atmosphere, bottom: number, top: number): void {
    const { shares } = this;
    let below = 0;
    for (let z = 0; z < shares.length; z++) {
      const ceiling = z + 1 < shares.length ? atmosphere.tops[z] : Infinity;
      const reached =
        ceiling > top ? 1 : ceiling <= bottom ? 0 : (ceiling - bottom) / (top - bottom);
      shares[z] = reached - below;
      below = reached;
    }
  }

  /** A plume is as thick as it has risen. */
  private plumeExtent(air: Atmosphere, stacks: Stacks, outlet: number, column: number): number[] {
    const { nx, nz } = this.plan.mesh;
    const height = stacks.height[outlet];
    const exhaust = stacks.temperature[outlet];
    const within = air.tops.findIndex((top) => top > height);
    const z = within < 0 ? nz - 1 : within;
    const x = column % nx;
    const y = Math.floor(column / nx);
    const kelvin = air.temperature[z];
    const wind = Math.hypot(
      (air.windAt(0, x, y, z) + air.windAt(0, x + 1, y, z)) / 2,
      (air.windAt(1, x, y, z) + air.windAt(1, x, y + 1, z)) / 2,
    );
    const warming =
      z + 1 < nz
        ? (air.temperature[z + 1] - kelvin) / (air.middleOf(z + 1) - air.middleOf(z)) +
          DRY_LAPSE_RATE
        : 0;
    const flow = (stacks.velocity[outlet] * stacks.diameter[outlet] ** 2) / 4;
    const buoyancy = exhaust > kelvin ? GRAVITY * flow * (1 - kelvin / exhaust) : 0;
    const rise = plumeRise(buoyancy, Math.max(MIN_WIND, wind), (GRAVITY * warming) / kelvin);
    return [height + rise / 2, height + (3 * rise) / 2];
  }
}

/** The first place in the rising `columns` that is not below `column`. */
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
