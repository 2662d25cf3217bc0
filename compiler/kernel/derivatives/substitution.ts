// Further uses of a step's factorisation: with right-hand sides for the auxiliaries, and transposed.
import { upperStart, type KernelPlan } from "../plan.js";
import {
  constant,
  entry,
  integers,
  load,
  local,
  loop,
  plus,
  set,
  store,
  times,
  type Block,
  type Index,
  type Value,
} from "../program.js";
import { storeSum } from "../unrolled.js";
import { eachRow } from "./rows.js";

/** solution[index] becomes itself plus Σ matrix[slot] × solution[source]. */
interface SubstitutionRow {
  readonly index: number;
  readonly terms: { readonly slot: number; readonly source: number }[];
}

export function solveWithAuxiliaries(plan: KernelPlan, unroll: boolean): Block[] {
  const { lower, upper } = triangles(plan);
  return [
    ...substitute("forward", lower, false, plan, unroll),
    ...substitute("backward", reversed(upper), true, plan, unroll),
  ];
}

/** (L U)ᵀ = Uᵀ Lᵀ. The right-hand sides of the auxiliaries are 0. */
export function transposedSolve(plan: KernelPlan, unroll: boolean): Block[] {
  const { lower, upper } = triangles(plan);
  const clear = loop("i", [plan.tendencies.length, plan.unknowns.length], (i) => [
    store(load("solution", i), constant(0)),
  ]);
  const substitutions = unroll
    ? [
        ...substitute("upperTransposed", transposed(upper), true, plan, unroll),
        ...substitute("lowerTransposed", reversed(transposed(lower)), false, plan, unroll),
      ]
    : [...scatter("upperTerm", upper, true), ...scatter("lowerTerm", reversed(lower), false)];
  return [{ statements: [clear] }, ...substitutions];
}

/**
 * The transposed substitution as one flat loop, in which each row adds to the unknowns of its columns.
 * It reads the matrix in order, and has no short inner loops to mispredict.
 */
function scatter(name: string, rows: readonly SubstitutionRow[], isScaled: boolean): Block[] {
  const solved = (unknown: Index): Value =>
    isScaled ? times(load("solution", unknown), load("pivot", unknown)) : load("solution", unknown);
  const table = rows.flatMap(({ index, terms }) =>
    terms.map(({ slot, source }) => [index, source, slot]),
  );
  const scale = loop("i", [0, rows.length], (i) => [store(load("solution", i), solved(i))]);
  return [
    ...eachRow(name, ["unknown", "column", "slot"], table, (unknown, column, slot) => {
      const target = load("solution", column);
      return [store(target, plus(target, times(load("matrix", slot), solved(unknown))))];
    }),
    ...(isScaled ? [{ statements: [scale] }] : []),
  ];
}

/** Both in the order of elimination. */
function triangles({ rows }: KernelPlan): Record<"lower" | "upper", SubstitutionRow[]> {
  const termsOf = (columns: readonly number[], start: number): SubstitutionRow["terms"] =>
    columns.map((source, position) => ({ slot: start + position, source }));
  return {
    lower: rows.map(({ index, lower, start }) => ({ index, terms: termsOf(lower, start) })),
    upper: rows.map((row) => ({ index: row.index, terms: termsOf(row.upper, upperStart(row)) })),
  };
}

function transposed(rows: readonly SubstitutionRow[]): SubstitutionRow[] {
  const columns = new Map(rows.map(({ index }): [number, SubstitutionRow["terms"]] => [index, []]));
  for (const { index, terms } of rows)
    for (const { slot, source } of terms) columns.get(source)!.push({ slot, source: index });
  return Array.from(columns, ([index, terms]) => ({ index, terms }));
}

/** The unknown solved last then comes last in each sum, so that the rest need not wait for it. */
function reversed(rows: readonly SubstitutionRow[]): SubstitutionRow[] {
  return rows.map(({ index, terms }) => ({ index, terms: terms.toReversed() })).reverse();
}

/** With `isScaled`, each sum is then multiplied by its reciprocal pivot. */
function substitute(
  name: string,
  all: readonly SubstitutionRow[],
  isScaled: boolean,
  { unknowns }: KernelPlan,
  unroll: boolean,
): Block[] {
  const rows = all.filter(({ terms }) => isScaled || terms.length > 0);
  const product = (slot: Index, source: Index): Value =>
    times(load("matrix", slot), load("solution", source));
  if (unroll)
    return rows.map(({ index, terms }) => {
      const target = load("solution", index);
      const values = [target, ...terms.map(({ slot, source }) => product(slot, source))];
      const summands = values.map((value) => ({ weight: 1, value }));
      return {
        note: unknowns[index],
        statements: storeSum(target, summands, isScaled ? load("pivot", index) : undefined),
      };
    });

  const terms = rows.flatMap((row) => row.terms);
  const slots = integers(
    `${name}Slot`,
    terms.map(({ slot }) => slot),
  );
  const sources = integers(
    `${name}Source`,
    terms.map(({ source }) => source),
  );
  let count = 0;
  const table = rows.map((row) => [row.index, count, (count += row.terms.length)]);
  const sum = local("sum");
  return eachRow(`${name}Row`, ["unknown", "first", "end"], table, (unknown, first, end) => [
    set("sum", load("solution", unknown)),
    loop("term", [first, end], (term) => [
      set("sum", plus(sum, product(entry(slots, term), entry(sources, term)))),
    ]),
    store(load("solution", unknown), isScaled ? times(sum, load("pivot", unknown)) : sum),
  ]);
}
