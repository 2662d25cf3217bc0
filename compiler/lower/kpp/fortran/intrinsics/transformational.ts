// Fortran's intrinsic functions of whole arrays.
import { unsupported } from "../../../../../grammar/fortran/syntax.js";
import { countElements } from "../arrays.js";
import { fail, failWithCause, refuse } from "../errors.js";
import { elementwise, hugeValue } from "../types.js";
import {
  and,
  choose,
  compute,
  elementsOf,
  FALSE,
  isArray,
  isLess,
  literal,
  or,
  reduceBalanced,
  total,
  TRUE,
  vector,
  type FortranArray,
  type FortranValue,
  type Scalar,
} from "../value.js";
import { intrinsic, type Intrinsic, type IntrinsicCall } from "./signature.js";

function requireArray(
  value: FortranValue | undefined,
  { name, span }: IntrinsicCall,
): FortranArray {
  return isArray(value!)
    ? value
    : failWithCause(value!, unsupported(`${name} of what is no array of known size`, span));
}

function requireConstants(value: FortranValue, { name, span }: IntrinsicCall): number[] {
  return elementsOf(value).map((each) =>
    Number.isSafeInteger(each.constant)
      ? each.constant!
      : failWithCause(
          each,
          unsupported(`${name} with a shape or a dimension that is not constant`, span),
        ),
  );
}

/** Reduces all elements, or those along the dimension DIM. */
function reduceAlong(
  { shape, elements }: FortranArray,
  dim: FortranValue | undefined,
  reduce: (line: readonly Scalar[]) => Scalar,
  call: IntrinsicCall,
): FortranValue {
  const [dimension] = dim ? requireConstants(dim, call) : [1];
  if (!(dimension >= 1 && dimension <= shape.length)) {
    fail("invalid-value", `this array has no dimension ${dimension}`, call.span);
  }
  if (!dim || shape.length === 1) return reduce(elements);
  const length = shape[dimension - 1];
  const stride = countElements(shape.slice(0, dimension - 1));
  const rest = shape.toSpliced(dimension - 1, 1);
  const lines = Array.from({ length: countElements(rest) }, (_, at) => {
    const first = (at % stride) + Math.floor(at / stride) * stride * length;
    return reduce(Array.from({ length }, (_, along) => elements[first + along * stride]));
  });
  return { shape: rest, elements: lines };
}

/** `neutral` gives what stands for an element that the mask leaves out. */
function reduction(
  combine: (line: readonly Scalar[]) => Scalar,
  neutral: (like: Scalar, call: IntrinsicCall) => Scalar,
): Intrinsic {
  return intrinsic("array dim? mask?", ([value, second, third], call) => {
    const array = requireArray(value, call);
    const [dim, mask] =
      second && elementsOf(second).at(0)?.type === "logical" ? [third, second] : [second, third];
    const masked = !mask
      ? array
      : elementwise([array, mask], call.span, ([element, isKept]) =>
          choose(isKept, element, neutral(element, call)),
        );
    const reduce = (line: readonly Scalar[]): Scalar => {
      if (line.length > 0) return combine(line);
      return array.emptyType
        ? neutral({ ...literal(0), ...array.emptyType }, call)
        : refuse(`${call.name} of this empty array`, call.span);
    };
    return reduceAlong(masked as FortranArray, dim, reduce, call);
  });
}

const constantLike =
  (value: number) =>
  (like: Scalar): Scalar => ({ ...literal(value, like.type), bytes: like.bytes });

const pairwise =
  (operator: "multiply" | "min" | "max") =>
  (line: readonly Scalar[]): Scalar =>
    reduceBalanced(line, (a, b) => compute(operator, [a, b]));

/** With every element masked out, MAXVAL is the most negative number of its type. */
function lowest(like: Scalar, { span }: IntrinsicCall): Scalar {
  const { constant } = hugeValue(like, span);
  return constantLike(like.type === "integer" ? -constant! - 1 : -constant!)(like);
}

function logicalReduction(combine: (line: readonly Scalar[]) => Scalar): Intrinsic {
  return intrinsic("mask dim?", ([mask, dim], call) =>
    reduceAlong(requireArray(mask, call), dim, combine, call),
  );
}

