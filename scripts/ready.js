// Installs and builds whatever is missing or stale, so that one npm command works on a fresh clone.
import { execSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { LAYERS } from "./layers.js";

const SOURCE_FOLDERS = [...LAYERS, "scripts"];

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const newestIn = (folder) =>
  Math.max(...readdirSync(folder, { recursive: true }).map((name) => modified(join(folder, name))));
// Standard output stays free for the results of the command that follows.
const run = (command) => execSync(command, { stdio: ["ignore", 2, 2] });

if (modified("node_modules/.package-lock.json") < modified("package-lock.json")) {
  run("npm ci --include=dev");
}
const newestSource = Math.max(modified("package.json"), ...SOURCE_FOLDERS.map(newestIn));
if (modified("dist/scenario.schema.json") < newestSource) run("npm run --silent build");
