import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { describe } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Set by .ci/run. A test that lacks a tool or the third-party files then fails, and is not skipped. */
export const REQUIRE_ALL = Boolean(process.env.MECHC_REQUIRE_ALL);

const SHARED = resolve(ROOT, process.env.MECHC_SHARED ?? "../shared");

/** A path in the folder of third-party files and reference results that lies beside the checkout. */
export const shared = (path: string) => join(SHARED, path);

/** A file of test/mechanisms/references: independent results for the shipped mechanisms. */
export const reference = (name: string) => join(ROOT, "test/mechanisms/references", name);

/**
 * A suite that needs that folder. Without it each of its tests is reported as skipped, so the suite
 * may read the folder only inside its tests.
 */
export function describeShared(name: string, suite: () => void) {
  if (existsSync(shared("corpus"))) return describe(name, suite);
  if (REQUIRE_ALL) throw new Error(`${SHARED} is needed, with the corpus and the reference cases`);
  console.warn(`Skipping "${name}": ${SHARED} is absent`);
  return describe.skip(name, suite);
}
