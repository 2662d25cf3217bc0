import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, parse, relative, sep } from "node:path";
import { diskHost, readSource, type Host } from "./files.js";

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

export interface ShippedItem {
  readonly name: string;
  /** The first comment line of its file. */
  readonly description: string;
  readonly path: string;
}

/** What `mechc list --json` prints. */
export function listShipped(): Record<"mechanisms" | "scenarios" | "studies", ShippedItem[]> {
  const list = (kind: Parameters<typeof shipped>[0]): ShippedItem[] =>
    Array.from(shipped(kind), ([name, path]) => ({
      name,
      description: /^[!#][ \t]*(\S.*)$/m.exec(readSource(diskHost, path)?.text ?? "")?.[1] ?? "",
      path,
    })).sort((a, b) => (a.name < b.name ? -1 : 1));
  return { mechanisms: list("mechanism"), scenarios: list("scenario"), studies: list("study") };
}

/**
 * Where a shipped file is as release 0.1.0 had it. That release hashed these files into its checkpoints
 * and manifests, so a copy is kept of each that has changed since.
 */
export function pathInFirstRelease(path: string): string {
  if (!isShipped(path)) return path;
  const copy = join(root, "released", "0.1.0", relative(root, path));
  return existsSync(copy) ? copy : path;
}

export const firstReleaseHost: Host = {
  ...diskHost,
  readFile: (path) => diskHost.readFile(pathInFirstRelease(path)),
};

export function isShipped(path: string): boolean {
  return path.startsWith(root + sep);
}
