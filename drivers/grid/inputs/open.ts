// Opens a grid's input. A file of WRF then reads as one that follows the CF conventions.
import { openNetcdf } from "../../../io/netcdf/read.js";
import type { NetcdfFile } from "../../../io/netcdf/types.js";
import { addWrfFields } from "./wrf-fields.js";
import { addWrfCoordinates, isWrf } from "./wrf-grid.js";

export async function openDataFile(path: string): Promise<NetcdfFile> {
  const file = await openNetcdf(path);
  return isWrf(file) ? addWrfFields(addWrfCoordinates(file)) : file;
}
