// Makes a scenario from another, with some values set or scaled.
import { Diagnostics } from "../../io/diagnostic.js";
import type { Span } from "../../io/source.js";
import { didYouMean } from "../../io/suggest.js";
import type { Scenario } from "../../scenario/read.js";
import { scenarioSchema } from "../../scenario/schema/scenario.js";
import { isRecord, validate, valueIn, type Locator } from "../../scenario/schema/yaml.js";

/** `key` is written with dots, or is a path. Faults in the new value are shown at `span`. */
export type ScenarioChange = { readonly key: string | readonly string[]; readonly span: Span } & (
  { readonly value: unknown } | { readonly factor: number }
);

const QUANTITY = /^\s*([+-]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][+-]?\d+)?)(?![-:,./]?\d)(.*)$/;
const CELSIUS = /^\s*(°|deg|o)?\s*C\s*$/;

export const isSeriesKeys = (value: unknown): value is Record<string, unknown> =>
  isRecord(value) && ("file" in value || "values" in value);

/** Names may hold dots, as HO. does, so a key that is there is preferred to a split. */
function resolveKeyPath(content: unknown, written: string): string[] {
  const keys = typeof content === "object" && content !== null ? Object.keys(content) : [];
  const [key = written.split(/\.(?=[^.])/)[0]] = keys
    .filter((each) => written === each || written.startsWith(`${each}.`))
    .filter((each) => written !== `${each}.`)
    .sort((a, b) => b.length - a.length);
  if (key === written) return [key];
  return [key, ...resolveKeyPath(valueIn(content, [key]), written.slice(key.length + 1))];
}

/** A copy along the path only, because YAML's aliases make parts of the content one object. */
function withValue(node: unknown, [key, ...rest]: readonly string[], value: unknown): unknown {
  const inner = rest.length > 0 ? withValue(valueIn(node, [key]), rest, value) : value;
  if (Array.isArray(node) && Object.hasOwn(node, key) && key !== "length")
    return inner === null ? node.toSpliced(Number(key), 1) : node.with(Number(key), inner);
  const entries = new Map(Object.entries(isRecord(node) ? node : {}));
  if (inner === null) entries.delete(key);
  else entries.set(key, inner);
  return Object.fromEntries(entries);
}

function scaled(value: unknown, factor: number, refuse: (why: string) => never): unknown {
  if (typeof value === "number") return value * factor;
  if (isSeriesKeys(value)) return { ...value, factor: Number(value.factor ?? 1) * factor };
  if (Array.isArray(value)) return value.map((each) => scaled(each, factor, refuse));
  if (isRecord(value))
    return Object.fromEntries(
      Object.entries(value).map(([key, each]) => [key, scaled(each, factor, refuse)]),
    );
  const [, digits, unit] = QUANTITY.exec(typeof value === "string" ? value : "") ?? [];
  if (digits === undefined) refuse(`${JSON.stringify(value)} is no quantity`);
  if (CELSIUS.test(unit)) refuse("it is in Celsius");
  return `${Number(digits.replace(/[dD]/, "e")) * factor}${unit}`;
}

/** The keys as they would be written after the changes, and where each comes from. */
export function applyChanges(
  scenario: { readonly content?: unknown; readonly locate: Locator },
  changes: readonly ScenarioChange[],
): { content: unknown; locate: Locator } {
  const diagnostics = new Diagnostics();
  let { content } = scenario;
  const places: { path: readonly string[]; span: Span; isNew: boolean }[] = [];
  for (const change of changes) {
    const { key, span } = change;
    const path = typeof key === "string" ? resolveKeyPath(content, key) : key;
    const written = path.join(".");
    const before = valueIn(content, path);
    const depth = path.findIndex((_, at) => valueIn(content, path.slice(0, at + 1)) === undefined);
    if (path[0] === "mechanism")
      diagnostics.abort("invalid-scenario", "the mechanism is no value to change", span, {
        hint: "list those to compare under `mechanisms`",
      });
    if (path[0] === "driver")
      diagnostics.abort("invalid-scenario", "a study cannot change the driver", span);
    if (before === undefined && ("factor" in change || change.value === null)) {
      diagnostics.abort("unknown-name", `the scenario has no ${written}`, span, {
        hint: didYouMean(path[depth], Object.keys(valueIn(content, path.slice(0, depth)) ?? {})),
      });
    }
    const refuse = (why: string): never =>
      diagnostics.abort("invalid-scenario", `${written} cannot be scaled: ${why}`, span);
    const value = "factor" in change ? scaled(before, change.factor, refuse) : change.value;
    content = withValue(content, path, value);
    if (depth >= 0) places.push({ path: path.slice(0, depth + 1), span, isNew: true });
    places.push({ path, span, isNew: !("factor" in change) });
  }
  return {
    content,
    locate: (path, part) =>
      places.findLast(
        (place) =>
          (place.isNew || part !== "key") &&
          place.path.every((key, at) => key === String(path[at])),
      )?.span ?? scenario.locate(path, part),
  };
}

/** Throws an `InputError` unless `content` is a sound scenario. */
export function validateChanged(
  scenario: Scenario,
  { content, locate }: { content: unknown; locate: Locator },
): Scenario {
  const complete = { mechanism: scenario.mechanism, ...(content as object) };
  const data = validate(
    scenarioSchema,
    { content: complete, locate },
    "a scenario",
    new Diagnostics(),
  );
  return { ...scenario, content, data, locate };
}
