import {
  apply,
  memoised,
  negative,
  number,
  ONE,
  product,
  quotient,
  sum,
  ZERO,
  type Expression,
  type Leaf,
  type Primitive,
} from "./expression.js";
import { isLaw, LAWS } from "./laws.js";

const ifLess = (
  a: Expression,
  b: Expression,
  then: Expression,
  otherwise: Expression,
): Expression => apply("select", a, b, then, otherwise);

/** The derivative of `self`, an operation on `operands`, by the operand at `position`. */
type DerivativeRule = (
  operands: readonly Expression[],
  position: number,
  self: Expression,
) => Expression;

const RULES: Record<Exclude<Primitive, "select">, DerivativeRule> = {
  add: () => ONE,
  negate: () => number(-1),
  multiply: (operands, position) => operands[1 - position],
  divide: ([, y], position, self) => quotient(position === 0 ? ONE : negative(self), y),
  power: ([x, y], position, self) =>
    position === 0
      ? product(y, apply("power", x, sum([y, number(-1)])))
      : product(self, apply("log", x)),
  exp: (_operands, _position, self) => self,
  log: ([x]) => quotient(ONE, x),
  log10: ([x]) => quotient(number(Math.LOG10E), x),
  // The slope at 0 is infinite; a solver can start from there only if it is taken as 0.
  sqrt: ([x], _position, self) => ifLess(ZERO, x, quotient(number(0.5), self), ZERO),
  abs: ([x]) => ifLess(x, ZERO, number(-1), ONE),
  sin: ([x]) => apply("cos", x),
  cos: ([x]) => negative(apply("sin", x)),
  atan: ([x]) => quotient(ONE, sum([ONE, product(x, x)])),
  trunc: () => ZERO,
  min: ([x, y], position) => ifLess(y, x, number(position), number(1 - position)),
  max: ([x, y], position) => ifLess(x, y, number(position), number(1 - position)),
};

/** Partial derivatives by variable; a variable that is absent has the derivative 0. */
export type Gradient<Variable> = ReadonlyMap<Variable, Expression>;

/** Differentiates expressions by the leaves for which `variableOf` gives a variable. */
export function createDifferentiator<Variable>(
  variableOf: (leaf: Leaf) => Variable | undefined,
): (expression: Expression) => Gradient<Variable> {
  const gradient: (expression: Expression) => Gradient<Variable> = memoised((expression) => {
    if (expression.kind !== "operation") {
      const variable = variableOf(expression);
      return new Map(variable === undefined ? [] : [[variable, ONE]]);
    }
    const { operator, operands } = expression;
    if (isLaw(operator)) return gradient(LAWS[operator](...operands));
    if (operator === "select") {
      // Not by the chain rule: the branch not taken may be NaN, and 0 × NaN is not 0.
      const then = gradient(operands[2]);
      const otherwise = gradient(operands[3]);
      return new Map(
        [...then.keys(), ...otherwise.keys()].map((variable) => {
          const branches = [then.get(variable) ?? ZERO, otherwise.get(variable) ?? ZERO] as const;
          return [variable, ifLess(operands[0], operands[1], ...branches)];
        }),
      );
    }
    const terms = new Map<Variable, Expression[]>();
    operands.forEach((operand, position) => {
      const inner = gradient(operand);
      if (inner.size === 0) return;
      const outer = RULES[operator](operands, position, expression);
      for (const [variable, derivative] of inner) {
        if (!terms.has(variable)) terms.set(variable, []);
        terms.get(variable)!.push(product(outer, derivative));
      }
    });
    return new Map(Array.from(terms, ([variable, list]) => [variable, sum(list)]));
  });
  return gradient;
}
