import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { CATALOGUE } from "../io/catalogue.js";
import { itRunsExamplesOf, PAGES, textOf } from "./support/docs.js";
import { ROOT } from "./support/shared.js";

// Those of the other pages are in test/cases.
itRunsExamplesOf(["README.md"]);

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
