import {
  accessSync,
  chmodSync,
  constants,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { CommandError } from "./command-error.js";
import { noteOutput } from "./protect-inputs.js";

/**
 * Writes every file whole, or leaves it as it was: each is renamed into place once all are ready. A
 * link stays a link, permissions stay, and a device or a pipe is only written to.
 */
export function writeFiles(files: readonly { path: string; content: string | Uint8Array }[]): void {
  for (const { path } of files) noteOutput(path);
  const drafts: { path: string; draft: string; real: string }[] = [];
  let current = "";
  try {
    for (const { path, content } of files) {
      current = path;
      mkdirSync(dirname(path), { recursive: true });
      const before = statSync(path, { throwIfNoEntry: false });
      if (before && !before.isFile()) {
        writeFileSync(path, content);
        continue;
      }
      const real = before ? realpathSync(path) : path;
      const draft = `${real}.${process.pid}.${drafts.length}.tmp`;
      if (before) accessSync(real, constants.W_OK);
      drafts.push({ path, draft, real });
      writeFileSync(draft, content);
      if (before) chmodSync(draft, before.mode);
    }
    for (const { path, draft, real } of drafts) {
      current = path;
      renameSync(draft, real);
    }
  } catch (error) {
    for (const { draft } of drafts) rmSync(draft, { force: true });
    throw writeError(current, error);
  }
}

export function writeError(path: string, error: unknown): CommandError {
  const { code, syscall, message } = error as NodeJS.ErrnoException;
  const reason =
    code === "EEXIST" && syscall === "mkdir"
      ? "a file stands where a folder is needed"
      : message.replace(/^\w+: |, \w+( '.*)?$/g, "");
  return new CommandError(`cannot write ${path}: ${reason}`);
}
