// After a run: amounts that no chemistry can reach.
import { listNames } from "../../io/suggest.js";
import { unitSize } from "../../runtime/units.js";
import type { RunResult } from "../results/result.js";
import type { PreparedBox } from "./prepared.js";

/** A concentration this many times that of the air is the rounding error of an impossible rate. */
const MAX_AIR_MULTIPLE = 1e3;

export function reportImpossibleAmounts(
  { scenario, diagnostics }: PreparedBox,
  { species, unit, conditions }: RunResult,
): void {
  const air = conditions.get("air")!.values[0];
  const size = unit === "CFACTOR" ? undefined : unitSize(unit, { name: "air" }, air);
  if (size === undefined) return;
  const limit = (MAX_AIR_MULTIPLE * air) / size;
  const names = [...species]
    .filter(([, values]) => values.some((value) => Math.abs(value) > limit))
    .map(([name]) => name);
  if (names.length === 0) return;
  const message = `${listNames(names)} reached far more than all the air, so this result cannot be trusted`;
  diagnostics.report("implausible-rate", message, scenario.locate(["mechanism"]), {
    hint: "look for a rate that is far too large; `mechc check` finds most",
  });
}
