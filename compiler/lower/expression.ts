import type { CallSyntax, ExpressionSyntax, NameSyntax } from "../../grammar/expression/syntax.js";
import type { Diagnostics } from "../../io/diagnostic.js";
import { textOf } from "../../io/source.js";
import { countOf, didYouMean } from "../../io/suggest.js";
import { evaluateConstant } from "../ir/evaluate.js";
import {
  apply,
  negative,
  number,
  ONE,
  spanned,
  type Expression,
  type Primitive,
} from "../ir/expression.js";

/** Stands for a value whose error has been reported, so that the pass can go on. */
export const PLACEHOLDER = ONE;

/** One way to call a function. */
export interface Signature {
  /** Named in messages. */
  readonly parameters: readonly string[];
  /** Whether further operands may follow. */
  readonly variadic?: boolean;
  build(...operands: Expression[]): Expression;
}

/** By upper-case name. A function's signatures differ in their number of operands. */
export type Functions = ReadonlyMap<string, readonly Signature[]>;

/** `parameters` is a list separated by blanks. */
export function signature(parameters: string, build: Signature["build"]): Signature {
  return { parameters: parameters.match(/\S+/g) ?? [], build };
}

function unary(operator: Primitive, spellings: string): [string, Signature[]][] {
  return spellings.split(" ").map((name) => [name, [signature("x", (x) => apply(operator, x))]]);
}

function extreme(operator: "min" | "max", spellings: string): [string, Signature[]][] {
  const build = (...operands: Expression[]): Expression => {
    if (operands.length === 1) return operands[0];
    const half = operands.length >> 1;
    return apply(operator, build(...operands.slice(0, half)), build(...operands.slice(half)));
  };
  return spellings
    .split(" ")
    .map((name) => [name, [{ ...signature("x y", build), variadic: true }]]);
}

/** The mathematical functions of Fortran and C, in their new and old spellings. */
export const INTRINSICS: Functions = new Map([
  ...unary("exp", "EXP DEXP"),
  ...unary("log", "LOG DLOG ALOG"),
  ...unary("log10", "LOG10 DLOG10 ALOG10"),
  ...unary("sqrt", "SQRT DSQRT"),
  ...unary("abs", "ABS DABS FABS"),
  ...unary("sin", "SIN DSIN"),
  ...unary("cos", "COS DCOS"),
  ...unary("atan", "ATAN DATAN"),
  ...unary("trunc", "AINT DINT"),
  ...extreme("min", "MIN DMIN1 AMIN1"),
  ...extreme("max", "MAX DMAX1 AMAX1"),
  ["POW", [signature("x y", (x, y) => apply("power", x, y))]],
  ["REAL", [signature("x", (x) => x)]],
  ["DBLE", [signature("x", (x) => x)]],
]);

/** What the names in a dialect's expressions mean. */
export interface Scope {
  readonly diagnostics: Diagnostics;
  readonly functions: Functions;
  /** Whether 1/2 is 0, as in Fortran and C. */
  readonly truncatesIntegers: boolean;
  name(syntax: NameSyntax): Expression;
  /** Gives a value to a call that is no function, such as an array element. */
  element?(syntax: CallSyntax): Expression | undefined;
}

export function lowerExpression(syntax: ExpressionSyntax, scope: Scope): Expression {
  return spanned(lowerNode(syntax, scope), syntax.span);
}

function lowerNode(syntax: ExpressionSyntax, scope: Scope): Expression {
  if (syntax.kind === "number") return number(syntax.value);
  if (syntax.kind === "name") return scope.name(syntax);
  if (syntax.kind === "call") return scope.element?.(syntax) ?? lowerCall(syntax, scope);

  const operands = syntax.operands.map((operand) => lowerExpression(operand, scope));
  if (syntax.operator === "negate") return negative(operands[0]);
  const result: Expression = { kind: "operation", operator: syntax.operator, operands };
  if (!scope.truncatesIntegers || !isInteger(syntax)) return result;
  const exact = evaluateConstant(result)!;
  if (Math.trunc(exact) === exact || !Number.isFinite(exact)) return result;
  const message = `${textOf(syntax.span)} is ${Math.trunc(exact)}, because its operands are integers`;
  scope.diagnostics.report("integer-division", message, syntax.span, {
    hint: `add a decimal point if ${Number(exact.toPrecision(6))} is meant`,
  });
  return number(Math.trunc(exact));
}

function isInteger(syntax: ExpressionSyntax): boolean {
  if (syntax.kind === "number") return syntax.isInteger;
  return syntax.kind === "operation" && syntax.operands.every(isInteger);
}

function lowerCall(syntax: CallSyntax, scope: Scope): Expression {
  const { name, span, operands } = syntax;
  const signatures = scope.functions.get(name.toUpperCase());
  if (!signatures) {
    const where = { ...span, end: span.start + name.length };
    scope.diagnostics.reportOnce(
      "unknown-function",
      `there is no function or array ${name}`,
      where,
      {
        hint: functionHint(name, scope.functions),
      },
    );
    return PLACEHOLDER;
  }
  const values = operands.map((operand) => lowerExpression(operand, scope));
  const match = signatures.find(({ parameters, variadic }) =>
    variadic ? values.length >= parameters.length : values.length === parameters.length,
  );
  if (match) return match.build(...values);
  const forms = signatures.map(({ parameters }) => `${name}(${parameters.join(", ")})`);
  const message = `expected ${forms.join(" or ")}, but found ${countOf(values.length, "argument")}`;
  scope.diagnostics.report("wrong-arguments", message, span);
  return PLACEHOLDER;
}

function functionHint(name: string, functions: Functions): string | undefined {
  if (/^LN$/i.test(name)) return "the natural logarithm is LOG";
  if (/^J$/i.test(name))
    return "a photolysis rate is J<4> in FACSIMILE, J(J4) in .rxn and A/<J4> in CMAQ";
  const isFalloff = /TROE|FALL|K_?3RD/i.test(name) && functions.has("FALLOFF");
  return isFalloff ? "write FALLOFF(k0, kinf, F)" : didYouMean(name, functions.keys());
}
