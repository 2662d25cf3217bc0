import { createRequire } from "node:module";
import { dirname, join, parse, sep } from "node:path";
import { diskHost } from "./files.js";

const require = createRequire(import.meta.url);
const manifestPath = require.resolve("mechc/package.json");

const root = join(dirname(manifestPath), "mechanisms");

export const VERSION = (require(manifestPath) as { version: string }).version;

/** A file of the C runtime, which is copied into generated libraries. */
export function cRuntimePath(name: string): string {
  return join(dirname(manifestPath), "runtime", "c", name);
}

/** The built file of the thread whose entry point is NAME.worker.ts. */
export function workerPath(name: string): string {
  return join(dirname(manifestPath), "dist", `${name}.worker.js`);
}

/** A bundled script or style sheet of the HTML pages. */
export function pagePath(name: string): string {
  return join(dirname(manifestPath), "dist", "pages", name);
}

/**
 * The paths of what ships in mechanisms/, by name. A mechanism is NAME/NAME.rxn,
 * a study is a .yaml file in studies/, and a scenario one in any other folder.
 */
export function shipped(kind: "mechanism" | "scenario" | "study"): Map<string, string> {
  const paths = new Map<string, string>();
  for (const folder of diskHost.listFolder(root)) {
    for (const file of diskHost.listFolder(join(root, folder))) {
      const { name, ext } = parse(file);
      const isWanted =
        kind === "mechanism"
          ? ext === ".rxn" && name === folder
          : ext === ".yaml" && (folder === "studies") === (kind === "study");
      if (isWanted) paths.set(name, join(root, folder, file));
    }
  }
  return paths;
}

export function isShipped(path: string): boolean {
  return path.startsWith(root + sep);
}
