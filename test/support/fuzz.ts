import fc from "fast-check";
import { expect } from "vitest";
import { buildModel } from "../../compiler/backends.js";
import { readMechanism } from "../../compiler/read.js";
import { inMemory } from "./sources.js";

const SNIPPETS = [
  ...`#.;:=+-*/()[]{}<>"'!&@%^~?,_ \n\t0159eDAé\u4e2d`,
  "1e999",
  "**",
  "//",
  "\n.",
  "\n#",
  "__proto__",
];

/** `sample` after a few random cuts, insertions and copies. */
export function mutationsOf(sample: string) {
  const edit = fc.tuple(
    fc.nat(sample.length),
    fc.nat(12),
    fc.oneof(fc.constant(""), fc.constantFrom(...SNIPPETS), fc.nat(sample.length)),
  );
  return fc.array(edit, { minLength: 1, maxLength: 5 }).map((edits) =>
    edits.reduce((text, [at, length, insert]) => {
      if (typeof insert === "number")
        return text.slice(0, at) + text.slice(insert, insert + 3 * length) + text.slice(at);
      return text.slice(0, at) + insert + text.slice(at + (insert ? length % 2 : length));
    }, sample),
  );
}

/** Every mutation of a sound sample gives located errors or a mechanism that compiles. */
export async function fuzzDialect(dialect: string, sample: string) {
  const outcomes = new Set();
  const survives = async (text) => {
    const { name, host } = inMemory(text);
    const { program, diagnostics } = readMechanism(name, { host, dialect });
    const lines = text.split("\n");
    for (const { line, column, message } of diagnostics) {
      expect(column).toBeLessThanOrEqual(lines[line - 1].length + 1);
      expect(message).not.toMatch(/\bundefined\b|\[object/);
    }
    const isSound = diagnostics.every(({ severity }) => severity !== "error");
    if (isSound) await buildModel(program, "ts");
    outcomes.add(isSound);
  };
  await survives(sample);
  expect([...outcomes]).toEqual([true]);
  await fc.assert(fc.asyncProperty(mutationsOf(sample), survives), {
    numRuns: Number(process.env.FUZZ_RUNS ?? 250),
  });
  expect(outcomes.size).toBe(2);
}
