// Finds the storage that a designator such as a(2:4)%b stands for.
import {
  unsupported,
  type ActualArgument,
  type ComponentReference,
  type Designator,
  type SubscriptTriplet,
} from "../../../../grammar/fortran/syntax.js";
import type { Span } from "../../../../io/source.js";
import { didYouMean } from "../../../../io/suggest.js";
import { addressAt, boundsFromShape, extentOf, offsetOf, shiftedAddress } from "./arrays.js";
import { evaluateInteger, type FortranContext } from "./context.js";
import { errorsIn, EvaluationError, fail, failWithCause, refuse } from "./errors.js";
import { FortranVariable, type DataObject, type StorageAddress, type Subscript } from "./scope.js";
import { isArray, type Scalar, type SubscriptRange } from "./value.js";

const NOT_CONSTANT = "a subscript that is not a constant whole number";

/** An integer subscript that differs from cell to cell. It can be used to read, but not to write. */
export class VaryingSubscriptError extends EvaluationError {
  constructor(
    readonly syntax: ActualArgument,
    readonly value: Scalar,
    readonly range: Required<SubscriptRange>,
  ) {
    super(unsupported(NOT_CONSTANT, syntax.span));
  }
}

/** With `mayBeSet`, a name that is not in scope is a local, as it is left of an `=`. */
export function locate(syntax: Designator, context: FortranContext, mayBeSet = false): DataObject {
  if (syntax.kind === "component") return locateComponent(syntax, context, mayBeSet);
  const { scope } = context;
  const { name, span } = syntax;
  const variable = mayBeSet
    ? scope.variableToSet(name)
    : (scope.variable(name) ?? scope.mention(name));
  if (variable.isAbsent)
    fail("wrong-arguments", `the optional argument ${name} is not given`, span);
  if (syntax.kind === "name") return variable;
  if (variable.isArray || !variable.isDefined) return subscripted(variable, syntax, context);
  if (variable.type?.base === "text") refuse("a substring", span);
  // A scalar c does not hide KPP's array C.
  if (context.program.host.isHostArray(syntax, scope)) {
    return subscripted(new FortranVariable(name, scope.model), syntax, context);
  }
  return fail("wrong-arguments", `${name} is not an array`, span);
}

function locateComponent(
  syntax: ComponentReference,
  context: FortranContext,
  mayBeSet: boolean,
): DataObject {
  const { name, operands, span } = syntax;
  const parent = locate(syntax.parent, context, mayBeSet);
  const definition = parent.type?.definition;
  if (definition && !definition.error && !definition.components.has(name.toUpperCase())) {
    const hint = didYouMean(name, definition.components.keys());
    fail("unknown-name", `${parent.name} has no component ${name}`, span, hint);
  }
  const component = parent.storage[0].component(name);
  const part: DataObject = operands
    ? subscripted(component, { operands, span }, context)
    : component;
  const outerBounds = boundsFromShape(parent.bounds?.map(extentOf) ?? []);
  if (outerBounds.length > 0 && part.bounds?.length) {
    fail("invalid-value", "only one part of a designator can be an array", span);
  }
  const combine = (outer: StorageAddress, inner: StorageAddress): StorageAddress => ({
    variable: outer.variable.component(name),
    subscripts: [...outer.subscripts, ...inner.subscripts],
  });
  const object = { name: component.name, type: part.type, storage: [component], isWhole: false };
  if (outerBounds.length > 0) {
    return {
      ...object,
      bounds: outerBounds,
      address: (subscripts, at) =>
        combine(shiftedAddress(parent, outerBounds, subscripts, at), part.address([], at)),
    };
  }
  const outer = parent.address([], span);
  return {
    ...object,
    bounds: part.bounds,
    address: (subscripts, at) => combine(outer, part.address(subscripts, at)),
    following: part.following && ((offset, at) => combine(outer, addressAt(part, offset, at))),
  };
}

