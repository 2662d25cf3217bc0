import type { Diagnostics } from "../../../io/diagnostic.js";
import type { Span } from "../../../io/source.js";
import { didYouMean } from "../../../io/suggest.js";
import type { ZenithFit } from "../../../runtime/model.js";
import type { Expression } from "../../ir/expression.js";
import { MCM_PHOTOLYSIS, mcmPhotolysis } from "../mcm/photolysis.js";
import { fail } from "./fortran/errors.js";
import type { FortranScope, StorageAddress } from "./fortran/scope.js";

/** Those of the MCM and WRF-Chem, PALM, MECCA, GEOS-Chem and Mistra. */
export function isPhotolysisArray(name: string): boolean {
  return /^(J|PHOT|JX|PHOTOL|PH_RAT)$/i.test(name);
}

/** The indices of the MCM's newer exports, in their order. */
const MCM_INDICES = MCM_PHOTOLYSIS.filter(([, name]) => name).map(([, name]) => `J_${name}`);

/**
 * The photolysis rate that an element of a host's array stands for. J is the MCM's, and is named
 * by the MCM's number, whether it is indexed by that or, as in newer exports, by position.
 */
export function namePhotolysisRate(
  { variable: { name }, subscripts: [subscript], written: element }: StorageAddress,
  span: Span,
  scope: FortranScope,
  isByPosition: boolean,
  diagnostics: Diagnostics,
): Expression {
  const written = element?.operands[0];
  const byName = written?.kind === "name" && /^(P?J|IP)_./i.test(written.name);
  const index = byName ? written.name.toUpperCase() : String(subscript).toUpperCase();
  const isNamed = byName || typeof subscript === "string";
  const short = isNamed ? index.replace(/^(P?J|IP)_(?=.)/, "") : `${name.toUpperCase()}_${index}`;
  if (name.toUpperCase() !== "J") return { kind: "photolysis", name: short };

  let position = MCM_INDICES.indexOf(index);
  if (position < 0 && typeof subscript === "number") {
    position = MCM_INDICES.findIndex((each) => scope.valueOf(each)?.constant === subscript);
    if (position < 0 && !isNamed) {
      if (!isByPosition && subscript > 0) return mcmPhotolysis(subscript);
      if (subscript >= 1 && subscript <= MCM_INDICES.length) position = subscript - 1;
      else fail("invalid-value", `the MCM's export has no J(${subscript})`, span);
    }
  }
  if (position >= 0) return mcmPhotolysis(MCM_PHOTOLYSIS[position][0]);
  if (typeof subscript === "string" && !index.startsWith("PJ_") && !scope.variable(index)) {
    const hint = didYouMean(index, MCM_INDICES);
    if (!byName) fail("unknown-name", `${subscript} has no value`, span, hint);
    const message = `the MCM has no ${subscript}, so this is a photolysis rate ${short} of its own`;
    if (hint) diagnostics.report("doubtful-name", message, span, { hint });
  }
  return { kind: "photolysis", name: short };
}

/** A longer product is not looked into. */
const MAX_FIT_NODES = 100;

/** l, m and n, if an expression is l cos(z)^m exp(-n / cos z) for an angle z that the host gives. */
export function matchZenithFit(
  root: Expression,
  resolveDefinition: (expression: Expression) => Expression,
): ZenithFit | undefined {
  const angles = new Set<string>();
  let nodes = 0;
  const raised = ({ l, m, n }: ZenithFit, power: number): ZenithFit => {
    return { l: l ** power, m: m * power, n: n * power };
  };
  const times = (a: ZenithFit, b: ZenithFit): ZenithFit => {
    return { l: a.l * b.l, m: a.m + b.m, n: a.n + b.n };
  };
  const matchFactor = (reference: Expression): ZenithFit | undefined => {
    const expression = resolveDefinition(reference);
    if (expression.kind === "number") return { l: expression.value, m: 0, n: 0 };
    if (expression.kind !== "operation" || ++nodes > MAX_FIT_NODES) return undefined;
    const { operator, operands } = expression;
    if (operator === "cos") {
      const angle = resolveDefinition(operands[0]);
      if (angle.kind !== "input" || angle.unit !== "rad") return undefined;
      angles.add(angle.name);
      return { l: 1, m: 1, n: 0 };
    }
    const fits = operands.map(matchFactor);
    if (!fits.every((fit) => fit !== undefined)) return undefined;
    const [a, b] = fits;
    if (operator === "negate") return { ...a, l: -a.l };
    if (operator === "multiply") return times(a, b);
    if (operator === "divide") return times(a, raised(b, -1));
    if (operator === "power" && b.m === 0 && b.n === 0) return raised(a, b.l);
    return operator === "exp" && a.m === -1 && a.n === 0 ? { l: 1, m: 0, n: -a.l } : undefined;
  };
  const fit = matchFactor(root);
  const isSound = fit && fit.l >= 0 && Number.isFinite(fit.l + fit.m + fit.n);
  return isSound && angles.size === 1 ? fit : undefined;
}
