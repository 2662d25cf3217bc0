// Rates that have no derivative by the concentrations.
import { Diagnostics } from "../../io/diagnostic.js";
import { listNames } from "../../io/suggest.js";
import { DEPENDS_ON, dependenceIn } from "../ir/dependence.js";
import { memoised, type Expression } from "../ir/expression.js";
import type { Mechanism, Reaction } from "../ir/mechanism.js";

/**
 * The reactions whose rates test or round a concentration. A parameter moves the moment at which such a
 * rate jumps, and the derivative of a step would leave that out. MIN, MAX and ABS only bend.
 */
export function findJumps(mechanism: Mechanism): Reaction[] {
  const dependence = dependenceIn(mechanism);
  const jumping = new Set<string>();
  const jumps: (expression: Expression) => boolean = memoised((expression) => {
    if (expression.kind === "definition") return jumping.has(expression.name);
    if (expression.kind !== "operation") return false;
    const { operator, operands } = expression;
    const tested =
      operator === "select" ? operands.slice(0, 2) : operator === "trunc" ? operands : [];
    return tested.some((each) => dependence(each) === DEPENDS_ON.state) || operands.some(jumps);
  });
  for (const { name, value } of mechanism.definitions) if (jumps(value)) jumping.add(name);
  return mechanism.reactions.filter(({ rate }) => jumps(rate));
}

export function refuseJumps(mechanism: Mechanism): void {
  const found = findJumps(mechanism);
  if (found.length === 0) return;
  const labels = listNames(found.map(({ label }) => label));
  new Diagnostics().abort(
    "unsupported",
    `sensitivities do not cover a rate that tests or rounds a value which varies with the concentrations or a parameter: ${labels}`,
    found[0].span,
    { hint: "write it with MIN, MAX or ABS if it does not jump" },
  );
}
