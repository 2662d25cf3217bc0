// How well a fit determines its parameters, from the weighted Jacobian J at its optimum.
import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { sumOf } from "../analysis/statistics.js";

export interface Precision {
  /** Null where the data say next to nothing of a parameter. */
  readonly errors: readonly (number | null)[];
  readonly correlations: readonly (readonly number[])[];
  /** Groups of parameters of which the data determine only combinations. */
  readonly confounded: readonly (readonly number[])[];
}

/** In the logarithm, a factor of 20 either way. A larger error says only that the parameter is open. */
const MAX_ERROR = 3;
/** Keeps a direction without any effect finite, far above MAX_ERROR. */
const MIN_SINGULAR_VALUE = 1e-6;
/** The relative error of a Jacobian. */
const ROUNDING = 1e-8;
/** The collinearity index from which Brun, Reichert and Künsch (2001, Water Resour. Res. 37, 1015) find a set unidentifiable. */
const MAX_COLLINEARITY = 20;
/** Two parameters are linked if the product of their parts in such a direction is above this. */
const MIN_LINK = 0.05;

/**
 * The covariance is (JᵀJ)⁻¹, times χ² per degree of freedom if that is above 1. With `isRobust`, an error
 * is at least that of the estimator HC3 (MacKinnon and White 1985, J. Econometrics 29, 305), which holds
 * also where the noise grows with the amount.
 */
export function assessPrecision(
  jacobian: Matrix,
  residuals: readonly number[],
  isRobust: boolean,
): Precision {
  const { rows, columns } = jacobian;
  const {
    leftSingularVectors: u,
    diagonal,
    rightSingularVectors: v,
  } = new SingularValueDecomposition(jacobian);
  const root = v.clone().divRowVector(diagonal.map((value) => Math.max(value, MIN_SINGULAR_VALUE)));
  const covariance = root.mmul(root.transpose());
  // A direction without any effect fits nothing, and its column of U is arbitrary.
  const isEffective = diagonal.map((value) =>
    Number(value > Math.max(MIN_SINGULAR_VALUE, ROUNDING * diagonal[0])),
  );
  u.mulRowVector(isEffective);
  const influence = root.mmul(u.transpose());
  const excess = Math.max(
    1,
    sumOf(residuals.map((each) => each ** 2)) / (rows - sumOf(isEffective)),
  );
  const leftOut = residuals.map(
    (each, row) => each / (1 - sumOf(u.getRow(row).map((value) => value ** 2))),
  );
  const indices = Array.from({ length: columns }, (_, at) => at);
  const errors = indices.map((at) => {
    const robust = isRobust
      ? sumOf(leftOut.map((each, row) => (influence.get(at, row) * each) ** 2))
      : 0;
    const error = Math.sqrt(Math.max(excess * covariance.get(at, at), robust));
    return error < MAX_ERROR ? error : null;
  });
  const correlations = indices.map((i) =>
    indices.map(
      (j) => covariance.get(i, j) / Math.sqrt(covariance.get(i, i) * covariance.get(j, j)),
    ),
  );
  return { errors, correlations, confounded: findConfounded(jacobian) };
}

/** Parameters whose effects, each scaled to length 1, can nearly cancel. */
function findConfounded(jacobian: Matrix): number[][] {
  const lengths = Array.from({ length: jacobian.columns }, (_, at) =>
    jacobian.getColumnVector(at).norm(),
  );
  const effective = [...lengths.keys()].filter((at) => lengths[at] > MIN_SINGULAR_VALUE);
  if (effective.length < 2) return [];
  const scaled = jacobian
    .subMatrixColumn(effective)
    .divRowVector(effective.map((at) => lengths[at]));
  const { diagonal, rightSingularVectors } = new SingularValueDecomposition(scaled);
  const weak = [...diagonal.keys()].filter((at) => diagonal[at] < 1 / MAX_COLLINEARITY);
  if (weak.length === 0) return [];

  // The projection on the weak directions links two parameters, whichever basis those directions have.
  const basis = rightSingularVectors.subMatrixColumn(weak);
  const projection = basis.mmul(basis.transpose());
  let groups: number[][] = [];
  for (const place of effective.keys()) {
    const isLinked = (group: readonly number[]): boolean =>
      group.some((other) => Math.abs(projection.get(place, other)) > MIN_LINK);
    groups = [
      ...groups.filter((group) => !isLinked(group)),
      [...groups.filter(isLinked).flat(), place],
    ];
  }
  return groups
    .filter(({ length }) => length > 1)
    .map((group) => group.map((place) => effective[place]).sort((a, b) => a - b));
}
