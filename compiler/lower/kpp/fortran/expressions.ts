// Turns Fortran expressions into IR. Constants are known as it goes, for subscripts and IFs.
import type {
  ActualArgument,
  ArrayConstructor,
  CallReference,
  Designator,
  NumberLiteral,
} from "../../../../grammar/fortran/syntax.js";
import { didYouMean } from "../../../../io/suggest.js";
import { apply, number, spanned } from "../../../ir/expression.js";
import { readObject } from "./access.js";
import { failArgumentCount, orderArguments } from "./arguments.js";
import { callFunction, isStorage } from "./calls.js";
import { evaluateKind, type FortranContext } from "./context.js";
import { evaluateType } from "./declared-types.js";
import { locate, VaryingSubscriptError } from "./designators.js";
import { attempt, errorValue, EvaluationError, fail, refuse, requireKnownShape } from "./errors.js";
import { callHost, isHostState } from "./host-calls.js";
import {
  callIntrinsic,
  INTRINSIC_NAMES,
  isIntrinsic,
  isUnsupportedIntrinsic,
} from "./intrinsics/call.js";
import { forEachListItem } from "./lists.js";
import { applyOperator } from "./operators.js";
import {
  convert,
  defaultValue,
  elementwise,
  largestInteger,
  structureValue,
  textValue,
} from "./types.js";
import {
  choose,
  elementsOf,
  FALSE,
  isArray,
  isLess,
  literal,
  mapElements,
  real,
  TRUE,
  vector,
  type DerivedType,
  type FortranValue,
  type Scalar,
} from "./value.js";

/** Never fails: what cannot be worked out is a value that carries its error. */
export function evaluateExpression(syntax: ActualArgument, context: FortranContext): FortranValue {
  const { budget } = context.program;
  const { span } = syntax;
  if (budget.isUnrolling) budget.spend(1, span);
  const value = attempt(() => budget.nested(span, () => evaluateNode(syntax, context)));
  if (isArray(value)) budget.spend(value.elements.length, span);
  return mapElements(value, (each) =>
    each.expression.span ? each : { ...each, expression: spanned(each.expression, span) },
  );
}

function evaluateNode(syntax: ActualArgument, context: FortranContext): FortranValue {
  switch (syntax.kind) {
    case "error":
      return errorValue(syntax);
    case "number":
      return evaluateNumber(syntax, context);
    case "logical":
      return syntax.value ? TRUE : FALSE;
    case "text":
      return textValue(syntax.value, syntax.span);
    case "array":
      return constructArray(syntax, context);
    case "operation": {
      const operands = syntax.operands.map((operand) => evaluateExpression(operand, context));
      return elementwise(operands, syntax.span, (each) => applyOperator(syntax, each, context));
    }
    case "call":
      return isStorage(syntax, context)
        ? readDesignator(syntax, context)
        : evaluateCall(syntax, context);
    case "name":
    case "component":
      return readDesignator(syntax, context);
    case "keyword":
      return refuse("a keyword argument in this place", syntax.span);
    case "triplet":
      return refuse("a range in this place", syntax.span);
  }
}

function evaluateNumber(
  { value, isInteger, kindSuffix, span }: NumberLiteral,
  context: FortranContext,
): Scalar {
  // Matlab has no integer literals. A kind suffix leaves an integer an integer: 1_dp/2_dp is 0.
  const type =
    isInteger && context.program.language !== "MATLAB" && value <= largestInteger()
      ? "integer"
      : "real";
  let bytes: number | undefined = type === "integer" && value > largestInteger(4) ? 8 : 4;
  if (kindSuffix)
    bytes = Number(kindSuffix) || evaluateKind({ kind: "name", name: kindSuffix, span }, context);
  return { ...literal(value, type), bytes };
}

function readDesignator(syntax: Designator, context: FortranContext): FortranValue {
  try {
    return readObject(locate(syntax, context), syntax.span, context);
  } catch (thrown) {
    if (thrown instanceof VaryingSubscriptError) return lookUpTable(syntax, thrown, context);
    throw thrown;
  }
}

