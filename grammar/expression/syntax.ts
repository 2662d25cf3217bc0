import type { Span } from "../../io/source.js";

export interface NumberSyntax {
  readonly kind: "number";
  readonly value: number;
  /** Written with no point and no exponent. Fortran and C truncate the quotient of two such. */
  readonly isInteger: boolean;
  readonly span: Span;
}

export interface NameSyntax {
  readonly kind: "name";
  readonly name: string;
  readonly span: Span;
}

/** `name(arguments)`: a function call or an array element; only declarations tell which. */
export interface CallSyntax {
  readonly kind: "call";
  readonly name: string;
  readonly operands: readonly ExpressionSyntax[];
  readonly span: Span;
}

/** `add` takes any number of operands; a subtracted one is wrapped in `negate`. */
export interface OperationSyntax {
  readonly kind: "operation";
  readonly operator: "add" | "negate" | "multiply" | "divide" | "power";
  readonly operands: readonly ExpressionSyntax[];
  readonly span: Span;
}

export type ExpressionSyntax = NumberSyntax | NameSyntax | CallSyntax | OperationSyntax;

export interface AssignmentSyntax {
  readonly kind: "assignment";
  readonly target: NameSyntax | CallSyntax;
  readonly value: ExpressionSyntax;
  readonly span: Span;
}
