import type { FortranExpression, FortranOperation } from "../../../../grammar/fortran/syntax.js";
import { textOf } from "../../../../io/source.js";
import type { FortranContext } from "./context.js";
import { fail, refuse } from "./errors.js";
import { overflows, textValue } from "./types.js";
import {
  and,
  choose,
  compute,
  differs,
  isLess,
  literal,
  not,
  or,
  reduceBalanced,
  type Scalar,
} from "./value.js";

export function applyOperator(
  syntax: FortranOperation,
  operands: readonly Scalar[],
  context: FortranContext,
): Scalar {
  const [a, b] = operands;
  switch (syntax.operator) {
    case "parentheses":
      return a;
    case "not":
      return not(a);
    case "and":
      return reduceBalanced(operands, and);
    case "or":
      return reduceBalanced(operands, or);
    case "eqv":
      return choose(a, b, not(b));
    case "neqv":
      return choose(a, not(b), b);
    case "<":
      return isLess(a, b);
    case ">":
      return isLess(b, a);
    case ">=":
      return not(isLess(a, b));
    case "<=":
      return not(isLess(b, a));
    case "/=":
      return differs(a, b);
    case "==":
      return not(differs(a, b));
    case "concatenate":
      if (a.text === undefined || b.text === undefined)
        refuse("// of what is no constant text", syntax.span);
      context.program.budget.spend(a.text.length + b.text.length, syntax.span);
      return textValue(a.text + b.text, syntax.span);
    default: {
      const result = compute(syntax.operator, operands);
      return result.type === "integer" ? integerResult(syntax, operands, result, context) : result;
    }
  }
}

/** An operation on integers gives an integer: a quotient or a negative power loses its fraction. */
function integerResult(
  syntax: FortranOperation,
  operands: readonly Scalar[],
  exact: Scalar,
  { program }: FortranContext,
): Scalar {
  const { operator, span } = syntax;
  const { constant, bytes } = exact;
  const mayTruncate =
    operator === "divide" || (operator === "power" && !(operands[1].constant! >= 0));
  if (constant === undefined && operator === "power") {
    // A kernel may take a power as exp(y log x), which can fall just short of the whole number.
    const raised = compute("trunc", [compute("multiply", [exact, literal(1 + 2 ** -40)])]);
    return { ...raised, type: "integer", bytes };
  }
  if (constant === undefined) return mayTruncate ? compute("trunc", [exact]) : exact;
  const isWrittenOut = isLiteral(syntax);
  if (!Number.isFinite(constant) && mayTruncate)
    fail("invalid-value", "this divides an integer by 0", span);
  if (overflows(exact)) {
    const message = `${textOf(span)} is too large for an integer`;
    if (!isWrittenOut) fail("invalid-value", message, span);
    program.diagnostics.report("kpp-differs", `${message}; mechc takes it as a real`, span, {
      hint: "add a decimal point",
    });
    return { ...exact, type: "real" };
  }
  if (Number.isInteger(constant)) return exact;
  if (isWrittenOut) {
    const message = `${textOf(span)} is ${Math.trunc(constant) + 0}, because its operands are integers`;
    program.diagnostics.report("integer-division", message, span, {
      hint: `add a decimal point if ${Number(constant.toPrecision(6))} is meant`,
    });
  }
  return { ...literal(Math.trunc(constant), "integer"), bytes };
}

function isLiteral(syntax: FortranExpression): boolean {
  return (
    syntax.kind === "number" || (syntax.kind === "operation" && syntax.operands.every(isLiteral))
  );
}
