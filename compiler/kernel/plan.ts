import type { Reaction } from "../ir/mechanism.js";
import { eliminate, operationCount, type EliminatedRow } from "../sparse/eliminate.js";
import type { System } from "./system.js";

/** k[coefficient] times some unknowns: a reaction's rate, or one of its derivatives. */
export interface Monomial {
  readonly coefficient: number;
  readonly factors: readonly number[];
  /** For comments. A derivative of an auxiliary has no reaction. */
  readonly reaction?: Reaction;
  /** The unknown that it is a derivative by. */
  readonly by?: number;
}

/** A sum of weighted monomials, which `source` indexes. */
export interface WeightedSum {
  readonly terms: { readonly weight: number; readonly source: number }[];
}

/** A row of the matrix. Its entries lie side by side from `start`: lower, diagonal, upper. */
export interface MatrixRow extends EliminatedRow {
  readonly name: string;
  readonly start: number;
  /** An auxiliary's row has 1 on the diagonal where a species has the shift, and no right side. */
  readonly isAuxiliary: boolean;
}

/**
 * Every sum and product of a step, as data. The matrix holds J at first. Factorising shift·I − J
 * leaves −L and −U in its place and the reciprocal diagonal in `pivot`, so that the factorisation
 * and both substitutions only ever add products.
 */
export interface KernelPlan {
  readonly unknowns: readonly string[];
  /** How many species are under error control. They come first. */
  readonly controlled: number;
  readonly rates: readonly Monomial[];
  /** By species, over `rates`. */
  readonly tendencies: readonly WeightedSum[];
  readonly partials: readonly Monomial[];
  /** By slot of the matrix, over `partials`; undefined where only the factorisation fills in. */
  readonly jacobian: readonly (WeightedSum | undefined)[];
  /** In the order of elimination. */
  readonly rows: readonly MatrixRow[];
  /** The multiply-adds of a factorisation plus the entries of the matrix, without passive species. */
  readonly size: number;
}

export function planSystem(system: System): KernelPlan {
  const { unknowns, speciesCount, controlled, reactions } = system;
  const tendencies = unknowns.slice(0, speciesCount).map((): WeightedSum => ({ terms: [] }));
  const partials: Monomial[] = [];
  const entries = unknowns.map(() => new Map<number, WeightedSum>());
  const addTerm = (row: number, column: number, weight: number): void => {
    if (!entries[row].has(column)) entries[row].set(column, { terms: [] });
    entries[row].get(column)!.terms.push({ weight, source: partials.length - 1 });
  };

  reactions.forEach(({ coefficient, factors, changes, reaction }, source) => {
    for (const change of changes)
      tendencies[change.unknown].terms.push({ weight: change.yield, source });
    for (const column of new Set(factors)) {
      const others = factors.toSpliced(factors.indexOf(column), 1);
      const power = factors.filter((factor) => factor === column).length;
      partials.push({ coefficient, factors: others, reaction, by: column });
      for (const change of changes) addTerm(change.unknown, column, power * change.yield);
    }
  });
  for (const { row, column, coefficient } of system.gradients) {
    partials.push({ coefficient, factors: [], by: column });
    addTerm(row, column, 1);
  }

  // No column belongs to a passive species, on which no rate depends, so its row needs no elimination: put first,
  // it is a row of U, solved last of all. The other rows do not know that it exists.
  const isPassive = (index: number): boolean => index >= controlled && index < speciesCount;
  const core = eliminate(entries.map((row, index) => (isPassive(index) ? [] : row.keys()))).filter(
    ({ index }) => !isPassive(index),
  );
  const passiveRows = entries.flatMap((row, index) =>
    isPassive(index) ? [{ index, lower: [], upper: [...row.keys()] }] : [],
  );
  const jacobian: (WeightedSum | undefined)[] = [];
  const rows = [...passiveRows, ...core].map((row): MatrixRow => {
    const start = jacobian.length;
    for (const column of columnsOf(row)) jacobian.push(entries[row.index].get(column));
    const { index, lower, upper } = row;
    return {
      index,
      lower,
      upper,
      start,
      name: unknowns[index],
      isAuxiliary: index >= speciesCount,
    };
  });
  const size = core.reduce((total, row) => total + columnsOf(row).length, operationCount(core));
  return { unknowns, controlled, rates: reactions, tendencies, partials, jacobian, rows, size };
}

/** A row's columns, in the order of their slots. */
export function columnsOf({ lower, index, upper }: EliminatedRow): number[] {
  return [...lower, index, ...upper];
}

/** The slot of a row's first entry of U. */
export function upperStart({ start, lower }: MatrixRow): number {
  return start + lower.length + 1;
}
