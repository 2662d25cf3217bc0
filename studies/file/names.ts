// Puts a scenario into the species names of another mechanism.
import type { Mechanism } from "../../compiler/ir/mechanism.js";
import { usualName } from "../../compiler/ir/synonyms.js";
import { successorsIn } from "../../scenario/model-description.js";
import { isRecord } from "../../scenario/schema/yaml.js";
import { isSeriesKeys } from "./changes.js";

/** A mechanism's name for one of the scenario; null if it is to go without. */
export type Translation = (name: string) => string | null;

/** The paths of the maps whose keys are species, and of the values that are one or several. */
const BY_SPECIES =
  /^(initial|emissions|deposition|background|aloft|constraints|walls\.(sources|sinks)|injections\.\d+\.(add|set)|mixtures\..*\.parts|families\..*|grid\.(sources\..*\.emit|deposition\.variables))$/;
const OF_SPECIES = /^(integrate|families\..*|grid\.(scale\..*|output)\.species)$/;

/** A name that the mechanism lacks goes to its only synonym there, if `given` does not say. */
export function createTranslation(
  mechanism: Mechanism,
  given: Readonly<Record<string, string | null>> = {},
): Translation {
  const { species, compounds = [], families = [], mixtures = [] } = mechanism;
  const known = new Set(
    [...species, ...compounds, ...families, ...mixtures].map(({ name }) => name),
  );
  const synonyms = new Map<string, string | undefined>();
  for (const name of [...species.map((each) => each.name), ...successorsIn(mechanism).keys()])
    synonyms.set(usualName(name), synonyms.has(usualName(name)) ? undefined : name);
  return (name) => {
    if (Object.hasOwn(given, name)) return given[name];
    return known.has(name) ? name : (synonyms.get(usualName(name)) ?? name);
  };
}

/** `onClash` is told of two amounts that would go to one species and cannot be added. */
export function translateContent(
  content: unknown,
  translation: Translation,
  onClash: (path: readonly string[], name: string) => never,
): unknown {
  const { mixtures, families } = content as Record<string, object | null | undefined>;
  const isOwn = (name: string): boolean => Object.hasOwn({ ...mixtures, ...families }, name);
  const own: Translation = (name) => (isOwn(name) ? name : translation(name));

  const renamed = (amounts: Record<string, unknown>, path: readonly string[]): object => {
    const entries = new Map<string, unknown>();
    for (const [written, amount] of Object.entries(amounts)) {
      const name = own(written);
      if (name === null) continue;
      const other = entries.get(name);
      if (typeof other === "number" && typeof amount === "number")
        entries.set(name, other + amount);
      else if (other !== undefined) onClash([...path, written], name);
      // A series takes its column's name from its key.
      else if (name !== written && isSeriesKeys(amount) && "file" in amount)
        entries.set(name, { column: written, ...amount });
      else entries.set(name, amount);
    }
    return Object.fromEntries(entries);
  };
  const walk = (node: unknown, path: readonly string[]): unknown => {
    if (Array.isArray(node) && path.join(".") === "output.changes")
      return node.flatMap((change) => {
        const sides = String(change).split(" - ").map(own);
        return sides.includes(null) ? [] : sides.join(" - ");
      });
    if (!isRecord(node) && OF_SPECIES.test(path.join(".")))
      return [node].flat().flatMap((name) => own(String(name)) ?? []);
    if (Array.isArray(node)) return node.map((each, index) => walk(each, [...path, String(index)]));
    if (!isRecord(node)) return node;
    if (BY_SPECIES.test(path.join("."))) return renamed(node, path);
    return Object.fromEntries(
      Object.entries(node).map(([key, each]) => [key, walk(each, [...path, key])]),
    );
  };
  return walk(content, []);
}
