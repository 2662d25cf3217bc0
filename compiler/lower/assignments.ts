import type { AssignmentSyntax, ExpressionSyntax } from "../../grammar/expression/syntax.js";
import type { Diagnostics } from "../../io/diagnostic.js";

/** Assignments by `keyOf` their names, for dialects in which a name is defined once. */
export function assignmentsByName(
  assignments: readonly AssignmentSyntax[],
  keyOf: (name: string) => string,
  diagnostics: Diagnostics,
): Map<string, AssignmentSyntax> {
  const byName = new Map<string, AssignmentSyntax>();
  for (const assignment of assignments) {
    const { kind, name, span } = assignment.target;
    const earlier = byName.get(keyOf(name));
    if (kind === "call") {
      diagnostics.report("unsupported", "only a plain name can be defined", span);
    } else if (earlier) {
      // The official CRI v2.2 repeats three of its coefficients.
      if (isSameExpression(earlier.value, assignment.value)) continue;
      diagnostics.report("redeclared", `${name} is defined twice, differently`, span, {
        related: [{ message: "first defined here", span: earlier.target.span }],
      });
    } else {
      byName.set(keyOf(name), assignment);
    }
  }
  return byName;
}

/** Whether two expressions differ only in their blanks, parentheses and spelling of numbers. */
export function isSameExpression(a: ExpressionSyntax, b: ExpressionSyntax): boolean {
  if (a.kind === "number") return b.kind === "number" && a.value === b.value;
  if (a.kind === "name") return b.kind === "name" && a.name === b.name;
  if (b.kind !== a.kind) return false;
  const head = (each: typeof a): string =>
    each.kind === "call" ? each.name.toUpperCase() : each.operator;
  return (
    head(a) === head(b) &&
    a.operands.length === b.operands.length &&
    a.operands.every((operand, at) => isSameExpression(operand, b.operands[at]))
  );
}
