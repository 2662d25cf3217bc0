import { ELEMENTS } from "../ir/elements.js";
import type { Composition, Definition, Mechanism, Species } from "../ir/mechanism.js";
import { concentrationsInSum, type RateEstimates } from "./rate-estimates.js";
import type { Finding, FindingGroup } from "./findings.js";
import type { Network } from "./network.js";

const isNitricOxide = (name: string): boolean => /^NO$/i.test(name);

/** Undefined unless every atom is known. */
export function hasOddElectron(composition: Composition | undefined): boolean | undefined {
  if (!composition?.complete) return undefined;
  let electrons = 0;
  for (const [element, count] of composition.atoms) {
    if (!ELEMENTS.includes(element) || !Number.isInteger(count)) return undefined;
    electrons += count * (ELEMENTS.indexOf(element) + 1);
  }
  return electrons % 2 === 1;
}

/** The sum of peroxy radicals that rates use: the last value named RO2, if it is a plain sum. */
export function peroxySum({
  definitions,
}: Mechanism): (Definition & { members: string[] }) | undefined {
  const sum = definitions.findLast(({ name }) => /^RO2(?:'\d+)?$/i.test(name));
  const members = sum ? concentrationsInSum(sum.value).map(({ name }) => name) : [];
  return members.length > 0 ? { ...sum!, members } : undefined;
}

/** A radical is known by its class, name or formula, and a short-lived species by its rates. */
export function createRadicalTests(
  network: Network,
  estimates: RateEstimates,
): Record<"isRadical" | "isFleeting", (species: Species) => boolean> {
  const inSum = new Set(peroxySum(network.mechanism)?.members);
  const isRadical = ({ name, speed, attributes, composition }: Species): boolean =>
    speed === "radical" ||
    speed === "steady-state" ||
    name.endsWith(".") ||
    (attributes?.get("PEROXY") ?? (inSum.has(name) && "yes")) === "yes" ||
    (Boolean(composition?.atoms.get("C") && composition.atoms.get("H")) &&
      hasOddElectron(composition) === true);
  /** It decomposes within a millisecond, or reacts with NO as fast as a peroxy radical does. */
  const isShortLived = ({ name }: Species): boolean =>
    network.using(name).some((reaction) => {
      const { k = 0, order } = estimates.thermal(reaction) ?? {};
      if (order === 1) return k > 1e3 && k < 1e13;
      return (
        order === 2 &&
        k > 1e-12 &&
        k < 1e-9 &&
        !isNitricOxide(name) &&
        reaction.reactants.some(isNitricOxide)
      );
    });
  return { isRadical, isFleeting: isShortLived };
}

/**
 * Emitted species have no source and end products no sink, so only what must be short-lived is
 * reported. `explained` are the species already reported as misspellings.
 */
export function checkDeadEnds(
  network: Network,
  estimates: RateEstimates,
  explained: ReadonlySet<string>,
): FindingGroup[] {
  const { isRadical, isFleeting } = createRadicalTests(network, estimates);
  const sourceless: Finding[] = [];
  const sinkless: Finding[] = [];
  for (const species of network.species.values()) {
    const { name, initial, span: alsoAt } = species;
    if (explained.has(name)) continue;
    if (
      network.isNeverMade(species) &&
      !initial?.value &&
      (isRadical(species) || isFleeting(species))
    ) {
      const message = `${name} is a short-lived intermediate, but is never made`;
      sourceless.push({ subject: name, message, span: network.using(name)[0].span, alsoAt });
    } else if (network.isNeverLost(species) && isRadical(species)) {
      const message = `${name} is a radical, but is never lost`;
      sinkless.push({ subject: name, message, span: network.making(name)[0].span, alsoAt });
    }
  }
  return [
    { code: "never-made", summary: "short-lived species are never made", findings: sourceless },
    { code: "never-lost", summary: "radicals are never lost", findings: sinkless },
  ];
}

/** RO2 should hold each peroxy radical once, and nothing else. */
export function checkPeroxySum(network: Network): FindingGroup[] {
  const sum = peroxySum(network.mechanism);
  if (!sum) return [];
  const reactsWithNitricOxide = (name: string): boolean =>
    network
      .using(name)
      .some(({ reactants }) => !isNitricOxide(name) && reactants.some(isNitricOxide));
  const mostReactWithIt =
    2 * sum.members.filter(reactsWithNitricOxide).length >= sum.members.length;
  const findDoubt = ({ name, attributes, composition }: Species): string | undefined => {
    const stated = attributes?.get("PEROXY");
    if (stated !== undefined) return stated === "no" ? "is not a peroxy radical" : undefined;
    if (reactsWithNitricOxide(name)) return undefined;
    if (hasOddElectron(composition) === false) return "is not a radical";
    // Some peroxy radicals only decompose, whereas a stable molecule reacts with OH or photolyses.
    const looksStable = network
      .using(name)
      .some(
        ({ reactants, photolytic }) =>
          photolytic || reactants.some((other) => /^(OH|HO)\.?$/i.test(other)),
      );
    return mostReactWithIt && looksStable
      ? "does not react with NO, as peroxy radicals do"
      : undefined;
  };

  const { span } = sum;
  const listed = new Set<string>();
  const wrong: Finding[] = [];
  const missing: Finding[] = [];
  for (const name of sum.members) {
    const species = network.species.get(name);
    const doubt = listed.has(name) ? "is in it already" : species && findDoubt(species);
    if (doubt)
      wrong.push({
        subject: name,
        message: `RO2 lists ${name}, which ${doubt}`,
        span,
        alsoAt: species?.span,
      });
    listed.add(name);
  }
  for (const { name, attributes, span: alsoAt } of network.species.values()) {
    if (attributes?.get("PEROXY") !== "yes" || listed.has(name)) continue;
    missing.push({
      subject: name,
      message: `RO2 leaves out the peroxy radical ${name}`,
      span,
      alsoAt,
    });
  }
  return [
    { code: "sum-member", summary: "terms of RO2 do not belong in it", findings: wrong },
    { code: "sum-member", summary: "peroxy radicals are left out of RO2", findings: missing },
  ];
}
