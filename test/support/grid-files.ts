// Small scenarios, and the CF files that they read.
import { cdlOf, cfAxes, gridFolder, MOLAR_AIR, PLAIN_AIR, TRACERS } from "./grid.js";

export const START = "start: 2000-08-30 00:00 UTC";
export const STILL = "chemistry: false, transport: false, output: { precision: double }";
export const ONE_CELL = "columns: 1, rows: 1, cellSize: 1 km, origin: { x: 0 m, y: 0 m }";
export const EMITTED = "sources: { s: { file: f.nc } }";
export const INITIAL = "initial: { file: f.nc }";

/** One column of 1 km, in which nothing moves or reacts. */
export const columnScenario = (grid, layers = "100 m", hours = 1) =>
  `${PLAIN_AIR}time: { ${START}, duration: ${hours} h, output: 1 h }
grid: { ${STILL}, ${ONE_CELL}, layers: [${layers}], ${grid} }`;

/** A folder whose f.nc has cells of 1 km, by default in one column. */
export function withCfFile(variables, dimensions = {}, mechanism = TRACERS, files = {}) {
  const folder = gridFolder(mechanism, files);
  folder.ncgen(
    "f.nc",
    cdlOf({ y: 1, x: 1, two: 2, ...dimensions }, { ...cfAxes(1000), ...variables }),
  );
  return folder;
}

/** A variable for `cdlOf`. */
export const field = (dimensions, units, values, standard_name?) => [
  dimensions,
  { units, ...(standard_name && { standard_name }) },
  values,
];

/** In a cell of 1 km². */
export const ppbOf = (moles, depth) => (1e9 * moles) / (MOLAR_AIR * 1e6 * depth);

export const messagesOf = ({ warnings }) => warnings.map(({ message }) => message).join("\n");
