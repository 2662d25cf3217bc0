// The air of a column at one instant: its layers, state, wind and turbulence.
import {
  hydrostaticPressureRatio,
  MOL_M3_PER_MOLEC_CM3,
  vapourDensity,
} from "../../../physics/air.js";
import { eddyDiffusivity } from "../../../physics/mixing/diffusivity.js";
import { seaBreezeWind } from "../../../physics/wind.js";
import { airDensity } from "../../../runtime/model.js";
import type { GridFields, FieldReader } from "../inputs/fields.js";
import type { WindComponent, GridField, Mesh, SeaBreeze, Weather } from "../plan.js";

export class Atmosphere {
  /** For the column last loaded, by layer. `density` is in molecules cm⁻³, and `air` in moles. */
  readonly tops: Float64Array;
  readonly temperature: Float64Array;
  readonly density: Float64Array;
  readonly air: Float64Array;
  area = 0;
  private column = 0;
  private readonly mesh: Mesh;
  private readonly weather: Weather;
  private readonly samplers = new Map<GridField, FieldReader>();
  private readonly topOf: FieldReader;

  constructor(readonly fields: GridFields) {
    ({ mesh: this.mesh, weather: this.weather } = fields.plan);
    const { nz } = this.mesh;
    this.tops = new Float64Array(nz);
    this.temperature = new Float64Array(nz);
    this.density = new Float64Array(nz);
    this.air = new Float64Array(nz);

    const { layerTops } = this.weather;
    this.topOf = "buffer" in layerTops ? fields.sampler(layerTops) : (_, z) => layerTops.heights[z];
  }

  sampler(field: GridField): FieldReader {
    let sampler = this.samplers.get(field);
    if (!sampler) this.samplers.set(field, (sampler = this.fields.sampler(field)));
    return sampler;
  }

  /** A field's value in the loaded column. */
  valueOf(field: GridField, layer = 0): number {
    return this.sampler(field)(this.column, layer);
  }

  load(column: number): this {
    const { mesh, weather, tops } = this;
    const { lapseRate } = weather;
    const kelvins = this.sampler(weather.temperature);
    const pascals = this.sampler(weather.pressure);
    this.column = column;
    this.area = mesh.width[column] * mesh.depth[column];
    for (let z = 0; z < mesh.nz; z++) {
      tops[z] = this.topOf(column, z);
      let kelvin = kelvins(column, z);
      let pascal = pascals(column, z);
      if (lapseRate !== undefined) {
        const height = this.middleOf(z);
        pascal *= hydrostaticPressureRatio(kelvin, lapseRate, height);
        kelvin -= lapseRate * height;
      }
      this.temperature[z] = kelvin;
      this.density[z] = airDensity(kelvin, pascal);
      this.air[z] =
        this.density[z] * MOL_M3_PER_MOLEC_CM3 * this.area * (tops[z] - this.bottomOf(z));
    }
    return this;
  }

  bottomOf(z: number): number {
    return z > 0 ? this.tops[z - 1] : 0;
  }

  middleOf(z: number): number {
    return (this.bottomOf(z) + this.tops[z]) / 2;
  }

  /** In molecules cm⁻³. */
  waterIn(z: number): number {
    const { field, measure } = this.weather.water!;
    return vapourDensity(measure, this.valueOf(field, z), this.temperature[z], this.density[z]);
  }

  /** Kz in m²/s, at the top of layer z. */
  diffusivityAbove(z: number): number {
    const { diffusivity, mixingHeight, leastDiffusivity, convectiveVelocity } = this.weather;
    if (diffusivity) {
      const { field, at } = diffusivity;
      if (at === "centres") return (this.valueOf(field, z) + this.valueOf(field, z + 1)) / 2;
      return this.valueOf(field, at === "faces" ? z + 1 : z);
    }
    const boundaryLayer = {
      mixingHeight: this.valueOf(mixingHeight!),
      frictionVelocity: this.valueOf(this.weather.frictionVelocity),
      convectiveVelocity: convectiveVelocity && this.valueOf(convectiveVelocity),
    };
    return Math.max(leastDiffusivity, eddyDiffusivity(this.tops[z], boundaryLayer));
  }

