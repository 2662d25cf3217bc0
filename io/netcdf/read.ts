// A NetCDF file of any format, whose values are read a record at a time.
import { closeSync, openSync, readSync } from "node:fs";
import { orientAxes } from "./orientation.js";
import { readClassic } from "./read-classic.js";
import { DataError, type NetcdfFile } from "./types.js";

/** Its axes run east, north and up. */
export async function openNetcdf(path: string): Promise<NetcdfFile> {
  const magic = Buffer.alloc(4);
  const descriptor = openSync(path, "r");
  try {
    readSync(descriptor, magic);
  } finally {
    closeSync(descriptor);
  }
  if (magic.toString("latin1", 0, 3) === "CDF") return orientAxes(readClassic(path));
  if (magic.toString("latin1", 1) === "HDF")
    return orientAxes(await (await import("./read-hdf5.js")).readHdf5(path));
  const isText = magic.toString("latin1") === "netc";
  const isZipped = magic[0] === 0x1f && magic[1] === 0x8b;
  throw new DataError(
    `${path} is no NetCDF file`,
    isText ? "it is CDL text: convert it with ncgen" : isZipped ? "unzip it first" : undefined,
  );
}
