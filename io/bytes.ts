// Reads and writes parts of files that are too large to hold whole.
import {
  closeSync,
  fdatasyncSync,
  mkdirSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from "node:fs";
import { dirname } from "node:path";

/** Fewer bytes come back if the file ends first. */
export function readBytes(path: string, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  const descriptor = openSync(path, "r");
  try {
    let filled = 0;
    for (let got = 1; got > 0 && filled < length; filled += got)
      got = readSync(
        descriptor,
        bytes,
        filled,
        Math.min(length - filled, 2 ** 30),
        position + filled,
      );
    return bytes.subarray(0, filled);
  } finally {
    closeSync(descriptor);
  }
}

export function writeAll(descriptor: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length;)
    done += writeSync(
      descriptor,
      bytes,
      done,
      Math.min(bytes.length - done, 2 ** 30),
      position + done,
    );
}

/** Puts a file in place whole, or leaves what was there. */
export function replaceFile(path: string, parts: readonly Uint8Array[]): void {
  mkdirSync(dirname(path), { recursive: true });
  const before = statSync(path, { throwIfNoEntry: false });
  if (before && !before.isFile()) throw new Error("it is no regular file");
  const real = before ? realpathSync(path) : path;
  // One name, so that a killed run's draft is replaced by the next.
  const draft = `${real}.partial`;
  const descriptor = openSync(draft, "w", before?.mode);
  try {
    let position = 0;
    for (const part of parts) {
      writeAll(descriptor, part, position);
      position += part.length;
    }
    fdatasyncSync(descriptor);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  } finally {
    closeSync(descriptor);
  }
  renameSync(draft, real);
}
