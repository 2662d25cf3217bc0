// Evaluates the types and bounds that declarations state.
import type {
  DeferredError,
  DimensionSpec,
  FortranExpression,
  NamedBlock,
  TypeSpec,
} from "../../../../grammar/fortran/syntax.js";
import { textOf } from "../../../../io/source.js";
import { evaluateInteger, evaluateKind, type FortranContext } from "./context.js";
import { catchError } from "./errors.js";
import type { ComponentDefinition, DataType, DerivedType, SubscriptRange } from "./value.js";

/** A constant whole number; undefined if only a host knows it. */
function knownInteger(syntax: FortranExpression, context: FortranContext): number | undefined {
  return catchError(
    () => evaluateInteger(syntax, context, "a bound"),
    () => undefined,
  );
}

/** No text of the source can be longer. */
const MAX_TEXT_LENGTH = 100_000;

export function evaluateType({ base, size, name }: TypeSpec, context: FortranContext): DataType {
  if (base === "structure")
    return { base, definition: name ? context.scope.derivedType(name) : undefined };
  if (size === "assumed") return { base };
  if (base !== "text") return { base, bytes: size ? evaluateKind(size, context) : 4 };
  const length = size ? knownInteger(size, context) : 1;
  return { base, length: length && Math.min(Math.max(0, length), MAX_TEXT_LENGTH) };
}

export function evaluateBounds(
  dimensions: readonly DimensionSpec[],
  context: FortranContext,
): SubscriptRange[] {
  return dimensions.map(({ lower, upper }) => ({
    lower: lower ? knownInteger(lower, context) : 1,
    upper: upper && knownInteger(upper, context),
  }));
}

/** Type-bound procedures add no component. */
const BINDING = /^(PROCEDURE|GENERIC|FINAL)\b/i;

export function evaluateDerivedType(
  { body }: NamedBlock<"type">,
  context: FortranContext,
): DerivedType {
  const components = new Map<string, ComponentDefinition>();
  let error: DeferredError | undefined;
  for (const statement of body) {
    if (statement.kind === "error" && !BINDING.test(textOf(statement.span))) error ??= statement;
    if (statement.kind !== "declaration") continue;
    const isDeferred = statement.attributes.some(
      (each) => each === "POINTER" || each === "ALLOCATABLE",
    );
    for (const { name, type, dimensions = [], initial } of statement.names) {
      components.set(name.text.toUpperCase(), {
        name: name.text,
        type: type && evaluateType(type, context),
        bounds: isDeferred ? dimensions.map(() => ({})) : evaluateBounds(dimensions, context),
        initial: initial && context.program.evaluate(initial, context),
      });
    }
  }
  return { components, error };
}
