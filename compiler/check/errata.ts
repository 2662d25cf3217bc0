import type { Reaction } from "../ir/mechanism.js";

/**
 * Impossible rates in mechanisms as their authors distribute them, by reactants. A run with them is
 * the published model, so only `mechc check` reports them.
 */
const PUBLISHED_ERRATA = new Set([
  // MCM v3.2 and v3.3.1: a photolysis rate on a reaction with OH.
  "C522CO3H + OH + hv",
  "C524NO3 + OH + hv",
  // SAPRC-99 as KPP and WRF-Chem have it: the rate of this radical's decomposition.
  "BZNO2_O + NO2",
]);

export function isPublishedErratum({ reactants, photolytic }: Reaction): boolean {
  if (reactants.length !== 2) return false;
  return PUBLISHED_ERRATA.has(reactants.toSorted().join(" + ") + (photolytic ? " + hv" : ""));
}
