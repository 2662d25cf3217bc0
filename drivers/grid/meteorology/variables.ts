// Which variables of the meteorology are used for what.
import { hasRecords } from "../../../io/netcdf/times.js";
import { DataError, readValues, type NetcdfFile } from "../../../io/netcdf/types.js";
import { checkAboveGround } from "../../../io/netcdf/vertical.js";
import { listNames } from "../../../io/suggest.js";
import { WEATHER_FIELDS, type WeatherField } from "../../../scenario/schema/grid.js";
import type { ScenarioData } from "../../../scenario/schema/scenario.js";
import type { DataFiles } from "../inputs/data-files.js";
import { Dataset, type DatasetVariable } from "../inputs/dataset.js";
import { listWrfSources } from "../inputs/wrf-fields.js";

export const WEATHER_KEYS = ["grid", "meteorology"];

interface WeatherVariableSpec {
  /** MCIP's names, then CF's standard names. */
  readonly names: readonly string[];
  /** Base units, each with an example. */
  readonly units: Readonly<Record<string, string>>;
  /** Values beyond these are in another unit than the file says, or stand for missing ones. */
  readonly range: readonly [number, number];
}

const SPEED = { "m s-1": "m s-1" };
const ENERGY_FLUX = { "W m-2": "W m-2" };

export const WEATHER_VARIABLES: Readonly<Record<WeatherField, WeatherVariableSpec>> = {
  eastWind: {
    names: ["UWINDC", "UWIND", "x_wind", "eastward_wind"],
    units: SPEED,
    range: [-300, 300],
  },
  northWind: {
    names: ["VWINDC", "VWIND", "y_wind", "northward_wind"],
    units: SPEED,
    range: [-300, 300],
  },
  temperature: { names: ["TA", "air_temperature"], units: { K: "K" }, range: [100, 500] },
  pressure: { names: ["PRES", "air_pressure"], units: { Pa: "Pa" }, range: [1e-3, 2e5] },
  water: {
    names: ["QV", "humidity_mixing_ratio", "specific_humidity", "relative_humidity"],
    units: { "g g-1": "kg kg-1", "": "%" },
    range: [0, 1.5],
  },
  layerTop: { names: ["ZF", "layer_top"], units: { m: "m" }, range: [1e-3, 2e5] },
  mixingHeight: {
    names: ["PBL", "atmosphere_boundary_layer_thickness"],
    units: { m: "m" },
    range: [0, 2e4],
  },
  diffusivity: {
    names: ["atmosphere_heat_diffusivity"],
    units: { "m2 s-1": "m2 s-1" },
    range: [0, 1e6],
  },
  frictionVelocity: {
    names: ["USTAR", "magnitude_of_surface_friction_velocity_in_air"],
    units: SPEED,
    range: [0, 100],
  },
  convectiveVelocity: { names: ["WSTAR"], units: SPEED, range: [0, 100] },
  heatFlux: {
    names: ["HFX", "surface_upward_sensible_heat_flux"],
    units: ENERGY_FLUX,
    range: [-5e3, 5e3],
  },
  // Older versions of MCIP call it QFX.
  latentHeatFlux: {
    names: ["LH", "QFX", "surface_upward_latent_heat_flux"],
    units: ENERGY_FLUX,
    range: [-5e3, 5e3],
  },
  inverseObukhovLength: { names: ["MOLI", "RMOL"], units: { "m-1": "m-1" }, range: [-1e4, 1e4] },
  cloudWater: {
    names: ["QC", "cloud_liquid_water_mixing_ratio"],
    units: { "g g-1": "kg kg-1", "": "1" },
    range: [-1e-6, 0.1],
  },
  urbanFraction: { names: ["PURB"], units: { "": "%" }, range: [0, 1.001] },
  lightFactor: { names: [], units: { "": "1" }, range: [0, 10] },
};

export interface WeatherVariables {
  readonly dataset?: Dataset;
  /** Only of what the scenario does not give itself. */
  readonly tracks: Partial<Record<WeatherField, DatasetVariable>>;
  /** The tops of the meteorology's layers, also where the scenario has layers of its own. */
  readonly fileTops?: DatasetVariable;
}

