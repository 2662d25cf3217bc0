// What a report's page is given of a grid run, from its NetCDF file. A page holds only so many numbers,
// so a large run is shown with fewer species, fewer times, and cells averaged in squares.
import { DateTime } from "luxon";
import type { GridResult } from "../../drivers/grid/index.js";
import { MAXIMUM_OF, MEAN_OF } from "../../drivers/grid/output/average-variables.js";
import { timeSpan, figure } from "../../io/document/figures.js";
import { openNetcdf } from "../../io/netcdf/read.js";
import { textAttribute, type NetcdfFile, type NetcdfVariable } from "../../io/netcdf/types.js";
import type { Chart } from "../chart.js";
import { readGeography, type Geography } from "./geography.js";
import { sortByInterest } from "./summary.js";
import { findDay } from "./tables.js";

/** For the lowest layer, and as many again for those above. */
const MAX_VALUES = 1.5e6;
const MAX_FRAMES = 49;
const MAX_COLUMNS = 12_000;
const MIN_FIELDS = 4;
const ARROWS_ACROSS = 12;

const CONDITIONS = { mixing_height: "mixing height", absorbing_mass: "absorbing mass" };
const UNITS: Record<string, string> = { "ug m-3": "µg m⁻³", m: "m" };

/** The attributes that say of which species a variable is. */
const SUBJECTS = ["original_name", MEAN_OF, MAXIMUM_OF];

export interface MapField {
  readonly name: string;
  readonly unit: string;
  /** From the ground up, as far as the page has room. Each has one frame after another, from the south-west, with NaN where there is no value. */
  readonly layers: readonly Float64Array[];
  /** For each site, at every output time. */
  readonly series: readonly Float64Array[];
}

export interface GridPageData {
  readonly nx: number;
  readonly ny: number;
  /** A cell's depth over its width. */
  readonly aspect: number;
  readonly geography: Geography;
  readonly layerNames: readonly string[];
  /** Of each frame. */
  readonly labels: readonly string[];
  readonly axis: Chart["x"];
  readonly fields: readonly MapField[];
  /** Places are in the page's cells, from the south-west corner. `east` and `north` are by frame, in m/s. */
  readonly arrows: {
    readonly places: readonly number[][];
    readonly east: Float64Array;
    readonly north: Float64Array;
  };
  readonly sites: readonly { readonly name: string; readonly place: readonly number[] }[];
}

export interface Excerpt {
  readonly data: GridPageData;
  readonly notes: readonly string[];
  /** In kilograms, by the label of each pathway; empty unless the file has every layer. */
  readonly formed: readonly (readonly [label: string, mass: number])[];
}

