import type { Dialect } from "../../compiler/index.js";
import { programOf } from "../../compiler/library.js";
import { reportLumpings } from "../../compiler/report/lumps.js";
import { readTwin } from "../../compiler/report/twin.js";
import { readScenario } from "../../drivers/results/index.js";
import { printable } from "../../io/document/plain-text.js";
import { lumpingError, type LumpingError } from "../../studies/lumping-error/lumping-error.js";
import { printDiagnostics } from "../diagnostics.js";
import { loadAloud } from "../load.js";
import { errorTable, lumpingTables } from "../lump-tables.js";
import type { Terminal } from "../terminal.js";

interface LumpsFlags {
  readonly dialect?: Dialect;
  readonly scenario?: string;
  readonly json?: boolean;
}

export default async function (
  name: string,
  options: LumpsFlags,
  terminal: Terminal,
): Promise<number> {
  const scenario =
    options.scenario === undefined ? undefined : await readScenario(options.scenario);
  const program = programOf(await loadAloud(name, options, terminal));
  const { mechanism } = program;
  const lumpings = reportLumpings(mechanism);
  let error: LumpingError | undefined;
  if (scenario && lumpings.length > 0) {
    const twin = readTwin(name, mechanism, { dialect: options.dialect });
    const compared = await lumpingError(program, twin, scenario);
    printDiagnostics(compared.warnings, terminal.stderr);
    error = compared.error;
  }

  if (options.json) {
    const report = { format: "mechc-lumps", version: 1, mechanism: mechanism.name };
    terminal.stdout.write(`${JSON.stringify({ ...report, lumpings, error }, null, 2)}\n`);
  } else if (lumpings.length === 0) {
    terminal.stdout.write(printable(`${name} has no .LUMP section\n`));
  } else {
    const tables = [...lumpings.map(lumpingTables), ...(error ? [errorTable(error)] : [])];
    terminal.stdout.write(tables.join("\n"));
  }
  return 0;
}
