// "mechc/grid": any mechanism on a three-dimensional grid, with transport.
export { GridFileError } from "./result.js";
export type { GridBudget, GridFailure, GridFrame, GridResult, GridSite } from "./result.js";
export { runGrid, type GridOptions } from "./run.js";
