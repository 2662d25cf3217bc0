import { numberDensity } from "../../runtime/model.js";
import { memoised, number, type Expression, type Leaf, type Primitive } from "./expression.js";
import { isLaw, LAWS } from "./laws.js";
import type { Mechanism } from "./mechanism.js";

export const ARITHMETIC: Record<Primitive, (operands: readonly number[]) => number> = {
  add: (terms) => terms.reduce((total, term) => total + term),
  negate: ([x]) => -x,
  multiply: ([x, y]) => x * y,
  divide: ([x, y]) => x / y,
  power: ([x, y]) => x ** y,
  exp: ([x]) => Math.exp(x),
  log: ([x]) => Math.log(x),
  log10: ([x]) => Math.log10(x),
  sqrt: ([x]) => Math.sqrt(x),
  abs: ([x]) => Math.abs(x),
  sin: ([x]) => Math.sin(x),
  cos: ([x]) => Math.cos(x),
  atan: ([x]) => Math.atan(x),
  trunc: ([x]) => Math.trunc(x),
  min: ([x, y]) => Math.min(x, y),
  max: ([x, y]) => Math.max(x, y),
  select: ([a, b, ifLess, otherwise]) => (a < b ? ifLess : otherwise),
};

/** Gives an expression's value, or undefined if that needs something unknown. */
export type Evaluator = (expression: Expression) => number | undefined;

export function createEvaluator(
  valueOf: (leaf: Exclude<Leaf, { kind: "number" }>) => number | undefined,
): Evaluator {
  const evaluate: Evaluator = memoised((expression) => {
    if (expression.kind === "number") return expression.value;
    if (expression.kind !== "operation") return valueOf(expression);
    const values = expression.operands.map(evaluate);
    if (!values.every((value) => value !== undefined)) return undefined;
    const { operator } = expression;
    return isLaw(operator)
      ? evaluateConstant(LAWS[operator](...values.map((value) => number(value))))
      : ARITHMETIC[operator](values);
  });
  return evaluate;
}

/** The value of an expression made of numbers alone. */
export function evaluateConstant(expression: Expression): number | undefined {
  return createEvaluator(() => undefined)(expression);
}

export interface RateConditions {
  /** K */
  readonly temperature: number;
  /** molecules cm⁻³ */
  readonly air: number;
  /** Gives photolysis rates, inputs, concentrations or the time, where they are known. */
  readonly given?: (leaf: Exclude<Leaf, { kind: "number" }>) => number | undefined;
}

/** Evaluates a mechanism's expressions. Constant species have the amounts that the source gives. */
export function evaluatorFor(mechanism: Mechanism, conditions: RateConditions): Evaluator {
  const { temperature, air, given } = conditions;
  const constants = new Map<string, number>();
  for (const { name, constant, initial } of mechanism.species) {
    if (constant && initial) constants.set(name, numberDensity(initial, air));
  }
  const definitions = new Map<string, number | undefined>();
  const evaluate = createEvaluator((leaf) => {
    if (leaf.kind === "definition") return definitions.get(leaf.name);
    if (leaf.kind === "condition" && leaf.name !== "time") return { temperature, air }[leaf.name];
    return given?.(leaf) ?? (leaf.kind === "concentration" ? constants.get(leaf.name) : undefined);
  });
  for (const { name, value } of mechanism.definitions) definitions.set(name, evaluate(value));
  return evaluate;
}
