import { resolve } from "node:path";
import { GridFileError } from "../drivers/grid/result.js";
import { CommandError } from "../io/command-error.js";
import { InputError } from "../io/diagnostic.js";
import { printable } from "../io/document/plain-text.js";
import { protectInputs } from "../io/protect-inputs.js";
import { RunError } from "../studies/run-error.js";
import { printDiagnostics } from "./diagnostics.js";
import { paintFor, type Terminal } from "./terminal.js";

/** The flags, of any command, that name what it writes. */
interface WritingFlags {
  readonly output?: readonly string[];
  readonly provenance?: readonly string[];
  readonly checkpoint?: string;
}

/** Runs a command and gives its exit status. It prints what the user can mend, and throws any other error. */
export async function invoke(
  command: () => Promise<number>,
  { output = [], provenance = [], checkpoint }: WritingFlags,
  { stderr }: Terminal,
): Promise<number> {
  try {
    const paths = [...output, ...provenance, ...(checkpoint ? [checkpoint] : [])];
    const twice = paths
      .map((path) => resolve(path))
      .find((path, at, all) => all.indexOf(path) < at);
    if (twice) throw new CommandError(`${twice} would be written twice`, 2);
    return await protectInputs(paths, command);
  } catch (error) {
    if (error instanceof InputError) {
      printDiagnostics(error.diagnostics, stderr);
      return 1;
    }
    const isExpected =
      [CommandError, RunError, GridFileError].some((kind) => error instanceof kind) ||
      (error instanceof Error && "syscall" in error);
    if (!isExpected) throw error;
    stderr.write(`${paintFor(stderr)("red", "error")}: ${printable((error as Error).message)}\n`);
    return error instanceof CommandError ? error.status : 1;
  }
}
