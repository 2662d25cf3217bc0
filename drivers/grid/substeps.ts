// Local time steps. A column divides each step into 2ⁿ substeps, and advection makes at least as many passes as
// any column has substeps. While the wind blows during one of its substeps, a column stands at the middle of it.
import type { Mesh } from "./plan.js";

const MAX_SUBSTEPS = 32;

/** Columns that advance together, between two times in steps from the present one's start. */
export interface ColumnGroup {
  readonly from: number;
  readonly to: number;
  /** Rising. */
  readonly columns: number[];
}

/** By column: the substeps of a step of `duration` seconds, for its coupling frequency in s⁻¹. */
export function countSubsteps(frequencies: Float64Array, duration: number): Uint8Array {
  return Uint8Array.from(frequencies, (frequency) =>
    Math.min(MAX_SUBSTEPS, 2 ** Math.ceil(Math.log2(Math.max(1, frequency * duration)))),
  );
}

/**
 * The columns for which one substep ends and another begins at `time`, from the middle of the one to that of the
 * other. Without `before` they start at `time`, and without `after` they stop there.
 */
export function groupsAround(time: number, before?: Uint8Array, after?: Uint8Array): ColumnGroup[] {
  const groups = new Map<number, ColumnGroup>();
  (before ?? after)?.forEach((count, column) => {
    if (!Number.isInteger(time * count)) return;
    const ending = before?.[column] ?? 0;
    const beginning = after?.[column] ?? 0;
    const key = ending * (MAX_SUBSTEPS + 1) + beginning;
    if (!groups.has(key)) {
      const from = ending ? time - 0.5 / ending : time;
      const to = beginning ? time + 0.5 / beginning : time;
      groups.set(key, { from, to, columns: [] });
    }
    groups.get(key)!.columns.push(column);
  });
  return [...groups.values()];
}

/** One pass of advection. Its times are in steps from the present one's start. */
export interface AdvectionPass {
  readonly from: number;
  readonly to: number;
  readonly windsAt: number;
  readonly isReversed: boolean;
  /** The columns that are advected vertically, before the horizontal sweeps or after them. */
  readonly vertical: readonly (ColumnGroup & { readonly isBeforeSweeps: boolean })[];
}

/**
 * The passes of a step. If there are several, the winds are held for each half of it. A column is advected vertically
 * once for each substep: at the end of one, and then at the start of the next. So it has the weather's air whenever
 * it advances. For a column with an undivided step, that is in the middle of the passes.
 */
export function listPasses(
  substeps: Uint8Array,
  minPasses: number,
  isOddStep: boolean,
): AdvectionPass[] {
  const passes = substeps.reduce((most, count) => Math.max(most, count), minPasses);
  const isReversedAt = (index: number): boolean => (passes > 1 ? index % 2 === 1 : isOddStep);
  const columnsByCount = new Map<number, number[]>();
  substeps.forEach((count, column) => {
    if (!columnsByCount.has(count)) columnsByCount.set(count, []);
    columnsByCount.get(count)!.push(column);
  });
  return Array.from({ length: passes }, (_, pass) => {
    const from = pass / passes;
    const to = (pass + 1) / passes;
    const vertical = [...columnsByCount].flatMap(([count, columns]) => {
      const index = Math.floor(from * count);
      const group = { from: index / count, to: (index + 1) / count, columns };
      if (count === 1 && passes > 1) return from === 0.5 ? { ...group, isBeforeSweeps: true } : [];
      const isBeforeSweeps = isReversedAt(index);
      const isDue = isBeforeSweeps ? group.from === from : group.to === to;
      return isDue ? { ...group, isBeforeSweeps } : [];
    });
    const windsAt = passes === 1 ? 0.5 : from < 0.5 ? 0.25 : 0.75;
    return { from, to, windsAt, isReversed: isReversedAt(pass), vertical };
  });
}

/**
 * For each line along `axis`, the number of passes that its sweep in this one covers. A pass ends on the axis with
 * which the next begins. If no column of a line does anything between the two, they are one sweep: 2, and then 0.
 */
export function passesCovered(
  { from, to, isReversed }: AdvectionPass,
  axis: 0 | 1,
  substeps: Uint8Array,
  { nx, ny }: Pick<Mesh, "nx" | "ny">,
): Uint8Array {
  const isLast = axis === (isReversed ? 0 : 1);
  const joint = isLast ? to : from;
  const covered = new Uint8Array(axis ? nx : ny);
  // The winds change at the ends and in the middle of a step.
  if (Number.isInteger(2 * joint)) return covered.fill(1);
  covered.fill(isLast ? 2 : 0);
  substeps.forEach((count, column) => {
    if (Number.isInteger(joint * count)) covered[axis ? column % nx : Math.floor(column / nx)] = 1;
  });
  return covered;
}
