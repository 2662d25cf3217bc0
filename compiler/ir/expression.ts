import type { Span } from "../../io/source.js";
import type { PhotolysisInfo } from "../../runtime/model.js";

/** The arithmetic that every target provides. `select` is a < b ? c : d; `trunc` rounds towards 0. */
export type Primitive =
  | "add"
  | "negate"
  | "multiply"
  | "divide"
  | "power"
  | "exp"
  | "log"
  | "log10"
  | "sqrt"
  | "abs"
  | "sin"
  | "cos"
  | "atan"
  | "trunc"
  | "min"
  | "max"
  | "select";

/** Named rate laws. laws.ts gives their operands and formulas. */
export type Law = "arrhenius" | "falloff" | "linearInAir" | "saturating";

export interface Operation {
  readonly kind: "operation";
  readonly operator: Primitive | Law;
  /** `add` takes any number. */
  readonly operands: readonly Expression[];
}

/** A value that the model's user supplies. */
export interface Input {
  readonly kind: "input";
  readonly name: string;
  /** As shown to users, such as "/s"; empty for a pure number or an unknown unit. */
  readonly unit: string;
  /** Used, with a warning, when no value is given. Without it a value must be given. */
  readonly fallback?: number;
}

/** A tree of arithmetic in molecule, cm³, second, kelvin. Subtrees may be shared. */
export type Expression = { readonly span?: Span } & (
  | { readonly kind: "number"; readonly value: number }
  /** `air` is the number density M. */
  | { readonly kind: "condition"; readonly name: "temperature" | "air" | "time" }
  | ({ readonly kind: "photolysis" } & PhotolysisInfo)
  | { readonly kind: "concentration"; readonly name: string }
  | { readonly kind: "definition"; readonly name: string }
  | Input
  | Operation
);

export type Leaf = Exclude<Expression, Operation>;

export const TEMPERATURE: Expression = { kind: "condition", name: "temperature" };
export const AIR: Expression = { kind: "condition", name: "air" };
export const TIME: Expression = { kind: "condition", name: "time" };

export function number(value: number, span?: Span): Expression {
  return { kind: "number", value, span };
}

export const ZERO = number(0);
export const ONE = number(1);

export function isNumber(expression: Expression, value: number): boolean {
  return expression.kind === "number" && expression.value === value;
}

export function apply(operator: Primitive | Law, ...operands: Expression[]): Expression {
  return { kind: "operation", operator, operands };
}

// The constructors below drop only what cannot change a result: x + 0, x * 1, x / 1.

export function sum(terms: readonly Expression[]): Expression {
  const operands = terms.filter((term) => !isNumber(term, 0));
  if (operands.length < 2) return operands[0] ?? ZERO;
  return { kind: "operation", operator: "add", operands };
}

export function product(...factors: Expression[]): Expression {
  const [first = ONE, ...rest] = factors.filter((factor) => !isNumber(factor, 1));
  return rest.reduce((left, right) => apply("multiply", left, right), first);
}

export function quotient(dividend: Expression, divisor: Expression): Expression {
  return isNumber(divisor, 1) ? dividend : apply("divide", dividend, divisor);
}

export function negative(operand: Expression): Expression {
  return operand.kind === "number"
    ? number(0 - operand.value, operand.span)
    : apply("negate", operand);
}

/** Gives `span` to every node of the tree that has none yet. */
export function spanned(expression: Expression, span: Span): Expression {
  if (expression.span) return expression;
  return expression.kind === "operation"
    ? { ...expression, operands: expression.operands.map((each) => spanned(each, span)), span }
    : { ...expression, span };
}

/** Calls `visit` on the leaves of the given trees, in reading order. Definitions are not entered. */
export function forEachLeaf(roots: Iterable<Expression>, visit: (leaf: Leaf) => void): void {
  const seen = new Set<Expression>();
  const walk = (expression: Expression): void => {
    if (expression.kind !== "operation") return visit(expression);
    if (seen.has(expression)) return;
    seen.add(expression);
    expression.operands.forEach(walk);
  };
  for (const root of roots) walk(root);
}

/** Makes a recursive function over expressions visit each shared subtree once. */
export function memoised<T>(compute: (expression: Expression) => T): (expression: Expression) => T {
  const known = new Map<Expression, T>();
  return (expression) => {
    if (expression.kind !== "operation") return compute(expression);
    if (!known.has(expression)) known.set(expression, compute(expression));
    return known.get(expression) as T;
  };
}

/** Makes a function that rebuilds expressions with the leaves that `replace` gives a value for. */
export function substitution(
  replace: (leaf: Leaf) => Expression | undefined,
): (expression: Expression) => Expression {
  const rewrite: (expression: Expression) => Expression = memoised((expression) => {
    if (expression.kind !== "operation") {
      const replacement = replace(expression);
      return replacement && expression.span
        ? spanned(replacement, expression.span)
        : (replacement ?? expression);
    }
    const operands = expression.operands.map(rewrite);
    if (operands.every((operand, index) => operand === expression.operands[index]))
      return expression;
    return expression.operator === "add"
      ? { ...sum(operands), span: expression.span }
      : { ...expression, operands };
  });
  return rewrite;
}

export function concentration(name: string): Expression {
  return { kind: "concentration", name };
}
