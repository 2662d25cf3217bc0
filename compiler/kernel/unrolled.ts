import { listNames } from "../../io/suggest.js";
import { groupBy } from "../ir/group.js";
import { equationOf } from "../ir/mechanism.js";
import { SHIFT, type KernelForm } from "./form.js";
import {
  columnsOf,
  upperStart,
  type MatrixRow,
  type Monomial,
  type KernelPlan,
  type WeightedSum,
} from "./plan.js";
import {
  compute,
  constant,
  load,
  local,
  minus,
  plus,
  set,
  store,
  times,
  type Block,
  type Load,
  type Statement,
  type Value,
} from "./program.js";
import { findCommonSubsums } from "./common-sums.js";

interface SumTerm {
  readonly weight: number;
  readonly value: Value;
  readonly note?: string;
}

/**
 * Terms between two stores. V8 issues all the loads of a sum before its additions, so a longer one
 * spills registers; separate sums also overlap in the processor, where one long chain cannot.
 */
const MAX_TERMS_PER_STORE = 12;

/** Straight-line code with every address a constant: the fastest form while it fits the caches. */
export function unrolledForm(plan: KernelPlan): KernelForm {
  const monomial = ({ coefficient, factors }: Monomial): Value =>
    factors.reduce<Value>(
      (value, factor) => times(value, load("state", factor, plan.unknowns[factor])),
      load("k", coefficient),
    );
  const stored = (target: Load, each: Monomial): Block => {
    const { label } = each.reaction!;
    const note =
      each.by === undefined
        ? `${label}) ${equationOf(each.reaction!)}`
        : `d ${label} / d ${plan.unknowns[each.by]}`;
    return { statements: [store(target, monomial(each), note)] };
  };
  const partial = (index: number): Value =>
    plan.partials[index].factors.length > 0
      ? load("partial", index)
      : monomial(plan.partials[index]);

  const isControlled = (unknown: number): boolean =>
    unknown < plan.controlled || unknown >= plan.tendencies.length;
  const tendencies = sharedSums(
    plan.tendencies.map((sum, index) => ({
      sum,
      target: load("tendency", index),
      note: `d ${plan.unknowns[index]} / dt`,
      isControlled: isControlled(index),
    })),
    plan.rates.map(({ reaction }, index) => ({
      value: load("rate", index),
      note: `${reaction!.label}) ${reaction!.reactants.join(" + ")}`,
    })),
  );
  const entries = sharedSums(
    plan.rows.flatMap(({ name, ...row }) =>
      columnsOf(row).flatMap((column, position) => {
        const sum = plan.jacobian[row.start + position];
        const note = `J[${name}, ${plan.unknowns[column]}]`;
        return sum
          ? {
              sum,
              target: load("matrix", row.start + position),
              note,
              isControlled: isControlled(row.index),
            }
          : [];
      }),
    ),
    plan.partials.map(({ reaction }, index) => ({
      value: partial(index),
      note: reaction && `${reaction.label})`,
    })),
  );

  return {
    sharedSlots: Math.max(tendencies.parts, entries.parts),
    reactionRates: plan.rates.map((rate, index) => stored(load("rate", index), rate)),
    tendencies: tendencies.blocks,
    jacobian: [
      ...plan.partials.flatMap((each, index) =>
        each.factors.length > 0 ? [stored(load("partial", index), each)] : [],
      ),
      ...entries.blocks,
    ],
    factorise: factorise(plan),
    solve: [...plan.rows.flatMap(forward), ...plan.rows.toReversed().flatMap(backward)],
  };
}

interface TargetSum {
  readonly sum: WeightedSum;
  readonly target: Load;
  readonly note: string;
  /** Only such sums share terms, so that a counter cannot change how any other species is rounded. */
  readonly isControlled: boolean;
}

function sharedSums(
  targets: readonly TargetSum[],
  sources: readonly Omit<SumTerm, "weight">[],
): { blocks: Block[]; parts: number } {
  const controlled = targets.filter((target) => target.isControlled);
  const { parts, sums } = findCommonSubsums(
    controlled.map(({ sum }) => sum),
    sources.length,
  );
  const shortened = new Map(controlled.map((each, at) => [each, sums[at]]));
  // A part uses only earlier parts, so its own users are known when its turn comes.
  const users = parts.map(() => new Set<string>());
  const addUsers = ({ terms }: WeightedSum, names: Iterable<string>): void => {
    for (const { source } of terms.filter((term) => term.source >= sources.length))
      for (const name of names) users[source - sources.length].add(name);
  };
  controlled.forEach(({ note }, at) => addUsers(sums[at], [note]));
  for (let at = parts.length - 1; at >= 0; at--) addUsers(parts[at], users[at]);
  const all = [...sources, ...parts.map((_, at) => ({ value: load("shared", at) }))];
  const block = (target: Load, { terms }: WeightedSum, note: string): Block => ({
    note,
    statements: storeSum(
      target,
      byWeight(terms.map(({ weight, source }) => ({ ...all[source], weight }))),
    ),
  });
  return {
    parts: parts.length,
    blocks: [
      ...parts.map((part, at) =>
        block(load("shared", at), part, `Common to ${listNames([...users[at]], 4)}`),
      ),
      ...targets.map((each) => block(each.target, shortened.get(each) ?? each.sum, each.note)),
    ],
  };
}

