// Argument association. As in Fortran, a dummy argument shares the storage of its actual argument.
import {
  deferredError,
  type CallReference,
  type DimensionSpec,
  type FortranExpression,
} from "../../../../grammar/fortran/syntax.js";
import type { Span } from "../../../../io/source.js";
import { countOf, didYouMean } from "../../../../io/suggest.js";
import { readObject, writeObject } from "./access.js";
import { extentOf, isScalarObject, sequenceAddress, shiftedAddress } from "./arrays.js";
import { evaluateInteger, type FortranContext } from "./context.js";
import { evaluateBounds } from "./declared-types.js";
import { fail, failWithCause } from "./errors.js";
import type { DataObject, FortranVariable } from "./scope.js";
import type { Scalar } from "./value.js";

/** Puts a call's arguments in the order of `names`. One that is left out is undefined. */
export function orderArguments(
  call: CallReference,
  names: readonly string[],
): (FortranExpression | undefined)[] {
  if (call.operands.length > names.length) failArgumentCount(call, names);
  const ordered: (FortranExpression | undefined)[] = names.map(() => undefined);
  call.operands.forEach((operand, position) => {
    if (operand.kind === "triplet")
      fail("wrong-arguments", `${call.name} is not an array`, call.span);
    let at = position;
    if (operand.kind === "keyword") {
      at = names.findIndex((name) => name.toUpperCase() === operand.name.toUpperCase());
      const message = `${call.name} has no argument named ${operand.name}`;
      if (at < 0) fail("wrong-arguments", message, operand.span, didYouMean(operand.name, names));
    }
    if (ordered[at])
      fail("wrong-arguments", `the argument ${names[at]} is given twice`, operand.span);
    ordered[at] = operand.kind === "keyword" ? operand.value : operand;
  });
  return ordered;
}

export function failArgumentCount(call: CallReference, names: readonly string[]): never {
  const found = countOf(call.operands.length, "argument");
  return fail(
    "wrong-arguments",
    `expected ${call.name}(${names.join(", ")}), but found ${found}`,
    call.span,
  );
}

export interface PassedArgument {
  readonly object: DataObject;
  readonly span: Span;
}

/** Makes a dummy argument, whose type is set, a view of its actual argument. */
export function associate(
  dummy: FortranVariable,
  dimensions: readonly DimensionSpec[] | undefined,
  { object, span }: PassedArgument,
  context: FortranContext,
): void {
  const { storage } = object;
  dummy.type ??= object.type;
  dummy.bounds = [];
  if (!dimensions) {
    if (!isScalarObject(object)) {
      fail("wrong-arguments", `this is an array, but the argument ${dummy.name} is not`, span);
    }
    if (dummy.attributes.has("VALUE")) {
      writeObject(dummy, readObject(object, span, context), span, context, {
        phase: "declaration",
      });
    } else dummy.association = { storage, address: (_, at) => object.address([], at) };
    return;
  }

  const isAssumedShape = dimensions.every(({ upper, isAssumedSize }) => !upper && !isAssumedSize);
  const rank = object.bounds?.length ?? dimensions.length;
  if (isAssumedShape ? rank !== dimensions.length : rank === 0 && !object.following) {
    const error = deferredError(
      "wrong-arguments",
      `this does not fit the array ${dummy.name}`,
      span,
    );
    if (rank === 0) failWithCause(readObject(object, span, context) as Scalar, error);
    fail(error.code, error.message, span);
  }
  const bounds = evaluateBounds(dimensions, context).map(({ upper }, dimension) => {
    const stated = dimensions[dimension].lower;
    const lower = stated ? evaluateInteger(stated, context, "a lower bound") : 1;
    const extent = isAssumedShape ? extentOf(object.bounds?.[dimension] ?? {}) : undefined;
    return { lower, upper: extent === undefined ? upper : lower + extent - 1 };
  });
  dummy.bounds = bounds;
  dummy.association = {
    storage,
    address: (subscripts, at) =>
      isAssumedShape
        ? shiftedAddress(object, bounds, subscripts, at)
        : sequenceAddress(object, dummy, subscripts, at),
  };
}
