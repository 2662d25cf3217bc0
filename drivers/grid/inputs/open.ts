// Opens a grid's input. A file of WRF or a profile of CMAQ then reads as one that follows the CF conventions.
import { statSync } from "node:fs";
import { readBytes } from "../../../io/bytes.js";
import { readCmaqProfile } from "../../../io/cmaq-profile.js";
import { diskHost, readSource } from "../../../io/files.js";
import { LIMITS } from "../../../io/limits.js";
import { openNetcdf } from "../../../io/netcdf/read.js";
import { DataError, type NetcdfFile } from "../../../io/netcdf/types.js";
import type { Source } from "../../../io/source.js";
import { addWrfFields } from "./wrf-fields.js";
import { addWrfCoordinates, isWrf } from "./wrf-grid.js";

/** Undefined for NetCDF, its text form CDL, and what is not text. */
function readText(path: string): Source | undefined {
  const isNetcdf = /^(CDF|.HDF|netc)/s.test(readBytes(path, 0, 4).toString("latin1"));
  if (isNetcdf || statSync(path).size > LIMITS.fileSize) return undefined;
  try {
    return readSource(diskHost, path);
  } catch {
    // The reader of NetCDF says what else it is.
    return undefined;
  }
}

export async function openDataFile(path: string): Promise<NetcdfFile> {
  const text = readText(path);
  const file = text ? readCmaqProfile(text) : await openNetcdf(path);
  if (!file)
    throw new DataError(
      `${path} is no NetCDF file, and no profile of CMAQ`,
      "a profile has a line that begins VNAME,UNITS, or one with its counts of layers and species and its sigma levels",
    );
  return isWrf(file) ? addWrfFields(addWrfCoordinates(file)) : file;
}