/** MCIP's METBDY3D and GRIDBDY2D. Air that flows in has the density of the cell that it enters. */
const isPerimeter = ({ variables }: NetcdfFile): boolean =>
  [...variables.values()].some(({ dimensions }) => dimensions.at(-1) === "PERIM");

export async function findWeatherVariables(
  data: ScenarioData,
  files: DataFiles,
): Promise<WeatherVariables> {
  const grid = data.grid!;
  if (!grid.meteorology) return { tracks: {} };
  const { file, variables = {} } = grid.meteorology;
  const listed = await files.open(file, [...WEATHER_KEYS, "file"]);
  const dataset = new Dataset(listed.files.filter((each) => !isPerimeter(each)));
  if (dataset.files.length === 0)
    files.refuse("this has the weather of the boundary alone", [...WEATHER_KEYS, "file"]);
  const stated: Partial<Record<WeatherField, unknown>> = {
    ...grid,
    eastWind: grid.wind,
    northWind: grid.wind,
    temperature: data.temperature,
    pressure: data.pressure,
    mixingHeight: data.mixingHeight,
    water: data.water ?? data.humidity,
  };
  const tracks: WeatherVariables["tracks"] = {};
  for (const key of WEATHER_FIELDS) {
    const name = variables[key];
    const keys = [...WEATHER_KEYS, "variables", key];
    if (stated[key] !== undefined && name !== undefined)
      files.refuse(`the scenario gives ${key} itself`, keys);
    if (stated[key] !== undefined) continue;
    tracks[key] =
      name === undefined
        ? await files.at(WEATHER_KEYS, () => dataset.find(WEATHER_VARIABLES[key].names))
        : files.named(dataset, name, keys);
  }
  for (const track of [tracks.layerTop, tracks.mixingHeight])
    if (track) await files.at(WEATHER_KEYS, () => checkAboveGround(track.file, track.variable));
  const needed = (["temperature", "pressure"] as const).filter((key) => stated[key] === undefined);
  const isLayered =
    !grid.layers || Object.values(tracks).some((track) => track?.sizes.length === 3);
  for (const key of [...needed, ...(isLayered ? (["layerTop"] as const) : [])]) {
    const needs = tracks[key] ? undefined : describeWrfNeeds(dataset, key);
    if (needs) files.refuse(`the meteorology has no ${needs}`, WEATHER_KEYS);
  }
  const { layerTop, inverseObukhovLength, heatFlux } = tracks;
  if (grid.layers) tracks.layerTop = undefined;
  if (heatFlux && !variables.inverseObukhovLength && isUnfilled(inverseObukhovLength, dataset))
    tracks.inverseObukhovLength = undefined;
  return { dataset, tracks, fileTops: layerTop };
}

/** Some of WRF's surface schemes leave RMOL at 0, as all do at the first time. */
function isUnfilled(track: DatasetVariable | undefined, { files }: Dataset): boolean {
  const isZero = ({ variables }: NetcdfFile): boolean => {
    const variable = variables.get("RMOL");
    return (
      !variable?.shape[0] || readValues(variable, variable.shape[0] - 1).every((value) => !value)
    );
  };
  return track?.name === "RMOL" && files.every(isZero);
}

export function firstRecord({ file, variable }: DatasetVariable): Float64Array {
  if (variable.shape[0] === 0)
    throw new DataError(`${variable.name} in ${file.path} has no values`);
  return readValues(variable, hasRecords(file, variable) ? 0 : undefined);
}

/** In metres: the mean of each layer's top in the first record. */
export function meanLayerTops(layerTop: DatasetVariable): number[] {
  layerTop.axes();
  const values = firstRecord(layerTop);
  const { factor } = layerTop.measure({ m: "m" });
  const plane = values.length / layerTop.layers;
  return Array.from(
    { length: layerTop.layers },
    (_, z) =>
      (factor * values.subarray(z * plane, (z + 1) * plane).reduce((sum, top) => sum + top, 0)) /
      plane,
  );
}

/** Such as "pressure, for which it needs WRF's P and PB". Undefined for other models' files. */
export function describeWrfNeeds({ files }: Dataset, key: WeatherField): string | undefined {
  const isWrf = files.some(({ attributes }) => attributes.has("MAP_PROJ"));
  const sources = listWrfSources(WEATHER_VARIABLES[key].names);
  return isWrf && sources ? `${key}, for which it needs WRF's ${listNames(sources)}` : undefined;
}
