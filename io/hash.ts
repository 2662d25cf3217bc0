// Hashes by which stored work is matched with its inputs. They are part of the stored formats.
import { createHash } from "node:crypto";
import { basename } from "node:path";
import { isShipped } from "./shipped.js";
import type { Source } from "./source.js";

export const hashJson = (value: unknown): string =>
  createHash("sha256").update(JSON.stringify(value)).digest("hex");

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
