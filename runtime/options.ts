import { checkNames } from "./conditions.js";
import { METHODS, type Method, type Tableau } from "./methods.js";
import type { Model } from "./model.js";

export type SpeciesOf<M extends Model> = M["species"][number]["name"];

export interface SolverOptions<M extends Model = Model> {
  readonly method?: Method;
  /** The relative tolerance. */
  readonly rtol?: number;
  /** The absolute tolerance, in molecules cm⁻³. */
  readonly atol?: number;
  /** Replaces `atol` for single species. */
  readonly speciesAtol?: Readonly<Partial<Record<SpeciesOf<M>, number>>>;
  /** In seconds, for a cell with no step size from an earlier call. */
  readonly firstStep?: number;
  /** In seconds. By default 900 where conditions vary in time, so that no step skips a day. */
  readonly maxStep?: number;
  /** The most steps that one cell may try in one call. */
  readonly maxSteps?: number;
  /** Raises negative concentrations of reacting species to zero after each step. Off by default. */
  readonly clip?: boolean;
}

export interface StepperSettings {
  readonly tableau: Tableau;
  readonly rtol: number;
  /** By species. */
  readonly atol: readonly number[];
  readonly firstStep: number;
  readonly maxStep?: number;
  readonly maxSteps: number;
  readonly clip: boolean;
}

/** Below this, rounding alone exceeds the tolerance. */
export const MIN_RTOL = 1e-14;

export function resolveOptions(model: Model, options: SolverOptions): StepperSettings {
  const {
    method = "rodas3",
    rtol = 1e-3,
    atol = 1,
    firstStep = 1e-5,
    maxSteps = 100_000,
  } = options;
  if (!Object.hasOwn(METHODS, method)) {
    throw new RangeError(`The method must be one of ${Object.keys(METHODS).join(", ")}`);
  }
  if (!(rtol >= MIN_RTOL && rtol < 1)) {
    throw new RangeError(`rtol must be at least ${MIN_RTOL} and below 1`);
  }
  const own = checkNames("variable species", options.speciesAtol, model.species);
  const { maxStep } = options;
  for (const [name, value = 1] of [
    ...Object.entries({ atol, firstStep, maxStep, maxSteps }),
    ...own,
  ]) {
    if (!(value > 0))
      throw new RangeError(`${own.has(name) ? "atol of " : ""}${name} must be positive`);
  }
  return {
    tableau: METHODS[method],
    rtol,
    atol: model.species.map(({ name }) => own.get(name) ?? atol),
    firstStep,
    maxStep,
    maxSteps,
    clip: options.clip ?? false,
  };
}
