// The two mechanisms of the implicit–explicit hybrid, by the classes of Russell (2003, Appendix B).
import {
  concentration,
  number,
  product,
  quotient,
  sum,
  type Expression,
} from "../../../compiler/ir/expression.js";
import {
  netChanges,
  reachedByRates,
  type Definition,
  type Mechanism,
  type Reaction,
} from "../../../compiler/ir/mechanism.js";
import { variablesOf } from "../../../compiler/kernel/variables.js";

/** In s⁻¹. Keeps a species that nothing removes, and nothing makes, from 0/0. */
const MIN_LOSS_FREQUENCY = 1e-30;

export interface Hybrid {
  readonly fast: Mechanism;
  readonly explicit: Mechanism;
  readonly steady: readonly string[];
}

const steadyAmount = (name: string): Expression => ({ kind: "definition", name: `steady ${name}` });

/** A species with no class is fast if some rate depends on it. So is all that partitions and reacts. */
export function splitByClass(mechanism: Mechanism): Hybrid {
  const { steady, reduced } = withSteadyStates(mechanism);
  const { species, controlled, partitions } = variablesOf(reduced);
  const isFast = new Set(
    species.flatMap(({ name, speed, volatility }, at) =>
      (at < controlled && speed !== "slow") || (partitions && volatility) ? name : [],
    ),
  );
  const reactions = reduced.reactions
    .filter((reaction) => netChanges(reaction).some(({ name }) => isFast.has(name)))
    .map((reaction) => ({
      ...reaction,
      products: reaction.products.filter(({ name }) => isFast.has(name)),
    }));
  const { leaves } = reachedByRates({ ...reduced, reactions });
  const used = new Set([
    ...reactions.flatMap(({ reactants }) => reactants),
    ...leaves.flatMap((leaf) => (leaf.kind === "concentration" ? leaf.name : [])),
  ]);
  const probes = steady.map((name): Reaction => ({
    label: name,
    reactants: [],
    products: [],
    photolytic: false,
    rate: steadyAmount(name),
    span: mechanism.species.find((each) => each.name === name)!.span,
  }));
  return {
    fast: {
      ...reduced,
      reactions,
      species: reduced.species.flatMap((each) => {
        if (each.constant || isFast.has(each.name)) return each;
        return used.has(each.name) ? { ...each, constant: true } : [];
      }),
    },
    explicit: { ...reduced, reactions: [...reduced.reactions, ...probes] },
    steady,
  };
}

/**
 * Replaces each species in steady state by its gain over its frequency of loss (equation B.2). One
 * stays a species, and so fast, if that needs its own amount: if it reacts with another such species,
 * is made in a cycle of them, or stands in a rate's formula.
 */
function withSteadyStates(mechanism: Mechanism): { steady: string[]; reduced: Mechanism } {
  const inFormulas = new Set(
    reachedByRates(mechanism).leaves.flatMap((leaf) =>
      leaf.kind === "concentration" ? leaf.name : [],
    ),
  );
  const waiting = new Set(
    mechanism.species.flatMap(({ name, speed, constant, volatility }) =>
      speed === "steady-state" && !constant && !volatility && !inFormulas.has(name) ? name : [],
    ),
  );
  const changeOf = (reaction: Reaction, name: string): number =>
    netChanges(reaction).find((each) => each.name === name)?.yield ?? 0;
  const steady: string[] = [];
  const definitions: Definition[] = [];
  const amountOf = (name: string): Expression =>
    steady.includes(name) ? steadyAmount(name) : concentration(name);
  for (let found = true; found;) {
    found = false;
    for (const name of waiting) {
      const terms = mechanism.reactions
        .map((reaction) => ({ ...reaction, net: changeOf(reaction, name) }))
        .filter(({ net }) => net !== 0);
      const isExplicit = terms.every(
        ({ reactants, net }) =>
          reactants.filter((each) => waiting.has(each)).join() === (net < 0 ? name : ""),
      );
      if (!isExplicit || !terms.some(({ net }) => net < 0)) continue;
      const total = (sign: number): Expression[] =>
        terms
          .filter(({ net }) => Math.sign(net) === sign)
          .map(({ rate, reactants, net }) =>
            product(
              number(Math.abs(net)),
              rate,
              ...reactants.filter((each) => each !== name).map(amountOf),
            ),
          );
      const value = quotient(sum(total(1)), sum([...total(-1), number(MIN_LOSS_FREQUENCY)]));
      definitions.push({ name: `steady ${name}`, value, span: terms[0].span });
      steady.push(name);
      found = waiting.delete(name);
    }
  }
  const isKept = (name: string): boolean => !steady.includes(name);
  const reduced: Mechanism = {
    ...mechanism,
    species: mechanism.species.filter(({ name }) => isKept(name)),
    definitions: [...mechanism.definitions, ...definitions],
    families: [],
    reactions: mechanism.reactions.map((reaction) => {
      const replaced = reaction.reactants.filter((name) => !isKept(name));
      return {
        ...reaction,
        reactants: reaction.reactants.filter(isKept),
        products: reaction.products.filter(({ name }) => isKept(name)),
        rate:
          replaced.length > 0
            ? product(reaction.rate, ...replaced.map(steadyAmount))
            : reaction.rate,
      };
    }),
  };
  return { steady, reduced };
}
