import type { RunResult } from "./result.js";

export type Provenance = Pick<
  RunResult,
  "mechcVersion" | "mechanism" | "scenario" | "solver" | "start" | "unit" | "notes" | "warnings"
>;

/** What made a result. `solver` and `unit` are those used, whether from a flag, the scenario or a default. */
export function provenanceOf(result: RunResult): Provenance {
  const { mechcVersion, mechanism, scenario, solver, start, unit, notes, warnings } = result;
  return { mechcVersion, mechanism, scenario, solver, start, unit, notes, warnings };
}
