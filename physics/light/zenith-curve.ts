// A photolysis rate as a smooth function of the solar zenith angle.
import { rateAtZenith, type PhotolysisInfo, type ZenithTable } from "../../runtime/model.js";

/** In degrees. */
const HORIZON = 90;

export interface ZenithCurve {
  /** From this angle on the rate is exactly 0. Only a table with twilight has it beyond 90°. */
  readonly night: number;
  /** In s⁻¹. Beyond `night` it keeps its last value, so that a step which ends there sees no jump. */
  readonly byDay: (degrees: number) => number;
}

/** Undefined for a rate that has neither a fit nor a table. */
export function createZenithCurve({
  fit,
  table,
}: Omit<PhotolysisInfo, "name">): ZenithCurve | undefined {
  if (!fit) return table && interpolate(table);
  return { night: HORIZON, byDay: (angle) => rateAtZenith(fit, Math.min(angle, HORIZON - 1e-9)) };
}

export function rateOn({ night, byDay }: ZenithCurve, degrees: number): number {
  return degrees < night ? byDay(degrees) : 0;
}

/**
 * The monotone cubic of Fritsch and Butland (1984, SIAM J. Sci. Stat. Comput. 5, 300): between two
 * entries it stays between their values. It is level overhead, by symmetry, and at its last entry.
 * A table that ends above the horizon falls to 0 there.
 */
function interpolate(table: ZenithTable): ZenithCurve {
  const endsEarly = table.angles.at(-1)! < HORIZON;
  const angles = endsEarly ? [...table.angles, HORIZON] : table.angles;
  const rates = endsEarly ? [...table.rates, 0] : table.rates;
  const last = angles.length - 1;
  const slopes = angles.map((angle, at) => {
    if (at === 0 || at === last) return 0;
    const left = angle - angles[at - 1];
    const right = angles[at + 1] - angle;
    const before = (rates[at] - rates[at - 1]) / left;
    const after = (rates[at + 1] - rates[at]) / right;
    if (Math.sign(before) * Math.sign(after) <= 0) return 0;
    return (3 * (left + right)) / ((left + 2 * right) / before + (2 * left + right) / after);
  });
  return {
    night: angles[last],
    byDay(angle) {
      if (angle <= angles[0]) return rates[0];
      if (angle >= angles[last]) return rates[last];
      let at = 0;
      while (angles[at + 1] <= angle) at++;
      const width = angles[at + 1] - angles[at];
      const x = (angle - angles[at]) / width;
      const y = 1 - x;
      const fromLeft = y * y * (rates[at] * (1 + 2 * x) + slopes[at] * width * x);
      const fromRight = x * x * (rates[at + 1] * (1 + 2 * y) - slopes[at + 1] * width * y);
      return Math.max(0, fromLeft + fromRight);
    },
  };
}
