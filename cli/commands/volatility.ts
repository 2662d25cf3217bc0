import type { Dialect } from "../../compiler/index.js";
import { formatTable } from "../../io/document/plain-text.js";
import { STANDARD_TEMPERATURE } from "../../runtime/model.js";
import { listVolatilities, type VolatilityRow } from "../../studies/volatility/list.js";
import { loadAndWarn } from "../load.js";
import type { Terminal } from "../terminal.js";

interface VolatilityFlags {
  readonly dialect?: Dialect;
  readonly temperature?: number;
  readonly json?: boolean;
}

function formatVolatilities(rows: readonly VolatilityRow[], temperature: number): string {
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
  const rows = listVolatilities(await loadAndWarn(name, options, terminal), { temperature });
  if (options.json) {
    const lines = rows.map((row) => `  ${JSON.stringify(row)}`);
    terminal.stdout.write(`[\n${lines.join(",\n")}\n]\n`);
  } else terminal.stdout.write(formatVolatilities(rows, temperature));
  return 0;
}
