// The derivatives of mass action. With the stage's k and Y, the start's k₀ and y, and the direction V:
//
//   ρ = k Π Y + d/ds [(k₀ + s γ h ∂k/∂t) Π (y + s V)].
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
  readonly factors: readonly { unknown: Index; byStage: Value; byStart?: Value }[];
}

/** k Π Y, k₀ Π y, and the derivative of the second by s, which is absent where it is 0. */
interface Products {
  readonly stage: Value;
  readonly start: Value;
  readonly slope?: Value;
}

/** With `isSteady` there is no term in ∂k/∂t, for a stage that gives it no weight. */
export function rateTangents(plan: KernelPlan, record: StageRecord, isSteady: boolean): Block[] {
  return eachRate("rateTangent", plan, record, isSteady, ({ reaction, value, factors }) => {
    const terms = factors.flatMap(({ unknown, byStage, byStart }) => [
      times(byStage, load("atStage", unknown)),
      ...(byStart ? [times(byStart, load("atStart", unknown))] : []),
    ]);
    return [
      store(load("rate", reaction), terms.reduce(plus, times(value, load("byRate", reaction)))),
    ];
  });
}

export function rateAdjoints(plan: KernelPlan, record: StageRecord, isSteady: boolean): Block[] {
  const add = (target: Load, value: Value): Statement =>
    store(target, plus(target, times(local("weight"), value)));
  return eachRate("rateAdjoint", plan, record, isSteady, ({ reaction, value, factors }) => [
    set("weight", load("rate", reaction)),
    add(load("byRate", reaction), value),
    ...factors.flatMap(({ unknown, byStage, byStart }) => [
      add(load("atStage", unknown), byStage),
      ...(byStart ? [add(load("atStart", unknown), byStart)] : []),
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

/** One loop for each number of factors. Written out, so much code for each reaction is no faster. */
function eachRate(
  name: string,
  { rates }: KernelPlan,
  record: StageRecord,
  isSteady: boolean,
  use: (rate: LinearisedRate) => Statement[],
): Block[] {
  const body = (reaction: Index, coefficient: Index, ...unknowns: Index[]): Statement[] => {
    const { statements, rate } = linearise(record, isSteady, reaction, coefficient, unknowns);
    return [...statements, ...use(rate)];
  };
  const orders = [...new Set(rates.map(({ factors }) => factors.length))].sort((a, b) => a - b);
  return orders.flatMap((order) =>
    eachRow(
      `${name}${isSteady ? "Steady" : ""}Order${order}`,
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
  isSteady: boolean,
  reaction: Index,
  coefficient: Index,
  unknowns: readonly Index[],
): { statements: Statement[]; rate: LinearisedRate } {
  const statements: Statement[] = [];
  const named = (name: string, value: Value): Value => {
    if (value.kind === "local") return value;
    statements.push(set(name, value));
    return local(name);
  };
  const kStage = named("kStage", record.k(coefficient));
  const kChange = isSteady
    ? undefined
    : named("kChange", times(record.timeWeight, load("kDrift", coefficient)));
  const kStart = unknowns.length > 0 ? named("kStart", record.startK(coefficient)) : kStage;
  const factors = unknowns.map((unknown, at) => ({
    stage: named(`stage${at + 1}`, record.state(unknown)),
    start: record.startState(unknown),
    direction: named(`direction${at + 1}`, record.direction(unknown)),
  }));

  /** The three products of the formula above take one more factor, by the product rule. */
  const multiply = (product: Products, factor: (typeof factors)[number]): Products => {
    const added = times(product.start, factor.direction);
    return {
      stage: times(product.stage, factor.stage),
      start: times(product.start, factor.start),
      slope: product.slope ? plus(times(product.slope, factor.start), added) : added,
    };
  };
  const coefficients: Products = { stage: kStage, start: kStart, slope: kChange };
  const without = factors.map((_, at): Products => {
    const { stage, start, slope } = factors.toSpliced(at, 1).reduce(multiply, coefficients);
    return {
      stage: named(`byStage${at + 1}`, stage),
      start,
      slope: slope && named(`byStart${at + 1}`, slope),
    };
  });
  const whole = factors.length > 0 ? multiply(without[0], factors[0]) : coefficients;
  const value = named("rho", whole.slope ? plus(whole.stage, whole.slope) : whole.stage);
  statements.push(store(load("stageRate", reaction), value));
  const derivatives = unknowns.map((unknown, at) => ({
    unknown,
    byStage: without[at].stage,
    byStart: without[at].slope,
  }));
  return { statements, rate: { reaction, value, factors: derivatives } };
}
