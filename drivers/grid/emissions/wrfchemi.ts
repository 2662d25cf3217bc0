// What is special about WRF-Chem's emissions, beyond what all files of WRF share.
import { numberAttribute } from "../../../io/netcdf/types.js";
import type { Path } from "../../../scenario/context.js";
import type { Domain } from "../domain/domain.js";
import type { DatasetVariable } from "../inputs/dataset.js";
import type { Planner } from "../planner.js";

const PREFIX = "E_";
/** In seconds: how long a lone record lasts. The file does not say, and WRF-Chem's are usually hourly. */
export const WRFCHEMI_INTERVAL = 3600;

/** In g/mol. */
const ETHANE_MASS = 30.07;

/** For a variable of WRF-Chem that goes to a species by its name alone, which may mean another compound. */
export function checkWrfchemName(
  { amounts, context }: Planner,
  { name }: DatasetVariable,
  species: string,
  keys: Path,
): void {
  const molarMass = amounts.species.get(species)?.molarMass ?? NaN;
  if (species.toUpperCase() !== "ETH" || Math.abs(molarMass - ETHANE_MASS) < 0.5) return;
  context.diagnostics.report(
    "doubtful-data",
    `${name} goes to ${species} by its name, but in WRF-Chem's RADM2, RACM and CBM-Z it is ethane, and in Carbon Bond ethene`,
    context.locate(keys),
    { hint: "say under `speciation` what it is" },
  );
}

/** The species of a variable such as E_CO. Undefined for one that is not of WRF-Chem's emissions. */
export function findWrfchemiSpecies({ name, dimensions }: DatasetVariable): string | undefined {
  return name.startsWith(PREFIX) && dimensions.at(-1) === "west_east"
    ? name.slice(PREFIX.length)
    : undefined;
}

/** WRF's map has no stated origin, so a grid that is nowhere on the Earth needs only the same cells. */
export function fitsUnplacedGrid(domain: Domain, track: DatasetVariable): boolean {
  const axes = findWrfchemiSpecies(track) && !domain.coordinatesAt ? track.axes() : undefined;
  return (["x", "y"] as const).every(
    (name) =>
      axes?.[name].count === domain.axes[name].count &&
      Math.abs(
        numberAttribute(track.file, `D${name.toUpperCase()}`)! / domain.axes[name].step - 1,
      ) < 1e-6,
  );
}
