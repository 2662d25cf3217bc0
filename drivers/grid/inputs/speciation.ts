// What a scenario says of a file's variables: which species they are, and their units.
import { refuseAttribute } from "../../../io/netcdf/conventions.js";
import { textAttribute } from "../../../io/netcdf/types.js";
import { parseUnit } from "../../../io/units/parse.js";
import type { Path } from "../../../scenario/context.js";
import type { SourceData } from "../../../scenario/schema/grid.js";
import type { DataFiles } from "./data-files.js";
import type { Dataset, DatasetVariable } from "./dataset.js";

type Meaning = NonNullable<SourceData["speciation"]>[string];

export interface VariableMapping {
  readonly meanings: ReadonlyMap<string, Meaning>;
  readonly units: ReadonlyMap<string, string>;
}

/** `keys` are those of the section that has the file. */
export function readSpeciation(
  files: DataFiles,
  dataset: Dataset,
  data: Pick<SourceData, "speciation" | "units">,
  keys: Path,
): VariableMapping {
  for (const key of ["speciation", "units"] as const)
    for (const name of Object.keys(data[key] ?? {}))
      files.named(dataset, name, [...keys, key, name], "key");
  const units = new Map(Object.entries(data.units ?? {}));
  for (const [name, unit] of units)
    if (!parseUnit(unit)) files.refuse(`'${unit}' is no unit`, [...keys, "units", name]);
  return { meanings: new Map(Object.entries(data.speciation ?? {})), units };
}

/** An amount such as that of NOx as nitrogen is not that of the species, unless weights make it so. */
export function checkExpressedAs(
  { file, variable }: DatasetVariable,
  meaning: Meaning | undefined,
): void {
  if (
    typeof meaning !== "object" &&
    textAttribute(variable, "standard_name")?.includes("_expressed_as_")
  )
    refuseAttribute(
      file,
      variable,
      "standard_name",
      "give weights under `speciation` that convert it, such as { NO: 2.142 } for a mass of nitrogen",
    );
}
