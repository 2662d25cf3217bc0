import { baseName, type AssignmentStatement } from "../../../../grammar/fortran/syntax.js";
import type { Span } from "../../../../io/source.js";
import { invalidate, readAddress, writeObject, type WriteOptions } from "./access.js";
import { requireShape } from "./arrays.js";
import type { FortranContext } from "./context.js";
import { locate } from "./designators.js";
import { catchError, fail, refuse } from "./errors.js";
import { startsWithIntegerLetter, type FortranVariable } from "./scope.js";
import { convert } from "./types.js";
import { choose, type FortranArray } from "./value.js";

/** Within WHERE, `mask` says which elements are set. An error makes the whole target an error. */
export function assign(
  statement: AssignmentStatement,
  context: FortranContext,
  mask?: FortranArray,
): void {
  const { scope, program } = context;
  const { target } = statement;
  const { span } = target;
  const variable = scope.variableToSet(baseName(target));
  if (!variable.isDefined && program.host.skipsAssignment(variable.name, span)) return;
  if (defineStatementFunction(statement, variable, context)) return;
  if (!variable.isDefined && program.host.isModelArray(variable.name, target.kind === "call")) {
    const isElement =
      target.kind === "call" && target.operands.every(({ kind }) => kind !== "triplet");
    if (!isElement)
      refuse(`this assignment to ${variable.name}`, span, "set each species by its index ind_NAME");
  }
  const value = program.evaluate(statement.value, context);
  if (target.kind === "name") warnOfImplicitType(variable, span, context);
  catchError(
    () => {
      const object = locate(target, context, true);
      let filter: WriteOptions["filter"];
      if (mask) {
        if (mask.shape.join() !== requireShape(object, span).join()) {
          fail(
            "invalid-value",
            `the mask of WHERE does not have the shape of ${object.name}`,
            span,
          );
        }
        filter = (element, offset, address) => {
          const condition = mask.elements[offset];
          if (condition.constant !== undefined) return condition.constant ? element : undefined;
          return choose(
            condition,
            convert(element, object.type, span),
            readAddress(address, span, context, false),
          );
        };
      }
      writeObject(object, value, span, context, { filter });
    },
    (error) => {
      // An element of KPP's C is not the scalar c.
      const isOtherArray =
        target.kind === "call" &&
        !variable.isArray &&
        program.host.isModelArray(variable.name, true);
      if (isOtherArray) fail(error.code, error.message, error.span, error.hint);
      variable.hasElements ||= target.kind === "call" && !variable.isDefined;
      invalidate(variable, error, context);
    },
  );
}

/** KPP's Fortran 90 has IMPLICIT NONE, so no compiler says what an undeclared name is there. */
function warnOfImplicitType(
  variable: FortranVariable,
  span: Span,
  { program }: FortranContext,
): void {
  const { name, type, home, assignedAt, isDummy } = variable;
  if (type || assignedAt || isDummy || home.kind !== "call" || !startsWithIntegerLetter(name))
    return;
  const message = `${name} is not declared: mechc takes it as a real, and implicit typing as an integer`;
  program.diagnostics.report("kpp-differs", message, span, { hint: "declare its type" });
}

/** Takes `f(x, y) = …` for the definition of a function, where f is no array, and says if it did. */
function defineStatementFunction(
  { target, value, span }: AssignmentStatement,
  variable: FortranVariable,
  { scope, program }: FortranContext,
): boolean {
  if (target.kind !== "call" || variable.isArray || variable.isDummy || !variable.type)
    return false;
  const dummies = target.operands.flatMap((each) =>
    each.kind === "name" ? { text: each.name, span: each.span } : [],
  );
  if (dummies.length < target.operands.length || program.host.isHostArray(target, scope))
    return false;
  const name = { text: target.name, span: target.span };
  const result = { kind: "name", name: name.text, span: name.span } as const;
  const body = [{ kind: "assignment", target: result, value, span } as const];
  scope.routines.set(name.text.toUpperCase(), {
    syntax: { kind: "subprogram", name, dummies, result: name, body, span },
    home: scope,
    isStatementFunction: true,
  });
  return true;
}
