import type { Reaction } from "../ir/mechanism.js";
import { append, type Finding, type FindingGroup } from "./findings.js";
import type { Network } from "./network.js";

/** SAPRC's and CRACMM's counters of lost atoms. */
const LOST_ATOM_COUNTER = /^(?:X[CNS]|DELTA_\w+)$/i;

/** A negative yield removes a species at a rate that is independent of its concentration. */
export function checkNegativeYields(
  reactions: readonly Reaction[],
  network: Network,
): FindingGroup[] {
  const bySpecies = new Map<string, Finding[]>();
  for (const { label, reactants, products, span } of reactions) {
    for (const { name, yield: amount } of products) {
      if (amount >= 0 || reactants.includes(name) || network.species.get(name)?.constant) continue;
      const isBookkeeping = LOST_ATOM_COUNTER.test(name) || network.making(name).length > 0;
      if (isBookkeeping && !network.affectsRates(name)) continue;
      append(bySpecies, name, {
        subject: label,
        message: `reaction ${label} has a negative yield of ${name} (${Number(amount.toPrecision(6))})`,
        span,
        hint: `it goes on when no ${name} is left, and can drive it below zero`,
      });
    }
  }
  const code = "negative-yield";
  if (bySpecies.size > 3) {
    return [
      {
        code,
        summary: "yields are negative, in the reactions",
        findings: [...bySpecies.values()].flat(),
      },
    ];
  }
  return Array.from(bySpecies, ([name, findings]) => ({
    code,
    summary: `reactions have a negative yield of ${name}`,
    findings,
  }));
}
