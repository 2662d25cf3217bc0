// Encodes a `NetcdfStructure` as NetCDF-4: HDF5 in which the order of creation is kept, and dimensions
// are dimension scales.
import type { Dataset, Group } from "h5wasm";
import type { AttributeValues, NetcdfStructure, VariableDefinition } from "./structure.js";
import { DIMENSION_ONLY } from "./types.js";

/** In h5wasm's own file system, which is in memory. */
const PATH = "/result.nc";

const ARRAYS = { int: Int32Array, float: Float32Array, double: Float64Array };

function annotate(target: Dataset | Group, attributes: AttributeValues): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "number" || typeof value === "object")
      target.create_attribute(name, Float64Array.from([value].flat()));
    // A scalar of fixed length is NetCDF's `char`, the one kind of text that every reader takes.
    else if (value) target.create_attribute(name, value, [], `S${Buffer.byteLength(value)}`);
  }
}

function dataOf({
  name,
  type,
  values,
}: VariableDefinition): Int32Array | Float32Array | Float64Array | string[] {
  if (!values) throw new RangeError(`${name} has records, which only the classic format can add`);
  return type === "string" ? [...values] : new ARRAYS[type](values);
}

export async function encodeNetcdf4({
  dimensions,
  attributes,
  variables,
}: NetcdfStructure): Promise<Uint8Array> {
  const { File, ready } = await import("h5wasm");
  const { FS } = await ready;
  const file = new File(PATH, "w", { track_order: true });
  try {
    annotate(file, attributes);
    for (const [name, size] of Object.entries(dimensions)) {
      if (!variables.some((variable) => variable.name === name))
        file.create_dataset({ name, data: new Float32Array(size) }).make_scale(DIMENSION_ONLY);
    }
    const datasets = variables.map((variable) => {
      const { name } = variable;
      const shape = variable.dimensions.map((axis) => dimensions[axis]);
      const dataset = file.create_dataset({
        name,
        data: dataOf(variable),
        shape,
        track_order: true,
      });
      if (Object.hasOwn(dimensions, name)) dataset.make_scale(name);
      annotate(dataset, variable.attributes);
      return dataset;
    });
    // Apart, since each of these rewrites the scale's list of users, which would leave holes among the data.
    variables.forEach((variable, at) => {
      if (Object.hasOwn(dimensions, variable.name)) return;
      variable.dimensions.forEach((axis, index) => datasets[at].attach_scale(index, `/${axis}`));
    });
  } finally {
    file.close();
  }
  const bytes = FS.readFile(PATH);
  FS.unlink(PATH);
  return bytes;
}
