import { convert, type Dialect } from "../../compiler/index.js";
import { writeFiles } from "../../io/write-files.js";
import { printDiagnostics } from "../diagnostics.js";
import { loadAndWarn } from "../load.js";
import type { Terminal } from "../terminal.js";

interface ConvertFlags {
  readonly dialect?: Dialect;
  readonly to: Dialect;
  readonly output?: readonly string[];
}

export default async function (
  name: string,
  options: ConvertFlags,
  terminal: Terminal,
): Promise<number> {
  const content = convert(await loadAndWarn(name, options, terminal), {
    to: options.to,
    onWarnings: (warnings) => printDiagnostics(warnings, terminal.stderr),
  });
  if (options.output === undefined) terminal.stdout.write(content);
  else writeFiles(options.output.map((path) => ({ path, content })));
  return 0;
}
