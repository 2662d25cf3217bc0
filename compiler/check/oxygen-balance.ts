// The balance of O and H in a mechanism that does not track O2, H2O and CO2.
import { netChanges, type Reaction } from "../ir/mechanism.js";
import type { RateEstimates } from "./rate-estimates.js";
import type { Finding, FindingGroup } from "./findings.js";
import { commonComposition, hasCommonFormula } from "./formulas.js";
import type { Network } from "./network.js";

/** This many faults among larger molecules show a mechanism whose formulas are only nominal. */
const MIN_FAULTS_BY_DESIGN = 3;

/**
 * Untracked molecules change the atoms by a O2 + b H2O + c CO2, for whole a, b and c. So ΔH = 2b must
 * be even, and so must ΔO − ΔH/2 = 2a + 2c. `reported` are the reactions known to be unbalanced.
 */
export function checkOxygenAndHydrogen(
  network: Network,
  estimates: RateEstimates,
  reported: ReadonlySet<Reaction>,
): FindingGroup {
  const faults = network.reactions.flatMap((reaction) => {
    const gains = reported.has(reaction) ? undefined : atomGains(reaction, network);
    if (!gains || isExplained(gains, reaction)) return [];
    // Uptake, which needs an input, and a rate with RO2 in it have partners outside the equation.
    const order = estimates.thermal(reaction)?.order;
    return reaction.photolytic || order === reaction.reactants.length ? { reaction, gains } : [];
  });
  const amongSmall = faults.filter(({ reaction }) =>
    netChanges(reaction).every(({ name }) => hasCommonFormula(name)),
  );
  const isByDesign = faults.length - amongSmall.length >= MIN_FAULTS_BY_DESIGN;
  const findings = (isByDesign ? amongSmall : faults).map(({ reaction, gains }): Finding => {
    const changes = [describeGain(gains.oxygen, "O"), describeGain(gains.hydrogen, "H")];
    return {
      subject: reaction.label,
      message: `reaction ${reaction.label} ${changes.filter(Boolean).join(" and ")}, which untracked O2, H2O and CO2 cannot explain`,
      span: reaction.span,
    };
  });
  const summary = "reactions gain or lose an O or H that O2, H2O and CO2 cannot explain";
  return { code: "unbalanced", summary, findings };
}

/** Atoms made less atoms used. */
interface AtomGains {
  readonly oxygen: number;
  readonly hydrogen: number;
}

function isExplained({ oxygen, hydrogen }: AtomGains, reaction: Reaction): boolean {
  const { reactants, products, photolytic } = reaction;
  // A wall turns one molecule into another, as in NO2 = HONO.
  if (!photolytic && reactants.length === 1 && products.length === 1) return true;
  // Nearly every mechanism leaves the H2 out of HCHO + hv = CO + H2.
  if (photolytic && hydrogen === -2 && oxygen === 0) return true;
  return hydrogen % 2 === 0 && (oxygen - hydrogen / 2) % 2 === 0;
}

function describeGain(atoms: number, element: string): string {
  return atoms === 0 ? "" : `${atoms > 0 ? "gains" : "loses"} ${Math.abs(atoms)} ${element}`;
}

/**
 * Undefined if a formula is unknown, if a yield is not whole, or if an element besides C, H and O is
 * lost, as in an HCl that is left out.
 */
function atomGains(reaction: Reaction, network: Network): AtomGains | undefined {
  if (reaction.reactants.length === 0 || reaction.products.length === 0) return undefined;
  const gains = new Map<string, number>();
  for (const { name, yield: amount } of netChanges(reaction)) {
    if (name.toUpperCase() === "M") continue;
    const stated = network.species.get(name)?.composition;
    // The name comes first: several KPP files give water as H + 2O.
    const composition = commonComposition(name) ?? (stated?.complete ? stated : undefined);
    if (!composition || !Number.isInteger(amount)) return undefined;
    for (const [element, count] of composition.atoms) {
      gains.set(element, (gains.get(element) ?? 0) + amount * count);
    }
  }
  const isComparable = [...gains].every(([element, gain]) =>
    /^[CHO]$/.test(element) ? Number.isInteger(gain) : gain === 0,
  );
  return isComparable ? { oxygen: gains.get("O") ?? 0, hydrogen: gains.get("H") ?? 0 } : undefined;
}
