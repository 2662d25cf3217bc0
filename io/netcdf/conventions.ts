// What becomes of each attribute of the CF conventions (Appendix A) and of the NetCDF User's Guide.
import { DataError, textAttribute, type NetcdfFile, type NetcdfVariable } from "./types.js";

/** "honoured" changes how a variable is read, and "descriptive" bears on no value, place or time. */
type Treatment = "honoured" | "descriptive" | { readonly refusal: string };

const AGGREGATED = { refusal: "name the files that hold the values" };
const NOT_A_GRID = { refusal: "only values on a grid of rows and columns can be read" };
const OWN_CALENDAR = { refusal: "give the times in the standard calendar" };
const FLAGS = { refusal: "its values are codes, not amounts" };

export const CF_ATTRIBUTES: Readonly<Record<string, Treatment>> = {
  _FillValue: "honoured",
  _Unsigned: "honoured",
  actual_range: "descriptive",
  add_offset: "honoured",
  aggregated_data: AGGREGATED,
  aggregated_dimensions: AGGREGATED,
  ancillary_variables: "descriptive",
  axis: "honoured",
  bounds: "honoured",
  calendar: "honoured",
  cell_measures: "honoured",
  cell_methods: "honoured",
  cf_role: NOT_A_GRID,
  climatology: { refusal: "give the records dates and bounds in the year of the run" },
  comment: "descriptive",
  compress: NOT_A_GRID,
  // The formula of `formula_terms` tells the same.
  computed_standard_name: "descriptive",
  Conventions: "descriptive",
  coordinate_interpolation: { refusal: "write the coordinates out in full" },
  coordinates: "honoured",
  dimensions: { refusal: "it describes a domain, and has no values" },
  external_variables: "descriptive",
  featureType: NOT_A_GRID,
  flag_masks: FLAGS,
  flag_meanings: "descriptive",
  flag_values: FLAGS,
  formula_terms: "honoured",
  geometry: NOT_A_GRID,
  geometry_type: NOT_A_GRID,
  grid_mapping: "honoured",
  history: "descriptive",
  instance_dimension: NOT_A_GRID,
  institution: "descriptive",
  interior_ring: NOT_A_GRID,
  leap_month: OWN_CALENDAR,
  leap_year: OWN_CALENDAR,
  // It has a meaning only beside `mesh`.
  location: "descriptive",
  location_index_set: NOT_A_GRID,
  long_name: "descriptive",
  mesh: NOT_A_GRID,
  missing_value: "honoured",
  month_lengths: OWN_CALENDAR,
  node_coordinates: NOT_A_GRID,
  node_count: NOT_A_GRID,
  nodes: NOT_A_GRID,
  part_node_count: NOT_A_GRID,
  positive: "honoured",
  references: "descriptive",
  sample_dimension: NOT_A_GRID,
  scale_factor: "honoured",
  source: "descriptive",
  standard_error_multiplier: { refusal: "its values are uncertainties" },
  standard_name: "honoured",
  title: "descriptive",
  units: "honoured",
  units_metadata: "honoured",
  valid_max: "honoured",
  valid_min: "honoured",
  valid_range: "honoured",
};

export function refuseAttribute(
  { path }: NetcdfFile,
  { name, attributes }: Pick<NetcdfVariable, "name" | "attributes">,
  attribute: string,
  hint: string,
): never {
  const value = String(attributes.get(attribute));
  throw new DataError(`${name} in ${path} has the attribute ${attribute} = '${value}'`, hint);
}

/** Those of its dimensions, and those that its attribute `coordinates` names. */
export function listCoordinates(file: NetcdfFile, variable: NetcdfVariable): NetcdfVariable[] {
  const auxiliary = textAttribute(variable, "coordinates")?.split(/\s+/) ?? [];
  return [...new Set([...variable.dimensions, ...auxiliary])].flatMap(
    (name) => file.variables.get(name) ?? [],
  );
}

/** The pairs of an attribute such as "a: hyam b: hybm". */
export function readTerms(variable: NetcdfVariable, attribute: string): Map<string, string> {
  const pairs = (textAttribute(variable, attribute) ?? "").matchAll(/(\w+):\s*(\S+)/g);
  return new Map(Array.from(pairs, ([, term, name]) => [term, name]));
}

/** The variable with the bounds of a coordinate's cells, two for each. */
export function findBounds(
  file: NetcdfFile,
  coordinate: NetcdfVariable,
): NetcdfVariable | undefined {
  const name = textAttribute(coordinate, "bounds");
  if (!name) return undefined;
  const bounds = file.variables.get(name);
  if (bounds?.shape.join() === [...coordinate.shape, 2].join()) return bounds;
  const cause = bounds ? "it must have two values for each cell" : "the file has no such variable";
  return refuseAttribute(file, coordinate, "bounds", cause);
}

/** The method of each axis that `cell_methods` names (section 7.3), with its qualifiers: "mean where land". */
export function readCellMethods(variable: NetcdfVariable): [axis: string, method: string][] {
  const text = (textAttribute(variable, "cell_methods") ?? "").replace(/\(.*?\)/g, " ");
  const methods: [string, string][] = [];
  let axes: string[] = [];
  for (const [at, part] of text.split(/([^\s:]+)\s*:/).entries()) {
    const method = part.trim().toLowerCase().replace(/\s+/g, " ");
    if (at % 2 === 1) axes.push(part);
    else if (method !== "") {
      for (const axis of axes.length > 0 ? axes : ["time"]) methods.push([axis, method]);
      axes = [];
    }
  }
  return methods;
}

/** A mask of 0 and 1 is a share, and NetCDF-Java marks plain grids with a feature type. */
function isHarmless(attribute: string, value: string | readonly number[]): boolean {
  if (attribute === "featureType") return /^grid$/i.test(String(value));
  return attribute === "flag_values" && /^0[, ]+1$/.test(String(value));
}

/** Refuses a variable if an attribute of it, of its coordinates or of its file cannot be honoured. */
export function checkAttributes(file: NetcdfFile, variable: NetcdfVariable): void {
  // Of the global attributes only this one is refused; the other names are free text there.
  const global = [...file.attributes].filter(([name]) => name === "featureType");
  const owners = [variable, ...listCoordinates(file, variable)];
  for (const owner of [...owners, { name: "the header", attributes: new Map(global) }]) {
    for (const [attribute, value] of owner.attributes) {
      const treatment = Object.hasOwn(CF_ATTRIBUTES, attribute) && CF_ATTRIBUTES[attribute];
      if (typeof treatment === "object" && !isHarmless(attribute, value))
        refuseAttribute(file, owner, attribute, treatment.refusal);
    }
    const metadata = textAttribute(owner, "units_metadata") ?? "";
    if (/temperature:\s*difference/.test(metadata))
      refuseAttribute(file, owner, "units_metadata", "its values are no temperatures");
    if (/leap_seconds:\s*utc/.test(metadata))
      refuseAttribute(file, owner, "units_metadata", "give the times without leap seconds");
  }
  const modifier = /^\S+\s+(detection_minimum|number_of_observations|standard_error|status_flag)$/;
  if (modifier.test(textAttribute(variable, "standard_name") ?? ""))
    refuseAttribute(file, variable, "standard_name", "its values only describe other values");
  for (const [axis, method] of readCellMethods(variable)) {
    const isTime = /time/i.test(axis) || /^t$/i.test(axis);
    if (!/^(point|mean|sum)( where all_area_types)?$/.test(method) || (isTime && method === "sum"))
      refuseAttribute(
        file,
        variable,
        "cell_methods",
        "only values at points, means over whole cells and sums over space can be read",
      );
  }
}
