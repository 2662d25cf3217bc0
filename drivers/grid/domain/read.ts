// Finds the grid's size and place, in the scenario or in its meteorology.
import type { Diagnostics } from "../../../io/diagnostic.js";
import type { Scenario } from "../../../scenario/read.js";
import type { GridData, WeatherField } from "../../../scenario/schema/grid.js";
import { isSeries } from "../../../scenario/schema/shapes.js";
import { readLayerBounds, type Axes, type Axis } from "../inputs/axes.js";
import type { DataFiles } from "../inputs/data-files.js";
import type { DatasetVariable } from "../inputs/dataset.js";
import { meanLayerTops, WEATHER_KEYS, type WeatherVariables } from "../meteorology/variables.js";
import { Domain } from "./domain.js";
import { locateDomain } from "./locate.js";

/** Their values lie at the cells' centres in every file. */
const CENTRED: WeatherField[] = ["temperature", "pressure", "layerTop", "water", "mixingHeight"];

/** `checkSize` is told the columns, rows and layers before anything of that size is made. */
export async function readDomain(
  scenario: Scenario,
  weather: WeatherVariables,
  files: DataFiles,
  diagnostics: Diagnostics,
  checkSize: (nx: number, ny: number, nz: number) => void,
): Promise<Domain> {
  const { grid, place } = scenario.data!;
  if (place && (isSeries(place.latitude) || isSeries(place.longitude)))
    files.refuse("a grid's place cannot move", ["place"]);
  const centred = CENTRED.flatMap((key) => weather.tracks[key] ?? []);
  const whole = await files.at(WEATHER_KEYS, () => centred.at(0)?.axes());
  const stated = readStatedAxes(grid!, files);
  const map = whole && { projection: whole.projection, mapping: whole.mapping };
  const axes = stated ? { ...stated, ...map } : whole && selectWindow(grid!, whole, files);
  if (!axes || !(axes.x.step > 0 && axes.y.step > 0))
    return files.refuse(
      "the grid has no size",
      ["grid"],
      "give columns, rows and cellSize, or meteorology with coordinates",
    );
  const tops = await files.at(WEATHER_KEYS, () => readLayerTops(grid!, weather, centred, files));
  checkSize(axes.x.count, axes.y.count, tops.length);
  return locateDomain(new Domain(axes, tops, {}), weather.dataset, {
    scenario,
    files,
    diagnostics,
  });
}

function selectWindow({ window }: GridData, whole: Axes, files: DataFiles): Axes {
  if (!window) return whole;
  const keys = ["grid", "window"];
  const { margin = 0 } = window;
  if (margin > 0 && (window.columns ?? window.rows))
    files.refuse("a window has a margin, or else columns and rows", keys);
  const part = (name: "columns" | "rows", { first, step, count }: Axis): Axis => {
    const [from, to] = window[name] ?? [1 + margin, count - margin];
    if (2 * margin >= count)
      files.refuse(`a margin of ${margin} leaves none of the meteorology's ${count} ${name}`, keys);
    if (from > to) files.refuse(`the first of the ${name} cannot lie beyond the last`, keys);
    if (to > count)
      files.refuse(`the meteorology has the ${name} 1 to ${count}, and not ${from} to ${to}`, keys);
    return { first: first + (from - 1) * step, step, count: to - from + 1 };
  };
  return { ...whole, x: part("columns", whole.x), y: part("rows", whole.y) };
}

function readStatedAxes(
  { columns, rows, cellSize, origin, window }: GridData,
  files: DataFiles,
): Axes | undefined {
  if ((columns ?? rows ?? cellSize ?? origin) === undefined) return undefined;
  if (window)
    files.refuse("a window takes its cells from the meteorology, so it needs no other size", [
      "grid",
      "window",
    ]);
  if (!columns || !rows || !cellSize)
    return files.refuse("columns, rows and cellSize go together", ["grid"]);
  const axis = (count: number, edge = (-count * cellSize) / 2): Axes["x"] => ({
    first: edge + cellSize / 2,
    step: cellSize,
    count,
  });
  return { x: axis(columns, origin?.x), y: axis(rows, origin?.y), inDegrees: false };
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
  if (layerTop) return meanLayerTops(layerTop);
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
