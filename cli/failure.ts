import { CommandError } from "../io/command-error.js";
import { InputError } from "../io/diagnostic.js";
import { printable } from "../io/document/plain-text.js";
import { printDiagnostics } from "./diagnostics.js";
import { paintFor, type Terminal } from "./terminal.js";

/** Prints a user's mistake and gives the exit status. Any other error is thrown again. */
export function reportFailure(error: unknown, { stderr }: Terminal): number {
  if (error instanceof InputError) {
    printDiagnostics(error.diagnostics, stderr);
    return 1;
  }
  if (!(error instanceof CommandError)) throw error;
  stderr.write(`${paintFor(stderr)("red", "error")}: ${printable(error.message)}\n`);
  return error.status;
}
