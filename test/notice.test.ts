import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { listShipped } from "../compiler/index.js";
import { ROOT } from "./support/shared.js";

const textOf = (...path) => readFileSync(join(ROOT, ...path), "utf8");
const { version, dependencies } = JSON.parse(textOf("package.json"));
const bundles = () =>
  readdirSync(join(ROOT, "dist"), { recursive: true })
    .filter((name) => name.endsWith(".js"))
    .map((name) => textOf("dist", name))
    .join("\n");

it("NOTICE names every bundled package, and the source of every shipped mechanism", () => {
  const notice = textOf("NOTICE");
  const packages = bundles().matchAll(/^\/\/ \S*node_modules\/((?:@[^/]+\/)?[^/]+)\//gm);
  for (const name of new Set(Array.from(packages, (match) => match[1])))
    expect(notice).toContain(name);
  const entries = notice.match(/^[a-z][\w*-]+(?= {2})/gm);
  const covers = (entry, name) => new RegExp(`^${entry.replace("*", ".*")}$`).test(name);
  const unlisted = listShipped().mechanisms.filter(
    ({ name }) => !entries.some((entry) => covers(entry, name)),
  );
  expect(unlisted).toEqual([]);
});

it("depends only on packages that it uses", () => {
  const code = bundles();
  const isUsed = (name) => code.includes(`"${name}`) || code.includes(`node_modules/${name}/`);
  const names = Object.keys(dependencies).filter((name) => !name.startsWith("@types/"));
  expect(names.filter((name) => !isUsed(name))).toEqual([]);
});

it("is cited by its present version", () => {
  expect(textOf("CITATION.cff")).toContain(`\nversion: ${version}\n`);
});
