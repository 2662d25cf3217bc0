import { forEachLeaf } from "./expression.js";
import type { Definition } from "./mechanism.js";

/** Sorts definitions so that each follows those that it uses. `cyclic` are the ones that cannot. */
export function orderDefinitions(definitions: readonly Definition[]): {
  ordered: Definition[];
  cyclic: Definition[];
} {
  const byName = new Map(definitions.map((each) => [each.name, each]));
  const state = new Map<Definition, "open" | "done">();
  const ordered: Definition[] = [];
  const cyclic: Definition[] = [];
  // A stack of its own, because a chain of definitions can be far longer than the call stack.
  const stack = definitions.toReversed().map((definition) => ({ definition, isEntered: false }));
  for (let top; (top = stack.pop());) {
    const { definition, isEntered } = top;
    if (isEntered) {
      state.set(definition, "done");
      ordered.push(definition);
    } else if (state.get(definition) === "open") {
      cyclic.push(definition);
    } else if (!state.has(definition)) {
      state.set(definition, "open");
      stack.push({ definition, isEntered: true });
      forEachLeaf([definition.value], (leaf) => {
        const used = leaf.kind === "definition" && byName.get(leaf.name);
        if (used) stack.push({ definition: used, isEntered: false });
      });
    }
  }
  return { ordered, cyclic };
}
