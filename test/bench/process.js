// Times a whole process of Node.
import { execFileSync } from "node:child_process";
import { openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { scratchFolder } from "./kpp.js";

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));
export const shared = (path) => here(`../../../shared/${path}`);
const folder = scratchFolder();

const REPORT_MEMORY = `import { writeSync } from "node:fs";
  process.on("exit", () => writeSync(2, "\\n" + process.resourceUsage().maxRSS));`;

/** The best of `rounds` runs of Node: its seconds, its peak memory in MB, and its output. */
export function measure(args, rounds) {
  const log = join(folder, "log");
  const runs = Array.from({ length: rounds }, () => {
    const started = performance.now();
    const preload = ["--import", `data:text/javascript,${encodeURIComponent(REPORT_MEMORY)}`];
    const stdio = ["ignore", "pipe", openSync(log, "w")];
    const output = execFileSync(process.execPath, [...preload, ...args], {
      stdio,
      cwd: here("."),
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    });
    const seconds = (performance.now() - started) / 1000;
    return {
      seconds,
      megabytes: Number(readFileSync(log, "utf8").split("\n").at(-1)) / 1024,
      output,
    };
  });
  return runs.sort((a, b) => a.seconds - b.seconds)[0];
}
