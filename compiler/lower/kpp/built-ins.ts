import type { CallSyntax } from "../../../grammar/expression/syntax.js";
import type { Span } from "../../../io/source.js";
import { countOf } from "../../../io/suggest.js";
import { evaluateConstant } from "../../ir/evaluate.js";
import { spanned, type Expression } from "../../ir/expression.js";
import { INTRINSICS, type Functions, type Signature } from "../expression.js";
import { fault, Halt } from "./fortran/faults.js";
import { elementwise } from "./fortran/intrinsics.js";
import { commonType, constantsOf, type Scalar, type FortranValue } from "./fortran/value.js";
import { GEOS_CHEM_LAWS } from "./geos-chem-laws.js";
import { ACTIVATION, KPP_LAWS } from "./rate-laws.js";

const FUNCTIONS: Functions = new Map([
  ...INTRINSICS,
  ...Object.entries({ ...KPP_LAWS, ...GEOS_CHEM_LAWS }),
  ["K3RD_JPL_ACTIVATION", ACTIVATION.slice(0, 1)],
]);

export const FUNCTION_NAMES = [...FUNCTIONS.keys()];

/** Gives what stands in the model for a leaf of a built-in formula, such as the temperature. */
export type Binding = (leaf: Expression, span: Span) => Expression;

/** Fits a built-in formula to the model. Its arguments have spans, and are left as they are. */
export function bound(formula: Expression, span: Span, binding: Binding): Expression {
  if (formula.span) return formula;
  if (formula.kind !== "operation") return spanned(binding(formula, span), span);
  return { ...formula, operands: formula.operands.map((each) => bound(each, span, binding)), span };
}

/** Calls a mathematical function or a rate law; undefined if there is none of that name. */
export function callBuiltIn(
  call: CallSyntax,
  operands: () => FortranValue[],
  binding: Binding,
): FortranValue | undefined {
  const { name, span } = call;
  const signatures = FUNCTIONS.get(name.toUpperCase());
  if (!signatures) return undefined;
  const { length } = call.operands;
  const match = signatures.find(({ parameters, variadic }) =>
    variadic ? length >= parameters.length : length === parameters.length,
  );
  if (!match) {
    const forms = signatures.map(({ parameters }) => `${name}(${parameters.join(", ")})`);
    const message = `expected ${forms.join(" or ")}, but found ${countOf(length, "argument")}`;
    throw new Halt(fault("wrong-arguments", message, span));
  }
  const values = operands();
  const apply = (signature: Signature): FortranValue =>
    elementwise(values, call, (scalars): Scalar => {
      const formula = signature.build(...scalars.map(({ expression }) => expression));
      const constants = INTRINSICS.has(name.toUpperCase()) ? constantsOf(scalars) : undefined;
      const numbers = constants?.map((value) => ({ kind: "number", value }) as const);
      return {
        expression: bound(formula, span, binding),
        type: /^(ABS|MIN|MAX)$/i.test(name) ? commonType(scalars) : "real",
        constant: numbers && evaluateConstant(signature.build(...numbers)),
      };
    });
  return match === ACTIVATION[0] ? ACTIVATION.flatMap(apply) : apply(match);
}
