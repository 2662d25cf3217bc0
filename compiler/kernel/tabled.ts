import { SHIFT, type KernelForm } from "./form.js";
import { columnsOf, upperStart, type Monomial, type KernelPlan, type WeightedSum } from "./plan.js";
import {
  compute,
  constant,
  entry,
  integers,
  load,
  local,
  loop,
  minus,
  offset,
  plus,
  set,
  setIndex,
  store,
  times,
  variable,
  type ArrayName,
  type Block,
  type Index,
  type Statement,
  type IndexTable,
  type Value,
} from "./program.js";

/** Short loops over index tables, for mechanisms whose straight-line code would be too large. */
export function tabledForm(plan: KernelPlan): KernelForm {
  return {
    reactionRates: monomials("rate", plan.rates),
    tendencies: [tabledSums("tendency", "rate", plan.rates.length, plan.tendencies)],
    jacobian: [
      ...monomials("partial", plan.partials),
      tabledSums("matrix", "partial", plan.partials.length, plan.jacobian),
    ],
    ...linearAlgebra(plan),
  };
}

/** One loop for each number of factors. */
function monomials(target: ArrayName, list: readonly Monomial[]): Block[] {
  const orders = [...new Set(list.map(({ factors }) => factors.length))].sort((a, b) => a - b);
  return orders.map((order) => {
    const rows = list.flatMap(({ coefficient, factors }, slot) =>
      factors.length === order ? [slot, coefficient, ...factors] : [],
    );
    const table = integers(`${target}Order${order}`, rows);
    const body = (at: Index): Statement[] => {
      const field = (position: number): Index => entry(table, offset(at, position));
      const factors = Array.from({ length: order }, (_, n) => load("state", field(2 + n)));
      return [store(load(target, field(0)), factors.reduce<Value>(times, load("k", field(1))))];
    };
    return {
      note: `Order ${order}. Each row of the table: slot, coefficient, factors`,
      statements: [loop("at", [0, rows.length, order + 2], body)],
    };
  });
}

/** Clears `target`, then adds every term. One flat loop has no short inner loops to mispredict. */
export function tabledSums(
  target: ArrayName,
  source: ArrayName,
  sources: number,
  list: readonly (WeightedSum | undefined)[],
): Block {
  // By source, so that neighbouring terms add to different slots and need not wait for each other.
  const next = new Int32Array(sources + 1);
  for (const sum of list) for (const term of sum?.terms ?? []) next[term.source + 1]++;
  for (let at = 0; at < sources; at++) next[at + 1] += next[at];
  const count = next[sources];
  const places = { name: `${target}Terms`, values: new Int32Array(2 * count) };
  const weights = { name: `${target}Weights`, values: new Float64Array(count) };
  list.forEach((sum, slot) => {
    for (const term of sum?.terms ?? []) {
      const at = next[term.source]++;
      places.values[2 * at] = slot;
      places.values[2 * at + 1] = term.source;
      weights.values[at] = term.weight;
    }
  });
  const addTerm = (at: Index): Statement[] => {
    const pair = offset(at, at);
    const total = load(target, variable("slot"));
    const value = times(entry(weights, at), load(source, entry(places, offset(pair, 1))));
    return [setIndex("slot", entry(places, pair)), store(total, plus(total, value))];
  };
  return {
    note: `Each term: a slot of ${target}, a slot of ${source}, and a weight`,
    statements: [
      loop("at", [0, list.length], (at) => [store(load(target, at), constant(0))]),
      loop("at", [0, count], addTerm),
    ],
  };
}

/** The row-wise sparse LU, with the row being eliminated spread out in the dense array `row`. */
function linearAlgebra({ rows, jacobian }: KernelPlan): Pick<KernelForm, "factorise" | "solve"> {
  const byUnknown = rows.toSorted((a, b) => a.index - b.index);
  const table = (name: string, field: (row: (typeof rows)[number]) => number): IndexTable =>
    integers(name, byUnknown.map(field));
  const order = integers(
    "eliminationOrder",
    rows.map((row) => row.index),
  );
  const columns = integers("columnOfSlot", rows.flatMap(columnsOf));
  const starts = table("rowStart", (row) => row.start);
  const uppers = table("rowUpper", upperStart);
  const ends = table("rowEnd", (row) => upperStart(row) + row.upper.length);
  const speciesCount = rows.filter((row) => !row.isAuxiliary).length;

  const i = variable("i");
  const j = variable("j");
  const diagonal = offset(entry(uppers, i), -1);
  const matrix = (slot: Index): Value => load("matrix", slot);
  const dense = (slot: Index): ReturnType<typeof load> => load("row", entry(columns, slot));
  const eachRow = (table: IndexTable, body: Statement[]): Statement =>
    loop("step", [0, table.values.length], (step) => [setIndex("i", entry(table, step)), ...body]);
  const wholeRow = (body: (slot: Index) => Statement): Statement =>
    loop("slot", [entry(starts, i), entry(ends, i)], (slot) => [body(slot)]);
  const substitute = (from: Index, to: Index): Statement[] => [
    set("sum", load("solution", i)),
    loop("slot", [from, to], (slot) => [
      set("sum", plus(local("sum"), times(matrix(slot), load("solution", entry(columns, slot))))),
    ]),
  ];

  const factorise = [
    // Until a row is eliminated, its pivot holds what is added to the diagonal.
    loop("at", [0, speciesCount], (at) => [store(load("pivot", at), SHIFT)]),
    loop("at", [speciesCount, rows.length], (at) => [store(load("pivot", at), constant(1))]),
    eachRow(order, [
      wholeRow((slot) => store(dense(slot), matrix(slot))),
      loop("slot", [entry(starts, i), diagonal], (slot) => [
        setIndex("j", entry(columns, slot)),
        set("factor", times(load("row", j), load("pivot", j))),
        store(load("row", j), local("factor")),
        loop("above", [entry(uppers, j), entry(ends, j)], (above) => [
          store(dense(above), plus(dense(above), times(local("factor"), matrix(above)))),
        ]),
      ]),
      wholeRow((slot) => store(load("matrix", slot), dense(slot))),
      store(
        load("pivot", i),
        compute("divide", constant(1), minus(load("pivot", i), load("row", i))),
      ),
    ]),
  ];
  const withLower = rows.filter((row) => row.lower.length > 0).map((row) => row.index);
  const solve = [
    loop("at", [speciesCount, rows.length], (at) => [store(load("solution", at), constant(0))]),
    eachRow(integers("forwardOrder", withLower), [
      ...substitute(entry(starts, i), diagonal),
      store(load("solution", i), local("sum")),
    ]),
    eachRow({ name: "backwardOrder", values: order.values.toReversed() }, [
      ...substitute(entry(uppers, i), entry(ends, i)),
      store(load("solution", i), times(local("sum"), load("pivot", i))),
    ]),
  ];
  const note = `${rows.length} rows with ${jacobian.length} entries`;
  return { factorise: [{ note, statements: factorise }], solve: [{ note, statements: solve }] };
}
