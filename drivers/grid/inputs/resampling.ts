// Values on the run's points and layers, as weighted sums of a file's.

/** The terms of one sum. */
export type SumTerms = readonly (readonly [index: number, weight: number])[];

/** A sparse matrix by rows: sum r has the terms from `starts[r]` up to `starts[r + 1]`. */
export interface WeightedSums {
  readonly starts: Int32Array;
  readonly indices: Int32Array;
  readonly weights: Float64Array;
}

export interface Resampling {
  readonly points: number;
  readonly layers: number;
  /** For each point, over the places in a level of the file. Absent if they are the points. */
  readonly horizontal?: WeightedSums;
  /** For [layer × points + point], over the file's levels. Absent if they are the layers. */
  readonly vertical?: WeightedSums;
}

/** SumTerms with no weight are dropped, so that a value which is missing there does no harm. */
export function packSums(count: number, termsOf: (row: number) => SumTerms): WeightedSums {
  const starts = new Int32Array(count + 1);
  const indices: number[] = [];
  const weights: number[] = [];
  for (let row = 0; row < count; row++) {
    for (const [index, weight] of termsOf(row)) {
      if (weight === 0) continue;
      indices.push(index);
      weights.push(weight);
    }
    starts[row + 1] = indices.length;
  }
  return { starts, indices: Int32Array.from(indices), weights: Float64Array.from(weights) };
}

function sumRow(
  sums: WeightedSums | undefined,
  row: number,
  alone: number,
  valueAt: (index: number) => number,
): number {
  if (!sums) return valueAt(alone);
  let sum = 0;
  for (let term = sums.starts[row]; term < sums.starts[row + 1]; term++)
    sum += sums.weights[term] * valueAt(sums.indices[term]);
  return sum;
}

/** `valueAt` is asked only for values that are used. The result is by [layer × points + point]. */
export function resample(
  { points, layers, horizontal, vertical }: Resampling,
  valueAt: (level: number, place: number) => number,
): Float64Array {
  return new Float64Array(layers * points).map((_, row) => {
    const point = row % points;
    return sumRow(vertical, row, Math.floor(row / points), (level) =>
      sumRow(horizontal, point, point, (place) => valueAt(level, place)),
    );
  });
}
