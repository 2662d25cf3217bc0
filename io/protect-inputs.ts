// Keeps a command from overwriting a file that it reads. Outside `protectInputs`, as in the library,
// nothing is checked.
import { AsyncLocalStorage } from "node:async_hooks";
import { statSync } from "node:fs";
import { CommandError } from "./command-error.js";

const commands = new AsyncLocalStorage<Record<"inputs" | "outputs", Set<string>>>();

/** The same under every name and link of a regular file. */
function identify(path: string): string | undefined {
  try {
    const stats = statSync(path, { bigint: true });
    return stats.isFile() ? `${stats.dev} ${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}

function note(path: string, role: "inputs" | "outputs"): void {
  const files = commands.getStore();
  const file = files && identify(path);
  if (!file) return;
  files[role].add(file);
  if (files.inputs.has(file) && files.outputs.has(file))
    throw new CommandError(`${path} is an input of this command, and would be overwritten`);
}

/** Runs a command. The `outputs` that are known at its start are refused before any long work. */
export function protectInputs<T>(outputs: readonly string[], command: () => T): T {
  return commands.run({ inputs: new Set(), outputs: new Set() }, () => {
    outputs.forEach(noteOutput);
    return command();
  });
}

/** For a command that is meant to change the files that it reads. */
export const withoutProtection = <T>(command: () => T): T => commands.exit(command);

export const noteInput = (path: string): void => note(path, "inputs");

export const noteOutput = (path: string): void => note(path, "outputs");
