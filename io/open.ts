import { basename, dirname } from "node:path";
import { CommandError } from "./command-error.js";
import type { Diagnostics } from "./diagnostic.js";
import { diskHost, readSource, type Host } from "./files.js";
import { firstReleaseHost, isShipped } from "./shipped.js";
import { startOf, type Source, type Span } from "./source.js";
import { didYouMean, listNames } from "./suggest.js";

/** Reads a file if it exists; one that exists but cannot be read ends the pass. */
export function tryOpen(
  host: Host,
  path: string,
  diagnostics: Diagnostics,
  namedAt?: Span,
): Source | undefined {
  try {
    return readSource(isShipped(path) && host !== firstReleaseHost ? diskHost : host, path);
  } catch (error) {
    if (error instanceof CommandError) throw error;
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "ENOTDIR" || code === "ENAMETOOLONG") return undefined;
    const reason = code === "EACCES" ? "permission is denied" : message;
    const span = namedAt ?? startOf({ path, text: "" });
    return diagnostics.abort("unreadable-file", `cannot read ${path}: ${reason}`, span);
  }
}

/** Reads the file that a command names. `otherNames` are offered if the name looks misspelt. */
export function openRoot(
  host: Host,
  path: string,
  diagnostics: Diagnostics,
  otherNames: readonly string[] = [],
): Source {
  const source = tryOpen(host, path, diagnostics);
  if (source) return source;
  const span = startOf({ path, text: "" });
  refuseFolder(host, path, diagnostics, span);
  return diagnostics.abort("file-not-found", `there is no file ${path}`, span, {
    hint: didYouMean(basename(path), [...host.listFolder(dirname(path)), ...otherNames]),
  });
}

/** For a path that `tryOpen` found no file at: ends the pass if there is a folder. */
export function refuseFolder(host: Host, path: string, diagnostics: Diagnostics, span: Span): void {
  const files = host.listFolder(path);
  if (files.length === 0 && !host.listFolder(dirname(path)).includes(basename(path))) return;
  diagnostics.abort("unreadable-file", `${path} is a folder, and a file is needed here`, span, {
    hint: files.length > 0 ? `it has ${listNames(files.toSorted(), 8)}` : undefined,
  });
}
