import type { CallReference } from "../../../grammar/fortran/syntax.js";
import type { Span } from "../../../io/source.js";
import { countOf } from "../../../io/suggest.js";
import { spanned, type Expression } from "../../ir/expression.js";
import type { Signature } from "../expression.js";
import { fail } from "./fortran/errors.js";
import { elementwise } from "./fortran/types.js";
import { elementsOf, real, vector, type FortranValue } from "./fortran/value.js";
import { GEOS_CHEM_LAWS } from "./geos-chem-laws.js";
import { ARRAY_LAWS, KPP_LAWS } from "./rate-laws.js";

const SCALAR_LAWS: Record<string, Signature[]> = { ...KPP_LAWS, ...GEOS_CHEM_LAWS };

export const LAW_NAMES = [...Object.keys(SCALAR_LAWS), ...Object.keys(ARRAY_LAWS)];

/** Gives what stands in the model for a leaf of a built-in formula, such as the temperature. */
export type LeafBinding = (leaf: Expression, span: Span) => Expression;

/** Fits a built-in formula to the model. Its arguments have spans, and are left as they are. */
export function bindLeaves(formula: Expression, span: Span, binding: LeafBinding): Expression {
  if (formula.span) return formula;
  if (formula.kind !== "operation") return spanned(binding(formula, span), span);
  return {
    ...formula,
    operands: formula.operands.map((each) => bindLeaves(each, span, binding)),
    span,
  };
}

/** Calls one of `LAW_NAMES`. */
export function callRateLaw(
  { name, span }: CallReference,
  operands: readonly FortranValue[],
  binding: LeafBinding,
): FortranValue {
  const elements = ARRAY_LAWS[name.toUpperCase()] as Signature[] | undefined;
  const signatures = elements?.slice(0, 1) ?? SCALAR_LAWS[name.toUpperCase()];
  const match = signatures.find(({ parameters }) => parameters.length === operands.length);
  if (!match) {
    const forms = signatures.map(({ parameters }) => `${name}(${parameters.join(", ")})`);
    const found = countOf(operands.length, "argument");
    fail("wrong-arguments", `expected ${forms.join(" or ")}, but found ${found}`, span);
  }
  const apply = (signature: Signature): FortranValue =>
    elementwise(operands, span, (scalars) => {
      const formula = signature.build(...scalars.map(({ expression }) => expression));
      return real(bindLeaves(formula, span, binding));
    });
  return elements ? vector(elements.map(apply).flatMap(elementsOf)) : apply(match);
}
