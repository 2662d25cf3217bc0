// How the levels of a weather variable go into the grid's layers.
import { isIoapi } from "../../../io/netcdf/times.js";
import { DataError, readValues } from "../../../io/netcdf/types.js";
import { findVerticalCoordinate, type VerticalCoordinate } from "../../../io/netcdf/vertical.js";
import type { WeatherField } from "../../../scenario/schema/grid.js";
import { readLayerBounds } from "../inputs/axes.js";
import type { DatasetVariable } from "../inputs/dataset.js";
import type { FileField } from "../inputs/file-field.js";
import type { LayerMatching, SourceLevels } from "../inputs/layer-means.js";
import type { Planner } from "../planner.js";
import { meanLayerTops, WEATHER_VARIABLES, type WeatherVariables } from "./variables.js";

/** A file's layer says too little about the air in one of the grid that is this many times thinner. */
const MAX_REFINEMENT = 4;
/** In metres. A lowest level that is higher says too little about the air at the ground. */
const MAX_LOWEST_LEVEL = 300;
/** As a share of a layer: heights that are this near are the same. */
const EDGE_TOLERANCE = 1e-3;

const SURFACE_PRESSURE = ["surface_air_pressure", "PRSFC", "PSFC"];

/** What a file tells of a variable's levels, apart from a field of their heights. */
interface LevelValues {
  readonly kind: VerticalCoordinate["kind"];
  readonly name: string;
  readonly values: readonly number[];
}

export function readLevelValues(track: DatasetVariable): LevelValues | undefined {
  const { file } = track;
  if (track.sizes.length < 3) return undefined;
  if (isIoapi(file)) {
    const edges = file.attributes.get("VGLVLS");
    const isStated = typeof edges === "object" && edges.length > 2 && edges[0] !== edges[1];
    return isStated ? { kind: "parametric", name: "VGLVLS", values: edges } : undefined;
  }
  const coordinate = findVerticalCoordinate(file, track.variable);
  if (!coordinate) return undefined;
  const { variable, kind, factor } = coordinate;
  // Levels that vary over the map are placed as those of a formula are.
  if (variable.shape.length > 1) return { kind: "parametric", name: variable.name, values: [] };
  const values = Array.from(readValues(variable), (value) => value * factor);
  return { kind, name: variable.name, values };
}

/** One that states no coordinate is taken to have the other's levels. */
function haveSameLevels(first: DatasetVariable, second: DatasetVariable): boolean {
  const [a, b] = [first, second].map(readLevelValues);
  if (first.layers !== second.layers) return false;
  if (!a || !b) return true;
  const isSame = (value: number, at: number): boolean =>
    Math.abs(value - b.values[at]) <= 1e-4 * Math.abs(value);
  return a.kind === b.kind && a.values.every(isSame);
}

export class LevelMatcher {
  private readonly tops: readonly number[];

  constructor(
    private readonly planner: Planner,
    private readonly found: WeatherVariables,
  ) {
    this.tops = planner.domain.tops;
  }

  /** Undefined if the variable lies on the grid's own layers, or nothing tells where it lies. */
  match(key: WeatherField, track: DatasetVariable): LayerMatching<FileField> | undefined {
    const isFlat = track.sizes.length < 3 || (track.layers === 1 && key === "lightFactor");
    const levels = isFlat ? undefined : this.findLevels(key, track);
    if (!levels) return undefined;
    const { temperature, pressure, layerTop } = this.found.tracks;
    const hasAir =
      key !== "pressure" &&
      [temperature, pressure].every((each) => each && haveSameLevels(each, track));
    return {
      levels,
      tops: layerTop ? this.describe("layerTop", layerTop) : this.tops,
      result: key === "diffusivity" && levels.at !== "layers" ? "atTops" : "mean",
      // The mean of T by mass and that of p by height keep the moles of air.
      air: hasAir
        ? {
            temperature: this.describe("temperature", temperature!),
            pressure: this.describe("pressure", pressure!),
          }
        : undefined,
    };
  }

  private describe(key: WeatherField, track: DatasetVariable, layers = track.layers): FileField {
    const { units, range } = WEATHER_VARIABLES[key];
    this.planner.domain.check(track, [layers]);
    const { factor, offset } = track.measure(units);
    return this.planner.describeField(track, { factor, offset, range, rises: key === "layerTop" });
  }

