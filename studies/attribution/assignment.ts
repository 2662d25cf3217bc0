// Bowman's (1997) assignment method: each reaction is credited to the sources of its dominant reactant.
import { eliminate, type EliminatedRow } from "../../compiler/sparse/eliminate.js";
import type { NetYields } from "../analysis/integrated-rates.js";

/** A reaction follows the species `dominant`, or with none it goes to the `source` outright. */
export interface Pathway {
  readonly changes: NetYields;
  readonly dominant?: number;
  readonly source?: number;
}

/**
 * Within a step all of a species is mixed, so a source has one share w of all that is available:
 *   y[k] w[k] = stock[k] + Σ s⁺[k][j] extent[j] w[dominant of j],
 * where y is that sum over all sources. It is Bowman's (I − Q) G = B, transposed so that each source
 * needs one solve. The matrix is diagonally dominant, so the pivots can lie on its diagonal.
 */
export class Assignment {
  private readonly rows: (EliminatedRow & { factors: Float64Array; entries: Float64Array })[];
  private readonly pivots: Float64Array;
  /** For each species, the pathways that make it, with their yields. */
  private readonly makers: [pathway: number, moles: number][][];

  constructor(
    private readonly size: number,
    private readonly pathways: readonly Pathway[],
  ) {
    this.makers = Array.from({ length: size }, () => []);
    pathways.forEach(({ changes }, index) => {
      for (const [place, moles] of changes) if (moles > 0) this.makers[place].push([index, moles]);
    });
    const pattern = this.makers.map((each) =>
      each.flatMap(([index]) => pathways[index].dominant ?? []),
    );
    this.rows = eliminate(pattern).map((row) => ({
      ...row,
      factors: new Float64Array(row.lower.length),
      entries: new Float64Array(row.upper.length),
    }));
    this.pivots = new Float64Array(size);
  }

  /**
   * Advances `stocks`, by source and then species, which hold the step's inputs already. `removals`
   * change each species by itself, and its sources in proportion. Source 0 takes what cannot be traced,
   * because its species is not there to react. `onExtents` is given each source's part of `extents`.
   */
  advance(
    stocks: readonly Float64Array[],
    extents: ArrayLike<number>,
    removals: ArrayLike<number>,
    onExtents?: (source: number, extents: Float64Array) => void,
  ): void {
    const { size, pathways } = this;
    const available = new Float64Array(size);
    const used = Float64Array.from(removals, Math.abs);
    for (const stock of stocks)
      for (let place = 0; place < size; place++) available[place] += stock[place];
    pathways.forEach(({ changes, dominant }, index) => {
      for (const [place, moles] of changes) {
        if (moles > 0) available[place] += moles * extents[index];
        else if (place === dominant) used[place] += Math.abs(moles * extents[index]);
      }
    });
    // Only rounding, or a concentration below zero, lets a species use much more than there is.
    const isTraced = Array.from(
      available,
      (amount, place) => amount > 0.5 * used[place] && amount > 1e-200,
    );
    const follows = Int32Array.from(pathways, ({ dominant }) =>
      dominant !== undefined && isTraced[dominant] ? dominant : -1,
    );
    this.factorise(available, isTraced, follows, extents);

    const own = new Float64Array(pathways.length);
    stocks.forEach((stock, source) => {
      const shares = stock.slice();
      for (let index = 0; index < own.length; index++) {
        const isOutright = follows[index] < 0 && (pathways[index].source ?? 0) === source;
        own[index] = isOutright ? extents[index] : 0;
        if (!isOutright) continue;
        for (const [place, moles] of pathways[index].changes)
          if (moles > 0) shares[place] += moles * own[index];
      }
      this.solve(shares);
      for (let index = 0; index < own.length; index++) {
        if (follows[index] >= 0) own[index] = extents[index] * shares[follows[index]];
        if (own[index] === 0) continue;
        for (const change of pathways[index].changes) stock[change[0]] += change[1] * own[index];
      }
      for (let place = 0; place < size; place++)
        stock[place] += removals[place] * (isTraced[place] ? shares[place] : Number(source === 0));
      onExtents?.(source, own);
    });
  }

  private factorise(
    available: Float64Array,
    isTraced: readonly boolean[],
    follows: Int32Array,
    extents: ArrayLike<number>,
  ): void {
    const { pivots } = this;
    const work = new Float64Array(this.size);
    const byIndex: Assignment["rows"] = [];
    for (const row of this.rows) {
      const { index, lower, upper, factors, entries } = row;
      byIndex[index] = row;
      work[index] = isTraced[index] ? available[index] : 1;
      for (const [pathway, moles] of isTraced[index] ? this.makers[index] : [])
        if (follows[pathway] >= 0) work[follows[pathway]] -= moles * extents[pathway];
      lower.forEach((column, at) => {
        const factor = (factors[at] = work[column] / pivots[column]);
        const above = byIndex[column];
        work[column] = 0;
        for (let entry = 0; factor !== 0 && entry < above.upper.length; entry++)
          work[above.upper[entry]] -= factor * above.entries[entry];
      });
      pivots[index] = work[index];
      upper.forEach((column, at) => (entries[at] = work[column]));
      for (const column of [index, ...upper]) work[column] = 0;
    }
  }

  private solve(values: Float64Array): void {
    for (const { index, lower, factors } of this.rows)
      for (let at = 0; at < lower.length; at++) values[index] -= factors[at] * values[lower[at]];
    for (let row = this.rows.length - 1; row >= 0; row--) {
      const { index, upper, entries } = this.rows[row];
      for (let at = 0; at < upper.length; at++) values[index] -= entries[at] * values[upper[at]];
      values[index] /= this.pivots[index];
    }
  }
}
