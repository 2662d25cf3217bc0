// The air of a column at one instant: its layers, state, wind and turbulence.
import { saturationPressure } from "../../../physics/water.js";
import { airDensity, AVOGADRO } from "../../../runtime/model.js";
import type { GridFields, FieldReader } from "../inputs/fields.js";
import type { WindComponent, GridField, Mesh, SeaBreeze, Weather } from "../plan.js";

/** m/s², and J kg⁻¹ K⁻¹ for dry air. */
export const GRAVITY = 9.80665;
const AIR_CONSTANT = 287.05;
const WATER_TO_AIR = 18.015 / 28.965;
const KARMAN = 0.4;
/** In seconds. With no convective velocity given, it is the mixing height over this. */
const OVERTURNING_TIME = 1000;

/** Moles in a cubic metre, for one molecule cm⁻³. */
export const MOL_M3_PER_MOLEC_CM3 = 1e6 / AVOGADRO;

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
    const array = (): Float64Array => new Float64Array(this.mesh.nz);
    [this.tops, this.temperature, this.density, this.air] = [array(), array(), array(), array()];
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
        const ground = kelvin;
        const height = this.middleOf(z);
        kelvin -= lapseRate * height;
        const integral = lapseRate === 0 ? height / ground : Math.log(ground / kelvin) / lapseRate;
        pascal *= Math.exp((-GRAVITY / AIR_CONSTANT) * integral);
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
    const value = this.valueOf(field, z);
    const kelvin = this.temperature[z];
    if (measure === "relative") return airDensity(kelvin, value * saturationPressure(kelvin));
    const perDryAir = measure === "specific" ? value / (1 - value) : value;
    return (this.density[z] * perDryAir) / (perDryAir + WATER_TO_AIR);
  }

  /**
   * In m²/s, at the top of layer z. From a mixing height h it is κ w z (1 − z/h)², with
   * w³ = u*³ + 0.28 w*³ (Troen and Mahrt 1986, Boundary-Layer Meteorol. 37, 129).
   */
  diffusivityAbove(z: number): number {
    const { diffusivity, mixingHeight, leastDiffusivity, convectiveVelocity } = this.weather;
    if (diffusivity) {
      const { field, at } = diffusivity;
      if (at === "centres") return (this.valueOf(field, z) + this.valueOf(field, z + 1)) / 2;
      return this.valueOf(field, at === "faces" ? z + 1 : z);
    }
    const height = this.tops[z];
    const mixed = this.valueOf(mixingHeight!);
    if (height >= mixed) return leastDiffusivity;
    const convective = convectiveVelocity
      ? this.valueOf(convectiveVelocity)
      : mixed / OVERTURNING_TIME;
    const friction = this.valueOf(this.weather.frictionVelocity);
    const velocity = Math.cbrt(friction ** 3 + 0.28 * convective ** 3);
    return Math.max(leastDiffusivity, KARMAN * velocity * height * (1 - height / mixed) ** 2);
  }

  /** In m/s, through the western face (axis 0) or the southern face (axis 1) of the cell (x, y, z). */
  windAt(axis: 0 | 1, x: number, y: number, z: number): number {
    const { seaBreeze, east, north } = this.weather;
    const wind = this.componentAt(axis === 0 ? east : north, axis, x, y, z);
    return seaBreeze ? wind + this.breezeAt(seaBreeze, axis, x, y, z) : wind;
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

  /** speed × exp(−(distance / reach)²) × the layer's mean of cos(π z / 2 depth), up to 2 depths. */
  private breezeAt(breeze: SeaBreeze, axis: 0 | 1, x: number, y: number, z: number): number {
    const { coast, inland, depth, reach } = breeze;
    const { nx, ny, width, depth: length } = this.mesh;
    const column = Math.min(y, ny - 1) * nx + Math.min(x, nx - 1);
    const distance =
      (x + axis / 2 - coast[0]) * width[column] * inland[0] +
      (y + (1 - axis) / 2 - coast[1]) * length[column] * inland[1];
    const bottom = z > 0 ? this.topOf(column, z - 1) : 0;
    const top = this.topOf(column, z);
    const wave = Math.PI / (2 * depth);
    const rise =
      Math.sin(Math.min(Math.PI, wave * top)) - Math.sin(Math.min(Math.PI, wave * bottom));
    const speed = this.fields.instant.scalars[breeze.speed.scalar];
    return (
      (inland[axis] * speed * Math.exp(-((distance / reach) ** 2)) * rise) / (wave * (top - bottom))
    );
  }

  /** The moles of air that cross that face in a second. `weatherAir` must be of this instant. */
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
