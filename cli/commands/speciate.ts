import { speciate, type Dialect, type SpeciateOptions } from "../../compiler/index.js";
import { CommandError } from "../../io/command-error.js";
import { writeFiles } from "../../io/write-files.js";
import { printDiagnostics } from "../diagnostics.js";
import { loadAndWarn } from "../load.js";
import { listOutputs } from "../outputs.js";
import { toCsv, toJson, toTable } from "../split-tables.js";
import type { Terminal } from "../terminal.js";

interface SpeciateFlags extends Omit<SpeciateOptions, "mechanism"> {
  readonly mechanism?: string;
  readonly dialect?: Dialect;
  readonly output?: readonly string[];
  readonly csv?: boolean;
  readonly json?: boolean;
}

const WRITERS = { csv: toCsv, json: toJson };

export default async function (
  name: string,
  options: SpeciateFlags,
  terminal: Terminal,
): Promise<number> {
  const { output, vegetation } = options;
  const outputs = listOutputs(options, ["csv", "json"]);
  const misuse =
    (!(options.mechanism ?? options.assignments ?? vegetation) &&
      "give --mechanism or --assignments, to say what the model species are") ||
    (options.renormalise && !vegetation && "--renormalise is for --vegetation");
  if (misuse) throw new CommandError(misuse, 2);

  const mechanism =
    options.mechanism === undefined
      ? undefined
      : await loadAndWarn(options.mechanism, options, terminal);
  const { profiles, warnings } = speciate(name, { ...options, mechanism });
  printDiagnostics(warnings, terminal.stderr);
  writeFiles(outputs.map(({ path, format }) => ({ path, content: WRITERS[format](profiles) })));
  if (options.json) terminal.stdout.write(toJson(profiles));
  else if (options.csv) terminal.stdout.write(toCsv(profiles));
  else if (!output || terminal.stdout.isTTY) terminal.stdout.write(toTable(profiles));
  return 0;
}
