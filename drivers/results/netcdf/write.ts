import type { Dataset, Group } from "h5wasm";
import type { RunResult } from "../result.js";
import { legalNames } from "./names.js";
import { globalAttributes, variablesOf, type ResultAttributes } from "./variables.js";

/** In h5wasm's own file system, which is in memory. */
const PATH = "/result.nc";

function annotate(target: Dataset | Group, attributes: ResultAttributes): void {
  for (const [name, text] of Object.entries(attributes)) {
    // A scalar of fixed length is NetCDF's `char`, the one kind of text that every reader takes.
    if (text) target.create_attribute(name, text, [], `S${Buffer.byteLength(text)}`);
  }
}

/** The bytes of a NetCDF-4 file that follows the CF conventions. */
export async function toNetcdf(result: RunResult): Promise<Uint8Array> {
  const { File, ready } = await import("h5wasm");
  const { FS } = await ready;
  const variables = variablesOf(result);
  const names = legalNames(variables.map(({ name }) => name));
  const nameOf = new Map(variables.map((variable, index) => [variable, names[index]]));

  // NetCDF-4 is HDF5 in which the order of creation is kept, and dimensions are dimension scales.
  const file = new File(PATH, "w", { track_order: true });
  try {
    annotate(file, globalAttributes(result));
    const datasets = Array.from(nameOf, ([variable, name]) => {
      const { data, dimensions, attributes } = variable;
      const shape = (dimensions ?? [variable]).map((axis) => axis.data.length);
      const dataset = file.create_dataset({ name, data, shape, track_order: true });
      if (!dimensions) dataset.make_scale(name);
      annotate(dataset, attributes);
      return dataset;
    });
    // Apart, since each of these rewrites the scale's list of users, which would leave holes among the data.
    variables.forEach(({ dimensions = [] }, at) =>
      dimensions.forEach((axis, index) => datasets[at].attach_scale(index, `/${nameOf.get(axis)}`)),
    );
  } finally {
    file.close();
  }
  const bytes = FS.readFile(PATH);
  FS.unlink(PATH);
  return bytes;
}
