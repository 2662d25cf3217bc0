import { readFileSync } from "node:fs";
import { join } from "node:path";
import { generate, type Dialect, type GeneratedFile } from "../../compiler/index.js";
import type { CodeTarget } from "../../compiler/names.js";
import { CommandError } from "../../io/command-error.js";
import { printable } from "../../io/document/plain-text.js";
import { listNames } from "../../io/suggest.js";
import { writeFiles } from "../../io/write-files.js";
import { loadAndWarn } from "../load.js";
import type { Terminal } from "../terminal.js";

interface CompileFlags {
  readonly dialect?: Dialect;
  readonly output: readonly string[];
  readonly target: CodeTarget;
  readonly sensitivities?: boolean;
  readonly check?: boolean;
}

/** Git on Windows changes line ends, which makes no file stale. */
function isCurrent(folder: string, { name, content }: GeneratedFile): boolean {
  try {
    return readFileSync(join(folder, name), "utf8").replaceAll("\r\n", "\n") === content;
  } catch {
    return false;
  }
}

function updateFolder(
  output: string,
  files: readonly GeneratedFile[],
  { check }: CompileFlags,
  terminal: Terminal,
): void {
  // Files that are current keep their dates, so that make does not compile them again.
  const stale = files.filter((file) => !isCurrent(output, file));
  const names = listNames(
    stale.map((file) => file.name),
    Infinity,
  );
  if (check && stale.length > 0)
    throw new CommandError(
      `stale or missing in ${output}: ${names}. Compile again without --check`,
    );
  writeFiles(stale.map((file) => ({ path: join(output, file.name), content: file.content })));
  terminal.stderr.write(
    stale.length > 0
      ? `Wrote ${names} to ${printable(output)}\n`
      : `${printable(output)} is up to date\n`,
  );
}

export default async function (
  name: string,
  options: CompileFlags,
  terminal: Terminal,
): Promise<number> {
  const files = await generate(await loadAndWarn(name, options, terminal), options);
  for (const folder of options.output) updateFolder(folder, files, options, terminal);
  return 0;
}
