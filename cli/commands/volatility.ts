import type { Dialect } from "../../compiler/index.js";
import type { Species } from "../../compiler/ir/mechanism.js";
import { isSemiVolatile } from "../../compiler/ir/volatility.js";
import { programOf } from "../../compiler/library.js";
import {
  isOrganicVariable,
  saturationPerPascal,
  structuresOfSpecies,
} from "../../compiler/volatility/estimate.js";
import { simpolPressure, type GroupCounts } from "../../compiler/volatility/simpol.js";
import { findSubgroups } from "../../drivers/aerosol/unifac-fragments.js";
import { formatTable } from "../../io/document/plain-text.js";
import { STANDARD_TEMPERATURE } from "../../runtime/model.js";
import { saturationAt } from "../../runtime/partition.js";
import { loadAloud } from "../load.js";
import type { Terminal } from "../terminal.js";

interface VolatilityFlags {
  readonly dialect?: Dialect;
  readonly temperature?: number;
  readonly json?: boolean;
}

interface VolatilityRow {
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

function rowsOf(species: readonly Species[], temperature: number): VolatilityRow[] {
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

function tableOf(rows: readonly VolatilityRow[], temperature: number): string {
  const cells = rows.map(({ name, cstar, pressure, estimate, groups, reason }) => [
    name,
    ...[cstar, pressure, estimate].map((value) => value?.toExponential(3) ?? "-"),
    reason
      ? `not covered: ${reason}`
      : Object.entries(groups!)
          .map(([group, count]) => `${count} ${group}`)
          .join(", "),
  ]);
  const condensing = rows.filter(({ cstar }) => cstar !== null).length;
  return (
    `Of ${rows.length} species, ${condensing} condense. C* is in µg/m³ and pressures are in Pa, at ${temperature} K.\n\n` +
    formatTable([["species", "C*", "pressure", "SIMPOL.1", "groups"], ...cells], "lrrrl")
  );
}

export default async function (
  name: string,
  options: VolatilityFlags,
  terminal: Terminal,
): Promise<number> {
  const { temperature = STANDARD_TEMPERATURE } = options;
  const { species } = programOf(await loadAloud(name, options, terminal)).mechanism;
  const listed = species.filter((each) => each.volatility ?? isOrganicVariable(each));
  const rows = rowsOf(listed, temperature);
  if (options.json) {
    const fragments = findSubgroups(rows.map(({ smiles }) => smiles ?? undefined));
    const lines = rows.map(
      (row, index) => `  ${JSON.stringify({ ...row, unifac: fragments[index] ?? null })}`,
    );
    terminal.stdout.write(`[\n${lines.join(",\n")}\n]\n`);
  } else terminal.stdout.write(tableOf(rows, temperature));
  return 0;
}
