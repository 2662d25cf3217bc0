import type { Mechanism, Reaction, Species } from "../ir/mechanism.js";
import { append, isWithin, type Finding, type FindingGroup } from "./findings.js";
import { Network } from "./network.js";

/** Longer names are compared only for lookalike characters, which keeps the index linear in size. */
const MAX_COMPARED_LENGTH = 32;
/** A name with more neighbours than this belongs to a series, such as ALK1, ALK2, and is no typo. */
const MAX_NEIGHBOURS = 50;

const SUMMARY = "names look like misspellings";

/** Upper case, without punctuation, and with O for 0 and I for 1. */
function normaliseLookalikes(name: string): string {
  return name
    .normalize("NFKC")
    .toUpperCase()
    .replace(/[-_.()]/g, "")
    .replaceAll("0", "O")
    .replaceAll("1", "I");
}

/** The name, and the name without each letter in turn. Names one edit apart share one of these. */
function singleDeletions(name: string): Set<string> {
  const all = new Set([name]);
  for (let at = 0; at < name.length && name.length <= MAX_COMPARED_LENGTH; at++) {
    all.add(name.slice(0, at) + name.slice(at + 1));
  }
  return all;
}

type Typo = "looks" | "swap" | "letter" | "digit";

/** The single typo that turns a name into the other, if there is one. */
function classifyTypo(a: string, b: string): Typo | undefined {
  if (normaliseLookalikes(a) === normaliseLookalikes(b)) return "looks";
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
export function checkSimilarNames(network: Network, explained: ReadonlySet<string>): FindingGroup {
  const species = [...network.species.values()];
  const isDeadEnd = (each: Species): boolean =>
    // CO2 is a common end product, and SAPRC calls methyl peroxy C-O2.
    network.isNeverMade(each) || (network.isNeverLost(each) && each.name !== "CO2");
  const reactionsOf = ({ name }: Species): readonly Reaction[] =>
    network.making(name).length > 0 ? network.making(name) : network.using(name);
  const isListed = createDeclarationTest(network);

  const deadEnds = species.filter((each) => isDeadEnd(each) && !explained.has(each.name));
  const keysOf = (name: string): string[] => [
    `=${normaliseLookalikes(name)}`,
    ...singleDeletions(name),
  ];
  const wanted = new Set(deadEnds.flatMap(({ name }) => keysOf(name)));
  const index = new Map<string, Species[]>();
  for (const each of species) {
    for (const key of keysOf(each.name)) if (wanted.has(key)) append(index, key, each);
  }

  /** How strongly `other` looks like what was meant; 0 for not at all. */
  const evidence = (suspect: Species, other: Species): number => {
    const typo = classifyTypo(suspect.name, other.name);
    const shortest = Math.min(suspect.name.length, other.name.length);
    if (!typo || isListed(suspect) === true) return 0;
    const isRare = reactionsOf(suspect).length === 1;
    const completes =
      isDeadEnd(other) && network.isNeverMade(other) !== network.isNeverMade(suspect);
    if (typo === "looks") return completes ? 6 : 5;
    if (shortest < 2) return 0;
    if (isListed(suspect) === false && isRare && isListed(other)) {
      if (shortest > 2 || typo === "swap") return completes ? 4 : typo === "swap" ? 3 : 2;
    }
    if (shortest < 4 || typo === "digit") return 0;
    // The product of one's own reaction is often named after it, as ISOPP is after ISOP.
    const isMadeFrom = (parent: Species, child: Species): boolean =>
      network.making(child.name).some(({ reactants }) => reactants.includes(parent.name));
    if (completes && !isMadeFrom(suspect, other) && !isMadeFrom(other, suspect)) return 4;
    return typo === "swap" && isRare && !isDeadEnd(other) ? 1 : 0;
  };

  const findings: Finding[] = [];
  const reported = new Set<string>();
  for (const suspect of deadEnds.sort((a, b) => reactionsOf(a).length - reactionsOf(b).length)) {
    if (reported.has(suspect.name)) continue;
    const near = keysOf(suspect.name).flatMap((key) =>
      index.get(key)!.length > MAX_NEIGHBOURS ? [] : index.get(key)!,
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
      message: `${suspect.name} is ${state(suspect)}, and its name is close to ${other.name}${isDeadEnd(other) ? `, which is ${state(other)}` : ""}`,
      span: reactionsOf(suspect)[0].span,
      alsoAt: suspect.span,
      hint: `did you mean ${other.name}?`,
      related: isDeadEnd(other)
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
  for (const { name } of mechanism.species) append(byLooks, normaliseLookalikes(name), name);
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
  return checkSimilarNames(new Network(mechanism), new Set([...explained, ...cleared]));
}

/**
 * Whether a species is declared, or in a table beside the file, and not merely named by a reaction.
 * Undefined in a mechanism that does not list most of its species.
 */
function createDeclarationTest(network: Network): (species: Species) => boolean | undefined {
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
