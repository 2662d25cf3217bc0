import { check, type CheckReport, type Dialect } from "../../compiler/index.js";
import { isError } from "../../io/diagnostic.js";
import { countOf, listNames } from "../../io/suggest.js";
import { printDiagnostics } from "../diagnostics.js";
import type { Terminal } from "../terminal.js";
import { untilInterrupted, watch } from "../watch.js";

interface CheckFlags {
  readonly dialect?: Dialect;
  readonly strict?: boolean;
  readonly json?: boolean;
  readonly watch?: boolean;
}

export default async function (
  name: string,
  options: CheckFlags,
  terminal: Terminal,
): Promise<number> {
  const { dialect } = options;
  if (!options.watch) return show(name, await check(name, { dialect }), options, terminal);
  let status = 0;
  await untilInterrupted((signal) =>
    watch(
      (host) => check(name, { dialect, host }),
      (report) => {
        status = show(name, report, options, terminal);
        terminal.stderr.write("Watching for changes; Ctrl-C ends it.\n\n");
      },
      signal,
    ),
  );
  return status;
}

function show(name: string, report: CheckReport, options: CheckFlags, terminal: Terminal): number {
  const { species, reactions, diagnostics } = report;
  const errors = diagnostics.filter(isError).length;
  if (options.json) {
    terminal.stdout.write(`${JSON.stringify(report, null, options.watch ? 0 : 2)}\n`);
  } else {
    printDiagnostics(diagnostics, terminal.stderr);
    const size = `${countOf(species, "species", "species")}, ${countOf(reactions, "reaction")}`;
    const found = `${countOf(errors, "error")}, ${countOf(diagnostics.length - errors, "warning")}`;
    terminal.stdout.write(`${name}: ${size}; ${found}${describeCoverage(report)}\n`);
  }
  return (options.strict ? diagnostics.length : errors) > 0 ? 1 : 0;
}

function describeCoverage({ balance, reactions }: CheckReport): string {
  if (!balance) return "";
  if (balance.reactions === 0) return "; no reaction has a declared formula for all its species";
  const checked = `${balance.reactions.toLocaleString("en-US")} of ${countOf(reactions, "reaction")}`;
  return `; balance of ${listNames(Object.keys(balance.elements))} covers ${checked}`;
}
