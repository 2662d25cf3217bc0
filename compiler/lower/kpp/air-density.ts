import type { Diagnostics } from "../../../io/diagnostic.js";
import type { StoredRun } from "../../../runtime/model.js";
import { memoised, number, type Expression } from "../../ir/expression.js";
import { reachedByRates, type Mechanism } from "../../ir/mechanism.js";

/** In molecules cm⁻³, at about 40 km. A smaller 10⁶ CFACTOR more likely means ppb than thin air. */
export const MIN_PLAUSIBLE_AIR = 1e17;

type RateLaws = Pick<Mechanism, "definitions" | "reactions">;

/**
 * KPP's own EP2, EP3 and FALL take M = 10⁶ CFACTOR, which presumes initial values in ppm. That is
 * the model's air density, unless its rates also use a host's: then those laws keep it as a number.
 */
export function resolveAirDensity(
  chemistry: RateLaws,
  kppAir: ReadonlySet<Expression>,
  { unitSize, end, air: stated }: StoredRun,
  diagnostics: Diagnostics,
): RateLaws & { air?: number } {
  const { leaves } = reachedByRates(chemistry);
  const uses = leaves.filter((leaf) => leaf.kind === "condition" && leaf.name === "air");
  const use = uses.find((leaf) => kppAir.has(leaf));
  // A bare mechanism, with neither CFACTOR nor a run of its own, takes M from the pressure.
  if (!use || (unitSize === undefined && end === undefined)) return { ...chemistry, air: stated };
  const air = 1e6 * (unitSize ?? 1);
  if (air < MIN_PLAUSIBLE_AIR || air > 1e20) {
    const message = `as in KPP, this law takes the air density to be 1e6 × CFACTOR = ${air.toExponential(2)} molecules/cm³`;
    diagnostics.report("air-density", message, use.span!, {
      hint: "give initial values in ppm, with a CFACTOR near 2.46e13",
    });
  }
  const agrees = stated !== undefined && Math.abs(stated / air - 1) < 1e-12;
  if (agrees || uses.every((leaf) => kppAir.has(leaf))) return { ...chemistry, air };

  const fixed: (expression: Expression) => Expression = memoised((expression) => {
    if (expression.kind === "operation")
      return { ...expression, operands: expression.operands.map(fixed) };
    return kppAir.has(expression) ? number(air, expression.span) : expression;
  });
  return {
    definitions: chemistry.definitions.map((each) => ({ ...each, value: fixed(each.value) })),
    reactions: chemistry.reactions.map((each) => ({ ...each, rate: fixed(each.rate) })),
    air: stated,
  };
}
