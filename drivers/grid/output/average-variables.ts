// The variables of a grid's NetCDF file that hold means over time and daily 8-hour maxima.
import type { AttributeValues, VariableDefinition } from "../../../io/netcdf/structure.js";
import { AMOUNTS, legalNames, timeAttributes } from "../../results/netcdf/names.js";
import type { AveragedSpecies, AverageSelection } from "./average-selection.js";

/** For each species: the name of its variable, and that of its series at sites. */
type NamePairs = readonly (readonly [map: string, series: string])[];

export interface AverageNames {
  readonly means: NamePairs;
  readonly maxima: NamePairs;
}

interface FileContext {
  readonly start?: string;
  readonly type: "float" | "double";
  /** Names that are in use. */
  readonly taken: readonly string[];
  /** The attributes that place a field on the map. */
  readonly onMap: AttributeValues;
  readonly columns: number;
  readonly sites: number;
}

/** The attributes with the mechanism's name of what is averaged. */
export const MEAN_OF = "mean_of";
export const MAXIMUM_OF = "eight_hour_maximum_of";

/** The names of the coordinates and of the dimension. */
export const AVERAGE_COORDINATES = ["mean_time", "mean_time_bounds", "day", "day_windows"];

/** The maxima come last, so that they end the part of the file that does not grow. */
export function describeAverages(
  { means, maxima, days }: AverageSelection,
  { start, type, taken, onMap, columns, sites }: FileContext,
): { variables: VariableDefinition[]; names: AverageNames } {
  const wanted = [
    ...means.map(({ name }) => `mean:${name}`),
    ...maxima.map(({ name }) => `mda8:${name}`),
  ];
  const legal = legalNames([...taken, ...wanted.flatMap((name) => [name, `site:${name}`])]).slice(
    taken.length,
  );
  const pairs = wanted.map((_, at) => [legal[2 * at], legal[2 * at + 1]] as const);
  const names = { means: pairs.slice(0, means.length), maxima: pairs.slice(means.length) };
  const time = { ...timeAttributes(start), axis: undefined };
  const atSites = "site_name site_x site_y";
  const unitsOf = ({ unit }: AveragedSpecies): AttributeValues => ({ units: AMOUNTS[unit].units });
  const subject = ({ name, unit }: AveragedSpecies): string =>
    name + (unit === "ppbC" ? ", as carbon," : "");

  const variables: VariableDefinition[] = [];
  if (means.length > 0)
    variables.push(
      {
        name: "mean_time",
        type: "double",
        dimensions: ["time"],
        attributes: {
          ...time,
          standard_name: undefined,
          long_name: "middle of the interval of the means",
          bounds: "mean_time_bounds",
        },
      },
      { name: "mean_time_bounds", type: "double", dimensions: ["time", "bounds"], attributes: {} },
    );
  if (maxima.length > 0)
    variables.push(
      {
        name: "day",
        type: "double",
        dimensions: ["day"],
        attributes: { ...time, long_name: "midnight that begins the day, on the scenario's clock" },
        values: days.map((day) => day.start),
      },
      {
        name: "day_windows",
        type: "double",
        dimensions: ["day"],
        attributes: {
          long_name: "how many of the day's 24 windows lie within the run",
          units: "1",
        },
        values: days.map((day) => day.windows),
      },
    );
  means.forEach((species, at) => {
    const [map, series] = names.means[at];
    const attributes = {
      long_name: `mean of ${subject(species)} since the output time before`,
      ...unitsOf(species),
      cell_methods: "time: mean",
      [MEAN_OF]: species.name,
    };
    variables.push({
      name: map,
      type,
      dimensions: ["time", "z", "y", "x"],
      attributes: {
        ...attributes,
        ...onMap,
        coordinates: ["mean_time", onMap.coordinates ?? []].flat().join(" "),
      },
    });
    if (sites > 0)
      variables.push({
        name: series,
        type,
        dimensions: ["time", "site"],
        attributes: { ...attributes, coordinates: `mean_time ${atSites}` },
      });
  });
  maxima.forEach((species, at) => {
    const [map, series] = names.maxima[at];
    const attributes = {
      long_name: `highest 8-hour mean of ${subject(species)} in the lowest layer that begins on the day`,
      ...unitsOf(species),
      [MAXIMUM_OF]: species.name,
    };
    const missing = (places: number): Float32Array =>
      new Float32Array(days.length * places).fill(NaN);
    variables.push({
      name: map,
      type,
      dimensions: ["day", "y", "x"],
      attributes: { ...attributes, ...onMap },
      values: missing(columns),
    });
    if (sites > 0)
      variables.push({
        name: series,
        type,
        dimensions: ["day", "site"],
        attributes: { ...attributes, coordinates: atSites },
        values: missing(sites),
      });
  });
  return { variables, names };
}