export async function readExcerpt(result: GridResult, path: string): Promise<Excerpt> {
  const file = await openNetcdf(path);
  const { nx, ny, times } = result;
  const variable = (name: string): NetcdfVariable => file.variables.get(name)!;
  const instants = findMaps(file, "original_name");
  const species = sortByInterest(instants.keys());
  const byName = new Map(instants);
  const titled = (attribute: string, suffix: string): string[] => {
    const maps = findMaps(file, attribute);
    for (const [name, own] of maps) byName.set(name + suffix, own);
    return sortByInterest(maps.keys()).map((name) => name + suffix);
  };
  const maxima = titled(MAXIMUM_OF, ", daily 8-hour maximum");
  const means = titled(MEAN_OF, ", mean since the time before");
  const formed = readPathwayMasses(file, instants, result);
  const conditions = Object.entries(CONDITIONS).filter(([name]) => file.variables.has(name));
  for (const [name, title] of conditions) byName.set(title, variable(name));
  const leading = [
    ...[species, maxima, means].flatMap((group) => group.slice(0, 1)),
    ...species.slice(0, 8),
    ...[maxima, means].flatMap((group) => group.slice(0, 4)),
    ...formed.slice(0, 3).map(([label]) => `pathway:${label}`),
    ...conditions.map(([, title]) => title),
  ];
  const all = [...new Set([...leading, ...species, ...maxima, ...means])];

  const side = Math.ceil(Math.sqrt((nx * ny) / MAX_COLUMNS));
  const width = Math.ceil(nx / side);
  const height = Math.ceil(ny / side);
  const stride = Math.ceil(
    times.length / Math.min(MAX_FRAMES, MAX_VALUES / MIN_FIELDS / (width * height)),
  );
  const frames = [...times.keys()].filter((frame) => frame % stride === 0);
  const names = all.slice(
    0,
    Math.max(MIN_FIELDS, Math.floor(MAX_VALUES / (frames.length * width * height))),
  );
  /** Of a variable at an output time; −1 on a day that has no maximum. */
  const recordOf = ({ dimensions }: NetcdfVariable, output: number): number =>
    dimensions[0] === "day" ? findDay(result, times[output]) : output;
  const readLayer = (
    own: NetcdfVariable,
    layer: number,
    columns: readonly number[][],
  ): Float64Array => {
    const values = new Float64Array(frames.length * columns.length);
    frames.forEach((output, frame) => {
      const record = recordOf(own, output);
      const stored = record < 0 ? new Float64Array(nx * ny).fill(NaN) : own.read(record);
      columns.forEach(
        (group, at) =>
          (values[frame * columns.length + at] =
            group.reduce((sum, column) => sum + stored[layer * nx * ny + column], 0) /
            group.length),
      );
    });
    return values;
  };
  const squares = Array.from({ length: width * height }, (): number[] => []);
  for (let column = 0; column < nx * ny; column++)
    squares[Math.floor(column / nx / side) * width + Math.floor((column % nx) / side)].push(column);
  const gap = Math.ceil(Math.max(nx, ny) / ARROWS_ACROSS);
  const isArrow = (place: number, count: number): boolean =>
    place % gap === Math.min(gap >> 1, count - 1);
  const arrows = squares
    .flat()
    .filter((column) => isArrow(column % nx, nx) && isArrow(Math.floor(column / nx), ny));
  const placeOf = (column: number, row: number): number[] => [
    (column + 0.5) / side,
    (row + 0.5) / side,
  ];
  const wind = (name: string): Float64Array =>
    readLayer(
      variable(name),
      0,
      arrows.map((column) => [column]),
    );

  const heights = variable("z_bounds").read();
  const layerCount = heights.length / 2;
  const room = Math.floor(MAX_VALUES / (frames.length * width * height));
  const upperLayers = Math.min(layerCount - 1, room);
  const layeredFields = Math.floor(room / Math.max(1, upperLayers));

  const fields = names.map((name, index): MapField => {
    const own = byName.get(name)!;
    const length = own.shape.length === 4 && index < layeredFields ? 1 + upperLayers : 1;
    const stored = [...file.variables.values()]
      .find(
        (each) =>
          each.dimensions[1] === "site" &&
          SUBJECTS.every((key) => textAttribute(each, key) === textAttribute(own, key)),
      )
      ?.read();
    const { size } = result.sites;
    return {
      name,
      unit: UNITS[textAttribute(own, "units")!] ?? result.unit,
      layers: Array.from({ length }, (_, layer) => readLayer(own, layer, squares)),
      series: stored
        ? Array.from({ length: size }, (_, site) =>
            Float64Array.from(
              times,
              (_, output) => stored[recordOf(own, output) * size + site] ?? NaN,
            ),
          )
        : [],
    };
  });
  const [dx, dy] = ["x_bounds", "y_bounds"]
    .map((name) => variable(name).read(0))
    .map(([low, high]) => high - low);
  const squeeze =
    textAttribute(variable("y"), "units") === "m"
      ? 1
      : Math.cos((variable("y").read()[ny >> 1] * Math.PI) / 180);
  const start =
    result.start === undefined ? undefined : DateTime.fromISO(result.start, { setZone: true });
  const notes = [
    side > 1 && `Each square is the mean of ${side} × ${side} cells.`,
    stride > 1 && `The maps show one in ${stride} output times.`,
    upperLayers < layerCount - 1 &&
      `The maps show the lowest ${upperLayers + 1} of ${layerCount} layers.`,
    upperLayers > 0 &&
      layeredFields < names.length &&
      `Only the first ${layeredFields} fields have layers above the lowest.`,
    names.length < all.length &&
      `The page has room for ${names.length} of ${all.length} fields; choose them with grid.output.species.`,
  ];
  return {
    formed,
    notes: notes.filter((note) => note !== false),
    data: {
      nx: width,
      ny: height,
      aspect: dy / (dx * squeeze),
      fields,
      geography: readGeography(file, result, side),
      layerNames: Array.from(
        { length: layerCount },
        (_, layer) => `${figure(heights[2 * layer], 3)}–${figure(heights[2 * layer + 1], 3)} m`,
      ),
      labels: frames.map(
        (frame) =>
          start?.plus({ seconds: times[frame] }).toFormat("yyyy-MM-dd HH:mm ZZ") ??
          timeSpan(times[frame]),
      ),
      axis: start
        ? {
            label: `Time (${start.toFormat("ZZ")})`,
            values: times.map((time) => time + start.toSeconds() + 60 * start.offset),
            isClock: true,
          }
        : { label: "Time (h)", values: times.map((time) => time / 3600) },
      arrows: {
        places: arrows.map((column) => placeOf(column % nx, Math.floor(column / nx))),
        east: wind("x_wind"),
        north: wind("y_wind"),
      },
      sites: Array.from(result.sites, ([name, { column, row }]) => ({
        name,
        place: placeOf(column, row),
      })),
    },
  };
}

/** The variables over the map that have an attribute, by its value. */
function findMaps({ variables }: NetcdfFile, attribute: string): Map<string, NetcdfVariable> {
  return new Map(
    [...variables.values()].flatMap((each) => {
      const name = textAttribute(each, attribute);
      return name !== undefined && each.dimensions.at(-1) === "x" ? [[name, each] as const] : [];
    }),
  );
}

/** The largest first. */
function readPathwayMasses(
  { variables }: NetcdfFile,
  byName: ReadonlyMap<string, NetcdfVariable>,
  { nz, times }: GridResult,
): Excerpt["formed"] {
  if (variables.get("z")!.shape[0] < nz) return [];
  const last = times.length - 1;
  const [areas, bounds] = ["cell_area", "z_bounds"].map((name) => variables.get(name)!.read());
  const tops = variables.get("layer_top")?.read(last);
  const volumeOf = (cell: number): number => {
    const z = Math.floor(cell / areas.length);
    const thickness = tops
      ? tops[cell] - (z > 0 ? tops[cell - areas.length] : 0)
      : bounds[2 * z + 1] - bounds[2 * z];
    return thickness * areas[cell % areas.length];
  };
  return [...byName]
    .filter(([name]) => name.startsWith("pathway:"))
    .map(
      ([name, own]) =>
        [
          name.slice("pathway:".length),
          1e-9 * own.read(last).reduce((sum, value, cell) => sum + value * volumeOf(cell), 0),
        ] as const,
    )
    .sort((a, b) => b[1] - a[1]);
}
