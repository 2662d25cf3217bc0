import { buffer } from "node:stream/consumers";
import { formatRxn } from "../../compiler/format/format.js";
import { CommandError } from "../../io/command-error.js";
import { Diagnostics, InputError } from "../../io/diagnostic.js";
import { printable } from "../../io/document/plain-text.js";
import { diskHost, type Host } from "../../io/files.js";
import { openRoot } from "../../io/open.js";
import { withoutProtection } from "../../io/protect-inputs.js";
import { startOf } from "../../io/source.js";
import { writeFiles } from "../../io/write-files.js";
import { printDiagnostics } from "../diagnostics.js";
import type { Terminal } from "../terminal.js";
import { decodeExactly, type TextFile } from "../text-file.js";

interface FormatFlags {
  readonly check?: boolean;
  readonly stdout?: boolean;
}

const STANDARD_INPUT = "-";

async function open(path: string): Promise<TextFile> {
  const diagnostics = new Diagnostics();
  const piped = path === STANDARD_INPUT ? await buffer(process.stdin) : undefined;
  const host: Host = piped ? { readFile: () => piped, listFolder: () => [] } : diskHost;
  const source = openRoot(host, path, diagnostics);
  return (
    decodeExactly(Buffer.from(host.readFile(path)!)) ??
    diagnostics.abort("unreadable-file", "this file's encoding is damaged", startOf(source))
  );
}

export default async function (
  paths: string[],
  options: FormatFlags,
  { stdout, stderr }: Terminal,
): Promise<number> {
  let status = 0;
  for (const path of paths) {
    try {
      const file = await open(path);
      const formatted = formatRxn(file.text, path);
      if (!options.check && (options.stdout || path === STANDARD_INPUT)) {
        stdout.write(stdout.isTTY ? printable(formatted.replace(/\r\n?/g, "\n")) : formatted);
      } else if (formatted !== file.text && options.check) {
        stdout.write(printable(`${path} is not formatted\n`));
        status = 1;
      } else if (formatted !== file.text) {
        withoutProtection(() => writeFiles([{ path, content: file.encode(formatted) }]));
        stderr.write(printable(`Formatted ${path}\n`));
      }
    } catch (error) {
      // One bad file does not hold up the others.
      if (error instanceof InputError) printDiagnostics(error.diagnostics, stderr);
      else if (error instanceof CommandError) stderr.write(printable(`error: ${error.message}\n`));
      else throw error;
      status = 1;
    }
  }
  return status;
}
