import { netChanges, type Composition, type Reaction } from "../ir/mechanism.js";
import type { RateEstimates } from "./rate-estimates.js";
import { append, type Finding, type FindingGroup } from "./findings.js";
import type { Network } from "./network.js";
import { checkOxygenAndHydrogen } from "./oxygen-balance.js";

/** How much of a mechanism the element balance could cover. */
export interface Balance {
  /** The species whose composition is known, at least in part. */
  readonly species: number;
  /** The reactions checked for at least one element. */
  readonly reactions: number;
  /** The reactions checked, by element. */
  readonly elements: Readonly<Record<string, number>>;
}

interface ElementBalance {
  readonly reaction: Reaction;
  /** Atoms among the reactants. */
  readonly before: number;
  /** Atoms made less atoms used; 0 if rounded yields can explain the difference. */
  readonly gain: number;
}

const oneAtomEach = (...elements: string[]): Composition => ({
  atoms: new Map(elements.map((element) => [element, 1])),
  complete: true,
});

/** SAPRC's lost carbon and nitrogen, and the third body. */
const IMPLIED_COMPOSITIONS = new Map([
  ["XC", oneAtomEach("C")],
  ["XN", oneAtomEach("N")],
  ["M", oneAtomEach()],
]);

/** Mechanisms often leave out O2 and H2O, and then balance neither of these elements. */
const OFTEN_UNTRACKED = new Map([
  ["O", "O2"],
  ["H", "H2O"],
]);

/** Their loss is not reported if the mechanism never makes the acid, or loses them in over ten reactions. */
const HALOGENS = ["F", "Cl", "Br", "I"];

const ELEMENT_NAMES = new Map(
  Object.entries({ C: "carbon", N: "nitrogen", S: "sulfur", O: "oxygen", H: "hydrogen" }),
);

/** In atoms per reaction. A smaller difference is not reported. */
const MIN_IMBALANCE = 0.02;

export function checkBalance(
  network: Network,
  estimates: RateEstimates,
): { groups: FindingGroup[]; balance: Balance } {
  const compositions = new Map<string, Composition>();
  const elements = new Set<string>();
  let described = 0;
  for (const { name, composition, volatility } of network.species.values()) {
    // A condensable with no formula is added on top of a balanced reaction, and carries no atoms.
    const known = composition ?? IMPLIED_COMPOSITIONS.get(name) ?? (volatility && oneAtomEach());
    if (known) compositions.set(name, known);
    if (composition) described++;
    for (const [element, count] of composition?.atoms ?? []) if (count !== 0) elements.add(element);
  }
  const balances = new Map<string, ElementBalance[]>();
  for (const reaction of elements.size > 0 ? network.reactions : []) {
    // An emission or a plain loss is not meant to balance.
    if (reaction.reactants.length === 0 || reaction.products.length === 0) continue;
    const changes = netChanges(reaction);
    for (const element of elements) {
      const countIn = (name: string): number => atomCount(compositions.get(name), element);
      let gain = 0;
      let tolerance = MIN_IMBALANCE;
      for (const { name, yield: amount } of changes) {
        gain += amount * countIn(name);
        tolerance += roundingError(amount) * countIn(name);
      }
      if (Number.isNaN(gain)) continue;
      const before = reaction.reactants.reduce((total, name) => total + (countIn(name) || 0), 0);
      append(balances, element, { reaction, before, gain: Math.abs(gain) > tolerance ? gain : 0 });
    }
  }

  const groups: FindingGroup[] = [];
  const covered = new Set<Reaction>();
  const unbalanced = new Set<Reaction>();
  const counts: [string, number][] = [];
  for (const [element, all] of balances) {
    let faults = all.filter(({ gain }) => gain !== 0);
    const untracked = OFTEN_UNTRACKED.get(element);
    if (untracked && (!isMade(untracked, network) || isByDesign(faults.length, all.length)))
      continue;
    if (element === "C") faults = withoutCarbonDioxide(faults, network, compositions);
    if (HALOGENS.includes(element)) {
      const gains = faults.filter(({ gain }) => gain > 0);
      if (!isMade(`H${element}`, network) || faults.length - gains.length > 10) faults = gains;
    }
    for (const { reaction } of all) covered.add(reaction);
    for (const { reaction } of faults) unbalanced.add(reaction);
    counts.push([element, all.length]);
    groups.push(groupImbalances(element, "gain", faults), groupImbalances(element, "lose", faults));
  }
  groups.push(checkOxygenAndHydrogen(network, estimates, unbalanced));
  const byElement = Object.fromEntries(counts.sort(([a], [b]) => (a < b ? -1 : 1)));
  return { groups, balance: { species: described, reactions: covered.size, elements: byElement } };
}

/** NaN if it is not known. */
function atomCount(composition: Composition | undefined, element: string): number {
  return composition?.atoms.get(element) ?? (composition?.complete ? 0 : NaN);
}

/** Half a unit of a yield's last digit, which is taken to be the second decimal or a later one. */
function roundingError(amount: number): number {
  const hasDigits = (digits: number): boolean =>
    Math.abs(amount - Number(amount.toFixed(digits))) < 1e-9;
  return hasDigits(0) ? 0 : hasDigits(2) ? 0.005 : 0.0005;
}

function isMade(formula: string, network: Network): boolean {
  return [formula, formula.toLowerCase(), formula.toUpperCase()].some(
    (name) => network.making(name).length > 0,
  );
}

function isByDesign(faults: number, reactions: number): boolean {
  return faults > 2 && faults > reactions / 10;
}

/**
 * A mechanism that never makes CO2 loses a carbon wherever one is fully oxidised. That needs
 * oxygen in the carbon's molecule, or ozone. One or two such losses may be slips, unless CO itself is lost.
 */
function withoutCarbonDioxide(
  faults: ElementBalance[],
  network: Network,
  compositions: ReadonlyMap<string, Composition>,
): ElementBalance[] {
  if (isMade("CO2", network)) return faults;
  const oxidisable = (name: string): number => {
    const [carbon, oxygen] = ["C", "O"].map((element) =>
      atomCount(compositions.get(name), element),
    );
    if (/^O3$/i.test(name)) return 1;
    return Math.min(carbon || 0, Number.isNaN(oxygen) ? 1 : Math.min(2, oxygen));
  };
  const explained = new Set(
    faults.filter(
      ({ reaction, gain }) =>
        gain < 0 &&
        -gain <=
          reaction.reactants.reduce((total, name) => total + oxidisable(name), MIN_IMBALANCE),
    ),
  );
  const losesMonoxide = [...explained].some(({ reaction }) =>
    reaction.reactants.some((name) => /^CO$/i.test(name)),
  );
  return explained.size > 2 || losesMonoxide
    ? faults.filter((each) => !explained.has(each))
    : faults;
}

function groupImbalances(
  element: string,
  verb: "gain" | "lose",
  faults: readonly ElementBalance[],
): FindingGroup {
  const name = ELEMENT_NAMES.get(element) ?? element;
  const shown = (atoms: number): number => Number(atoms.toFixed(3));
  const findings = faults
    .filter(({ gain }) => gain > 0 === (verb === "gain"))
    .sort((a, b) => Math.abs(b.gain) - Math.abs(a.gain))
    .map(({ reaction: { label, span }, before, gain }): Finding => ({
      subject: label,
      message: `reaction ${label} ${verb}s ${name}: ${shown(before)} ${element} react and ${shown(before + gain)} are made`,
      span,
    }));
  return { code: "unbalanced", summary: `reactions ${verb} ${name}`, findings };
}
