import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { LAYERS } from "../scripts/layers.js";
import { ROOT } from "./support/shared.js";

test("no two types of the source share a name", () => {
  const places = new Map<string, string[]>();
  for (const layer of LAYERS) {
    const files = readdirSync(join(ROOT, layer), { recursive: true, encoding: "utf8" });
    for (const file of files.filter((name) => name.endsWith(".ts"))) {
      const text = readFileSync(join(ROOT, layer, file), "utf8");
      for (const [, name] of text.matchAll(
        /^(?:export |abstract )*(?:interface|type|class) (\w+)/gm,
      ))
        places.set(name, [...(places.get(name) ?? []), join(layer, file)]);
    }
  }
  expect(places.size).toBeGreaterThan(500);
  expect([...places].filter(([, files]) => files.length > 1)).toEqual([]);
});
