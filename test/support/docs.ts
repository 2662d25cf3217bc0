// Runs the examples of the README and docs/. A block marked `file=NAME` is written to a project folder.
// In a `console` block each `$` line is run there, and must print the lines below it; `...` is any text.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { HAS_C } from "./c.js";
import { projectWith } from "./cli.js";
import { HAS_NETCDF } from "./grid.js";
import { ROOT } from "./shared.js";

export const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`),
].filter((page) => page.endsWith(".md"));
export const textOf = (page) => readFileSync(join(ROOT, page), "utf8");

function patternOf(lines) {
  const escaped = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  return new RegExp(
    lines
      .join("\n")
      .trim()
      .split(/\s*\.\.\.\s*/)
      .map(escaped)
      .join("[^]*?"),
  );
}

const canRun = (text) =>
  text.includes("```console") &&
  (HAS_C || !text.includes("$ cc ")) &&
  (HAS_NETCDF || !text.includes(" ncgen "));

export const itRunsExamplesOf = (pages) =>
  it.each(pages.filter((page) => canRun(textOf(page))))("runs the examples of %s", (page) => {
    const path = projectWith();
    symlinkSync(join(ROOT, "node_modules/esbuild"), path("node_modules/esbuild"));
    for (const [, info, body] of textOf(page).matchAll(/^```(.*)\n([^]*?)^```$/gm)) {
      const file = /file=(\S+)/.exec(info)?.[1];
      if (file) writeFileSync(path(file), body);
      if (!info.startsWith("console")) continue;
      for (const example of body.split(/^\$ /m).slice(1)) {
        const [command, ...expected] = example.split("\n");
        const line = command.replace(/^mechc/, 'node "$MECHC"').replace(/^node/, '"$NODE"');
        const run = spawnSync(line, {
          shell: true,
          env: { ...process.env, NODE: process.execPath, MECHC: join(ROOT, "dist/mechc.js") },
          cwd: path(),
          encoding: "utf8",
        });
        expect(run.status, `${command}\n${run.stderr}`).toBe(
          Number(/status=(\d)/.exec(info)?.[1] ?? 0),
        );
        expect(run.stderr + run.stdout, command).toMatch(patternOf(expected));
      }
    }
  });
