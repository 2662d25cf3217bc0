// AtChem2's expressions have arithmetic, EXP and LOG10, and no other function.
import {
  apply,
  negative,
  number,
  ONE,
  product,
  quotient,
  sum,
  type Expression,
  type Operation,
} from "../../ir/expression.js";
import type { Formulas } from "../formulas.js";
import { functionName } from "../print.js";

const root = (x: Expression): Expression => apply("power", x, number(0.5));

export function replace(operation: Operation, named: Formulas["named"]): Expression | undefined {
  const { operator, operands } = operation;
  if (operator === "sqrt") return root(operands[0]);
  if (operator === "log") return product(number(Math.LN10), apply("log10", operands[0]));
  if (operator === "abs") return root(product(named(operands[0]), named(operands[0])));
  return undefined;
}

export function isMinOrMax(expression: Expression): boolean {
  return expression.kind === "operation" && ["min", "max"].includes(expression.operator);
}

/**
 * min(a, b) or max(a, b) in arithmetic. s = d / |d| is exactly ±1, so unlike (a + b ± |d|) / 2 this
 * loses no digits of a small operand.
 */
export function writeMinOrMax({ operator, operands: [a, b] }: Operation): Expression {
  const difference = sum([a, negative(b)]);
  const sign = quotient(difference, sum([root(product(difference, difference)), number(1e-300)]));
  const larger = sum([ONE, sign]);
  const smaller = sum([ONE, apply("negate", sign)]);
  const weights = operator === "max" ? [larger, smaller] : [smaller, larger];
  return quotient(
    sum([apply("multiply", a, weights[0]), apply("multiply", b, weights[1])]),
    number(2),
  );
}

/** Why a part of a rate cannot be written. */
export function findUnsupported(part: Expression): string | undefined {
  if (part.kind === "condition" && part.name === "time") return "its rate depends on the time";
  if (part.kind !== "operation") return undefined;
  if (part.operator === "select") return "its rate has a condition";
  const isMissing = ["sin", "cos", "atan", "trunc"].includes(part.operator);
  return isMissing ? `there is no function ${functionName(part.operator)}` : undefined;
}
