import { groupBy } from "../ir/group.js";
import type { Species } from "../ir/mechanism.js";
import { spellingOf, usualName } from "../ir/synonyms.js";
import { lookalikeTest } from "./lookalikes.js";
import { POINTS, createRateProbe } from "./probes.js";
import { matchRoles, type RatedNetwork } from "./roles.js";
import type { ComparedChannel, ComparedMechanism } from "./compared-mechanism.js";

/** Which species of A is which of B. A matched species is known on both sides by its name in B. */
export interface Matching {
  readonly toB: ReadonlyMap<string, string>;
  readonly toA: ReadonlyMap<string, string>;
  /** By the name in A, for pairs of different names. */
  readonly evidence: ReadonlyMap<string, string>;
  readonly suspect: readonly { name: string; reason: string }[];
}

/** Below this share of common facts, two species are not taken for one. */
const MIN_ROLE_SCORE = 0.5;
/** With the same formula, or against a shared name, less or more evidence is asked. */
const MIN_SCORE_WITH_FORMULA = 0.25;
const MIN_SCORE_AGAINST_NAME = 0.8;
/** Any two radicals that one rule made have more than half their facts in common. */
const MIN_SCORE_FOR_LOOKALIKES = 0.8;

const BY_USUAL_NAME = "the table of usual names";

type Losses = ReadonlyMap<string, readonly ComparedChannel[]>;

const formulaOf = ({ composition }: Species): string | undefined =>
  composition?.complete
    ? [...composition.atoms]
        .sort()
        .map(([element, count]) => `${element}${count === 1 ? "" : count}`)
        .join("")
    : undefined;

/** Why the two cannot be one substance, if their properties say so. Lumps may differ by a quarter. */
function contradiction(a: Species, b: Species): string | undefined {
  const properties: [string, (species: Species) => number | undefined][] = [
    [
      "carbon number",
      ({ composition }) => composition?.atoms.get("C") ?? (composition?.complete ? 0 : undefined),
    ],
    ["molar mass", ({ molarMass }) => molarMass],
  ];
  const formulaA = formulaOf(a);
  const formulaB = formulaOf(b);
  if (formulaA && formulaB && formulaA !== formulaB && !/\./.test(formulaA + formulaB))
    return `its formula is ${formulaA} in A and ${formulaB} in B`;
  for (const [property, valueOf] of properties) {
    const x = valueOf(a);
    const y = valueOf(b);
    if (x === undefined || y === undefined || Math.abs(x - y) <= 0.25 * Math.max(x, y)) continue;
    return `its ${property} is ${Number(x.toPrecision(4))} in A and ${Number(y.toPrecision(4))} in B`;
  }
  return undefined;
}

class Matcher implements Matching {
  readonly toB = new Map<string, string>();
  readonly toA = new Map<string, string>();
  readonly evidence = new Map<string, string>();
  readonly suspect: { name: string; reason: string }[] = [];
  private readonly networks: [RatedNetwork, RatedNetwork];
  private readonly areLookalikes: (a: string, b: string) => boolean;

  constructor(
    private readonly a: ComparedMechanism,
    private readonly b: ComparedMechanism,
  ) {
    const network = (side: ComparedMechanism, shared: RatedNetwork["shared"]): RatedNetwork => ({
      side,
      shared,
      k: createRateProbe(side, POINTS[0], { shared: (name) => name, useFits: false }),
    });
    this.networks = [
      network(a, (name) => this.toB.get(name)),
      network(b, (name) => (this.toA.has(name) ? name : undefined)),
    ];
    this.areLookalikes = lookalikeTest(...this.networks);
  }

  pair(a: string, b: string, evidence: string): void {
    this.toB.set(a, b);
    this.toA.set(b, a);
    if (a !== b) this.evidence.set(a, evidence);
  }

  private unmatched(): [Species[], Species[]] {
    return [
      this.a.mechanism.species.filter(({ name }) => !this.toB.has(name)),
      this.b.mechanism.species.filter(({ name }) => !this.toA.has(name)),
    ];
  }

  /** Pairs the species that are alone with their key on each side. */
  pairBy(keyOf: (species: Species) => string | undefined, evidence: string): void {
    const [inA, inB] = this.unmatched().map(
      (list) =>
        new Map(
          groupBy(list, (each) => keyOf(each) ?? "").map((group) => [keyOf(group[0]), group]),
        ),
    );
    for (const [key, [first, ...others]] of inA) {
      const [second, ...rivals] = inB.get(key) ?? [];
      if (!key || !second || others.length + rivals.length > 0) continue;
      if (first.name === second.name || !contradiction(first, second))
        this.pair(first.name, second.name, evidence);
    }
  }