  /** In m/s, through the western face (axis 0) or the southern face (axis 1) of the cell (x, y, z). */
  windAt(axis: 0 | 1, x: number, y: number, z: number): number {
    const { seaBreeze, east, north, rotation } = this.weather;
    const wind = rotation
      ? this.faceMean(rotation[axis][0], axis, x, y) * this.componentAt(east, axis, x, y, z) +
        this.faceMean(rotation[axis][1], axis, x, y) * this.componentAt(north, axis, x, y, z)
      : this.componentAt(axis === 0 ? east : north, axis, x, y, z);
    return seaBreeze ? wind + this.breezeAt(seaBreeze, axis, x, y, z) : wind;
  }

  /** In m/s: the mean of the winds through a cell's two faces on that axis. */
  windAtCentre(axis: 0 | 1, x: number, y: number, z: number): number {
    return (this.windAt(axis, x, y, z) + this.windAt(axis, x + 1 - axis, y + axis, z)) / 2;
  }

  /** Of the two columns beside the face of `windAt`. */
  private faceMean(byColumn: Float64Array, axis: 0 | 1, x: number, y: number): number {
    const { nx, ny } = this.mesh;
    const after = Math.min(y, ny - 1) * nx + Math.min(x, nx - 1);
    const before = axis ? Math.max(y - 1, 0) * nx + x : y * nx + Math.max(x - 1, 0);
    return (byColumn[before] + byColumn[after]) / 2;
  }

  private componentAt(
    { field, at }: WindComponent,
    axis: 0 | 1,
    x: number,
    y: number,
    z: number,
  ): number {
    const sample = this.sampler(field);
    const columns = this.fields.columnsOf(field);
    const place = y * columns + x;
    if (at === "faces") return sample(place, z);
    if (at === "corners") return (sample(place, z) + sample(place + (axis ? 1 : columns), z)) / 2;
    const index = axis ? y : x;
    const back = axis ? columns : 1;
    const last = axis ? this.mesh.ny : this.mesh.nx;
    const before = sample(index > 0 ? place - back : place, z);
    return (before + sample(index < last ? place : place - back, z)) / 2;
  }

  private breezeAt(breeze: SeaBreeze, axis: 0 | 1, x: number, y: number, z: number): number {
    const { coast, inland } = breeze;
    const { nx, ny, width, depth: length } = this.mesh;
    const column = Math.min(y, ny - 1) * nx + Math.min(x, nx - 1);
    const distance =
      (x + axis / 2 - coast[0]) * width[column] * inland[0] +
      (y + (1 - axis) / 2 - coast[1]) * length[column] * inland[1];
    const bottom = z > 0 ? this.topOf(column, z - 1) : 0;
    const top = this.topOf(column, z);
    const speed = this.fields.instant.scalars[breeze.speed.scalar];
    return seaBreezeWind(breeze, inland[axis] * speed, distance, bottom, top);
  }

  /** The moles of air that cross the face of `windAt` in a second. `weatherAir` must be of this instant. */
  fluxAt(axis: 0 | 1, x: number, y: number, z: number): number {
    const { nx, ny, nz, width, depth } = this.mesh;
    const { weatherAir } = this.fields.memory;
    const length = axis ? depth : width;
    const after = Math.min(y, ny - 1) * nx + Math.min(x, nx - 1);
    const before = axis ? Math.max(y - 1, 0) * nx + x : y * nx + Math.max(x - 1, 0);
    const perMetre =
      weatherAir[before * nz + z] / length[before] + weatherAir[after * nz + z] / length[after];
    return (this.windAt(axis, x, y, z) * perMetre) / 2;
  }
}
