// Fits Odum's model to chamber yields (Bowman 1997, appendix A).
import { levenbergMarquardt } from "ml-levenberg-marquardt";

export interface YieldPoint {
  /** The organic aerosol at the end of a run, in µg m⁻³. */
  readonly absorbingMass: number;
  /** As a fraction of the mass that reacted. */
  readonly yield: number;
}

export interface YieldFit {
  /** The least volatile first: each one's mass yield, and its K in m³ µg⁻¹. */
  readonly products: readonly { readonly alpha: number; readonly kom: number }[];
  /** The root mean square of the errors in the yield. */
  readonly rms: number;
  /** Set if the data cannot tell some value: its K lies far outside the masses, or it adds nothing. */
  readonly isLoose: boolean;
}

/** K Mo is kept within this factor of 1 for some point. Beyond it, only αK or only α has an effect. */
const MAX_KOM_RANGE = 1e3;

export const MAX_PRODUCTS = 3;

/** Y = Σ α K Mo / (1 + K Mo), by least squares. */
export function fitYields(points: readonly YieldPoint[], products = 2): YieldFit {
  if (!(Number.isInteger(products) && products >= 1 && products <= MAX_PRODUCTS))
    throw new RangeError(`There can be 1 to ${MAX_PRODUCTS} products`);
  if (
    !points.every(
      (each) =>
        each.absorbingMass > 0 && each.yield >= 0 && each.absorbingMass + each.yield < Infinity,
    )
  )
    throw new RangeError("Every mass must be positive, and no yield negative");
  const masses = points.map(({ absorbingMass }) => absorbingMass);
  if (new Set(masses).size < 2 * products)
    throw new RangeError(`${products} products need yields at ${2 * products} different masses`);
  const highest = Math.max(...points.map((each) => each.yield));
  if (highest === 0) throw new RangeError("Every yield is 0");

  // The parameters are the logarithms of each α, over the highest yield, and of each K.
  const data = { x: masses, y: points.map((each) => each.yield / highest) };
  const termOf = (logs: readonly number[], product: number, mass: number): number =>
    Math.exp(logs[2 * product]) / (1 + Math.exp(-logs[2 * product + 1]) / mass);
  const indices = Array.from({ length: products }, (_, product) => product);
  const curve = (logs: number[]) => (mass: number) =>
    indices.reduce((sum, product) => sum + termOf(logs, product, mass), 0);
  const low = -Math.log(Math.max(...masses));
  const high = -Math.log(Math.min(...masses));
  const reach = Math.log(MAX_KOM_RANGE);
  const fits = startingPoints(products, low - 1, high + 1).map((logKs) =>
    levenbergMarquardt(data, curve, {
      initialValues: logKs.flatMap((logK) => [-Math.log(products), logK]),
      minValues: indices.flatMap(() => [-30, low - reach]),
      maxValues: indices.flatMap(() => [2 * reach, high + reach]),
      damping: 0.1,
      maxIterations: 400,
      errorTolerance: 1e-26,
      gradientDifference: 1e-5,
      centralDifference: true,
    }),
  );
  const { parameterValues: logs, parameterError } = fits.reduce((a, b) =>
    b.parameterError < a.parameterError ? b : a,
  );
  const logKs = indices.map((product) => logs[2 * product + 1]);
  return {
    products: indices
      .map((product) => ({
        alpha: highest * Math.exp(logs[2 * product]),
        kom: Math.exp(logKs[product]),
      }))
      .sort((a, b) => b.kom - a.kom),
    rms: highest * Math.sqrt(parameterError / points.length),
    isLoose: logKs.some(
      (logK, product) =>
        logK < low - reach / 2 ||
        logK > high + reach / 2 ||
        termOf(logs, product, Math.max(...masses)) < 1e-3 ||
        logKs.some((other, at) => at < product && Math.abs(other - logK) < 0.05),
    ),
  };
}

/** Every choice of `count` among five values from `low` to `high`, since there can be several minima. */
function startingPoints(count: number, low: number, high: number): number[][] {
  const grid = [0, 1, 2, 3, 4].map((step) => low + ((high - low) * step) / 4);
  let starts: number[][] = [[]];
  for (let chosen = 0; chosen < count; chosen++)
    starts = starts.flatMap((start) =>
      grid.filter((value) => start.every((each) => value > each)).map((value) => [...start, value]),
    );
  return starts;
}
