import type { ComparedChannel, ComparedMechanism } from "./compared-mechanism.js";

/** A side with the rate constant of each channel at the reference conditions. */
export interface RatedNetwork {
  readonly side: ComparedMechanism;
  readonly k: (channel: ComparedChannel) => number;
  /** The name that a species has on both sides, once it is matched. */
  readonly shared: (name: string) => string | undefined;
}

/** Facts about what a species does, in terms of species that are matched already. */
type RoleSignature = Set<string>;

export interface RoleMatch {
  readonly a: string;
  readonly b: string;
  /** The share of the two species' facts that they have in common, rare facts weighing more. */
  readonly score: number;
}

interface Candidate extends RoleMatch {
  /** Whether the other species has every fact of A's, and of B's. */
  readonly coversA: boolean;
  readonly coversB: boolean;
}

/** A fact that more species than this have is no use for finding candidates. */
const MAX_SPECIES_PER_FACT = 60;

/** The facts about each of `names`: what it reacts with, how fast and to what, and what makes it. */
function rolesIn(
  { side, k, shared }: RatedNetwork,
  names: ReadonlySet<string>,
): Map<string, RoleSignature> {
  const roles = new Map(Array.from(names, (name): [string, RoleSignature] => [name, new Set()]));
  const known = (name: string): string => shared(name) ?? "?";
  for (const channel of side.channels) {
    const { reactants, kind, reaction } = channel;
    const products = reaction.products.filter(({ name }) => !side.species.get(name)!.constant);
    if (!reactants.some((name) => roles.has(name)) && !products.some(({ name }) => roles.has(name)))
      continue;
    const rateFact =
      kind === "state"
        ? ""
        : `${k(channel).toPrecision(2)} ${channel.forcings.map(({ name }) => name).join()}`;
    const outcome = products.map((each) => `${each.yield.toFixed(2)} ${known(each.name)}`);
    const whole = `${rateFact} = ${outcome.toSorted().join()}`;
    reactants.forEach((name, position) => {
      const stem = `uses ${kind} ${reactants.toSpliced(position, 1).map(known).sort().join()}`;
      for (const fact of [
        "",
        rateFact,
        whole,
        ...products.map((each) => `gives ${known(each.name)}`),
      ])
        roles.get(name)?.add(`${stem}: ${fact}`);
    });
    const stem = `from ${kind} ${reactants.map(known).sort().join()}`;
    for (const { name, yield: amount } of products) {
      for (const fact of ["", amount.toFixed(2), `${amount.toFixed(2)} in ${whole}`])
        roles.get(name)?.add(`${stem}: ${fact}`);
    }
  }
  return roles;
}

/**
 * When a species is split, the part that keeps all its facts is taken for it, however many it gains.
 * The parts that keep only some wait until that one is matched.
 */
function withoutSplitParts(candidates: readonly Candidate[]): Candidate[] {
  const coveredA = new Set(candidates.filter(({ coversA }) => coversA).map(({ a }) => a));
  const coveredB = new Set(candidates.filter(({ coversB }) => coversB).map(({ b }) => b));
  return candidates.filter(
    ({ a, b, coversA, coversB }) => coversA || coversB || !(coveredA.has(a) || coveredB.has(b)),
  );
}

/** The pairs of unmatched species that are each other's best match by role, the best first. */
export function matchRoles(
  a: RatedNetwork,
  b: RatedNetwork,
  inA: ReadonlySet<string>,
  inB: ReadonlySet<string>,
  least: number,
): RoleMatch[] {
  const rolesA = rolesIn(a, inA);
  const rolesB = rolesIn(b, inB);
  const holders = new Map<string, string[]>();
  const counts = new Map<string, number>();
  for (const role of [...rolesA.values(), ...rolesB.values()])
    for (const fact of role) counts.set(fact, (counts.get(fact) ?? 0) + 1);
  for (const [name, role] of rolesB) {
    for (const fact of role) {
      if (holders.has(fact)) holders.get(fact)!.push(name);
      else holders.set(fact, [name]);
    }
  }
  const weightOf = (facts: Iterable<string>): number => {
    let weight = 0;
    for (const fact of facts) weight += 1 / Math.sqrt(Math.max(2, counts.get(fact)!));
    return weight;
  };
  const weightsB = new Map(Array.from(rolesB, ([name, role]) => [name, weightOf(role)]));

  const scored = Array.from(rolesA).flatMap(([name, role]) => {
    const rare = [...role]
      .map((fact) => holders.get(fact) ?? [])
      .filter(({ length }) => length <= MAX_SPECIES_PER_FACT);
    const own = weightOf(role);
    return Array.from(new Set(rare.flat()), (other): Candidate => {
      const common = weightOf([...role].filter((fact) => rolesB.get(other)!.has(fact)));
      const theirs = weightsB.get(other)!;
      const alike = (2 * common) / (own + theirs);
      // One that has only lost or gained reactions has all its facts among the other's.
      const [coversA, coversB] = [own, theirs].map((weight) => common > (1 - 1e-9) * weight);
      const score = coversA || coversB ? (1 + alike) / 2 : alike;
      return { a: name, b: other, score, coversA, coversB };
    });
  });
  const candidates = withoutSplitParts(scored);
  candidates.sort((x, y) => y.score - x.score);

  // A pair stands only if neither species has a rival as good. Later rounds, with more known, settle ties.
  const bestA = new Map<string, RoleMatch[]>();
  const bestB = new Map<string, RoleMatch[]>();
  for (const each of candidates) {
    for (const [best, name] of [
      [bestA, each.a],
      [bestB, each.b],
    ] as const) {
      if (!best.has(name)) best.set(name, [each]);
      else if (each.score > best.get(name)![0].score - 1e-9) best.get(name)!.push(each);
    }
  }
  const mutual = candidates.filter(
    (each) =>
      each.score >= least && bestA.get(each.a)!.includes(each) && bestB.get(each.b)!.includes(each),
  );
  const clear = mutual.filter(
    (each) => bestA.get(each.a)!.length === 1 && bestB.get(each.b)!.length === 1,
  );
  // Where only ties are left, the species are interchangeable: any one pair will do.
  return clear.length > 0 ? clear : mutual.filter(({ score }) => score > 1 - 1e-9).slice(0, 1);
}
