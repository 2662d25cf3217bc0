import type { BaseType, DeferredError } from "../../../../grammar/fortran/syntax.js";
import { ARITHMETIC } from "../../../ir/evaluate.js";
import {
  apply,
  negative,
  number,
  sum,
  ZERO,
  type Expression,
  type Primitive,
} from "../../../ir/expression.js";

/**
 * A Fortran value as an expression of the IR. A logical is 1 or 0. The expression of a text or a
 * structure is an error, which shows if it is used as a number.
 */
export interface Scalar {
  readonly expression: Expression;
  readonly type: BaseType;
  /** The kind, in bytes, if it is known. Reals of every kind are computed as doubles. */
  readonly bytes?: number;
  /** Known if it is the same in every cell at every time. */
  readonly constant?: number;
  /** The name that it was read from, if the source gives that no value: an index such as ind_O3. */
  readonly symbol?: string;
  /** The index of a species of the model: 1 or more, and different from that of any other. */
  readonly isSpeciesIndex?: boolean;
  readonly text?: string;
  /** The type of a structure, and its components by upper-case name. */
  readonly definition?: DerivedType;
  readonly components?: ReadonlyMap<string, FortranValue>;
}

export interface DataType {
  readonly base: BaseType;
  /** The kind of a number, if it is known. */
  readonly bytes?: number;
  /** The length of a text. Without it, a text keeps the length that it has. */
  readonly length?: number;
  /** Absent from a structure whose type only a host defines. */
  readonly definition?: DerivedType;
}

/** The range of one subscript. An end is absent if only a host knows it. */
export interface SubscriptRange {
  readonly lower?: number;
  readonly upper?: number;
}

export interface ComponentDefinition {
  readonly name: string;
  readonly type?: DataType;
  readonly bounds: readonly SubscriptRange[];
  readonly initial?: FortranValue;
}

export interface DerivedType {
  /** By upper-case name, in the order of their declaration. */
  readonly components: ReadonlyMap<string, ComponentDefinition>;
  /** Why the definition is not complete. */
  readonly error?: DeferredError;
}

export interface FortranArray {
  readonly shape: readonly number[];
  /** In array element order: the first subscript varies fastest. */
  readonly elements: readonly Scalar[];
  /** The type of a variable or a section that has no elements to show it. */
  readonly emptyType?: Pick<Scalar, "type" | "bytes">;
}

export type FortranValue = Scalar | FortranArray;

export function isArray(value: FortranValue): value is FortranArray {
  return "shape" in value;
}

export function vector(elements: readonly Scalar[]): FortranArray {
  return { shape: [elements.length], elements };
}

export function elementsOf(value: FortranValue): readonly Scalar[] {
  return isArray(value) ? value.elements : [value];
}

export function mapElements(value: FortranValue, map: (element: Scalar) => Scalar): FortranValue {
  return isArray(value) ? { ...value, elements: value.elements.map(map) } : map(value);
}

export function real(expression: Expression): Scalar {
  const constant = expression.kind === "number" ? expression.value : undefined;
  return { expression, type: "real", bytes: 8, constant };
}

/** A constant of the default kind. */
export function literal(constant: number, type: BaseType = "real"): Scalar {
  // An integer has no negative zero.
  const value = type === "integer" ? constant + 0 : constant;
  return { expression: number(value), type, bytes: 4, constant: value };
}

export const TRUE = literal(1, "logical");
export const FALSE = literal(0, "logical");

export function constantsOf(operands: readonly Scalar[]): number[] | undefined {
  const constants = operands.map(({ constant }) => constant);
  return constants.every((each) => each !== undefined) ? constants : undefined;
}

/** The type and kind of an operation's result: real if any operand is, and of the widest kind. */
export function commonType(operands: readonly Scalar[]): Pick<Scalar, "type" | "bytes"> {
  const reals = operands.filter(({ type }) => type !== "integer");
  const kinds = (reals.length > 0 ? reals : operands).map(({ bytes }) => bytes);
  const isKnown = kinds.every((each) => each !== undefined);
  return {
    type: reals.length > 0 ? "real" : "integer",
    bytes: isKnown ? kinds.reduce((a, b) => Math.max(a, b), 0) : undefined,
  };
}