  private findLevels(
    key: WeatherField,
    track: DatasetVariable,
  ): SourceLevels<FileField> | undefined {
    const { fileTops } = this.found;
    const coordinate = readLevelValues(track);
    const extra = fileTops ? track.layers - fileTops.layers : NaN;
    const isAtFaces =
      key === "diffusivity" && Math.abs(extra) === 1 && coordinate?.kind !== "height";
    if (fileTops && (isAtFaces || haveSameLevels(track, fileTops))) {
      if (this.found.tracks.layerTop) return undefined;
      this.checkThickness(track, meanLayerTops(fileTops));
      const isAtTops = key === "diffusivity" && (extra < 0 || track.dimensions[0] === "LAY");
      const tops = this.describe("layerTop", fileTops);
      if (extra < 0)
        return {
          at: "tops",
          tops: { ...tops, shape: [track.layers, tops.shape[1], tops.shape[2]] },
        };
      return { at: extra > 0 ? "faces" : isAtTops ? "tops" : "layers", tops };
    }
    if (!coordinate) return undefined;
    if (coordinate.kind === "height") return this.fromHeights(key, track, coordinate.values);
    return this.fromPressures(track, coordinate);
  }

  private fromHeights(
    key: WeatherField,
    track: DatasetVariable,
    heights: readonly number[],
  ): SourceLevels<FileField> | undefined {
    const { tops } = this;
    const edges = [0, ...tops];
    const areEdges = (own: readonly number[], wanted: readonly number[]): boolean =>
      own.length === wanted.length &&
      own.every(
        (height, z) => Math.abs(height - wanted[z]) <= EDGE_TOLERANCE * tops[0] + 1e-6 * height,
      );
    const isFixed = !this.found.tracks.layerTop;
    const bounds = readLayerBounds(track.file, track.variable);
    if (bounds) {
      if (isFixed && areEdges(bounds, tops)) return undefined;
      this.checkThickness(track, bounds);
      return { at: "layers", tops: bounds };
    }
    const isOwn =
      (heights.length === tops.length &&
        areEdges(
          heights,
          tops.map((top, z) => (top + edges[z]) / 2),
        )) ||
      (key === "diffusivity" && (areEdges(heights, edges) || areEdges(heights, tops.slice(0, -1))));
    if (isFixed && isOwn) return undefined;
    if (heights[0] > Math.max(MAX_LOWEST_LEVEL, tops[0]))
      throw new DataError(
        `the lowest level of ${track.label} is at ${heights[0]} m, far above the grid's layer up to ${tops[0]} m`,
      );
    return { at: "heights", heights };
  }

  private fromPressures(
    track: DatasetVariable,
    { kind, name, values }: LevelValues,
  ): SourceLevels<FileField> {
    const { dataset, tracks } = this.found;
    const { temperature, pressure } = tracks;
    const surface = dataset!.find(SURFACE_PRESSURE);
    const isHere = (each?: DatasetVariable): each is DatasetVariable =>
      each !== undefined && haveSameLevels(each, track);
    const pressures =
      kind === "pressure"
        ? values
        : isHere(pressure)
          ? this.describe("pressure", pressure)
          : undefined;
    if (!pressures || !isHere(temperature) || !surface)
      throw new DataError(
        `nothing gives the heights of the levels of ${track.label}, which are those of ${name}`,
        "the meteorology needs their tops, or else their pressure and temperature and the surface_air_pressure",
      );
    return {
      at: "pressures",
      pressures,
      temperature: this.describe("temperature", temperature),
      surfacePressure: this.describe("pressure", surface, 1),
    };
  }

  private checkThickness(track: DatasetVariable, own: readonly number[]): void {
    const span = (tops: readonly number[], z: number): string =>
      `from ${Math.round(tops[z - 1] ?? 0)} to ${Math.round(tops[z])} m`;
    this.tops.forEach((top, z) => {
      const bottom = this.tops[z - 1] ?? 0;
      const layer = own.findIndex((each) => each >= (bottom + top) / 2);
      if (layer < 0)
        throw new DataError(
          `${track.label} ends at ${Math.round(own.at(-1)!)} m, below the grid's layer ${span(this.tops, z)}`,
        );
      if (own[layer] - (own[layer - 1] ?? 0) > MAX_REFINEMENT * (top - bottom))
        throw new DataError(
          `${track.label} has one layer ${span(own, layer)}, which is too deep for the grid's layer ${span(this.tops, z)}`,
          "give thicker layers, or leave them to the meteorology",
        );
    });
  }
}
