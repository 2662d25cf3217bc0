import type { Span } from "../../../../../io/source.js";
import { elementwise } from "../types.js";
import type { FortranValue, Scalar } from "../value.js";

export interface IntrinsicCall {
  /** In upper case. */
  readonly name: string;
  readonly span: Span;
  /** The bytes that its KIND argument asks for, or 4; undefined if only a host knows that kind. */
  readonly bytes: number | undefined;
  readonly hasKind: boolean;
  /** Gives a name to a value that a formula uses more than once, unless it is a leaf. */
  readonly share: (value: Scalar) => Scalar;
  /** Gives a name to a value whose tree has grown large. */
  readonly shorten: (value: Scalar) => Scalar;
  /** Counts work on arrays against the limit. */
  readonly spend: (operations: number) => void;
}

export interface Intrinsic {
  /** The keywords of its arguments. */
  readonly parameters: readonly string[];
  /** How many of them must be given. */
  readonly required: number;
  /** Whether any number of further arguments may follow. */
  readonly isVariadic?: boolean;
  /** `operands` has no entry for KIND. */
  build(operands: readonly (FortranValue | undefined)[], call: IntrinsicCall): FortranValue;
}

/** `parameters` is a list separated by blanks, in which the optional ones end with `?`. */
export function intrinsic(parameters: string, build: Intrinsic["build"]): Intrinsic {
  const list = parameters.split(" ");
  const required = list.filter((name) => !name.endsWith("?")).length;
  return { parameters: list.map((name) => name.replace("?", "")), required, build };
}

/** A function of scalars that is applied to arrays element by element. */
export function elemental(
  parameters: string,
  build: (operands: Scalar[], call: IntrinsicCall) => Scalar,
): Intrinsic {
  return intrinsic(parameters, (operands, call) =>
    elementwise(operands as FortranValue[], call.span, (scalars) => build(scalars, call)),
  );
}

/** Table entries for the spellings of one function, which are separated by blanks. */
export function withSpellings(names: string, definition: Intrinsic): [string, Intrinsic][] {
  return names.split(" ").map((name) => [name, definition]);
}
