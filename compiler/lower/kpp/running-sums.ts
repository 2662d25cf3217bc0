// MECCA builds its RO2 term by term: RO2 = 0, then RO2 = RO2 + C(ind_X) for each radical. A kernel
// carries each named sum of species as one more unknown, so the steps are merged into one sum.
import { forEachLeaf, substitution, sum, type Expression } from "../../ir/expression.js";
import type { Definition, Mechanism } from "../../ir/mechanism.js";

type DefinedRates = Pick<Mechanism, "definitions" | "reactions">;

const termsOf = (value: Expression): readonly Expression[] =>
  value.kind === "operation" && value.operator === "add" ? value.operands : [value];

/** `predecessors` gives, for a definition, the one that held the same variable before it. */
export function mergeRunningSums(
  { definitions, reactions }: DefinedRates,
  predecessors: ReadonlyMap<string, string>,
): DefinedRates {
  if (predecessors.size === 0) return { definitions, reactions };
  const uses = new Map<string, number>();
  for (const root of [
    ...definitions.map(({ value }) => value),
    ...reactions.map(({ rate }) => rate),
  ]) {
    forEachLeaf([root], (leaf) => {
      if (leaf.kind === "definition") uses.set(leaf.name, (uses.get(leaf.name) ?? 0) + 1);
    });
  }
  // By the name that refers to each. A merged sum has the name of its first step.
  const merged = new Map<string, Definition>();
  for (const definition of definitions) {
    const [first, ...added] = termsOf(definition.value);
    const previous = predecessors.get(definition.name);
    const isStep =
      first.kind === "definition" &&
      first.name === previous &&
      uses.get(previous) === 1 &&
      added.length > 0 &&
      added.every(({ kind }) => kind === "concentration");
    if (!isStep) {
      merged.set(definition.name, definition);
      continue;
    }
    const start = merged.get(previous)!;
    merged.delete(previous);
    const value = { ...sum([...termsOf(start.value), ...added]), span: definition.value.span };
    merged.set(definition.name, { ...start, value });
  }
  if (merged.size === definitions.length) return { definitions, reactions };
  const rename = substitution((leaf) => {
    if (leaf.kind !== "definition") return undefined;
    const { name } = merged.get(leaf.name)!;
    return name === leaf.name ? undefined : { kind: "definition", name };
  });
  return {
    definitions: Array.from(merged.values(), (each) => ({ ...each, value: rename(each.value) })),
    reactions: reactions.map((each) => ({ ...each, rate: rename(each.rate) })),
  };
}