/** Outside the bounds of a table, a rate is not a number, which stops a run. */
const NOT_A_NUMBER = real(apply("sqrt", number(-1)));

/** A binary search of the elements that a varying subscript can select. */
function lookUpTable(
  designator: Designator,
  { syntax, value, range }: VaryingSubscriptError,
  context: FortranContext,
): FortranValue {
  const { memory, budget } = context.program;
  const { span } = designator;
  budget.spend(range.upper - range.lower + 1, span);
  const index = memory.shorten("subscript", value, span, 1);
  const search = (lower: number, upper: number): FortranValue => {
    if (lower === upper) {
      const fixedSubscripts = new Map(context.fixedSubscripts).set(syntax, lower);
      return readDesignator(designator, { ...context, fixedSubscripts });
    }
    const middle = Math.floor((lower + upper) / 2);
    const isLow = isLess(index, literal(middle + 0.5));
    return elementwise([search(lower, middle), search(middle + 1, upper)], span, ([low, high]) =>
      memory.shorten("table", choose(isLow, low, high), span),
    );
  };
  return mapElements(search(range.lower, range.upper), (element) => {
    const { type, bytes } = element;
    const outside = { expression: NOT_A_NUMBER.expression, type, bytes };
    const unlessAbove = choose(isLess(literal(range.upper), index), outside, element);
    return choose(isLess(index, literal(range.lower)), outside, unlessAbove);
  });
}

function constructArray(
  { type, items, span }: ArrayConstructor,
  context: FortranContext,
): FortranValue {
  const elements: Scalar[] = [];
  const stated = type && evaluateType(type, context);
  forEachListItem(items, context, (item, inner) => {
    const value = evaluateExpression(item, inner);
    requireKnownShape(value);
    for (const element of elementsOf(value))
      elements.push(stated ? convert(element, stated, span) : element);
  });
  return vector(elements);
}

function constructStructure(
  definition: DerivedType,
  call: CallReference,
  context: FortranContext,
): Scalar {
  if (definition.error) throw new EvaluationError(definition.error);
  const definitions = [...definition.components];
  const names = definitions.map(([, { name }]) => name);
  const components = new Map<string, FortranValue>();
  orderArguments(call, names).forEach((actual, at) => {
    const [key, { initial, type }] = definitions[at];
    const value = actual
      ? evaluateExpression(actual, context)
      : (initial ?? defaultValue(type, call.span));
    components.set(key, value ?? failArgumentCount(call, names));
  });
  return structureValue(definition, components, call.span);
}

function evaluateCall(call: CallReference, context: FortranContext): FortranValue {
  const { scope, program } = context;
  const { host } = program;
  const { name, operands, span } = call;
  const variable = scope.variable(name);
  const routine = variable?.attributes.has("INTRINSIC") ? undefined : scope.routine(name);
  if (variable?.isDummy && !variable.home.routines.has(name.toUpperCase())) {
    refuse(`calling the argument ${name}, which is no function of the source,`, span);
  }
  if (routine) return callFunction(routine, call, context);
  const definition = scope.derivedType(name);
  if (definition) return constructStructure(definition, call, context);
  if (isIntrinsic(name) && !variable?.attributes.has("EXTERNAL"))
    return callIntrinsic(call, context);
  if (host.lawNames.includes(name.toUpperCase())) {
    return host.callLaw(
      call,
      operands.map((each) => evaluateExpression(each, context)),
      scope,
    );
  }
  if (isUnsupportedIntrinsic(name) && !variable)
    refuse(`the intrinsic function ${name.toUpperCase()}`, span);
  if (operands.some((each) => isHostState(each, context))) return callHost(call, context);

  const hint = variable?.declaredAt
    ? "it is declared, but the source does not define it: add it to a RATES block"
    : didYouMean(name, [...host.lawNames, ...INTRINSIC_NAMES, ...scope.names("routines")]);
  const where = { ...span, end: span.start + name.length };
  return fail("unknown-function", `there is no function or array ${name}`, where, hint);
}
