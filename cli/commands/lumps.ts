import type { Dialect } from "../../compiler/index.js";
import { readScenario } from "../../drivers/results/index.js";
import { printable } from "../../io/document/plain-text.js";
import { reportLumps } from "../../studies/lumping-error/report.js";
import { printDiagnostics } from "../diagnostics.js";
import { loadAndWarn } from "../load.js";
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
  const report = await reportLumps(await loadAndWarn(name, options, terminal), {
    scenario,
    onWarnings: (warnings) => printDiagnostics(warnings, terminal.stderr),
  });
  const { lumpings, error } = report;
  if (options.json) {
    terminal.stdout.write(`${JSON.stringify(report, null, 2)}\n`);
  } else if (lumpings.length === 0) {
    terminal.stdout.write(printable(`${name} has no .LUMP section\n`));
  } else {
    const tables = [...lumpings.map(lumpingTables), ...(error ? [errorTable(error)] : [])];
    terminal.stdout.write(tables.join("\n"));
  }
  return 0;
}
