// What a map shows besides its field: axes, the coast and the sources.
import type { GridResult } from "../../drivers/grid/result.js";
import { textAttribute, type NetcdfFile } from "../../io/netcdf/types.js";
import { traceCoastline, type CellCentres } from "./coastline.js";

export interface MapAxis {
  readonly label: string;
  /** At the two edges of the map. */
  readonly range: readonly [number, number];
}

/** Places are in the page's cells, from the south-west corner. */
export interface Geography {
  readonly x: MapAxis;
  readonly y: MapAxis;
  readonly coast: readonly (readonly (readonly number[])[])[];
  readonly pointSources: readonly (readonly number[])[];
  /** The edges around each area that emits, as x₁, y₁, x₂, y₂. */
  readonly areaSources: readonly (readonly number[])[];
}

function readAxis({ variables }: NetcdfFile, name: "x" | "y", side: number): MapAxis {
  const bounds = variables.get(`${name}_bounds`)!.read();
  const count = bounds.length / 2;
  // A last square with fewer cells is drawn as large as the others.
  const end = bounds[0] + ((bounds.at(-1)! - bounds[0]) * Math.ceil(count / side) * side) / count;
  if (textAttribute(variables.get(name)!, "units") === "m")
    return { label: `${name} (km)`, range: [bounds[0] / 1000, end / 1000] };
  return { label: name === "x" ? "longitude (°E)" : "latitude (°N)", range: [bounds[0], end] };
}

/** Undefined if the grid has no place on the Earth. */
function readCentres({ variables }: NetcdfFile, { nx, ny }: GridResult): CellCentres | undefined {
  if (variables.has("latitude") && variables.has("longitude"))
    return {
      nx,
      ny,
      latitude: variables.get("latitude")!.read(),
      longitude: variables.get("longitude")!.read(),
    };
  if (textAttribute(variables.get("y")!, "units") === "m") return undefined;
  const [x, y] = ["x", "y"].map((name) => variables.get(name)!.read());
  const latitude = Array.from({ length: nx * ny }, (_, cell) => y[Math.floor(cell / nx)]);
  return { nx, ny, latitude, longitude: latitude.map((_, cell) => x[cell % nx]) };
}

/** The sides of the cells that have no neighbour among them. The edge of the grid is left out. */
function outline(columns: Int32Array, { nx, ny }: GridResult): number[][] {
  const inside = new Set(columns);
  return [...inside].flatMap((column) => {
    const x = column % nx;
    const y = Math.floor(column / nx);
    const sides = [
      x > 0 && !inside.has(column - 1) && [x, y, x, y + 1],
      x < nx - 1 && !inside.has(column + 1) && [x + 1, y, x + 1, y + 1],
      y > 0 && !inside.has(column - nx) && [x, y, x + 1, y],
      y < ny - 1 && !inside.has(column + nx) && [x, y + 1, x + 1, y + 1],
    ];
    return sides.filter((each) => each !== false);
  });
}

/** A cell of the page is `side` cells of the grid across. */
export function readGeography(file: NetcdfFile, result: GridResult, side: number): Geography {
  const { nx, sources } = result;
  const onPage = (place: readonly number[]): number[] =>
    place.map((value) => Number((value / side).toFixed(3)));
  const centres = readCentres(file, result);
  const points = new Set(sources.flatMap(({ isPoint, columns }) => (isPoint ? [...columns] : [])));
  return {
    x: readAxis(file, "x", side),
    y: readAxis(file, "y", side),
    coast: centres ? traceCoastline(centres).map((line) => line.map(onPage)) : [],
    pointSources: Array.from(points, (column) =>
      onPage([(column % nx) + 0.5, Math.floor(column / nx) + 0.5]),
    ),
    areaSources: sources.flatMap(({ isPoint, columns }) =>
      isPoint ? [] : outline(columns, result).map(onPage),
    ),
  };
}
