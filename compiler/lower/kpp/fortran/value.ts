import { ARITHMETIC } from "../../../ir/evaluate.js";
import {
  apply,
  memoised,
  negative,
  number,
  sum,
  ZERO,
  type Expression,
  type Primitive,
} from "../../../ir/expression.js";

/** A Fortran value as an expression of the IR. A logical is 1 or 0. */
export interface Scalar {
  readonly expression: Expression;
  readonly type: "real" | "integer" | "logical";
  /** Known if it is the same in every cell at every time. */
  readonly constant?: number;
  /** The name that it was read from, if the source gives that no value: an index such as ind_O3. */
  readonly symbol?: string;
  /** A text of one character, which no declared length can cut. As a number it is a fault. */
  readonly letter?: string;
}

/** An array is its elements in Fortran's order. */
export type FortranValue = Scalar | Scalar[];

export function real(expression: Expression): Scalar {
  const constant = expression.kind === "number" ? expression.value : undefined;
  return { expression, type: "real", constant };
}

export function literal(constant: number, type: Scalar["type"]): Scalar {
  return { expression: number(constant), type, constant };
}

export const TRUE = literal(1, "logical");
export const FALSE = literal(0, "logical");

export function elementsOf(value: FortranValue): Scalar[] {
  return Array.isArray(value) ? value : [value];
}

export function constantsOf(operands: readonly Scalar[]): number[] | undefined {
  const constants = operands.map(({ constant }) => constant);
  return constants.every((each) => each !== undefined) ? constants : undefined;
}

export function commonType(operands: readonly Scalar[]): Scalar["type"] {
  return operands.every(({ type }) => type === "integer") ? "integer" : "real";
}

/** The operation as it is written. It does not truncate. */
export function compute(operator: Primitive, operands: readonly Scalar[]): Scalar {
  const expressions = operands.map(({ expression }) => expression);
  const constants = constantsOf(operands);
  return {
    expression:
      operator === "negate"
        ? negative(expressions[0])
        : { kind: "operation", operator, operands: expressions },
    type: commonType(operands),
    constant: constants && ARITHMETIC[operator](constants),
  };
}

/** `then` where the condition holds, and `otherwise` elsewhere. */
export function choose(condition: Scalar, then: Scalar, otherwise: Scalar): Scalar {
  if (condition.constant !== undefined) return condition.constant ? then : otherwise;
  if (then === otherwise) return then;
  const type = then.type === otherwise.type ? then.type : "real";
  const test = condition.expression;
  if (test.kind === "operation" && test.operator === "select") {
    const [a, b, ...outcomes] = test.operands;
    if (outcomes.every((outcome) => outcome.kind === "number")) {
      const branches = outcomes.map(({ value }) => (value ? then : otherwise).expression);
      return { expression: apply("select", a, b, ...branches), type };
    }
  }
  return { expression: apply("select", ZERO, test, then.expression, otherwise.expression), type };
}

export function not(condition: Scalar): Scalar {
  return choose(condition, FALSE, TRUE);
}

export function isLess(a: Scalar, b: Scalar): Scalar {
  const constants = constantsOf([a, b]);
  if (constants) return constants[0] < constants[1] ? TRUE : FALSE;
  const operands = [a, b, TRUE, FALSE].map(({ expression }) => expression);
  return { expression: apply("select", ...operands), type: "logical" };
}

export function differs(a: Scalar, b: Scalar): Scalar {
  if (a.letter && b.letter) return a.letter === b.letter ? FALSE : TRUE;
  return isLess(FALSE, compute("abs", [compute("add", [a, compute("negate", [b])])]));
}

export function total(terms: readonly Scalar[]): Scalar {
  const { type, constant } = compute("add", [literal(0, "integer"), ...terms]);
  return { expression: sum(terms.map(({ expression }) => expression)), type, constant };
}

/** Counts the nodes of expressions as if no subtree were shared. */
export function createMeasure(): (expression: Expression) => number {
  const sizeOf: (expression: Expression) => number = memoised((expression) =>
    expression.kind === "operation"
      ? expression.operands.reduce((size, operand) => size + sizeOf(operand), 1)
      : 1,
  );
  return sizeOf;
}
