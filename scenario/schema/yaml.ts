// Reads a YAML file against a schema, with errors that point at the line.
import { isMap, isNode, isScalar, isSeq, parseDocument, type Document } from "yaml";
import type { z } from "zod";
import type { Diagnostics } from "../../io/diagnostic.js";
import { startOf, type Source, type Span } from "../../io/source.js";
import { didYouMean } from "../../io/suggest.js";
import { EITHER } from "./shapes.js";

/** Finds the key or the value at a path of keys, or else the nearest key above it. */
export type Locator = (path: readonly PropertyKey[], part?: "key" | "value") => Span;

export interface Yaml {
  readonly content: unknown;
  readonly locate: Locator;
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** What lies at a path of keys; undefined if nothing does. */
export function valueIn(content: unknown, path: readonly PropertyKey[]): unknown {
  return path.reduce<unknown>(
    (node, key) =>
      typeof node === "object" && node !== null && Object.hasOwn(node, key)
        ? (node as Record<PropertyKey, unknown>)[key]
        : undefined,
    content,
  );
}

export function readYaml(source: Source, diagnostics: Diagnostics): Yaml {
  const document = parseDocument(source.text, { prettyErrors: false, stringKeys: true });
  // What follows from a tab only hides that cause.
  const tabs = document.errors.filter(({ code }) => code === "TAB_AS_INDENT");
  const faults = tabs.length > 0 ? tabs : [...document.errors, ...document.warnings];
  for (const { message, pos } of faults)
    diagnostics.report("syntax", message, { source, start: pos[0], end: pos[1] });
  diagnostics.throwIfErrors();
  try {
    return { content: document.toJS(), locate: locatorFor(document, source) };
  } catch (error) {
    // An alias with no anchor, or too many aliases.
    return diagnostics.abort("syntax", (error as Error).message, startOf(source));
  }
}

/** Throws with every fault. `whole` names the file's kind, as in "a study". */
export function validate<T>(
  schema: z.ZodType<T>,
  { content, locate }: Yaml,
  whole: string,
  diagnostics: Diagnostics,
): T {
  const report = (issue: z.core.$ZodIssue): void => {
    const { path } = issue;
    const value = valueIn(content, path);
    if (issue.code === "invalid_union" && issue.message === EITHER) {
      for (const inner of issue.errors[isRecord(value) ? 1 : 0])
        report({ ...inner, path: [...path, ...inner.path] });
    } else if (issue.code === "unrecognized_keys") {
      const known = issue.message.split(" ");
      for (const key of issue.keys) {
        const message = `${path.join(".") || whole} has no key '${key}'`;
        diagnostics.report("invalid-scenario", message, locate([...path, key], "key"), {
          hint: didYouMean(key, known) ?? `its keys are ${known.join(", ")}`,
        });
      }
    } else if (path.length > 0 && value === undefined) {
      diagnostics.report("invalid-scenario", `'${path.join(".")}' is missing`, locate(path));
    } else {
      const hint = issue.code === "custom" ? (issue.params?.hint as string | undefined) : undefined;
      diagnostics.report("invalid-scenario", issue.message, locate(path), { hint });
    }
  };
  const parsed = schema.safeParse(content);
  parsed.error?.issues.forEach(report);
  diagnostics.throwIfErrors();
  return parsed.data!;
}

function locatorFor(document: Document, source: Source): Locator {
  return (path, part = "value") => {
    let node: unknown = document.contents;
    let span = startOf(source);
    for (const [depth, key] of path.entries()) {
      const pair: { key: unknown; value: unknown } | undefined = isSeq(node)
        ? { key: node.items[key as number], value: node.items[key as number] }
        : isMap(node)
          ? node.items.find((item) => isScalar(item.key) && item.key.value === key)
          : undefined;
      if (!pair) break;
      node = pair.value;
      const shown =
        depth === path.length - 1 && part === "value" ? (pair.value ?? pair.key) : pair.key;
      if (isNode(shown) && shown.range)
        span = { source, start: shown.range[0], end: shown.range[1] };
    }
    return span;
  };
}
