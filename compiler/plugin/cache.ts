// Keeps what was made from some files for as long as their content stays the same.
import { createHash, randomUUID } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { diskHost, type Host } from "../../io/files.js";

/** The hash of each file that was looked for, or null if it was not there. */
export type Fingerprints = Record<string, string | null>;

export const hashOf = (content: Uint8Array | string): string =>
  createHash("sha256").update(content).digest("hex");

function fingerprintOf(path: string): string | null {
  try {
    const content = diskHost.readFile(path);
    return content === undefined ? null : hashOf(content);
  } catch {
    return null;
  }
}

/** Reads from the disk. A file that is missing counts too: once it is there, it may hide another. */
export function recordingHost(files: Fingerprints): Host {
  return {
    ...diskHost,
    readFile(path) {
      files[resolve(path)] = null;
      const content = diskHost.readFile(path);
      if (content !== undefined) files[resolve(path)] = hashOf(content);
      return content;
    },
  };
}

/** It only saves time, so an entry that is damaged or cannot be written is as good as none. */
export class Cache<Entry extends { readonly files: Fingerprints }> {
  constructor(private readonly folder: string) {}

  get(key: string): Entry | undefined {
    try {
      const entry = JSON.parse(readFileSync(this.pathOf(key), "utf8")) as Entry;
      const isFresh = Object.entries(entry.files).every(
        ([path, hash]) => fingerprintOf(path) === hash,
      );
      return isFresh ? entry : undefined;
    } catch {
      return undefined;
    }
  }

  set(key: string, entry: Entry): void {
    const draft = `${this.pathOf(key)}.${randomUUID()}`;
    try {
      mkdirSync(this.folder, { recursive: true });
      writeFileSync(draft, JSON.stringify(entry));
      renameSync(draft, this.pathOf(key));
    } catch {
      // The next build compiles again.
    }
  }

  private pathOf(key: string): string {
    return join(this.folder, `${hashOf(key)}.json`);
  }
}
