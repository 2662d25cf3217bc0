import { load, type LoadOptions, type Mechanism } from "../compiler/index.js";
import { printDiagnostics } from "./diagnostics.js";
import type { Terminal } from "./terminal.js";

/** Loads a mechanism and shows its warnings. */
export async function loadAndWarn(
  name: string,
  { dialect }: LoadOptions,
  terminal: Terminal,
): Promise<Mechanism> {
  const mechanism = await load(name, { dialect });
  printDiagnostics(mechanism.warnings, terminal.stderr);
  return mechanism;
}
