// Hashes by which stored work is matched with its inputs. They are part of the stored formats.
import { createHash } from "node:crypto";
import { statSync } from "node:fs";
import { basename } from "node:path";
import { readBytes } from "./bytes.js";
import { isShipped } from "./shipped.js";
import type { Source } from "./source.js";

export const hashJson = (value: unknown): string =>
  createHash("sha256").update(JSON.stringify(value)).digest("hex");

const HASHED_CHUNK = 1 << 24;

/** Of a file's bytes, as sha256sum gives it. */
export function hashFile(path: string): string {
  const hash = createHash("sha256");
  for (let from = 0, { size } = statSync(path); from < size; from += HASHED_CHUNK)
    hash.update(readBytes(path, from, Math.min(HASHED_CHUNK, size - from)));
  return hash.digest("hex");
}

/**
 * Of a mechanism's files, the root first. `own` is the same in every version of mechc: it covers the
 * user's texts, and only the name of a root that ships. `shipped` covers the texts that ship.
 */
export function hashSources(sources: readonly Source[]): { own: string; shipped: string } {
  const [root, ...included] = sources;
  const hashTexts = (areShipped: boolean): string[] =>
    included
      .filter(({ path }) => isShipped(path) === areShipped)
      .map(({ text }) => hashJson(text))
      .sort();
  const rootShips = isShipped(root.path);
  return {
    own: hashJson([rootShips ? basename(root.path) : root.text, hashTexts(false)]),
    shipped: hashJson([rootShips ? root.text : "", hashTexts(true)]),
  };
}
