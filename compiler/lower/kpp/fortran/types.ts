import { unsupported } from "../../../../grammar/fortran/syntax.js";
import type { Span } from "../../../../io/source.js";
import { errorValue, fail, failWithCause, refuse } from "./errors.js";
import {
  compute,
  isArray,
  literal,
  type DataType,
  type DerivedType,
  type FortranValue,
  type Scalar,
} from "./value.js";

export function textValue(text: string, span: Span): Scalar {
  return { ...errorValue(unsupported("text in an expression", span)), type: "text", text };
}

export function structureValue(
  definition: DerivedType,
  components: Map<string, FortranValue>,
  span: Span,
): Scalar {
  const asNumber = errorValue(unsupported("a structure in an expression", span));
  return { ...asNumber, type: "structure", definition, components };
}

/** The components that a derived type gives initial values; undefined if there are none. */
export function defaultValue(type: DataType | undefined, span: Span): Scalar | undefined {
  const components = new Map<string, FortranValue>();
  for (const [key, component] of type?.definition?.components ?? []) {
    const value = component.initial ?? defaultValue(component.type, span);
    if (value) components.set(key, value);
  }
  return components.size > 0 ? structureValue(type!.definition!, components, span) : undefined;
}

/** The largest integer of a kind that is computed exactly here. */
export function largestInteger(bytes = 8): number {
  return Math.min(2 ** (8 * bytes - 1) - 1, Number.MAX_SAFE_INTEGER);
}

/** IEEE 754 binary32 and binary64, by their bytes. */
export const REAL_MODELS: ReadonlyMap<
  number | undefined,
  Record<"huge" | "tiny" | "epsilon" | "precision" | "range", number>
> = new Map([
  [
    4,
    {
      huge: (2 - 2 ** -23) * 2 ** 127,
      tiny: 2 ** -126,
      epsilon: 2 ** -23,
      precision: 6,
      range: 37,
    },
  ],
  [8, { huge: Number.MAX_VALUE, tiny: 2 ** -1022, epsilon: 2 ** -52, precision: 15, range: 307 }],
]);

/** The largest number of a type and kind. */
export function hugeValue({ type, bytes }: Pick<Scalar, "type" | "bytes">, span: Span): Scalar {
  const value =
    type === "integer" && bytes! <= 4
      ? largestInteger(bytes)
      : type === "real"
        ? REAL_MODELS.get(bytes)?.huge
        : undefined;
  return value === undefined
    ? refuse("the largest number of this kind", span)
    : { ...literal(value, type), bytes };
}

export function overflows({ type, bytes, constant }: Scalar): boolean {
  if (type !== "integer" || constant === undefined) return false;
  return !(constant <= largestInteger(bytes) && constant >= -largestInteger(bytes) - 1);
}

/** A number without its fraction, as an integer of a kind. */
export function toInteger(value: Scalar, bytes: number | undefined, span: Span): Scalar {
  let result: Scalar = value;
  if (value.constant !== undefined) result = literal(Math.trunc(value.constant), "integer");
  else if (value.type !== "integer") result = compute("trunc", [value]);
  result = { ...result, type: "integer", bytes, symbol: value.symbol };
  if (overflows(result))
    fail("invalid-value", `${value.constant} does not fit in an integer`, span);
  return result;
}

/** What assignment makes of a value. A variable with no type takes an integer as a real. */
export function convert(value: Scalar, type: DataType | undefined, span: Span): Scalar {
  if (!type) return value.type === "integer" ? { ...value, type: "real", bytes: 8 } : value;
  switch (type.base) {
    case "real":
    case "logical":
      return { ...value, type: type.base, bytes: type.bytes, text: undefined };
    case "integer":
      return toInteger(value, type.bytes, span);
    case "text": {
      const { text } = value;
      if (text === undefined)
        failWithCause(value, unsupported("a text that is not constant", span));
      const { length = text.length } = type;
      return { ...value, text: text.slice(0, length).padEnd(length) };
    }
    case "complex":
      return refuse("a complex number", span);
    case "structure":
      return value;
  }
}

/** Applies `apply` element by element, as Fortran does where an operand is an array. */
export function elementwise(
  operands: readonly FortranValue[],
  span: Span,
  apply: (operands: Scalar[]) => Scalar,
): FortranValue {
  const arrays = operands.filter(isArray);
  if (arrays.length === 0) return apply(operands as Scalar[]);
  const [{ shape, elements }] = arrays;
  if (arrays.some((array) => array.shape.join() !== shape.join())) {
    fail("invalid-value", "these arrays differ in shape", span);
  }
  return {
    shape,
    elements: elements.map((_, at) =>
      apply(operands.map((operand) => (isArray(operand) ? operand.elements[at] : operand))),
    ),
  };
}
