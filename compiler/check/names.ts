import type { Mechanism, Reaction, Species } from "../ir/mechanism.js";
import { append, isWithin, type Finding, type FindingGroup } from "./findings.js";
import { Network } from "./network.js";

/** Longer names are compared by their looks alone, which keeps the index linear in size. */
const LONGEST = 32;
/** A name with more neighbours than this is one of a series, and no slip. */
const CROWD = 50;

const SUMMARY = "names look like misspellings";

/** Drops what readers overlook: case, punctuation, and 0 for O or 1 for I. */
function looksOf(name: string): string {
  return name.toUpperCase().replace(/[-_.]/g, "").replaceAll("0", "O").replaceAll("1", "I");
}

/** The name, and the name without each letter in turn. Names one slip apart share one of these. */
function shortenings(name: string): Set<string> {
  const all = new Set([name]);
  for (let at = 0; at < name.length && name.length <= LONGEST; at++) {
    all.add(name.slice(0, at) + name.slice(at + 1));
  }
  return all;
}

type Slip = "looks" | "swap" | "letter" | "digit";

/** The one slip of the hand that turns a name into the other, if there is one. */
function slipBetween(a: string, b: string): Slip | undefined {
  if (looksOf(a) === looksOf(b)) return "looks";
  let start = 0;
  let end = 0;
  while (a[start] === b[start]) start++;
  while (end < Math.min(a.length, b.length) - start && a.at(-1 - end) === b.at(-1 - end)) end++;
  const [from, to] = [a, b].map((name) => name.slice(start, name.length - end));
  if (from.length === 2 && to === from[1] + from[0]) return "swap";
  if (from.length > 1 || to.length > 1) return undefined;
  return /^\d+$/.test(from + to) ? "digit" : "letter";
}

/**
 * A misspelt name becomes a new species with no source or no sink. Real names are often one letter
 * apart too, so such a species is reported only with further evidence.
 */
export function checkNames(network: Network, explained: ReadonlySet<string>): FindingGroup {
  const species = [...network.species.values()];
  const isLoose = (each: Species): boolean =>
    // CO2 is a common end product, and SAPRC calls methyl peroxy C-O2.
    network.isNeverMade(each) || (network.isNeverLost(each) && each.name !== "CO2");
  const reactionsOf = ({ name }: Species): readonly Reaction[] =>
    network.making(name).length > 0 ? network.making(name) : network.using(name);
  const isListed = listedIn(network);

  const loose = species.filter((each) => isLoose(each) && !explained.has(each.name));
  const keysOf = (name: string): string[] => [`=${looksOf(name)}`, ...shortenings(name)];
  const wanted = new Set(loose.flatMap(({ name }) => keysOf(name)));
  const index = new Map<string, Species[]>();
  for (const each of species) {
    for (const key of keysOf(each.name)) if (wanted.has(key)) append(index, key, each);
  }

  /** How strongly `other` looks like what was meant; 0 for not at all. */
  const evidence = (suspect: Species, other: Species): number => {
    const slip = slipBetween(suspect.name, other.name);
    const shortest = Math.min(suspect.name.length, other.name.length);
    if (!slip || isListed(suspect) === true) return 0;
    const isRare = reactionsOf(suspect).length === 1;
    const completes = isLoose(other) && network.isNeverMade(other) !== network.isNeverMade(suspect);
    if (slip === "looks") return completes ? 6 : 5;
    if (shortest < 2) return 0;
    if (isListed(suspect) === false && isRare && isListed(other)) {
      if (shortest > 2 || slip === "swap") return completes ? 4 : slip === "swap" ? 3 : 2;
    }
    if (shortest < 4 || slip === "digit") return 0;
    // The product of one's own reaction is often named after it, as ISOPP is after ISOP.
    const isOffspring = (parent: Species, child: Species): boolean =>
      network.making(child.name).some(({ reactants }) => reactants.includes(parent.name));
    if (completes && !isOffspring(suspect, other) && !isOffspring(other, suspect)) return 4;
    return slip === "swap" && isRare && !isLoose(other) ? 1 : 0;
  };

  const findings: Finding[] = [];
  const reported = new Set<string>();
  for (const suspect of loose.sort((a, b) => reactionsOf(a).length - reactionsOf(b).length)) {
    if (reported.has(suspect.name)) continue;
    const near = keysOf(suspect.name).flatMap((key) =>
      index.get(key)!.length > CROWD ? [] : index.get(key)!,
    );
    const uses = ({ name }: Species): number =>
      network.making(name).length + network.using(name).length;
    const best = near
      .filter((other) => other !== suspect)
      .map((other) => ({ other, weight: evidence(suspect, other) }))
      .sort((a, b) => b.weight - a.weight || uses(b.other) - uses(a.other))
      .at(0);
    if (!best?.weight) continue;
    const { other } = best;
    const state = (each: Species): string =>
      network.isNeverMade(each) ? "never made" : "never lost";
    reported.add(other.name);
    findings.push({
      subject: suspect.name,
      message: `${suspect.name} is ${state(suspect)}, and its name is close to ${other.name}${isLoose(other) ? `, which is ${state(other)}` : ""}`,
      span: reactionsOf(suspect)[0].span,
      alsoAt: suspect.span,
      hint: `did you mean ${other.name}?`,
      related: isLoose(other)
        ? [{ message: `${other.name} is here`, span: reactionsOf(other)[0].span }]
        : [],
    });
  }
  return { code: "similar-names", summary: SUMMARY, findings };
}

/** The surest findings of `checkNames`, which are quick to rule out: `oh` beside OH, or H02 beside HO2. */
export function checkLookalikes(
  mechanism: Mechanism,
  explained: ReadonlySet<string>,
): FindingGroup {
  const byLooks = new Map<string, string[]>();
  for (const { name } of mechanism.species) append(byLooks, looksOf(name), name);
  const lookalikes = new Set([...byLooks.values()].filter(({ length }) => length > 1).flat());
  const made = new Set<string>();
  const used = new Set<string>();
  for (const { reactants, products } of mechanism.reactions) {
    for (const name of reactants) if (lookalikes.has(name)) used.add(name);
    for (const { name } of products) if (lookalikes.has(name)) made.add(name);
  }
  const isSuspect = (name: string): boolean => made.has(name) !== used.has(name);
  if (![...lookalikes].some(isSuspect)) {
    return { code: "similar-names", summary: SUMMARY, findings: [] };
  }
  const cleared = mechanism.species.map(({ name }) => name).filter((name) => !isSuspect(name));
  return checkNames(new Network(mechanism), new Set([...explained, ...cleared]));
}

/**
 * Whether a species is declared, or in a table beside the file, and not merely named by a reaction.
 * Undefined in a mechanism that does not list most of its species.
 */
function listedIn(network: Network): (species: Species) => boolean | undefined {
  const isListed = ({ name, span, constant, molarMass }: Species): boolean =>
    constant ||
    molarMass !== undefined ||
    ![network.making(name).at(0), network.using(name).at(0)].some(
      (first) => first && isWithin(span, first.span),
    );
  const variable = [...network.species.values()].filter(({ constant }) => !constant);
  const listsMost = variable.filter(isListed).length >= 0.75 * variable.length;
  return (species) => (listsMost ? isListed(species) : species.constant || undefined);
}