/** The operation as it is written. It does not truncate. */
export function compute(operator: Primitive, operands: readonly Scalar[]): Scalar {
  const expressions = operands.map(({ expression }) => expression);
  const constants = constantsOf(operands);
  const { type, bytes } = commonType(operands);
  const constant = constants && ARITHMETIC[operator](constants);
  return {
    expression:
      operator === "negate"
        ? negative(expressions[0])
        : { kind: "operation", operator, operands: expressions },
    type,
    bytes,
    constant: type === "integer" && constant === 0 ? 0 : constant,
  };
}

/** `then` where the condition holds, and `otherwise` elsewhere. */
export function choose(condition: Scalar, then: Scalar, otherwise: Scalar): Scalar {
  if (condition.constant !== undefined) return condition.constant ? then : otherwise;
  const isSameConstant =
    then.constant !== undefined && Object.is(then.constant, otherwise.constant);
  const isSameText = then.text !== undefined && then.text === otherwise.text;
  if (then === otherwise || isSameText || (isSameConstant && then.type === otherwise.type)) {
    return then;
  }
  const { bytes, type: numeric } = commonType([then, otherwise]);
  const type = then.type === otherwise.type ? then.type : numeric;
  const test = condition.expression;
  if (test.kind === "operation" && test.operator === "select") {
    const [a, b, ...outcomes] = test.operands;
    if (outcomes.every((outcome) => outcome.kind === "number")) {
      const branches = outcomes.map(({ value }) => (value ? then : otherwise).expression);
      return { expression: apply("select", a, b, ...branches), type, bytes };
    }
  }
  const expression = apply("select", ZERO, test, then.expression, otherwise.expression);
  return { expression, type, bytes };
}

export function not(condition: Scalar): Scalar {
  return choose(condition, FALSE, TRUE);
}

export function and(a: Scalar, b: Scalar): Scalar {
  return b.constant === undefined ? choose(a, b, FALSE) : choose(b, a, FALSE);
}

export function or(a: Scalar, b: Scalar): Scalar {
  return b.constant === undefined ? choose(a, TRUE, b) : choose(b, TRUE, a);
}

const truth = (holds: boolean): Scalar => (holds ? TRUE : FALSE);

/** Texts compare as if the shorter were padded with blanks. */
function paddedTexts({ text: a }: Scalar, { text: b }: Scalar): [string, string] | undefined {
  return a === undefined || b === undefined ? undefined : [a.padEnd(b.length), b.padEnd(a.length)];
}

export function isLess(a: Scalar, b: Scalar): Scalar {
  const known = paddedTexts(a, b) ?? constantsOf([a, b]);
  if (known) return truth(known[0] < known[1]);
  if (a.isSpeciesIndex && b.constant! <= 1) return FALSE;
  if (b.isSpeciesIndex && a.constant! < 1) return TRUE;
  const operands = [a, b, TRUE, FALSE].map(({ expression }) => expression);
  return { expression: apply("select", ...operands), type: "logical", bytes: 4 };
}

export function differs(a: Scalar, b: Scalar): Scalar {
  const known = paddedTexts(a, b) ?? constantsOf([a, b]);
  if (known) return truth(known[0] !== known[1]);
  if (a.isSpeciesIndex && b.isSpeciesIndex) {
    return truth(a.symbol!.toUpperCase() !== b.symbol!.toUpperCase());
  }
  if ((a.isSpeciesIndex && b.constant! < 1) || (b.isSpeciesIndex && a.constant! < 1)) return TRUE;
  return isLess(FALSE, compute("abs", [compute("add", [a, compute("negate", [b])])]));
}

export function total(terms: readonly Scalar[]): Scalar {
  if (terms.length === 0) return literal(0, "integer");
  return { ...compute("add", terms), expression: sum(terms.map(({ expression }) => expression)) };
}

/** Combines a list in halves, so that a long one makes a shallow tree. It must not be empty. */
export function reduceBalanced(
  list: readonly Scalar[],
  combine: (a: Scalar, b: Scalar) => Scalar,
): Scalar {
  const half = list.length >> 1;
  if (half === 0) return list[0];
  return combine(
    reduceBalanced(list.slice(0, half), combine),
    reduceBalanced(list.slice(half), combine),
  );
}
