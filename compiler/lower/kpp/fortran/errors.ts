// Code that no rate reaches must not block a load. So a value that cannot be worked out becomes a
// leaf that carries its error, and only the errors that results depend on are reported.
import {
  deferredError,
  unsupported,
  type DeferredError,
} from "../../../../grammar/fortran/syntax.js";
import type { Diagnostics } from "../../../../io/diagnostic.js";
import { forEachLeaf, type Expression, type Input } from "../../../ir/expression.js";
import { isArray, real, type FortranValue, type Scalar } from "./value.js";

/** Ends the evaluation of an expression, a function or a statement. */
export class EvaluationError extends Error {
  constructor(readonly error: DeferredError) {
    super(error.message);
  }
}

export function fail(...details: Parameters<typeof deferredError>): never {
  throw new EvaluationError(deferredError(...details));
}

/** Fails with "… is not supported". */
export function refuse(...details: Parameters<typeof unsupported>): never {
  throw new EvaluationError(unsupported(...details));
}

interface ErrorLeaf extends Input {
  readonly error: DeferredError;
}

export function errorValue(error: DeferredError): Scalar {
  const leaf: ErrorLeaf = { kind: "input", name: "?", unit: "", error };
  return real({ ...leaf, span: error.span });
}

/** Runs `action`, and gives an evaluation error that ends it to `recover`. */
export function catchError<T, U>(action: () => T, recover: (error: DeferredError) => U): T | U {
  try {
    return action();
  } catch (thrown) {
    if (thrown instanceof EvaluationError) return recover(thrown.error);
    throw thrown;
  }
}

/** Gives what `compute` does, or a value that carries the error that ended it. */
export function attempt<T>(compute: () => T): T | Scalar {
  return catchError(compute, errorValue);
}

/** The errors in some expressions, in reading order. Definitions are not entered. */
export function errorsIn(expressions: readonly Expression[]): DeferredError[] {
  const errors = new Set<DeferredError>();
  forEachLeaf(expressions, (leaf) => "error" in leaf && errors.add((leaf as ErrorLeaf).error));
  return [...errors];
}

/** Fails with the error in a value, or else with `otherwise`. */
export function failWithCause({ expression }: Scalar, otherwise: DeferredError): never {
  throw new EvaluationError(errorsIn([expression]).at(0) ?? otherwise);
}

/** A scalar with an error in it may have been meant as an array of any shape. */
export function requireKnownShape(value: FortranValue): void {
  const [error] = isArray(value) || value.type !== "real" ? [] : errorsIn([value.expression]);
  if (error) throw new EvaluationError(error);
}

const MAX_OTHER_PLACES = 3;

/** Reports errors. A name that is unknown in many places is one error, at the first of them. */
export function reportErrors(errors: readonly DeferredError[], diagnostics: Diagnostics): void {
  const groups = new Map<DeferredError | string, DeferredError[]>();
  const inReadingOrder = errors.toSorted(
    (a, b) => a.span.source.path.localeCompare(b.span.source.path) || a.span.start - b.span.start,
  );
  for (const error of inReadingOrder) {
    const isAboutName = /^unknown-(name|function|species|atom)$/.test(error.code);
    const key = isAboutName ? error.message : error;
    const group = groups.get(key) ?? [];
    if (group.at(-1)?.span.start !== error.span.start) group.push(error);
    groups.set(key, group);
  }
  for (const [{ code, message, span, hint }, ...others] of groups.values()) {
    const related = others.slice(0, MAX_OTHER_PLACES).map((other, at, shown) => {
      const more = at === shown.length - 1 ? others.length - shown.length : 0;
      return {
        message: more > 0 ? `also here, and in ${more} more` : "also here",
        span: other.span,
      };
    });
    diagnostics.report(code, message, span, { hint, related });
  }
}
