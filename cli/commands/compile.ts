import { join } from "node:path";
import { generate, type Dialect, type GeneratedFile } from "../../compiler/index.js";
import type { CodeTarget } from "../../compiler/names.js";
import { CommandError } from "../../io/command-error.js";
import { printable } from "../../io/document/plain-text.js";
import { diskHost } from "../../io/files.js";
import { listNames } from "../../io/suggest.js";
import { writeFiles } from "../../io/write-files.js";
import { loadAloud } from "../load.js";
import type { Terminal } from "../terminal.js";

interface CompileFlags {
  readonly dialect?: Dialect;
  readonly output: string;
  readonly target: CodeTarget;
  readonly check?: boolean;
}

/** Git on Windows changes line ends, which makes no file stale. */
function isCurrent(folder: string, { name, content }: GeneratedFile): boolean {
  try {
    return diskHost.readFile(join(folder, name))?.toString().replaceAll("\r\n", "\n") === content;
  } catch {
    return false;
  }
}

export default async function (
  name: string,
  options: CompileFlags,
  terminal: Terminal,
): Promise<number> {
  const { output, check } = options;
  const files = await generate(await loadAloud(name, options, terminal), options);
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
  return 0;
}