/** The position of the first extreme element of a vector. */
function location(isBetter: (a: Scalar, b: Scalar) => Scalar): Intrinsic {
  return intrinsic("array dim?", ([value, dim], call) => {
    const array = requireArray(value, call);
    if (array.shape.length > 1 && !dim) refuse(`${call.name} of a matrix without DIM`, call.span);
    if (dim && elementsOf(dim).at(0)?.type === "logical")
      refuse(`${call.name} with a mask`, call.span);
    const find = (line: readonly Scalar[]): Scalar => {
      let best = line[0];
      let position = literal(Math.min(1, line.length), "integer");
      line.slice(1).forEach((element, at) => {
        const isNew = isBetter(element, best);
        position = call.shorten(choose(isNew, literal(at + 2, "integer"), position));
        best = call.share(choose(isNew, element, best));
      });
      return position;
    };
    const found = reduceAlong(array, dim, find, call);
    return dim ? found : vector(elementsOf(found));
  });
}

function innerProduct(
  a: readonly Scalar[],
  b: readonly Scalar[],
  { name, span }: IntrinsicCall,
): Scalar {
  if (a.length !== b.length) fail("invalid-value", "these arrays differ in shape", span);
  if (a.length === 0 || a[0].type === "logical") refuse(`${name} of empty or logical arrays`, span);
  return total(a.map((element, at) => compute("multiply", [element, b[at]])));
}

function multiplyMatrices(
  [left, right]: readonly (FortranValue | undefined)[],
  call: IntrinsicCall,
): FortranValue {
  const a = requireArray(left, call);
  const b = requireArray(right, call);
  const rows = a.shape.length === 2 ? a.shape[0] : 1;
  const [inner, columns = 1] = b.shape;
  call.spend(rows * columns * (a.elements.length + inner));
  const elements = Array.from({ length: rows * columns }, (_, at) => {
    const column = Math.floor(at / rows);
    const row = a.elements.filter((_, offset) => offset % rows === at % rows);
    return innerProduct(row, b.elements.slice(column * inner, (column + 1) * inner), call);
  });
  return { shape: [...a.shape.slice(0, -1), ...b.shape.slice(1)], elements };
}

function transpose(
  [value]: readonly (FortranValue | undefined)[],
  call: IntrinsicCall,
): FortranValue {
  const { shape, elements } = requireArray(value, call);
  if (shape.length !== 2) fail("invalid-value", "TRANSPOSE takes a matrix", call.span);
  const [rows, columns] = shape;
  return {
    shape: [columns, rows],
    elements: elements.map((_, at) => elements[Math.floor(at / columns) + (at % columns) * rows]),
  };
}

function reshape(
  [source, extents, pad, order]: readonly (FortranValue | undefined)[],
  call: IntrinsicCall,
): FortranValue {
  if (pad ?? order) refuse("RESHAPE with PAD or ORDER", call.span);
  const { elements } = requireArray(source, call);
  const shape = requireConstants(requireArray(extents, call), call);
  if (shape.some((extent) => extent < 0) || countElements(shape) > elements.length) {
    fail(
      "invalid-value",
      `${elements.length} values cannot fill the shape ${shape.join(" × ")}`,
      call.span,
    );
  }
  return { shape, elements: elements.slice(0, countElements(shape)) };
}

export const TRANSFORMATIONAL_INTRINSICS: readonly [string, Intrinsic][] = [
  ["SUM", reduction(total, constantLike(0))],
  ["PRODUCT", reduction(pairwise("multiply"), constantLike(1))],
  ["MAXVAL", reduction(pairwise("max"), lowest)],
  ["MINVAL", reduction(pairwise("min"), (like, { span }) => hugeValue(like, span))],
  ["ANY", logicalReduction((line) => reduceBalanced([FALSE, ...line], or))],
  ["ALL", logicalReduction((line) => reduceBalanced([TRUE, ...line], and))],
  ["COUNT", logicalReduction((line) => total(line.map((each) => ({ ...each, type: "integer" }))))],
  ["MAXLOC", location((a, b) => isLess(b, a))],
  ["MINLOC", location(isLess)],
  [
    "DOT_PRODUCT",
    intrinsic("vector_a vector_b", ([a, b], call) =>
      innerProduct(requireArray(a, call).elements, requireArray(b, call).elements, call),
    ),
  ],
  ["MATMUL", intrinsic("matrix_a matrix_b", multiplyMatrices)],
  ["TRANSPOSE", intrinsic("matrix", transpose)],
  ["RESHAPE", intrinsic("source shape pad? order?", reshape)],
];
