// Finds the grid's size and place, in the scenario or in its meteorology.
import { readLayerBounds, type Axes } from "../inputs/axes.js";
import type { Dataset, DatasetVariable } from "../inputs/dataset.js";
import { hasRecords } from "../../../io/netcdf/times.js";
import { DataError, readValues } from "../../../io/netcdf/types.js";
import type { GridData, WeatherField } from "../../../scenario/schema/grid.js";
import type { ScenarioData } from "../../../scenario/schema/scenario.js";
import { isSeries } from "../../../scenario/schema/shapes.js";
import type { DataFiles } from "../inputs/data-files.js";
import { Domain, type Geolocation } from "./domain.js";
import { WEATHER_KEYS, type WeatherVariables } from "../meteorology/variables.js";

/** Their values lie at the cells' centres in every file. */
const CENTRED: WeatherField[] = ["temperature", "pressure", "layerTop", "water", "mixingHeight"];

/** `checkSize` is told the columns, rows and layers before anything of that size is made. */
export async function readDomain(
  { grid, place }: ScenarioData,
  weather: WeatherVariables,
  files: DataFiles,
  checkSize: (nx: number, ny: number, nz: number) => void,
): Promise<Domain> {
  if (place && (isSeries(place.latitude) || isSeries(place.longitude)))
    files.refuse("a grid's place cannot move", ["place"]);
  const centred = CENTRED.flatMap((key) => weather.tracks[key] ?? []);
  const axes =
    readStatedAxes(grid!, files) ?? (await files.at(WEATHER_KEYS, () => centred.at(0)?.axes()));
  if (!axes || !(axes.x.step > 0 && axes.y.step > 0))
    return files.refuse(
      "the grid has no size",
      ["grid"],
      "give columns, rows and cellSize, or meteorology with coordinates",
    );
  const tops = await files.at(WEATHER_KEYS, () => readLayerTops(grid!, weather, centred, files));
  checkSize(axes.x.count, axes.y.count, tops.length);
  const centre = place && ([place.latitude, place.longitude] as [number, number]);
  const plain = new Domain(axes, tops, { centre });
  const { dataset } = weather;
  if (!dataset || axes.inDegrees) return plain;
  return files.at(
    WEATHER_KEYS,
    () => new Domain(axes, tops, { centre, ...readGeolocation(dataset, plain) }),
  );
}

function readStatedAxes(
  { columns, rows, cellSize, origin }: GridData,
  files: DataFiles,
): Axes | undefined {
  if ((columns ?? rows ?? cellSize ?? origin) === undefined) return undefined;
  if (!columns || !rows || !cellSize)
    return files.refuse("columns, rows and cellSize go together", ["grid"]);
  const axis = (count: number, edge = (-count * cellSize) / 2): Axes["x"] => ({
    first: edge + cellSize / 2,
    step: cellSize,
    count,
  });
  return { x: axis(columns, origin?.x), y: axis(rows, origin?.y), inDegrees: false };
}

function firstRecord({ file, variable }: DatasetVariable): Float64Array {
  if (variable.shape[0] === 0)
    throw new DataError(`${variable.name} in ${file.path} has no values`);
  return readValues(variable, hasRecords(file, variable) ? 0 : undefined);
}

function readLayerTops(
  { layers }: GridData,
  { tracks }: WeatherVariables,
  centred: readonly DatasetVariable[],
  files: DataFiles,
): number[] {
  const { layerTop } = tracks;
  if (layers) {
    const fallen = layers.findIndex((top, z) => top <= layers[z - 1]);
    if (fallen >= 0) files.refuse("the tops of the layers must rise", ["grid", "layers", fallen]);
    return layers;
  }
  if (layerTop) {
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
  const layered = centred.find(({ sizes }) => sizes.length === 3);
  return (
    (layered && readLayerBounds(layered.file, layered.variable)) ??
    files.refuse(
      "the grid has no layers",
      ["grid"],
      "give their tops as `layers`, or meteorology with ZF or with bounds of z",
    )
  );
}

function readGeolocation(dataset: Dataset, plain: Domain): Geolocation {
  const read = (names: string[], bases: Record<string, string>): Float64Array | undefined => {
    const track = dataset.find(names);
    if (!track || track.sizes.length < 2) return undefined;
    plain.check(track, [1]);
    track.measure(bases);
    const values = firstRecord(track);
    if (values.some(Number.isNaN)) throw new DataError(`${track.label} has missing values`);
    return values;
  };
  return {
    latitude: read(["LAT", "latitude", "lat"], { degree: "degrees_north" }),
    longitude: read(["LON", "longitude", "lon"], { degree: "degrees_east" }),
    scale: read(["MSFX2"], { "m-2 m2": "m2 m-2", "": "1" }),
  };
}
