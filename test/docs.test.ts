// Runs the examples of the README and docs/. A block marked `file=NAME` is written to a project folder.
// In a `console` block each `$` line is run there, and must print the lines below it; `...` is any text.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { CATALOGUE } from "../io/catalogue.js";
import { HAS_C } from "./support/c.js";
import { projectWith } from "./support/cli.js";
import { HAS_NETCDF } from "./support/grid.js";
import { ROOT } from "./support/shared.js";

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`),
].filter((page) => page.endsWith(".md"));
const textOf = (page) => readFileSync(join(ROOT, page), "utf8");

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

it.each(PAGES.filter((page) => canRun(textOf(page))))("runs the examples of %s", (page) => {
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

it("links only to pages and headings that exist, and to every page", () => {
  for (const page of PAGES) {
    for (const [, file, anchor] of textOf(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
      const target = file ? join(dirname(page), file) : page;
      expect(existsSync(join(ROOT, target)), `${page}: ${file}`).toBe(true);
      if (!anchor) continue;
      const headings = textOf(target).match(/(?<=^#+ ).*/gm);
      expect(
        headings.map((text) =>
          text
            .toLowerCase()
            .replace(/[^\w -]/g, "")
            .replaceAll(" ", "-"),
        ),
      ).toContain(anchor);
    }
  }
  expect(PAGES.slice(1).filter((page) => !textOf("README.md").includes(`(${page})`))).toEqual([]);
});

it("explains every diagnostic", () => {
  const page = textOf("docs/diagnostics.md");
  expect(Object.keys(CATALOGUE).filter((code) => !page.includes(`\`${code}\``))).toEqual([]);
});
