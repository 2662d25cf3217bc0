import { substitution, type Expression } from "../ir/expression.js";
import type { Definition, Mechanism } from "../ir/mechanism.js";

/** Puts values in the place of definitions. `valueOf` sees each with the earlier ones in place. */
export function inlineDefinitions(
  mechanism: Mechanism,
  valueOf: (definition: Definition) => Expression | undefined,
): Mechanism {
  const values = new Map<string, Expression>();
  const rewrite = substitution((leaf) =>
    leaf.kind === "definition" ? values.get(leaf.name) : undefined,
  );
  const definitions = mechanism.definitions.flatMap((each) => {
    const definition = { ...each, value: rewrite(each.value) };
    const value = valueOf(definition);
    if (value) values.set(each.name, value);
    return value ? [] : [definition];
  });
  const reactions = mechanism.reactions.map((each) => ({ ...each, rate: rewrite(each.rate) }));
  return { ...mechanism, definitions, reactions };
}
