// Activity coefficients in the organic phase.
import type { Mechanism } from "../../compiler/ir/mechanism.js";
import type { Diagnostics } from "../../io/diagnostic.js";
import type { Span } from "../../io/source.js";
import { listNames } from "../../io/suggest.js";
import { UnifacMixture } from "../../physics/unifac/mixture.js";
import { primaryFragments } from "../../physics/unifac/primary.js";
import type { Activity } from "../../runtime/model.js";
import { findSubgroups } from "./unifac-fragments.js";

/** `names` are the absorbing species, in order. Those that UNIFAC cannot describe keep 1, with a warning. */
export function createUnifac(
  { species }: Mechanism,
  names: readonly string[],
  span: Span,
  diagnostics: Diagnostics,
): Promise<Activity> {
  const smiles = new Map(species.map(({ name, attributes }) => [name, attributes?.get("SMILES")]));
  const fragments = findSubgroups(names.map((name) => smiles.get(name)));
  const unresolved = names.filter((_, index) => !fragments[index]);
  if (unresolved.length > 0) {
    const message = `UNIFAC has no groups for ${unresolved.length} of ${names.length} species, whose activity coefficient stays 1: ${listNames(unresolved)}`;
    diagnostics.report("left-out", message, span, {
      hint: "it needs a SMILES; `mechc volatility --json` shows the groups of every species",
    });
  }
  const mixture = new UnifacMixture(fragments, primaryFragments());
  const { unknownPairs } = mixture;
  if (unknownPairs.length > 0) {
    const message = `UNIFAC has no published energy between these groups, so 0 is taken: ${listNames(unknownPairs)}`;
    diagnostics.report("built-in-value", message, span);
  }
  return Promise.resolve(mixture.activities.bind(mixture));
}
