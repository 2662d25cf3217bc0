import { extname } from "node:path";
import type { Dialect } from "../../compiler/index.js";
import { programOf } from "../../compiler/library.js";
import { speciate, type SpeciateOptions } from "../../compiler/speciate/speciate.js";
import { CommandError } from "../../io/command-error.js";
import { writeFiles } from "../../io/write-files.js";
import { printDiagnostics } from "../diagnostics.js";
import { loadAloud } from "../load.js";
import { toCsv, toJson, toTable } from "../split-tables.js";
import type { Terminal } from "../terminal.js";

interface SpeciateFlags extends Omit<SpeciateOptions, "mechanism"> {
  readonly mechanism?: string;
  readonly dialect?: Dialect;
  readonly output?: string;
  readonly csv?: boolean;
  readonly json?: boolean;
}

const WRITERS = new Map([
  [".csv", toCsv],
  [".json", toJson],
]);

export default async function (
  name: string,
  options: SpeciateFlags,
  terminal: Terminal,
): Promise<number> {
  const { output, vegetation } = options;
  const write = WRITERS.get(extname(output ?? "").toLowerCase());
  const misuse =
    (output !== undefined && !write && "the output file must end in .csv or .json") ||
    (!(options.mechanism ?? options.assignments ?? vegetation) &&
      "give --mechanism or --assignments, to say what the model species are") ||
    (options.renormalise && !vegetation && "--renormalise is for --vegetation");
  if (misuse) throw new CommandError(misuse, 2);

  const mechanism =
    options.mechanism === undefined
      ? undefined
      : programOf(await loadAloud(options.mechanism, options, terminal)).mechanism;
  const { profiles, warnings } = speciate(name, { ...options, mechanism });
  printDiagnostics(warnings, terminal.stderr);
  if (output && write) writeFiles([{ path: output, content: write(profiles) }]);
  if (options.json) terminal.stdout.write(toJson(profiles));
  else if (options.csv) terminal.stdout.write(toCsv(profiles));
  else if (!output || terminal.stdout.isTTY) terminal.stdout.write(toTable(profiles));
  return 0;
}
