// Fortran's inquiry functions, which ask about a variable and do not read its value.
import {
  unsupported,
  type Designator,
  type FortranExpression,
} from "../../../../../grammar/fortran/syntax.js";
import type { Span } from "../../../../../io/source.js";
import { boundsFromShape, extentOf } from "../arrays.js";
import { evaluateInteger, type FortranContext } from "../context.js";
import { locate } from "../designators.js";
import { fail, failWithCause, refuse, requireKnownShape } from "../errors.js";
import { hugeValue, REAL_MODELS } from "../types.js";
import {
  elementsOf,
  FALSE,
  isArray,
  literal,
  TRUE,
  vector,
  type FortranValue,
  type Scalar,
  type SubscriptRange,
} from "../value.js";

type Operands = readonly (FortranExpression | undefined)[];

export interface Inquiry {
  readonly parameters: readonly string[];
  readonly required: number;
  ask(operands: Operands, context: FortranContext, span: Span): FortranValue;
}

const integer = (value: number): Scalar => literal(value, "integer");

/** Whether a designator is of a variable that the source declares. */
function isDeclared(syntax: FortranExpression, context: FortranContext): syntax is Designator {
  if (syntax.kind === "component") return isDeclared(syntax.parent, context);
  if (syntax.kind !== "name" && syntax.kind !== "call") return false;
  const variable = context.scope.variable(syntax.name);
  return variable?.declaredAt !== undefined && (syntax.kind === "name" || variable.isArray);
}

function findBounds(syntax: FortranExpression, context: FortranContext): readonly SubscriptRange[] {
  const declared = isDeclared(syntax, context) ? locate(syntax, context).bounds : undefined;
  if (declared?.length) return declared;
  const value = context.program.evaluate(syntax, context);
  if (isArray(value)) return boundsFromShape(value.shape);
  return failWithCause(
    value,
    unsupported("the size of what is no array of known bounds", syntax.span),
  );
}

function findType(
  syntax: FortranExpression,
  context: FortranContext,
): Pick<Scalar, "type" | "bytes"> {
  const declared = isDeclared(syntax, context) ? locate(syntax, context).type : undefined;
  if (declared) return { type: declared.base, bytes: declared.bytes };
  const value = context.program.evaluate(syntax, context);
  requireKnownShape(value);
  return elementsOf(value).at(0) ?? refuse("the kind of an empty array", syntax.span);
}

/** `combine` gives the result for all dimensions, where DIM is left out. */
function ofBounds(
  ofRange: (range: SubscriptRange) => number | undefined,
  combine: (values: number[]) => FortranValue = (values) => vector(values.map(integer)),
): Inquiry {
  return {
    parameters: ["array", "dim"],
    required: 1,
    ask: ([array, dim], context, span) => {
      const bounds = findBounds(array!, context);
      const known = (range: SubscriptRange): number =>
        ofRange(range) ?? refuse("a bound that only a host knows", span);
      if (!dim) return combine(bounds.map(known));
      const dimension = evaluateInteger(dim, context, "a dimension");
      const range = bounds[dimension - 1] as SubscriptRange | undefined;
      return integer(
        known(range ?? fail("invalid-value", `this array has no dimension ${dimension}`, span)),
      );
    },
  };
}

function ofType(
  answer: (type: Pick<Scalar, "type" | "bytes">, span: Span) => Scalar | undefined,
): Inquiry {
  return {
    parameters: ["x"],
    required: 1,
    ask: ([x], context, span) =>
      answer(findType(x!, context), span) ??
      refuse("asking this of a kind that is not known", span),
  };
}

function ofRealModel(property: "tiny" | "epsilon" | "precision"): Inquiry {
  return ofType(({ type, bytes }) => {
    const value = type === "real" ? REAL_MODELS.get(bytes)?.[property] : undefined;
    if (value === undefined) return undefined;
    return property === "precision" ? integer(value) : { ...literal(value), bytes };
  });
}

const wanted = (operands: Operands, context: FortranContext): number[] =>
  operands.map((each) => (each ? evaluateInteger(each, context, "a precision or a range") : 0));

export const INQUIRIES: ReadonlyMap<string, Inquiry> = new Map<string, Inquiry>([
  ["SIZE", ofBounds(extentOf, (extents) => integer(extents.reduce((a, b) => a * b)))],
  ["SHAPE", { ...ofBounds(extentOf), parameters: ["source"] }],
  ["LBOUND", ofBounds((range) => (extentOf(range) === 0 ? 1 : range.lower))],
  ["UBOUND", ofBounds((range) => (extentOf(range) === 0 ? 0 : range.upper))],
  ["KIND", ofType(({ bytes }) => (bytes === undefined ? undefined : integer(bytes)))],
  ["HUGE", ofType(hugeValue)],
  ["TINY", ofRealModel("tiny")],
  ["EPSILON", ofRealModel("epsilon")],
  ["PRECISION", ofRealModel("precision")],
  [
    "SELECTED_REAL_KIND",
    {
      parameters: ["p", "r"],
      required: 0,
      ask: (operands, context, span) => {
        const [precision, range] = wanted(operands, context);
        const fit = [...REAL_MODELS].find(
          ([, model]) => precision <= model.precision && range <= model.range,
        );
        return fit ? integer(fit[0]!) : refuse("a kind wider than double precision", span);
      },
    },
  ],
  [
    "SELECTED_INT_KIND",
    {
      parameters: ["r"],
      required: 1,
      ask: (operands, context, span) => {
        const [digits] = wanted(operands, context);
        const bytes = [1, 2, 4, 8].find((each) => 10 ** digits <= 2 ** (8 * each - 1));
        return bytes ? integer(bytes) : refuse("an integer of more than 8 bytes", span);
      },
    },
  ],
  [
    "PRESENT",
    {
      parameters: ["a"],
      required: 1,
      ask: ([a], { scope }, span) => {
        const variable = a!.kind === "name" ? scope.variable(a!.name) : undefined;
        if (!variable?.isDummy) fail("wrong-arguments", "PRESENT takes an optional argument", span);
        return variable.isAbsent ? FALSE : TRUE;
      },
    },
  ],
]);
