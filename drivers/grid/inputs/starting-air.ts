// The heights and pressures of the grid's layers at the start, by which a file's levels are placed.
import { DRY_AIR_GAS_CONSTANT, GRAVITY, hydrostaticPressureRatio } from "../../../physics/air.js";
import { valueAt } from "../../../scenario/series/signal.js";
import { WEATHER_KEYS } from "../meteorology/variables.js";
import type { GridField, Weather } from "../plan.js";
import type { Planner } from "../planner.js";
import { recordsAt, type FieldReader } from "./fields.js";
import { FileFieldReader } from "./file-field.js";
import { findInterval } from "./geographic.js";

export interface AirColumn {
  /** In metres above the ground. */
  readonly tops: readonly number[];
  /** In pascal. */
  readonly surfacePressure: number;
  /** Linear in ln p between the layers' middles, and isothermal beyond. Negative below the ground. */
  heightOf(pressure: number): number;
}

export interface StartingAir {
  /** False if the scenario gives all layers the same pressure. */
  readonly isHydrostatic: boolean;
  /** The file of the meteorology's layers, if the grid has the same ones. */
  readonly layersPath?: string;
  columnAt(column: number): AirColumn;
}

/** The meteorology is read when this is first called. */
export type StartingAirReader = () => Promise<StartingAir>;

export function createStartingAirReader(planner: Planner, weather: Weather): StartingAirReader {
  let air: Promise<StartingAir> | undefined;
  return () => (air ??= planner.files.at(WEATHER_KEYS, () => readStartingAir(planner, weather)));
}

async function readStartingAir(planner: Planner, weather: Weather): Promise<StartingAir> {
  const { layerTops, lapseRate } = weather;
  const { first } = planner.setup;
  const reader = new FileFieldReader();
  const read = async (source: GridField): Promise<FieldReader> => {
    if ("scalar" in source) {
      const value = valueAt(planner.signals[source.scalar], first);
      return () => value;
    }
    const { field } = planner.fileFields[source.buffer];
    const values = await reader.read(field, recordsAt(field, first)[0]);
    return (column, z) => values[z * field.shape[1] * field.shape[2] + column];
  };
  const topAt: FieldReader =
    "buffer" in layerTops ? await read(layerTops) : (_, z) => layerTops.heights[z];
  const kelvins = await read(weather.temperature);
  const pascals = await read(weather.pressure);
  const isAtGround = "scalar" in weather.pressure;

  const columnAt = (column: number): AirColumn => {
    const tops = planner.domain.tops.map((_, z) => topAt(column, z));
    const middles = tops.map((top, z) => (top + (tops[z - 1] ?? 0)) / 2);
    // −ln p, which rises with height.
    const logs = middles.map((middle, z) => {
      const ratio = isAtGround
        ? hydrostaticPressureRatio(kelvins(column, 0), lapseRate ?? 0, middle)
        : 1;
      return -Math.log(pascals(column, z) * ratio);
    });
    const scaleHeight = (z: number): number =>
      (DRY_AIR_GAS_CONSTANT * (kelvins(column, z) - (lapseRate ?? 0) * middles[z])) / GRAVITY;
    return {
      tops,
      surfacePressure: isAtGround
        ? pascals(column, 0)
        : Math.exp(middles[0] / scaleHeight(0) - logs[0]),
      heightOf(pressure) {
        // The top of a global model may be at no pressure at all.
        const log = -Math.log(Math.max(pressure, Number.MIN_VALUE));
        const below = findInterval(logs, log);
        const z = Math.max(0, below);
        const isInside = below >= 0 && z + 1 < logs.length;
        const slope = isInside
          ? (middles[z + 1] - middles[z]) / (logs[z + 1] - logs[z])
          : scaleHeight(z);
        return middles[z] + slope * (log - logs[z]);
      },
    };
  };
  return {
    isHydrostatic: !isAtGround || lapseRate !== undefined || planner.domain.mesh.nz === 1,
    layersPath:
      "buffer" in layerTops && !planner.grid.layers
        ? planner.fileFields[layerTops.buffer].field.places[0].path
        : undefined,
    columnAt,
  };
}
