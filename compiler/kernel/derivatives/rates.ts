// The derivatives of mass action. With the stage's k and Y, the start's k₀ and y, and the direction V:
//
//   ρ = k Π Y + d/ds [(k₀ + s γ h ∂k/∂t) Π (y + s V)].
import { equationOf } from "../../ir/mechanism.js";
import type { KernelPlan, WeightedSum } from "../plan.js";
import {
  load,
  local,
  plus,
  set,
  store,
  times,
  type Block,
  type Index,
  type Load,
  type Statement,
  type Value,
} from "../program.js";
import type { System } from "../system.js";
import { tabledSums } from "../tabled.js";
import { byWeight, storeSum } from "../unrolled.js";
import type { StageRecord } from "./record.js";
import { eachRow } from "./rows.js";

/** ρ of one reaction, and its derivatives by each factor's Y and y. */
interface LinearisedRate {
  readonly reaction: Index;
  readonly value: Value;
  readonly factors: readonly { unknown: Index; byStage: Value; byStart: Value }[];
}

export function rateTangents(plan: KernelPlan, record: StageRecord, unroll: boolean): Block[] {
  return eachRate("rateTangent", plan, record, unroll, ({ reaction, value, factors }) => {
    const terms = factors.map(({ unknown, byStage, byStart }) =>
      plus(times(byStage, load("atStage", unknown)), times(byStart, load("atStart", unknown))),
    );
    return [
      store(load("rate", reaction), terms.reduce(plus, times(value, load("byRate", reaction)))),
    ];
  });
}

export function rateAdjoints(plan: KernelPlan, record: StageRecord, unroll: boolean): Block[] {
  const add = (target: Load, value: Value): Statement =>
    store(target, plus(target, times(local("weight"), value)));
  return eachRate("rateAdjoint", plan, record, unroll, ({ reaction, value, factors }) => [
    set("weight", load("rate", reaction)),
    add(load("byRate", reaction), value),
    ...factors.flatMap(({ unknown, byStage, byStart }) => [
      add(load("atStage", unknown), byStage),
      add(load("atStart", unknown), byStart),
    ]),
  ]);
}

export function tendencyAdjoints(system: System, unroll: boolean): Block[] {
  const { reactions, speciesCount } = system;
  const sums = reactions.map(({ changes }): WeightedSum => ({
    terms: changes.map((change) => ({ source: change.unknown, weight: change.yield })),
  }));
  if (!unroll) return [tabledSums("rate", "solution", speciesCount, sums)];
  return sums.map(({ terms }, index) => ({
    note: `${reactions[index].reaction.label})`,
    statements: storeSum(
      load("rate", index),
      byWeight(terms.map(({ source, weight }) => ({ weight, value: load("solution", source) }))),
    ),
  }));
}

/** Written out, or as one loop for each number of factors. */
function eachRate(
  name: string,
  { rates }: KernelPlan,
  record: StageRecord,
  unroll: boolean,
  use: (rate: LinearisedRate) => Statement[],
): Block[] {
  const body = (reaction: Index, coefficient: Index, ...unknowns: Index[]): Statement[] => {
    const { statements, rate } = linearise(record, reaction, coefficient, unknowns);
    return [...statements, ...use(rate)];
  };
  if (unroll)
    return rates.map(({ coefficient, factors, reaction }, index) => ({
      note: `${reaction!.label}) ${equationOf(reaction!)}`,
      statements: body(index, coefficient, ...factors),
    }));
  const orders = [...new Set(rates.map(({ factors }) => factors.length))].sort((a, b) => a - b);
  return orders.flatMap((order) =>
    eachRow(
      `${name}Order${order}`,
      ["reaction", "coefficient", ...Array.from({ length: order }, (_, at) => `factor${at + 1}`)],
      rates.flatMap(({ coefficient, factors }, index) =>
        factors.length === order ? [[index, coefficient, ...factors]] : [],
      ),
      body,
    ),
  );
}

/** The statements load what `rate` refers to, and store ρ. */
function linearise(
  record: StageRecord,
  reaction: Index,
  coefficient: Index,
  unknowns: readonly Index[],
): { statements: Statement[]; rate: LinearisedRate } {
  const statements: Statement[] = [];
  const named = (name: string, value: Value): Value => {
    statements.push(set(name, value));
    return local(name);
  };
  const kStage = named("kStage", record.k(coefficient));
  const kChange = named("kChange", times(record.timeWeight, load("kDrift", coefficient)));
  const kStart = unknowns.length > 0 ? named("kStart", record.startK(coefficient)) : kStage;
  const factors = unknowns.map((unknown, at) => ({
    stage: named(`stage${at + 1}`, record.state(unknown)),
    start: named(`start${at + 1}`, record.startState(unknown)),
    direction: named(`direction${at + 1}`, record.direction(unknown)),
  }));

  /** The three products of the formula above, one factor at a time by the product rule. */
  const multiply = (list: typeof factors): Record<"stage" | "start" | "slope", Value> =>
    list.reduce(
      (product, { stage, start, direction }) => ({
        stage: times(product.stage, stage),
        start: times(product.start, start),
        slope: plus(times(product.slope, start), times(product.start, direction)),
      }),
      { stage: kStage, start: kStart, slope: kChange },
    );
  const whole = multiply(factors);
  const value = named("rho", plus(whole.stage, whole.slope));
  statements.push(store(load("stageRate", reaction), value));
  const derivatives = unknowns.map((unknown, at) => {
    const { stage, slope } = multiply(factors.toSpliced(at, 1));
    return { unknown, byStage: stage, byStart: slope };
  });
  return { statements, rate: { reaction, value, factors: derivatives } };
}
