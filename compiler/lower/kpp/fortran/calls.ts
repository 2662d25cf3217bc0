// Runs the source's own functions and subroutines. Each call is inlined.
import {
  isDesignator,
  isSpecification,
  type CallReference,
  type Designator,
  type FortranExpression,
  type Subprogram,
} from "../../../../grammar/fortran/syntax.js";
import { allNodes } from "../../../../grammar/fortran/walk.js";
import { didYouMean } from "../../../../io/suggest.js";
import { createTemporary, readObject } from "./access.js";
import { failArgumentCount, orderArguments, type PassedArgument } from "./arguments.js";
import { allAddresses, elementAt, isScalarObject, requireShape } from "./arrays.js";
import type { FortranContext } from "./context.js";
import { declare } from "./declarations.js";
import { locate } from "./designators.js";
import { catchError, EvaluationError, fail, refuse } from "./errors.js";
import { callHost, takesHostState } from "./host-calls.js";
import { isIntrinsic } from "./intrinsics/call.js";
import { currentPath, resume } from "./paths.js";
import { FortranScope, type Routine } from "./scope.js";
import { invalidateEffects, maySetDummy } from "./side-effects.js";
import { elementsOf, type FortranValue } from "./value.js";

/** Whether a designator stands for storage, and is no call of a function. */
export function isStorage(syntax: Designator, { scope, program }: FortranContext): boolean {
  if (syntax.kind !== "call") return true;
  const { name } = syntax;
  const variable = scope.variable(name);
  if (variable?.isArray) return true;
  const isFunction =
    scope.routine(name) ??
    scope.derivedType(name) ??
    (isIntrinsic(name) || program.host.lawNames.includes(name.toUpperCase()));
  return (
    !isFunction && (variable?.type?.base === "text" || program.host.isHostArray(syntax, scope))
  );
}

export function callFunction(
  routine: Routine,
  call: CallReference,
  context: FortranContext,
): FortranValue {
  if (!routine.syntax.result) fail("unknown-function", `${call.name} is a subroutine`, call.span);
  if (takesHostState(routine, call, context)) return callHost(call, context);
  const entry = currentPath(context.program);
  return catchError(
    () => invoke(routine, call, context)!,
    (error) => {
      resume(entry, context.program);
      invalidateEffects(routine, call, error, context);
      throw new EvaluationError(error);
    },
  );
}

export function callSubroutine(call: CallReference, context: FortranContext): void {
  const { scope, program } = context;
  const routine = scope.routine(call.name);
  if (routine?.syntax.body[0]?.kind === "error") throw new EvaluationError(routine.syntax.body[0]);
  if (routine && !routine.syntax.result) invoke(routine, call, context);
  else if (!program.host.isBuiltInSubroutine(call.name)) {
    const hint =
      didYouMean(call.name, scope.names("routines")) ??
      "define it in an inline block, or put the module that USE names beside this file";
    fail(
      "unknown-function",
      `there is no subroutine ${call.name}, and it could change any rate`,
      call.span,
      hint,
    );
  }
}

/** What a call passes for one dummy argument; undefined if it is left out. */
type Passed = PassedArgument | Routine | undefined;

const isData = (passed: Passed): passed is PassedArgument =>
  passed !== undefined && "object" in passed;

