// The implied DO loops of array constructors and DATA statements.
import type {
  FortranExpression,
  ListItem,
  LoopControl,
} from "../../../../grammar/fortran/syntax.js";
import { evaluateInteger, type FortranContext } from "./context.js";
import { fail } from "./errors.js";
import { FortranScope } from "./scope.js";
import { literal } from "./value.js";

export interface LoopRange {
  readonly first: number;
  readonly step: number;
  /** The number of iterations, which is fixed before the first. */
  readonly count: number;
}

export function evaluateLoopRange({ bounds }: LoopControl, context: FortranContext): LoopRange {
  const [first, last, step = 1] = bounds.map((each) =>
    evaluateInteger(each, context, "a bound of DO"),
  );
  if (step === 0) fail("invalid-value", "the step of DO is 0", bounds[2].span);
  return { first, step, count: Math.max(0, Math.floor((last - first) / step) + 1) };
}

/** Calls `visit` on each item in turn. The counter of an implied DO exists only within it. */
export function forEachListItem(
  items: readonly ListItem[],
  context: FortranContext,
  visit: (item: FortranExpression, context: FortranContext) => void,
): void {
  const { memory, budget } = context.program;
  for (const item of items) {
    if (item.kind !== "implied-do") {
      visit(item, context);
      continue;
    }
    const { first, step, count } = evaluateLoopRange(item, context);
    const scope = new FortranScope("call", context.scope);
    const counter = scope.define(item.counter.name);
    counter.type = { base: "integer", bytes: 4 };
    budget.spend(count, item.span);
    budget.unroll(item.span, () => {
      for (let at = 0; at < count; at++) {
        memory.store(counter, [], literal(first + at * step, "integer"), item.span, "declaration");
        forEachListItem(item.items, { ...context, scope }, visit);
      }
    });
  }
}
