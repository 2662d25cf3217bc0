// The tally of what the chemistry has done.
import { noWork, type Result, type Work } from "../../../runtime/result.js";
import type { FailedCell } from "./failed-cell.js";

export interface ChemistryWork {
  readonly work: Work;
  retried: number;
  /** What clipping added to each species, in molecules cm⁻³, summed over cells. */
  readonly clipped: Record<string, number>;
  failedCell?: FailedCell;
}

export function noChemistryWork(): ChemistryWork {
  return { work: noWork(), retried: 0, clipped: {} };
}

export function addResult(
  total: ChemistryWork,
  { work, clipped }: Pick<Result, "work" | "clipped">,
): void {
  for (const key of Object.keys(work) as (keyof Work)[]) total.work[key] += work[key];
  for (const [name, amount] of Object.entries(clipped))
    total.clipped[name] = (Object.hasOwn(total.clipped, name) ? total.clipped[name] : 0) + amount;
}
