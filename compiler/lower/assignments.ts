import type { AssignmentSyntax } from "../../grammar/expression/syntax.js";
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
      diagnostics.report("redeclared", `${name} is defined twice`, span, {
        related: [{ message: "first defined here", span: earlier.target.span }],
      });
    } else {
      byName.set(keyOf(name), assignment);
    }
  }
  return byName;
}
