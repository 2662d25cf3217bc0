// Brings one record of the weather from a file's levels to the grid's layers, column by column.
import { DataError } from "../../../io/netcdf/types.js";
import {
  heightsOfPressures,
  interpolateProfile,
  meanOfLayers,
  meanOfProfile,
} from "../../../physics/profile.js";
import type { FieldBuffer } from "../plan.js";

/** The same values in every column, or a field at the cells' centres. */
export type ColumnValues<Field> = readonly number[] | Field;

/** Where a file's values lie. Heights are in metres above the ground. */
export type SourceLevels<Field> =
  /** They are means over layers, or lie at their tops, or at the ground and then their tops. */
  | { readonly at: "layers" | "tops" | "faces"; readonly tops: ColumnValues<Field> }
  | { readonly at: "heights"; readonly heights: ColumnValues<Field> }
  | {
      readonly at: "pressures";
      readonly pressures: ColumnValues<Field>;
      readonly temperature: Field;
      readonly surfacePressure: Field;
    };

export interface LayerMatching<Field> {
  readonly levels: SourceLevels<Field>;
  /** Those of the grid. */
  readonly tops: ColumnValues<Field>;
  /** `pressure` is that of the levels themselves, whatever the variable holds. `atTops` takes no mean. */
  readonly result: "mean" | "pressure" | "atTops";
  /** With these, a mean over layers is weighted by their air. */
  readonly air?: { readonly temperature: Field; readonly pressure: Field };
}

/** As a share of the grid's top layer: how far it may reach above the file's. */
const MAX_OVERHANG = 0.5;

/** `shape` is that of the result. `read` gives the record of another field for the same time. */
export async function matchLayers<
  Field extends FieldBuffer & { readonly name: string; readonly padding?: "row" | "column" },
>(
  values: Float64Array,
  { name, padding, shape: [nz, rows, columns] }: Field,
  { levels, tops, result, air }: LayerMatching<Field>,
  read: (field: Field) => Promise<Float64Array>,
): Promise<Float64Array> {
  type ColumnReader = (row: number, column: number) => readonly number[];
  const load = async (profile: ColumnValues<Field>): Promise<ColumnReader> => {
    if (!("shape" in profile)) return () => profile;
    const all = await read(profile);
    const [layers, ny, nx] = profile.shape;
    // A wind at a face or a corner lies between two columns.
    const south = padding === "row" ? 0 : rows - ny;
    const west = padding === "column" ? 0 : columns - nx;
    const placeOf = (row: number, column: number): number =>
      Math.max(0, Math.min(row, ny - 1)) * nx + Math.max(0, Math.min(column, nx - 1));
    return (row, column) => {
      const after = placeOf(row, column);
      const before = placeOf(row - south, column - west);
      return Array.from(
        { length: layers },
        (_, z) => (all[z * ny * nx + before] + all[z * ny * nx + after]) / 2,
      );
    };
  };
  const loadAll = async (...profiles: ColumnValues<Field>[]): Promise<ColumnReader[]> => {
    const readers = [];
    for (const profile of profiles) readers.push(await load(profile));
    return readers;
  };
  const topsAt = await load(tops);
  const sources = await (levels.at === "pressures"
    ? loadAll(levels.pressures, levels.temperature, levels.surfacePressure)
    : loadAll(levels.at === "heights" ? levels.heights : levels.tops));
  const weights = air && levels.at === "layers" ? await loadAll(air.pressure, air.temperature) : [];

  const plane = rows * columns;
  const matched = new Float64Array(nz * plane);
  for (let place = 0; place < plane; place++) {
    const here = (reader: ColumnReader): readonly number[] =>
      reader(Math.floor(place / columns), place % columns);
    const own = Array.from({ length: values.length / plane }, (_, z) => values[z * plane + place]);
    const [source, kelvins, surface] = sources.map(here);
    const [pressures, temperatures] = weights.map(here);
    const densities = weights.length > 0 ? pressures.map((p, z) => p / temperatures[z]) : undefined;
    const heights =
      levels.at === "pressures"
        ? heightsOfPressures(source, kelvins, surface[0])
        : levels.at === "faces"
          ? [0, ...source]
          : source;
    const valueIn = (bottom: number, top: number): number => {
      if (levels.at === "layers") return meanOfLayers(heights, own, bottom, top, densities);
      if (result === "atTops") return interpolateProfile(heights, own, top);
      if (result === "mean") return meanOfProfile(heights, own, bottom, top);
      // ln p is close to linear in height, from the ground up.
      const first = heights.findIndex((height) => height > 0);
      const logs = [surface[0], ...source.slice(first)].map(Math.log);
      return Math.exp(meanOfProfile([0, ...heights.slice(first)], logs, bottom, top));
    };
    const edges = [0, ...here(topsAt)];
    const ceiling = edges[nz] - MAX_OVERHANG * (edges[nz] - edges[nz - 1]);
    if (result !== "atTops" && heights.at(-1)! < ceiling)
      throw new DataError(
        `${name} of the meteorology ends at ${Math.round(heights.at(-1)!)} m, below the grid's layer at ${Math.round(ceiling)} m`,
      );
    for (let z = 0; z < nz; z++) matched[z * plane + place] = valueIn(edges[z], edges[z + 1]);
  }
  return matched;
}
