// SAPRC's .INS INIT: values that are fixed, and concentrations that are set, at the start of a run.
import { Diagnostics } from "../io/diagnostic.js";
import { DEPENDS_ON, dependenceIn } from "./ir/dependence.js";
import { evaluatorFor, type RateConditions } from "./ir/evaluate.js";
import { number } from "./ir/expression.js";
import { reachedByRates, type Mechanism, type StartupStep } from "./ir/mechanism.js";

/** The steps that set a concentration or that a rate needs. */
function effectiveSteps(mechanism: Mechanism): StartupStep[] {
  const { startup = [] } = mechanism;
  if (startup.length === 0) return [];
  const needed = new Set(reachedByRates(mechanism).definitions.map(({ name }) => name));
  return startup.filter(({ species, definition }) => species ?? needed.has(definition));
}

/**
 * Runs the steps on the state that `conditions` give. The result has the mechanism with their values
 * in place, and the amounts that they set, in molecules cm⁻³.
 */
export function runStartup(
  mechanism: Mechanism,
  conditions: RateConditions,
  diagnostics: Diagnostics,
): { mechanism: Mechanism; amounts: Map<string, number> } {
  const amounts = new Map<string, number>();
  const given: RateConditions["given"] = (leaf) =>
    (leaf.kind === "concentration" ? amounts.get(leaf.name) : undefined) ??
    conditions.given?.(leaf);
  const effective = new Set(effectiveSteps(mechanism));
  let { definitions } = mechanism;
  for (const step of mechanism.startup ?? []) {
    const { definition: name, species, span } = step;
    const evaluate = evaluatorFor({ ...mechanism, definitions }, { ...conditions, given });
    const value = evaluate({ kind: "definition", name });
    if (value === undefined && !effective.has(step)) continue;
    if (value === undefined || !Number.isFinite(value) || (species !== undefined && value < 0)) {
      const fault =
        value === undefined ? "needs a value that the run does not have" : `is ${value}`;
      return diagnostics.abort("invalid-value", `at the start of this run, this ${fault}`, span);
    }
    if (species !== undefined && !mechanism.species.some((each) => each.name === species)) {
      const message = `INIT cannot set ${species}, which is split or renamed in this run`;
      return diagnostics.abort("unsupported", message, span);
    }
    if (species !== undefined) amounts.set(species, value);
    definitions = definitions.map((each) =>
      each.name === name ? { ...each, value: number(value, span) } : each,
    );
  }
  return { mechanism: { ...mechanism, definitions, startup: undefined }, amounts };
}

/**
 * Throws for a mechanism that is wrong without `runStartup`. A value that depends on the air alone is
 * let through, and then follows each cell's air.
 */
export function refuseStartup(mechanism: Mechanism): void {
  const steps = effectiveSteps(mechanism);
  if (steps.length === 0) return;
  const dependence = dependenceIn(mechanism);
  const diagnostics = new Diagnostics();
  for (const { species, definition: name, span } of steps) {
    if (species === undefined && dependence({ kind: "definition", name }) <= DEPENDS_ON.air)
      continue;
    const message =
      "only a run in a box can carry out this line of .INS INIT, which needs its start";
    diagnostics.report("unsupported", message, span, {
      hint:
        species === undefined
          ? "declare the name under .INPUT, or assign it under .INS DIFF to let it vary"
          : `give ${species} its initial amount in the scenario or the host`,
    });
  }
  diagnostics.throwIfErrors();
}
