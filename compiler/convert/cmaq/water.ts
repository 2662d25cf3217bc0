// CHEMMECH gives formulas an H2O that is a million times too large, but a reactant H2O is right. So a
// rate that is a polynomial in water is written as one reaction for each power.
import {
  isNumber,
  memoised,
  negative,
  ONE,
  product,
  quotient,
  sum,
  ZERO,
  type Expression,
} from "../../ir/expression.js";
import { isLaw, LAWS } from "../../ir/laws.js";
import type { Mechanism } from "../../ir/mechanism.js";
import type { NameTable } from "../names.js";
import { splitRate } from "../rows.js";
import { createFinder } from "../survey.js";
import type { ReactionToWrite } from "../writer.js";

export const WATER = "H2O";

/** The coefficients of 1, [H2O], [H2O]² and so on. */
type Polynomial = readonly Expression[];

/** No reaction has more reactants. */
const MAX_DEGREE = 3;

const isZero = (coefficient: Expression): boolean => isNumber(coefficient, 0);

function add(terms: readonly Polynomial[]): Polynomial {
  const length = terms.reduce((longest, term) => Math.max(longest, term.length), 0);
  return Array.from({ length }, (_, power) => sum(terms.flatMap((term) => term.at(power) ?? [])));
}

function multiply(left?: Polynomial, right?: Polynomial): Polynomial | undefined {
  if (!left || !right || left.length + right.length - 2 > MAX_DEGREE) return undefined;
  return add(
    left.map((a, power) => [
      ...Array<Expression>(power).fill(ZERO),
      ...right.map((b) => (isZero(a) || isZero(b) ? ZERO : product(a, b))),
    ]),
  );
}

/** Finds the constant species `name` in expressions, also behind definitions. */
export function createWaterFinder(
  mechanism: Mechanism,
  name = WATER,
): (expression: Expression) => true | undefined {
  return createFinder(
    mechanism,
    (part) => (part.kind === "concentration" && part.name === name) || undefined,
  );
}

/** Makes a function that gives an expression in powers of water, or undefined if it has no such form. */
export function createWaterExpander(
  mechanism: Mechanism,
): (expression: Expression) => Polynomial | undefined {
  const hasWater = createWaterFinder(mechanism);
  const definitions = new Map<string, Polynomial | undefined>();
  const expand: (expression: Expression) => Polynomial | undefined = memoised((expression) => {
    if (!hasWater(expression)) return [expression];
    if (expression.kind === "definition") return definitions.get(expression.name);
    if (expression.kind !== "operation") return [ZERO, ONE];
    const { operator, operands } = expression;
    if (isLaw(operator)) return expand(LAWS[operator](...operands));
    const parts = operands.map(expand);
    if (!parts.every((part) => part !== undefined)) return undefined;
    const [first, second] = parts;
    if (operator === "add") return add(parts);
    if (operator === "negate") return first.map(negative);
    if (operator === "multiply") return multiply(first, second);
    if (operator === "divide" && second.length === 1)
      return first.map((each) => (isZero(each) ? ZERO : quotient(each, second[0])));
    return operator === "power" && isNumber(operands[1], 2) ? multiply(first, first) : undefined;
  });
  for (const { name, value } of mechanism.definitions) definitions.set(name, expand(value));
  return expand;
}

/** A row for each power of water in the rate. */
export function withWaterAsReactant(
  row: ReactionToWrite,
  rate: Polynomial,
  labels: NameTable,
): ReactionToWrite[] {
  const terms = rate.flatMap((coefficient, power) =>
    isZero(coefficient) ? [] : { rate: coefficient, gases: Array<string>(power).fill(WATER) },
  );
  return terms.length > 0 ? splitRate(row, terms, labels) : [row];
}
