// The heights and pressures of the grid's layers at the start, by which a file's levels are placed.
import { numberAttribute, type NetcdfFile } from "../../../io/netcdf/types.js";
import { DRY_AIR_GAS_CONSTANT, GRAVITY, hydrostaticPressureRatio } from "../../../physics/air.js";
import { valueAt } from "../../../scenario/series/signal.js";
import { WEATHER_KEYS, WEATHER_VARIABLES } from "../meteorology/variables.js";
import type { GridField, Weather } from "../plan.js";
import type { Planner } from "../planner.js";
import { Dataset, type DatasetVariable } from "./dataset.js";
import { recordsAt, type FieldReader } from "./fields.js";
import { FileFieldReader } from "./file-field.js";
import { findInterval } from "./geographic.js";

/** The I/O API's FTYPE. */
const BOUNDARY_FILE = 2;

export interface AirColumn {
  /** In metres above the ground. */
  readonly tops: readonly number[];
  /** Those of the meteorology's own layers, if the grid has others. */
  readonly weatherTops?: readonly number[];
  /** In pascal. */
  readonly surfacePressure: number;
  /** Linear in ln p between the layers' middles, and isothermal beyond. Negative below the ground. */
  heightOf(pressure: number): number;
}

export interface StartingAir {
  /** False if the scenario gives all layers the same pressure. */
  readonly isHydrostatic: boolean;
  /** The file with the tops of the meteorology's layers. */
  readonly layersFile?: NetcdfFile;
  /** The grid has other layers than that file. */
  readonly isCollapsed: boolean;
  readonly columnAt: (column: number) => AirColumn;
}

/** The meteorology is read when this is first called. */
export type StartingAirReader = () => Promise<StartingAir>;

export function createStartingAirReader(planner: Planner, weather: Weather): StartingAirReader {
  let air: Promise<StartingAir> | undefined;
  return () => (air ??= planner.files.at(WEATHER_KEYS, () => readStartingAir(planner, weather)));
}

async function findWeatherLayers({ grid, files }: Planner): Promise<DatasetVariable | undefined> {
  if (!grid.meteorology) return undefined;
  const { file, variables } = grid.meteorology;
  const dataset = await files.open(file, [...WEATHER_KEYS, "file"]);
  // MCIP's boundary file has the tops too.
  const inner = new Dataset(
    dataset.files.filter((each) => numberAttribute(each, "FTYPE") !== BOUNDARY_FILE),
  );
  return inner.find(variables?.layerTop ? [variables.layerTop] : WEATHER_VARIABLES.layerTop.names);
}

async function readWeatherTops(
  planner: Planner,
  track: DatasetVariable,
): Promise<(column: number) => number[]> {
  const { domain, setup } = planner;
  const { units, range } = WEATHER_VARIABLES.layerTop;
  domain.check(track, [track.layers]);
  const { factor } = track.measure(units);
  const field = planner.describeField(track, { factor, range, rises: true }, [
    setup.first,
    setup.first,
  ]);
  const values = await new FileFieldReader(planner.files.opened).read(field, 0);
  const plane = values.length / track.layers;
  return (column) => Array.from({ length: track.layers }, (_, z) => values[z * plane + column]);
}

async function readStartingAir(planner: Planner, weather: Weather): Promise<StartingAir> {
  const { layerTops, lapseRate } = weather;
  const { first } = planner.setup;
  const reader = new FileFieldReader(planner.files.opened);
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

  const layers = await findWeatherLayers(planner);
  const isCollapsed = layers !== undefined && planner.grid.layers !== undefined;
  const weatherTopsAt = isCollapsed ? await readWeatherTops(planner, layers) : undefined;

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
      weatherTops: weatherTopsAt?.(column),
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
    layersFile: layers?.file,
    isCollapsed,
    columnAt,
  };
}
