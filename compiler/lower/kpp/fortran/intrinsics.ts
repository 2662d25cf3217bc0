import type { CallSyntax } from "../../../../grammar/expression/syntax.js";
import { FORM, unsupported } from "../../../../grammar/fortran/syntax.js";
import { countOf } from "../../../../io/suggest.js";
import { fault, Halt } from "./faults.js";
import {
  choose,
  compute,
  constantsOf,
  commonType,
  differs,
  elementsOf,
  FALSE,
  isLess,
  literal,
  not,
  total,
  TRUE,
  type Scalar,
  type FortranValue,
} from "./value.js";

/** Applies `compute` element by element, as Fortran does where an operand is an array. */
export function elementwise(
  operands: readonly FortranValue[],
  { span }: Pick<CallSyntax, "span">,
  compute: (operands: Scalar[]) => Scalar,
): FortranValue {
  const arrays = operands.filter((operand) => Array.isArray(operand));
  if (arrays.length === 0) return compute(operands as Scalar[]);
  if (arrays.some(({ length }) => length !== arrays[0].length)) {
    throw new Halt(fault("invalid-value", "these arrays differ in size", span));
  }
  return arrays[0].map((_, at) =>
    compute(operands.map((operand) => (Array.isArray(operand) ? operand[at] : operand))),
  );
}

type Intrinsic = (operands: FortranValue[], call: CallSyntax) => FortranValue;

const taking =
  (count: number, intrinsic: Intrinsic): Intrinsic =>
  (operands, call) => {
    if (operands.length === count) return intrinsic(operands, call);
    const message = `${call.name} takes ${countOf(count, "argument")}, but found ${operands.length}`;
    throw new Halt(fault("wrong-arguments", message, call.span));
  };

const elemental = (count: number, build: (...operands: Scalar[]) => Scalar): Intrinsic =>
  taking(count, (operands, call) => elementwise(operands, call, (each) => build(...each)));

/** A function that the IR lacks, and that therefore takes constants only. */
const folded = (
  count: number,
  evaluate: (...operands: number[]) => number,
  type?: Scalar["type"],
): Intrinsic =>
  taking(count, (operands, call) =>
    elementwise(operands, call, (each) => {
      const constants = constantsOf(each);
      if (constants) return literal(evaluate(...constants), type ?? commonType(each));
      throw new Halt(unsupported(`${call.name} of a value that is not constant`, call.span));
    }),
  );

/** The second argument of a conversion is a kind, and everything here is a double. */
const conversion =
  (intrinsic: Intrinsic): Intrinsic =>
  (operands, call) =>
    intrinsic(operands.length === 2 ? operands.slice(0, 1) : operands, call);

/** In halves, so that a long condition makes a shallow tree. */
const joined =
  (join: (a: Scalar, b: Scalar) => Scalar): Intrinsic =>
  (operands, call) => {
    const joinAll = (list: Scalar[]): Scalar => {
      const half = list.length >> 1;
      return half === 0 ? list[0] : join(joinAll(list.slice(0, half)), joinAll(list.slice(half)));
    };
    return elementwise(operands, call, joinAll);
  };

const asReal = (x: Scalar): Scalar => ({ ...x, type: "real" });

/** The size of the first with the sign of the second. */
const sign = elemental(2, (x, y) => {
  const size = compute("abs", [x]);
  return choose(isLess(y, literal(0, y.type)), compute("negate", [size]), size);
});

/** Fortran's operators and functions beyond the mathematics that all dialects share. */
export const FORTRAN_INTRINSICS: ReadonlyMap<string, Intrinsic> = new Map(
  Object.entries({
    ".TRUE.": () => TRUE,
    ".FALSE.": () => FALSE,
    ".NOT.": elemental(1, not),
    ".AND.": joined((a, b) => choose(a, b, FALSE)),
    ".OR.": joined((a, b) => choose(a, TRUE, b)),
    ".LT.": elemental(2, isLess),
    ".GT.": elemental(2, (a, b) => isLess(b, a)),
    ".GE.": elemental(2, (a, b) => not(isLess(a, b))),
    ".LE.": elemental(2, (a, b) => not(isLess(b, a))),
    ".NE.": elemental(2, differs),
    ".EQ.": elemental(2, (a, b) => not(differs(a, b))),
    [FORM.list]: (operands: FortranValue[]) => operands.flat(),
    REAL: conversion(elemental(1, asReal)),
    FLOAT: elemental(1, asReal),
    INT: conversion(folded(1, Math.trunc, "integer")),
    NINT: folded(1, (x) => Math.sign(x) * Math.round(Math.abs(x)), "integer"),
    FLOOR: folded(1, Math.floor, "integer"),
    MOD: folded(2, (x, y) => x % y),
    ACOS: folded(1, Math.acos, "real"),
    ASIN: folded(1, Math.asin, "real"),
    TAN: elemental(1, (x) => asReal(compute("divide", [compute("sin", [x]), compute("cos", [x])]))),
    SIGN: sign,
    DSIGN: sign,
    ISIGN: sign,
    TRIM: elemental(1, (text) => text),
    // A call that leaves an argument out is refused.
    PRESENT: taking(1, () => TRUE),
    MERGE: elemental(3, (then, otherwise, condition) => choose(condition, then, otherwise)),
    SUM: taking(1, ([array]) => total(elementsOf(array))),
  }),
);
