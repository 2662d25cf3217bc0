import type { AssignmentSyntax, ExpressionSyntax } from "../../../grammar/expression/syntax.js";

/** Makes a test of whether an expression has a J<n> in it, itself or through the assignments. */
export function createPhotolysisTest(
  assignments: readonly AssignmentSyntax[],
): (syntax: ExpressionSyntax) => boolean {
  const lightDependent = new Set<string>();
  const dependsOnLight = (syntax: ExpressionSyntax): boolean => {
    if (syntax.kind === "number") return false;
    if (syntax.kind === "name") return syntax.name.endsWith(">") || lightDependent.has(syntax.name);
    return syntax.operands.some(dependsOnLight);
  };
  for (const { target, value } of assignments) {
    if (dependsOnLight(value)) lightDependent.add(target.name);
  }
  return dependsOnLight;
}
