// The vapour pressures of a mechanism's organic species, beside their estimates.
import type { Species } from "../../compiler/ir/mechanism.js";
import { isSemiVolatile } from "../../compiler/ir/volatility.js";
import { programOf, type LoadedMechanism } from "../../compiler/library.js";
import {
  isOrganicVariable,
  saturationPerPascal,
  structuresOfSpecies,
} from "../../compiler/volatility/estimate.js";
import { simpolPressure, type GroupCounts } from "../../compiler/volatility/simpol.js";
import { findSubgroups } from "../../drivers/aerosol/unifac-fragments.js";
import { STANDARD_TEMPERATURE } from "../../runtime/model.js";
import { saturationAt } from "../../runtime/partition.js";

export interface VolatilityRow {
  readonly name: string;
  readonly smiles: string | null;
  readonly molarMass: number | null;
  /** What a run uses, in µg m⁻³ and in Pa. Odum's form has no pressure. */
  readonly cstar: number | null;
  readonly pressure: number | null;
  /** By SIMPOL.1, in Pa, whether or not a run uses it. */
  readonly estimate: number | null;
  readonly groups: GroupCounts | null;
  /** Why there is no estimate. */
  readonly reason: string | null;
}

function listRows(species: readonly Species[], temperature: number): VolatilityRow[] {
  return structuresOfSpecies(species).map(({ groups = null, reason = null }, index) => {
    const { name, attributes, molarMass = null, volatility } = species[index];
    const isVolatile = isSemiVolatile({ volatility });
    const cstar = volatility ? (isVolatile ? saturationAt(volatility, temperature) : 0) : null;
    const pressure =
      cstar === null || volatility?.form === "odum"
        ? null
        : cstar / saturationPerPascal(molarMass!, temperature);
    const estimate = groups && simpolPressure(groups, temperature);
    const smiles = attributes?.get("SMILES") ?? null;
    return { name, smiles, molarMass, cstar, pressure, estimate, groups, reason };
  });
}

/** For each species that condenses or is organic: what `mechc volatility` shows. The temperature is in K. */
export function listVolatilities(
  mechanism: LoadedMechanism,
  { temperature = STANDARD_TEMPERATURE }: { readonly temperature?: number } = {},
): (VolatilityRow & { readonly unifac: ReturnType<typeof findSubgroups>[number] | null })[] {
  const { species } = programOf(mechanism).mechanism;
  const listed = species.filter((each) => each.volatility ?? isOrganicVariable(each));
  const rows = listRows(listed, temperature);
  const subgroups = findSubgroups(rows.map(({ smiles }) => smiles ?? undefined));
  return rows.map((row, index) => ({ ...row, unifac: subgroups[index] ?? null }));
}