  /** Each round's pairs make the roles of their neighbours more specific. */
  pairByRole(least: number): void {
    for (let found = true; found;) {
      const [inA, inB] = this.unmatched().map((list) => new Set(list.map(({ name }) => name)));
      if (inA.size === 0 || inB.size === 0) return;
      found = false;
      for (const { a, b, score } of matchRoles(
        ...this.networks,
        inA,
        inB,
        MIN_SCORE_WITH_FORMULA,
      )) {
        const first = this.a.species.get(a)!;
        const second = this.b.species.get(b)!;
        const formula = formulaOf(first) === formulaOf(second) ? formulaOf(first) : undefined;
        if (
          contradiction(first, second) ||
          score < (formula && least === MIN_ROLE_SCORE ? MIN_SCORE_WITH_FORMULA : least) ||
          (!formula && score < MIN_SCORE_FOR_LOOKALIKES && this.areLookalikes(a, b))
        )
          continue;
        this.pair(
          a,
          b,
          `${formula ? `the formula ${formula}, and ` : ""}its role in the network (${Math.round(100 * score)} % alike)`,
        );
        found = true;
      }
    }
  }

  /** Looks for a better partner for each name that seems to have changed its meaning, or else flags it. */
  questionSharedNames(chosen: ReadonlySet<string>): void {
    const same = [...this.toB].filter(([a, b]) => a === b && !chosen.has(a)).map(([name]) => name);
    const [lossesA, lossesB] = this.networks.map(({ side }) => lossesBySpecies(side));
    const doubts = same.flatMap((name) => {
      const reason =
        contradiction(this.a.species.get(name)!, this.b.species.get(name)!) ??
        (this.differInChemistry(lossesA.get(name), lossesB.get(name))
          ? `no reaction of ${name} in A is like one in B`
          : undefined);
      return reason ? [{ name, reason }] : [];
    });
    for (const { name } of doubts) for (const map of [this.toA, this.toB]) map.delete(name);
    for (const { name } of doubts) this.pairWithSynonym(name, lossesA, lossesB);
    if (doubts.length > 0) this.pairByRole(MIN_SCORE_AGAINST_NAME);
    for (const { name, reason } of doubts) {
      if (!this.toA.has(name) && !this.toB.has(name)) this.pair(name, name, "");
      this.suspect.push({ name, reason });
    }
  }

  /** RACM's ISOP is a radical, and it is RACM's ISO that is Carbon Bond's ISOP. */
  private pairWithSynonym(name: string, lossesA: Losses, lossesB: Losses): void {
    const [inA, inB] = this.unmatched().map((list) =>
      list.filter((each) => usualName(each.name) === usualName(name)),
    );
    const fitting = inA
      .flatMap((a) => inB.map((b) => [a, b]))
      .filter(
        ([a, b]) =>
          (a.name === name) !== (b.name === name) &&
          !contradiction(a, b) &&
          !this.differInChemistry(lossesA.get(a.name), lossesB.get(b.name)),
      );
    if (fitting.length === 1) this.pair(fitting[0][0].name, fitting[0][1].name, BY_USUAL_NAME);
  }

  /** Whether every loss has another partner, or another rate constant and other products. */
  private differInChemistry(
    inA: readonly ComparedChannel[] = [],
    inB: readonly ComparedChannel[] = [],
  ): boolean {
    if (inA.length === 0 || inB.length === 0) return false;
    const [a, b] = this.networks;
    const describe = ({ shared }: RatedNetwork, { kind, reactants }: ComparedChannel): string =>
      `${kind} ${reactants
        .map((each) => shared(each) ?? "?")
        .sort()
        .join()}`;
    const productsOf = ({ shared }: RatedNetwork, { reaction }: ComparedChannel): string[] =>
      reaction.products.flatMap((each) => shared(each.name) ?? []);
    const partners = new Map(
      groupBy(inB, (each) => describe(b, each)).map((group) => [describe(b, group[0]), group]),
    );
    return !inA.some((first) =>
      partners.get(describe(a, first))?.some((second) => {
        if (
          first.kind !== "thermal" ||
          Math.abs(Math.log(b.k(second) / a.k(first))) < Math.log(2) ||
          a.k(first) === b.k(second)
        )
          return true;
        const made = productsOf(a, first);
        const madeToo = productsOf(b, second);
        return (
          2 * made.filter((each) => madeToo.includes(each)).length >=
          Math.max(made.length, madeToo.length)
        );
      }),
    );
  }
}

function lossesBySpecies({ channels }: ComparedMechanism): Losses {
  const losses = new Map<string, ComparedChannel[]>();
  for (const channel of channels) {
    for (const name of channel.reactants) {
      if (losses.has(name)) losses.get(name)!.push(channel);
      else losses.set(name, [channel]);
    }
  }
  return losses;
}

/** Takes the evidence from the strongest to the weakest. */
export function matchSpecies(
  a: ComparedMechanism,
  b: ComparedMechanism,
  aliases: readonly (readonly [string, string])[],
): Matching {
  const matcher = new Matcher(a, b);
  for (const [first, second] of aliases) matcher.pair(first, second, "your alias");
  matcher.pairBy(({ name }) => name, "");
  matcher.pairBy(({ name }) => spellingOf(name), "its spelling");
  for (const key of ["SMILES", "CAS"])
    matcher.pairBy(
      ({ attributes }) => attributes?.get(key),
      key === "CAS" ? "its CAS number" : "its SMILES",
    );
  matcher.pairBy(({ name }) => usualName(name), BY_USUAL_NAME);
  matcher.pairByRole(MIN_ROLE_SCORE);
  matcher.questionSharedNames(new Set(aliases.map(([first]) => first)));
  return matcher;
}