/** An element or a section of an array. */
function subscripted(
  array: DataObject,
  syntax: Designator | { operands: readonly ActualArgument[]; span: Span },
  context: FortranContext,
): DataObject {
  const { name, type, storage, bounds } = array;
  const { span } = syntax;
  const operands = ("operands" in syntax && syntax.operands) || [];
  if (operands.length === 0 || operands.length !== (bounds ?? operands).length) {
    fail("wrong-arguments", `the subscripts of ${name} do not fit its declaration`, span);
  }
  const isWhole = operands.every(
    (each) => each.kind === "triplet" && !each.first && !each.last && !each.stride,
  );
  if (isWhole && bounds?.some((range) => extentOf(range) === undefined)) return array;

  const selections = operands.map((operand, dimension) => {
    const range = bounds?.[dimension] ?? {};
    const selection = select(operand, range, context);
    const stray = [selection]
      .flat()
      .find((at) => typeof at === "number" && (at < range.lower! || at > range.upper!));
    if (stray === undefined) return selection;
    const limits = `${range.lower ?? ""}:${range.upper ?? "*"}`;
    return fail(
      "invalid-value",
      `the subscript ${stray} lies outside the bounds ${limits} of ${name}`,
      span,
    );
  });
  const lists = selections.filter((selection) => Array.isArray(selection));
  if (lists.length === 0) {
    const subscripts = selections as Subscript[];
    const address = array.address(subscripts, span);
    const isDirect = "kind" in syntax && syntax.kind === "call" && address.variable === array;
    return {
      name,
      type,
      storage,
      bounds: [],
      isWhole: false,
      address: () => (isDirect ? { ...address, written: syntax } : address),
      following: (offset, at) => addressAt(array, offsetOf(array, subscripts, at) + offset, at),
    };
  }
  return {
    name,
    type,
    storage,
    bounds: boundsFromShape(lists.map(({ length }) => length)),
    isWhole: isWhole && array.isWhole,
    address: (positions, at) => {
      let next = 0;
      const subscripts = selections.map((selection) => {
        if (!Array.isArray(selection)) return selection;
        const position = positions[next++];
        if (typeof position === "number") return selection[position - 1];
        return isWhole && selection[0] === 1
          ? position
          : refuse(`the index ${position} in a section`, at);
      });
      return array.address(subscripts, at);
    },
  };
}

/** One subscript, or the list that a triplet or a vector selects. */
function select(
  syntax: ActualArgument,
  range: SubscriptRange,
  context: FortranContext,
): Subscript | Subscript[] {
  const { program, scope, fixedSubscripts } = context;
  if (fixedSubscripts?.has(syntax)) return fixedSubscripts.get(syntax)!;
  if (syntax.kind === "triplet") return expandTriplet(syntax, range, context);
  if (syntax.kind === "name" && !scope.variable(syntax.name)) {
    return program.host.parameter(syntax.name) ?? syntax.name;
  }
  const toSubscript = (value: Scalar): Subscript => {
    if (value.symbol) return value.symbol;
    if (Number.isSafeInteger(value.constant)) return value.constant!;
    return failWithCause(value, unsupported(NOT_CONSTANT, syntax.span));
  };
  const value = program.evaluate(syntax, context);
  if (isArray(value)) return value.elements.map(toSubscript);
  const { lower, upper } = range;
  const varies = value.type === "integer" && value.constant === undefined && !value.symbol;
  if (varies && lower !== undefined && upper !== undefined && lower <= upper) {
    if (errorsIn([value.expression]).length === 0) {
      throw new VaryingSubscriptError(syntax, value, { lower, upper });
    }
  }
  return toSubscript(value);
}

function expandTriplet(
  { first, last, stride, span }: SubscriptTriplet,
  { lower, upper }: SubscriptRange,
  context: FortranContext,
): number[] {
  const from = first ? evaluateInteger(first, context, "a bound") : lower;
  const to = last ? evaluateInteger(last, context, "a bound") : upper;
  const step = stride ? evaluateInteger(stride, context, "a stride") : 1;
  if (from === undefined || to === undefined)
    refuse("a range of an array with unknown bounds", span);
  if (step === 0) fail("invalid-value", "the stride is 0", span);
  const length = Math.max(0, Math.floor((to - from) / step) + 1);
  context.program.budget.spend(length, span);
  return Array.from({ length }, (_, index) => from + index * step);
}
