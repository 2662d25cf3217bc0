import { memoised, type Expression } from "../ir/expression.js";
import type { Definition, Mechanism } from "../ir/mechanism.js";
import type { NameTable } from "./names.js";

/** Makes each operation that `isWanted` a definition of its own, of numbers and other definitions. */
export function isolate(
  mechanism: Mechanism,
  isWanted: (expression: Expression) => boolean,
  names: NameTable,
): Mechanism {
  const definitions: Definition[] = [];
  let { span } = mechanism.reactions[0];
  const named = (value: Expression, wanted: string): Expression => {
    if (value.kind === "number" || value.kind === "definition") return value;
    definitions.push({ name: names.fresh(wanted), value, span });
    return { kind: "definition", name: definitions.at(-1)!.name };
  };
  const within = (expression: Expression): Expression => {
    if (expression.kind !== "operation") return expression;
    const parts = expression.operands.map(rewrite);
    const operands = isWanted(expression) ? parts.map((part) => named(part, "KARG")) : parts;
    return { ...expression, operands };
  };
  const rewrite: (expression: Expression) => Expression = memoised((expression) =>
    isWanted(expression) ? named(within(expression), "KPICK") : within(expression),
  );
  for (const each of mechanism.definitions) {
    span = each.span;
    const value = within(each.value);
    definitions.push({ ...each, value });
  }
  const reactions = mechanism.reactions.map((each) => ({ ...each, rate: rewrite(each.rate) }));
  return { ...mechanism, definitions, reactions };
}
