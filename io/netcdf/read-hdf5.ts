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
  type Storage,
} from "./types.js";

/** HDF5's classes of integers and of floats. */
const FLOAT = 1;
const NUMERIC = [0, FLOAT];
const STRING = 3;

function readAttributes({ attrs }: Dataset | File): Attributes {
  const found = new Map<string, string | number[]>();
  for (const [name, attribute] of Object.entries(attrs)) {
    const { type } = attribute.metadata;
    if (type !== STRING && !NUMERIC.includes(type)) continue;
    const { value } = attribute;
    const items =
      typeof value === "object" ? Array.from((value ?? []) as ArrayLike<unknown>) : [value];
    found.set(name, type === STRING ? unpadded(items.join(" ")) : items.map(Number));
  }
  return found;
}

function readStorage({ metadata: { type, signed, size }, attrs }: Dataset): Storage {
  return {
    kind: type === FLOAT ? "float" : signed ? "signed" : "unsigned",
    bytes: size,
    floatAttributes: new Set(
      Object.keys(attrs).filter((name) => attrs[name].metadata.type === FLOAT),
    ),
  };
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
  const describe = (name: string, dataset: Dataset): NetcdfVariable => ({
    name,
    shape: dataset.shape ?? [],
    dimensions: (dataset.shape ?? []).map(
      (_, axis) => dataset.get_attached_scales(axis).at(0)?.replace(/^.*\//, "") ?? name,
    ),
    attributes: readAttributes(dataset),
    storage: readStorage(dataset),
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
  });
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
      if (!(dataset instanceof Dataset) || !NUMERIC.includes(dataset.metadata.type)) return [];
      const isOnlyDimension = dataset.get_scale_name()?.startsWith(DIMENSION_ONLY);
      return isOnlyDimension ? [] : [[name, describe(name, dataset)] as const];
    });
    return { path, attributes: readAttributes(file), variables: new Map(variables), readText };
  });
}