/** Multiplies by each weight once, and begins with a positive term, which needs no negation. */
export function byWeight(terms: readonly SumTerm[]): SumTerm[] {
  const groups = groupBy(terms, ({ weight }) => String(Math.abs(weight)));
  const merged = groups.flatMap((group): SumTerm[] => {
    const [{ weight }] = group;
    if (group.length === 1 || group.length > MAX_TERMS_PER_STORE || Math.abs(weight) === 1)
      return group;
    const signed = group.map((term) => ({ ...term, weight: term.weight / weight }));
    const note = group.flatMap((term) => term.note ?? []).join("; ");
    return [{ weight, value: signed.reduce(addTerm, undefined)!, note }];
  });
  const first = Math.max(
    0,
    merged.findIndex(({ weight }) => weight !== -1),
  );
  return [...merged.splice(first, 1), ...merged];
}

function addTerm(total: Value | undefined, { weight, value }: SumTerm): Value {
  const scaled = (factor: number): Value => (factor === 1 ? value : times(constant(factor), value));
  if (!total) return weight === -1 ? compute("negate", value) : scaled(weight);
  return weight < 0 ? minus(total, scaled(-weight)) : plus(total, scaled(weight));
}

/** target = scale × Σ terms. */
export function storeSum(target: Load, terms: readonly SumTerm[], scale?: Value): Statement[] {
  const scaled = (value: Value): Value => (scale ? times(value, scale) : value);
  if (terms.length === 0) return [store(target, constant(0))];
  if (terms.length === 1)
    return [store(target, scaled(addTerm(undefined, terms[0])), terms[0].note)];
  const statements: Statement[] = [];
  for (let first = 0; first < terms.length; first += MAX_TERMS_PER_STORE) {
    terms.slice(first, first + MAX_TERMS_PER_STORE).forEach((term, position) => {
      statements.push(
        set("sum", addTerm(position > 0 ? local("sum") : undefined, term), term.note),
      );
    });
    const total = first > 0 ? plus(target, local("sum")) : local("sum");
    statements.push(
      store(target, first + MAX_TERMS_PER_STORE < terms.length ? total : scaled(total)),
    );
  }
  return statements;
}

/**
 * Row by row, and each entry as one sum over the rows above it. Updating a whole row held in locals
 * makes V8 spill most of them, and measures a quarter slower.
 */
function factorise({ rows, jacobian }: KernelPlan): Block[] {
  const rowOf = new Map(rows.map((row) => [row.index, row]));
  return rows.map((row) => {
    const statements: Statement[] = [];
    const updates = new Map(columnsOf(row).map((column): [number, SumTerm[]] => [column, []]));
    columnsOf(row).forEach((column, position) => {
      const target = load("matrix", row.start + position);
      const own = jacobian[row.start + position] ? [{ weight: 1, value: target }] : [];
      const terms = [...own, ...updates.get(column)!];
      if (column === row.index) {
        const shift = row.isAuxiliary ? constant(1) : SHIFT;
        if (terms.length > own.length) statements.push(...storeSum(target, terms));
        const diagonal = terms.length > 0 ? minus(shift, target) : shift;
        statements.push(store(load("pivot", column), compute("divide", constant(1), diagonal)));
      } else if (position < row.lower.length) {
        const above = rowOf.get(column)!;
        statements.push(...storeSum(target, terms, load("pivot", column)));
        const factor = `by ${above.name} ${column}`;
        if (above.upper.length > 0) statements.push(set(factor, target));
        above.upper.forEach((next, place) => {
          const value = times(local(factor), load("matrix", upperStart(above) + place));
          updates.get(next)!.push({ weight: 1, value });
        });
      } else if (terms.length > own.length) {
        statements.push(...storeSum(target, terms));
      }
    });
    return { note: `Row of ${row.name}`, statements };
  });
}

const known = (slot: number, column: number): SumTerm => ({
  weight: 1,
  value: times(load("matrix", slot), load("solution", column)),
});

function forward({ index, name, lower, start, isAuxiliary }: MatrixRow): Block[] {
  if (lower.length === 0 && !isAuxiliary) return [];
  const target = load("solution", index);
  const own = isAuxiliary ? [] : [{ weight: 1, value: target }];
  const terms = lower.map((column, position) => known(start + position, column));
  return [{ note: `Forward: ${name}`, statements: storeSum(target, [...own, ...terms]) }];
}

function backward(row: MatrixRow): Block[] {
  const target = load("solution", row.index);
  // The column solved last comes last, so that the rest of the sum need not wait for it.
  const terms = row.upper.map((column, position) => known(upperStart(row) + position, column));
  const all = [{ weight: 1, value: target }, ...terms.toReversed()];
  return [
    { note: `Backward: ${row.name}`, statements: storeSum(target, all, load("pivot", row.index)) },
  ];
}
