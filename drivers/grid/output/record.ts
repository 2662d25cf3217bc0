// What is kept of an output time. Each thread fills in the columns that it takes.
import { absorbingMassAt } from "../chemistry/absorbing-mass.js";
import type { Atmosphere } from "../meteorology/atmosphere.js";
import type { GridPlan, OutputQuantity } from "../plan.js";
import type { Readings } from "./readings.js";

type ConditionReader = (atmosphere: Atmosphere, x: number, y: number, z: number) => number;

/** The fields beside the species. Those `inLayers` have a value for each cell, the others for each column. */
export const CONDITIONS = {
  air: { inLayers: true, read: ({ density }, _x, _y, z) => density[z] },
  temperature: { inLayers: true, read: ({ temperature }, _x, _y, z) => temperature[z] },
  layer_top: { inLayers: true, read: ({ tops }, _x, _y, z) => tops[z] },
  x_wind: {
    inLayers: false,
    read: (air, x, y) => air.windAtCentre(0, x, y, 0),
  },
  y_wind: {
    inLayers: false,
    read: (air, x, y) => air.windAtCentre(1, x, y, 0),
  },
  mixing_height: {
    inLayers: false,
    read: (air) => air.valueOf(air.fields.plan.weather.mixingHeight!),
  },
  absorbing_mass: {
    inLayers: false,
    read: ({ fields }, x, y) =>
      absorbingMassAt(fields.plan.forcing.absorbingMass!, fields.instant.scalars, x, y),
  },
} as const satisfies Record<string, { inLayers: boolean; read: ConditionReader }>;

export type RecordedCondition = keyof typeof CONDITIONS;

/** A record of the NetCDF file, in shared memory. */
export interface OutputRecord {
  readonly bytes: Uint8Array;
  readonly layers: number;
  readonly isDouble: boolean;
  /** Each with where in the record its values begin. */
  readonly shown: readonly (OutputQuantity & { readonly offset: number })[];
  readonly conditions: readonly { readonly name: RecordedCondition; readonly offset: number }[];
}

export interface Sites {
  readonly columns: readonly number[];
  readonly shown: readonly OutputQuantity[];
  /** In shared memory: at [site × shown.length + quantity]. */
  readonly values: Float64Array;
}

export function fillRecord(
  { mesh }: GridPlan,
  maps: OutputRecord,
  readings: Readings,
  atmosphere: Atmosphere,
  column: number,
): void {
  const { nx, ny } = mesh;
  const view = new DataView(maps.bytes.buffer);
  const put = (offset: number, z: number, value: number): void => {
    const place = z * nx * ny + column;
    if (maps.isDouble) view.setFloat64(offset + 8 * place, value);
    else view.setFloat32(offset + 4 * place, value);
  };
  readings.column(atmosphere, column, maps.layers, maps.shown, (index, z, value) =>
    put(maps.shown[index].offset, z, value),
  );
  for (const { name, offset } of maps.conditions) {
    const { inLayers, read }: { inLayers: boolean; read: ConditionReader } = CONDITIONS[name];
    for (let z = 0; z < (inLayers ? maps.layers : 1); z++)
      put(offset, z, read(atmosphere, column % nx, Math.floor(column / nx), z));
  }
}

export function fillSites(
  { columns, shown, values }: Sites,
  readings: Readings,
  atmosphere: Atmosphere,
  column: number,
): void {
  for (let site = columns.indexOf(column); site >= 0; site = columns.indexOf(column, site + 1))
    readings.column(
      atmosphere,
      column,
      1,
      shown,
      (index, _, value) => (values[site * shown.length + index] = value),
    );
}
