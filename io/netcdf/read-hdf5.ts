// Reads NetCDF-4, which is HDF5 with dimension scales.
import { resolve } from "node:path";
import { Dataset, File, ready } from "h5wasm/node";
import {
  DataError,
  toRows,
  unpadded,
  DIMENSION_ONLY,
  type Attributes,
  type NetcdfFile,
  type NetcdfVariable,
} from "./types.js";

/** HDF5's classes of integers and of floats. */
const FLOAT = 1;
const NUMERIC = [0, FLOAT];
const STRING = 3;
const SCALE_LINKS = ["DIMENSION_LIST", "REFERENCE_LIST"];

/** Each look-up of an attribute costs as much as reading it, so each is looked up once. */
function readAttributes({ attrs }: Dataset | File): {
  attributes: Attributes;
  floats: Set<string>;
} {
  const attributes = new Map<string, string | number[]>();
  const floats = new Set<string>();
  for (const name of Object.keys(attrs).filter((each) => !SCALE_LINKS.includes(each))) {
    const attribute = attrs[name];
    const { type } = attribute.metadata;
    if (type !== STRING && !NUMERIC.includes(type)) continue;
    const { value } = attribute;
    const items =
      typeof value === "object" ? Array.from((value ?? []) as ArrayLike<unknown>) : [value];
    attributes.set(name, type === STRING ? unpadded(items.join(" ")) : items.map(Number));
    if (type === FLOAT) floats.add(name);
  }
  return { attributes, floats };
}

export async function readHdf5(path: string): Promise<NetcdfFile> {
  const library = await ready;
  // Otherwise the library prints its faults, and goes on with values that were never read.
  library.activate_throwing_error_handler();
  const using = <T>(use: (file: File) => T): T => {
    let file: File | undefined;
    try {
      return use((file = new File(resolve(path), "r")));
    } catch (error) {
      // The last line of HDF5's trace has the cause.
      const cause = [...(error as Error).message.matchAll(/#\d+: .*?\(\): (.*)/g)].at(-1)?.[1];
      throw new DataError(`cannot read ${path}: ${cause ?? "it is damaged"}`);
    } finally {
      file?.close();
    }
  };
  /** By NetCDF's number of a dimension. To find a scale's name, HDF5 searches the whole file. */
  const dimensionNames = new Map<number, string>();
  const describe = (name: string, dataset: Dataset): NetcdfVariable => {
    const { type, signed, size, shape } = dataset.metadata;
    const { attributes, floats } = readAttributes(dataset);
    const numbers = attributes.get("_Netcdf4Coordinates") as number[] | undefined;
    const dimensionOf = (axis: number): string => {
      const number = numbers?.at(axis);
      if (number !== undefined && dimensionNames.has(number)) return dimensionNames.get(number)!;
      const scale = dataset.get_attached_scales(axis).at(0)?.replace(/^.*\//, "");
      if (number !== undefined && scale) dimensionNames.set(number, scale);
      return scale ?? name;
    };
    return {
      name,
      shape: shape ?? [],
      dimensions: (shape ?? []).map((_, axis) => dimensionOf(axis)),
      attributes,
      storage: {
        kind: type === FLOAT ? "float" : signed ? "signed" : "unsigned",
        bytes: size,
        floatAttributes: floats,
      },
      read: (record) =>
        using((file) => {
          const own = file.get(name) as Dataset;
          const values = record === undefined ? own.value : own.slice([[record, record + 1]]);
          if (values instanceof Float32Array || values instanceof Float64Array)
            return new Float64Array(values);
          return Float64Array.from(
            (typeof values === "object" ? values : [values]) as ArrayLike<number>,
            Number,
          );
        }),
    };
  };
  const readText = (name: string): string[] | undefined =>
    using((file) => {
      const dataset = file.keys().includes(name) ? file.get(name) : undefined;
      if (!(dataset instanceof Dataset) || dataset.metadata.type !== STRING) return undefined;
      const items = [dataset.value as string | string[]].flat();
      if (dataset.metadata.size > 1) return items.map(unpadded);
      return toRows(items.map((item) => item || " ").join(""), dataset.shape?.at(-1) ?? 1);
    });
  return using((file) => {
    const variables = file.keys().flatMap((name) => {
      const dataset = file.get(name);
      if (!(dataset instanceof Dataset)) return [];
      // A grid mapping is often one character, of which only the attributes count.
      const { type, shape } = dataset.metadata;
      if (!NUMERIC.includes(type) && !(type === STRING && shape?.length === 0)) return [];
      const isOnlyDimension = dataset.get_scale_name()?.startsWith(DIMENSION_ONLY);
      return isOnlyDimension ? [] : [[name, describe(name, dataset)] as const];
    });
    const { attributes } = readAttributes(file);
    return { path, attributes, variables: new Map(variables), readText };
  });
}
