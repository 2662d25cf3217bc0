import { createHash } from "node:crypto";
import { createReadStream, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { programOf } from "../../compiler/library.js";
import { VERSION } from "../../io/shipped.js";
import { resolvePath } from "../../scenario/read.js";
import type { Study } from "../index.js";

function textsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(textsIn) : [];
}

/** The file at a path, or those in the folder there. Most texts of a scenario are neither. */
function filesAt(path: string): string[] {
  try {
    const paths = statSync(path).isDirectory()
      ? readdirSync(path)
          .sort()
          .map((name) => join(path, name))
      : [path];
    return paths.filter((each) => statSync(each).isFile());
  } catch {
    return [];
  }
}

/** Changes with anything that a result depends on, but not with where the files lie, nor with comments in YAML. */
export async function fingerprintOf({ content, scenario, mechanisms }: Study): Promise<string> {
  const hash = createHash("sha256").update(JSON.stringify([VERSION, content, scenario.content]));
  for (const mechanism of mechanisms)
    for (const { text } of programOf(mechanism).sources) hash.update(text);
  for (const written of new Set(textsIn([content, scenario.content]))) {
    // The scenario's own folder, and those above it, also hold results.
    if (/^[./\\]*$/.test(written) || written === (content as { scenario: string }).scenario)
      continue;
    for (const path of filesAt(resolvePath(scenario.file, written)))
      for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
  }
  return hash.digest("hex");
}