function invoke(
  routine: Routine,
  call: CallReference,
  context: FortranContext,
): FortranValue | undefined {
  const { budget } = context.program;
  const { dummies, body, isElemental, result } = routine.syntax;
  if (body[0]?.kind === "error") throw new EvaluationError(body[0]);
  const names = dummies.map(({ text }) => text);
  const passed = orderArguments(call, names).map((actual, at) => {
    if (!actual && !isOptional(routine.syntax, names[at])) failArgumentCount(call, names);
    return actual && passArgument(actual, routine, names[at], context);
  });
  const arrays = isElemental
    ? passed.filter(isData).filter(({ object }) => !isScalarObject(object))
    : [];
  if (arrays.length === 0) return activate(routine, call, passed, context);

  const [shape, ...others] = arrays.map(({ object, span }) => requireShape(object, span));
  if (others.some((other) => other.join() !== shape.join())) {
    fail("invalid-value", "these arrays differ in shape", call.span);
  }
  const addresses = new Map(
    arrays.map((each) => [each, allAddresses(each.object, each.span, budget)]),
  );
  const results = addresses.get(arrays[0])!.map((_, offset) => {
    const elements = passed.map((each) =>
      isData(each) && addresses.has(each)
        ? { ...each, object: elementAt(each.object, addresses.get(each)![offset]) }
        : each,
    );
    return activate(routine, call, elements, context);
  });
  return result && { shape, elements: results.flatMap((each) => elementsOf(each!)) };
}

function isOptional({ body }: Subprogram, dummy: string): boolean {
  return body.some(
    (statement) =>
      statement.kind === "declaration" &&
      statement.attributes.includes("OPTIONAL") &&
      statement.names.some(({ name }) => name.text.toUpperCase() === dummy.toUpperCase()),
  );
}

function passArgument(
  actual: FortranExpression,
  routine: Routine,
  dummy: string,
  context: FortranContext,
): Passed {
  const { scope, program } = context;
  const { span } = actual;
  const byValue = (): PassedArgument => ({
    object: createTemporary(program.evaluate(actual, context), span, context),
    span,
  });
  if (actual.kind === "name") {
    const variable = scope.variable(actual.name);
    if (variable?.isAbsent) return undefined;
    const named =
      variable?.hasValue || (variable?.isDummy && variable.association)
        ? undefined
        : scope.routine(actual.name);
    // Within a function, its own name is its result.
    if (named && !(variable && program.running.has(named.syntax))) return named;
  }
  if (!isDesignator(actual) || !isStorage(actual, context)) return byValue();
  return catchError(
    () => ({ object: locate(actual, context, true), span }),
    (error) => {
      if (maySetDummy(routine, dummy, context)) throw new EvaluationError(error);
      return byValue();
    },
  );
}

/** Runs a subprogram once, and gives a function's value. */
function activate(
  routine: Routine,
  call: CallReference,
  passed: readonly Passed[],
  { program }: FortranContext,
): FortranValue | undefined {
  const { syntax: subprogram, home, isStatementFunction } = routine;
  const { name, dummies, result, body } = subprogram;
  const { running, budget, language } = program;
  const outer = running.get(subprogram);
  if (outer && !subprogram.isRecursive)
    fail("circular-definition", `${name.text} calls itself`, call.span);
  if (outer && outer !== program.path) refuse("recursion whose depth varies", call.span);

  const scope = new FortranScope("call", home);
  const context = { program, scope };
  scope.isProgramUnit = language === "F77" && home.kind === "model" && !isStatementFunction;
  if (body.some(({ kind }) => kind === "subprogram")) {
    const names = allNodes(body).flatMap((node) =>
      node.kind === "name" ? node.name.toUpperCase() : [],
    );
    scope.namesInBody = new Set(names);
  }
  const data = new Map<string, PassedArgument | undefined>();
  dummies.forEach(({ text }, at) => {
    const argument = passed[at];
    data.set(text.toUpperCase(), isData(argument) ? argument : undefined);
    if (argument && !isData(argument)) scope.routines.set(text.toUpperCase(), argument);
  });
  running.set(subprogram, program.path);
  try {
    return budget.unroll(call.span, () => {
      budget.spend(body.length, call.span);
      const typesFrom = isStatementFunction ? home : undefined;
      declare(body.filter(isSpecification), context, { subprogram, passed: data, typesFrom });
      program.runBody(
        body.filter((statement) => !isSpecification(statement)),
        context,
      );
      return result && readObject(scope.variable(result.text)!, result.span, context);
    });
  } finally {
    scope.hasReturned = true;
    if (outer) running.set(subprogram, outer);
    else running.delete(subprogram);
  }
}
