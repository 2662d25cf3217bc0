import { groupBy } from "../ir/group.js";
import type { Mechanism } from "../ir/mechanism.js";
import { isCounter } from "../ir/roles.js";
import { spellingOf, usualName } from "../ir/synonyms.js";
import { matchSpecies, type Matching } from "./match-species.js";
import { POINTS, createRateProbe, type Probe } from "./probes.js";
import {
  AIR_GASES,
  ComparedMechanism,
  type ComparedChannel,
  type ForcingLeaf,
} from "./compared-mechanism.js";
import type { DiffOptions } from "./types.js";

/** Parallel channels of A and of B that are the same reaction. One side may have none. */
export interface Pairing {
  readonly a: readonly ComparedChannel[];
  readonly b: readonly ComparedChannel[];
  /** "fits": by photolysis data. "none": they take light or inputs that only their users can compare. */
  readonly basis: "values" | "fits" | "none";
}

/** Products that mechanisms often leave out. They are compared only if both sides have them. */
const OPTIONAL_PRODUCTS = /^(CO2|XC|XN|H2)$/;

/** Marks the name of a species that only A has, so that it cannot meet one of B's. */
export const ONLY_IN_A = "\0";

/** One side, with its species under the names that the comparison uses. */
export class RenamedMechanism {
  private readonly cache = new Map<string, Probe>();

  constructor(
    readonly side: ComparedMechanism,
    readonly shared: (name: string) => string | undefined,
    private readonly mark: string,
  ) {}

  nameOf(name: string): string {
    return this.shared(name) ?? this.mark + name;
  }

  probe(point: number, useFits: boolean): Probe {
    const key = `${point} ${useFits}`;
    if (!this.cache.has(key))
      this.cache.set(
        key,
        createRateProbe(this.side, POINTS[point], { shared: this.shared, useFits }),
      );
    return this.cache.get(key)!;
  }

  /** The channels' products, weighted by `ks`, or equally if all of those are 0. */
  yields(channels: readonly ComparedChannel[], ks: readonly number[]): Map<string, number> {
    const total = ks.reduce((a, b) => a + b, 0);
    const yields = new Map<string, number>();
    channels.forEach(({ reaction }, index) => {
      const share = total > 0 ? ks[index] / total : 1 / channels.length;
      for (const each of reaction.products) {
        const name = this.nameOf(each.name);
        yields.set(name, (yields.get(name) ?? 0) + share * each.yield);
      }
    });
    return yields;
  }
}

/** Two mechanisms with their species and their reactions matched. */
export class Comparison {
  readonly a: RenamedMechanism;
  readonly b: RenamedMechanism;
  readonly matching: Matching;
  /** By the comparison's names: products that are no part of a reaction's chemistry. */
  readonly ignored = new Set<string>();
  readonly counters = new Set<string>();
  /** Paired by the names of their light and inputs, as a scenario that gives rates by name needs them. */
  readonly pairings: Pairing[];
  /** The same, but by their photolysis data where both sides have them. */
  readonly compared: Pairing[];

  constructor(first: Mechanism, second: Mechanism, aliases: DiffOptions["aliases"] = []) {
    const a = new ComparedMechanism(first);
    const b = new ComparedMechanism(second);
    for (const [inA, inB] of aliases) {
      const lacking = !a.species.has(inA)
        ? [first.name, inA]
        : !b.species.has(inB) && [second.name, inB];
      if (lacking) throw new RangeError(`${lacking[0]} has no species ${lacking[1]}`);
    }
    const matching = (this.matching = matchSpecies(a, b, aliases));
    this.a = new RenamedMechanism(a, (name) => matching.toB.get(name), ONLY_IN_A);
    this.b = new RenamedMechanism(b, (name) => (matching.toA.has(name) ? name : undefined), "");
    for (const view of [this.a, this.b]) {
      for (const species of view.side.mechanism.species) {
        const { name, constant } = species;
        const isOptional =
          view.shared(name) === undefined && OPTIONAL_PRODUCTS.test(spellingOf(name));
        if (isCounter(species)) this.counters.add(view.nameOf(name));
        else if (constant || isOptional || isAmbient(name)) this.ignored.add(view.nameOf(name));
      }
    }
    const groups = this.groupReactions();
    const byName = groups.map(({ a, b }) => this.pairByName(a, b));
    this.pairings = byName.flat();
    this.compared = groups.flatMap(({ a, b }, at) =>
      hasLightData(a) && hasLightData(b) ? [{ a, b, basis: "fits" }] : byName[at],
    );
  }

