// Sums, means and straight lines.

export const sumOf = (values: Iterable<number>): number => {
  let sum = 0;
  for (const value of values) sum += value;
  return sum;
};

export const meanOf = (values: readonly number[]): number => sumOf(values) / values.length;

/** Null where it has no finite value, which JSON could not hold. */
export const ratioOf = (dividend: number, divisor: number): number | null =>
  Number.isFinite(dividend / divisor) ? dividend / divisor : null;

/** The first place of the largest value. */
export const indexOfMax = (values: readonly number[]): number =>
  values.reduce((best, value, at) => (value > values[best] ? at : best), 0);

/** Linear between the order statistics, as in R's default and a spreadsheet's PERCENTILE. */
export function quantile(values: readonly number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  const place = share * (sorted.length - 1);
  const low = sorted[Math.floor(place)];
  const high = sorted[Math.ceil(place)];
  return low + (place - Math.floor(place)) * (high - low);
}

/** The sums of squares and of products about the means. */
function momentsOf(
  first: readonly number[],
  second: readonly number[],
): Record<"xx" | "xy" | "yy", number> {
  const [x, y] = [first, second].map((values) => {
    const mean = meanOf(values);
    return values.map((value) => value - mean);
  });
  const inner = (a: number[], b: number[]): number => sumOf(a.map((value, at) => value * b[at]));
  return { xx: inner(x, x), xy: inner(x, y), yy: inner(y, y) };
}

/** Pearson's. */
export function correlationOf(x: readonly number[], y: readonly number[]): number | null {
  if (new Set(x).size < 2 || new Set(y).size < 2) return null;
  const { xx, xy, yy } = momentsOf(x, y);
  return xy / Math.sqrt(xx * yy);
}

export interface RegressionLine {
  readonly count: number;
  readonly slope: number;
  readonly intercept: number;
  /** Standard errors. */
  readonly slopeError: number;
  readonly interceptError: number;
  readonly r2: number;
}

/** By ordinary least squares. It needs three points, with two values of x. */
export function fitLine(x: readonly number[], y: readonly number[]): RegressionLine | undefined {
  const count = x.length;
  if (count < 3 || new Set(x).size < 2) return undefined;
  const { xx, xy, yy } = momentsOf(x, y);
  const slope = xy / xx;
  const variance = Math.max(0, yy - slope * xy) / (count - 2);
  return {
    count,
    slope,
    intercept: meanOf(y) - slope * meanOf(x),
    slopeError: Math.sqrt(variance / xx),
    interceptError: Math.sqrt(variance * (1 / count + meanOf(x) ** 2 / xx)),
    r2: Math.min(1, (slope * xy) / yy || 0),
  };
}

/**
 * The confidence with which the F test finds a slope. With one regressor F is t², so this is the
 * two-sided Student distribution, a finite series in θ = arcsin r.
 */
export function confidenceOf({ count, r2 }: Pick<RegressionLine, "count" | "r2">): number {
  const freedom = count - 2;
  const sine = Math.sqrt(r2);
  const cosine = Math.sqrt(1 - r2);
  const isOdd = freedom % 2 === 1;
  let sum = 0;
  let term = isOdd ? cosine : 1;
  for (let power = Number(isOdd); power <= freedom - 2; power += 2) {
    sum += term;
    term *= ((power + 1) / (power + 2)) * (1 - r2);
  }
  return isOdd ? (2 / Math.PI) * (Math.asin(sine) + sine * sum) : sine * sum;
}
