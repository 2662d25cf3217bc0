import { rates, type Dialect, type ReactionRate } from "../../compiler/index.js";
import { programOf } from "../../compiler/library.js";
import { conditionsFor } from "../../compiler/rates.js";
import { CommandError } from "../../io/command-error.js";
import { formatTable } from "../../io/document/plain-text.js";
import { loadAndWarn } from "../load.js";
import type { Terminal } from "../terminal.js";

interface RatesFlags {
  readonly dialect?: Dialect;
  readonly temperature?: number;
  readonly pressure?: number;
  readonly input?: Record<string, number>;
  readonly json?: boolean;
}

export default async function (
  name: string,
  options: RatesFlags,
  terminal: Terminal,
): Promise<number> {
  const mechanism = await loadAndWarn(name, options, terminal);
  let list: ReactionRate[];
  try {
    list = rates(mechanism, { ...options, inputs: options.input });
  } catch (error) {
    throw error instanceof RangeError ? new CommandError(error.message, 2) : error;
  }
  if (options.json) {
    terminal.stdout.write(`[\n${list.map((each) => `  ${JSON.stringify(each)}`).join(",\n")}\n]\n`);
    return 0;
  }
  const { temperature, air } = conditionsFor(programOf(mechanism).mechanism, options);
  const rows = list.map(({ label, k, equation }) => [label, k?.toExponential(4) ?? "-", equation]);
  terminal.stdout.write(
    `k in molecule, cm³, s at ${temperature} K and M = ${air.toExponential(4)} molecules/cm³. ` +
      "A dash needs light, concentrations or an input.\n\n" +
      formatTable([["label", "k", "reaction"], ...rows], "lrl"),
  );
  return 0;
}
