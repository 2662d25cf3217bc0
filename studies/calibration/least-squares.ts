// Weighted least squares within bounds, by the method of Levenberg and Marquardt.
import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { sumOf } from "../analysis/statistics.js";

/** The model at one point: its value for each observation, and that value's derivative by each parameter. */
export interface ModelValues {
  readonly values: readonly number[];
  readonly jacobian: readonly (readonly number[])[];
}

export interface FitProblem<Values extends ModelValues = ModelValues> {
  readonly observed: readonly number[];
  readonly bounds: readonly (readonly [lower: number, upper: number])[];
  readonly maxIterations: number;
  /** Undefined where the model cannot be run. */
  evaluate(point: readonly number[]): Promise<Values | undefined>;
  /** The standard deviation of each observation, which may follow from the model's values. */
  deviations(values: readonly number[]): number[];
}

export interface FitOutcome<Values> {
  readonly model: Values;
  readonly point: readonly number[];
  readonly iterations: number;
  readonly isConverged: boolean;
}

/** The fit ends when an undamped step would gain less than this in χ²: a hundredth of a standard error. */
const MIN_GAIN = 1e-4;
/** No step changes a parameter by more. */
const MAX_STEP = 1;
/** A direction is left alone if a whole unit along it would change χ² by less than this. */
const MIN_DAMPING = 1e-3;

export async function fitLeastSquares<Values extends ModelValues>(
  problem: FitProblem<Values>,
  start: readonly number[],
  atStart: Values,
): Promise<FitOutcome<Values>> {
  const { observed, bounds, maxIterations } = problem;
  let point = start;
  let model = atStart;
  let damping = MIN_DAMPING;
  for (let iterations = 0; ; iterations++) {
    const deviations = problem.deviations(model.values);
    const residualsOf = ({ values }: ModelValues): number[] =>
      values.map((value, at) => (observed[at] - value) / deviations[at]);
    const residuals = residualsOf(model);
    const jacobian = weightRows(model.jacobian, deviations);
    const before = sumOfSquares(residuals);
    const gainOf = (step: readonly number[]): number =>
      before -
      sumOfSquares(
        jacobian
          .mmul(Matrix.columnVector([...step]))
          .to1DArray()
          .map((change, at) => residuals[at] - change),
      );
    const stepWith = (size: number): number[] =>
      boundedStep(jacobian, residuals, size, point, bounds);

    const isConverged =
      gainOf(stepWith(MIN_DAMPING)) < MIN_GAIN * Math.max(1, before / observed.length);
    if (isConverged || iterations === maxIterations)
      return { model, point, iterations, isConverged };

    let step = stepWith(damping);
    while (step.some((each) => Math.abs(each) > MAX_STEP)) step = stepWith((damping *= 2));
    const next = point.map((value, at) =>
      Math.min(bounds[at][1], Math.max(bounds[at][0], value + step[at])),
    );
    const trial = await problem.evaluate(next);
    const achieved = trial ? (before - sumOfSquares(residualsOf(trial))) / gainOf(step) : -1;
    if (achieved > 0) [point, model] = [next, trial!];
    if (achieved > 0.75) damping = Math.max(MIN_DAMPING, damping / 10);
    // This damping would halve the step just tried.
    else if (!(achieved > 0.25)) damping = 2 * damping + gainOf(step) / sumOfSquares(step);
  }
}

export function weightRows(
  jacobian: ModelValues["jacobian"],
  deviations: readonly number[],
): Matrix {
  return new Matrix(jacobian.map((row, at) => row.map((each) => each / deviations[at])));
}

const sumOfSquares = (values: readonly number[]): number => sumOf(values.map((each) => each ** 2));

/**
 * The s within the bounds that minimises |r − J s|² + damping |s|², by the active-set method of Stark
 * and Parker (1995), Comput. Stat. 10, 129.
 */
function boundedStep(
  jacobian: Matrix,
  residuals: readonly number[],
  damping: number,
  point: readonly number[],
  bounds: FitProblem["bounds"],
): number[] {
  const room = bounds.map(([lower, upper], at) => [lower - point[at], upper - point[at]]);
  const step = point.map(() => 0);
  const held = new Set<number>();
  const remainder = (taken: readonly number[]): Matrix =>
    Matrix.columnVector([...residuals]).sub(jacobian.mmul(Matrix.columnVector([...taken])));
  for (let round = 0; round < 10 * point.length; round++) {
    const free = [...step.keys()].filter((at) => !held.has(at));
    const fixedPart = step.map((each, at) => (held.has(at) ? each : 0));
    const wanted =
      free.length > 0
        ? solveDamped(jacobian.subMatrixColumn(free), remainder(fixedPart), damping)
        : [];
    // Go towards that solution as far as the first bound.
    const shares = free.map((at, place) => {
      const limited = Math.min(room[at][1], Math.max(room[at][0], wanted[place]));
      return limited === wanted[place] ? 1 : (limited - step[at]) / (wanted[place] - step[at]);
    });
    const share = Math.min(1, ...shares);
    free.forEach((at, place) => {
      step[at] += share * (wanted[place] - step[at]);
      if (share === 1 || shares[place] > share) return;
      step[at] = room[at][Number(wanted[place] > room[at][1])];
      held.add(at);
    });
    if (share < 1) continue;

    const descent = jacobian.transpose().mmul(remainder(step)).to1DArray();
    const released = [...held].find((at) => {
      const pull = descent[at] - damping * step[at];
      return step[at] === room[at][0] ? pull > 0 : pull < 0;
    });
    if (released === undefined) break;
    held.delete(released);
  }
  return step;
}

function solveDamped(jacobian: Matrix, residuals: Matrix, damping: number): number[] {
  const { leftSingularVectors, diagonal, rightSingularVectors } = new SingularValueDecomposition(
    jacobian,
  );
  const along = leftSingularVectors.transpose().mmul(residuals).to1DArray();
  const filtered = diagonal.map((value, at) => (value * along[at]) / (value ** 2 + damping));
  return rightSingularVectors.mmul(Matrix.columnVector(filtered)).to1DArray();
}