  private groupReactions(): { a: ComparedChannel[]; b: ComparedChannel[] }[] {
    const groups = new Map<string, { a: ComparedChannel[]; b: ComparedChannel[] }>();
    for (const which of ["a", "b"] as const) {
      const view = this[which];
      for (const channel of view.side.channels) {
        const key = `${channel.kind} ${channel.reactants
          .map((name) => view.nameOf(name))
          .sort()
          .join(" ")}`;
        if (!groups.has(key)) groups.set(key, { a: [], b: [] });
        groups.get(key)![which].push(channel);
      }
    }
    return [...groups.values()];
  }

  /** With no data to weigh them by, channels pair up by the name of their light or input, or else by products. */
  private pairByName(a: ComparedChannel[], b: ComparedChannel[]): Pairing[] {
    const isForced = [...a, ...b].some(({ forcings }) => forcings.length > 0);
    if (a.length === 0 || b.length === 0 || !isForced) return [{ a, b, basis: "values" }];
    const sourceOf = ({ forcings }: ComparedChannel): string =>
      forcings
        .map(({ name }) => spellingOf(name))
        .sort()
        .join();
    const pairings: Pairing[] = [];
    const restA: ComparedChannel[] = [];
    let restB = b;
    for (const group of groupBy(a, sourceOf)) {
      const partners = restB.filter((each) => sourceOf(each) === sourceOf(group[0]));
      if (partners.length > 0) pairings.push({ a: group, b: partners, basis: "values" });
      else restA.push(...group);
      restB = restB.filter((each) => !partners.includes(each));
    }
    const couples = restA.flatMap((first) =>
      restB.map((second) => ({ first, second, distance: this.distance(first, second) })),
    );
    const left = new Set([...restA, ...restB]);
    for (const { first, second } of couples.sort((x, y) => x.distance - y.distance)) {
      if (left.has(first) && left.has(second))
        pairings.push({ a: [first], b: [second], basis: "none" });
      else continue;
      left.delete(first);
      left.delete(second);
    }
    for (const channel of left)
      pairings.push(
        restA.includes(channel)
          ? { a: [channel], b: [], basis: "values" }
          : { a: [], b: [channel], basis: "values" },
      );
    return pairings;
  }

  private distance(first: ComparedChannel, second: ComparedChannel): number {
    const x = this.a.yields([first], [1]);
    const y = this.b.yields([second], [1]);
    const names = [...new Set([...x.keys(), ...y.keys()])].filter(
      (name) => !this.ignored.has(name),
    );
    return names.reduce(
      (total, name) => total + Math.abs((x.get(name) ?? 0) - (y.get(name) ?? 0)),
      0,
    );
  }
}

function hasLightData(channels: readonly ComparedChannel[]): boolean {
  const follows = (each: ForcingLeaf): boolean =>
    each.kind === "photolysis" && (each.fit ?? each.table) !== undefined;
  return (
    channels.length > 0 &&
    channels.every(({ forcings }) => forcings.length > 0 && forcings.every(follows))
  );
}

/** Air and water, which a mechanism may or may not list as species. */
export function isAmbient(name: string): boolean {
  return name.length <= 3 && (AIR_GASES.has(usualName(name)) || usualName(name) === "H2O");
}
