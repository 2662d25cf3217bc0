import type { VariableDefinition } from "../../../io/netcdf/structure.js";
import { encodeNetcdf4 } from "../../../io/netcdf/write-hdf5.js";
import type { RunResult } from "../result.js";
import { legalNames } from "./names.js";
import { globalAttributes, resultVariables } from "./variables.js";

/** The bytes of a NetCDF-4 file that follows the CF conventions. */
export async function toNetcdf(result: RunResult): Promise<Uint8Array> {
  const wanted = resultVariables(result);
  const names = legalNames(wanted.map(({ name }) => name));
  const nameOf = new Map(wanted.map((variable, index) => [variable, names[index]]));
  const dimensions: Record<string, number> = {};
  const variables = wanted.map((variable, index): VariableDefinition => {
    const { data, attributes } = variable;
    const name = names[index];
    if (!variable.dimensions) dimensions[name] = data.length;
    const axes = (variable.dimensions ?? [variable]).map((axis) => nameOf.get(axis)!);
    if (Array.isArray(data))
      return { name, type: "string", dimensions: [axes[0]], attributes, values: data };
    const type = data instanceof Int32Array ? "int" : "double";
    return { name, type, dimensions: axes, attributes, values: data };
  });
  return encodeNetcdf4({ dimensions, attributes: globalAttributes(result), variables });
}
