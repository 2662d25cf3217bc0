// What a model that is compiled with sensitivities adds to the contract of ../model.ts.
import { MAX_STAGES, type Kernel, type Layout, type Model } from "../model.js";

/** The vectors of `sweepVectors`: two for each stage, and the derivative before and after a step. */
export const SWEEP_VECTORS = 2 * MAX_STAGES + 2;

/** Where the further arrays begin, in slots. Tangents and adjoints use the same ones. */
export interface DerivativeLayout {
  /** MAX_STAGES records, `recordSize` apart. Each holds what a stage was computed from. */
  readonly records: number;
  readonly recordSize: number;
  /** The factors of the step's matrix, without their pivots. */
  readonly matrix: number;
  readonly matrixSize: number;
  /** The derivatives by time of `driftSize` coefficients, and of the auxiliaries. */
  readonly kDrift: number;
  readonly driftSize: number;
  readonly stateDrift: number;
  /** One slot: 1/δ for `differenceInTime`, and γᵢ h for `recordStage`. */
  readonly timeScale: number;
  /** The derivatives that belong to the unknowns at the start of the step, and at a stage. */
  readonly atStart: number;
  readonly atStage: number;
  /** By reaction: a tangent's δ ln k, or the sum of an adjoint's ∂/∂ ln k. */
  readonly byRate: number;
  /** By reaction: the linearised rate ρ of the last stage that was differentiated. */
  readonly stageRate: number;
  readonly sweepVectors: number;
}

/**
 * With the stoichiometry N and the rates r, stage i of a Rosenbrock step is
 *
 *     Kᵢ / (γ₁ h) = N ρᵢ + Σ (cᵢⱼ / h) Kⱼ,   ρᵢ = r(Yᵢ, tᵢ) + (∂r/∂y) Kᵢ + γᵢ h ∂r/∂t.
 *
 * These procedures give its exact derivative, and the transpose of that. `record` is the first slot
 * of a stage's record. Auxiliary unknowns, such as RO2, follow the species in every vector.
 */
export interface DerivativeProcedures {
  /** Call after `reactionRates` at t + δ, and the second after that at t. */
  readonly recordLater: () => void;
  readonly differenceInTime: () => void;
  /** Call in their place under steady conditions. What an earlier cell left may not be finite. */
  readonly clearTimeDerivatives: () => void;
  /** Call after the stage's `solve`. */
  readonly recordStage: (record: number) => void;

  /** Fills in the auxiliaries of `atStage` from its species. */
  readonly auxiliaryTangents: (record: number) => void;
  /** `rate` becomes δρ, without the part (∂r/∂y) δKᵢ that the factorisation takes care of. */
  readonly rateTangents: (record: number) => void;
  /** The same for a stage in which ∂r/∂t has no weight. */
  readonly steadyRateTangents: (record: number) => void;
  /** Like `solve`, with the second derivatives of the auxiliaries as their right-hand sides. */
  readonly solveTangent: (record: number) => void;

  /** The transposes. They add to `atStart`; the first two overwrite their other results. */
  readonly solveAdjoint: (record: number) => void;
  /** `rate` = Nᵀ `solution`. */
  readonly tendencyAdjoints: () => void;
  /** Adds to `atStage`, `atStart` and `byRate`, from `rate`. */
  readonly rateAdjoints: (record: number) => void;
  readonly steadyRateAdjoints: (record: number) => void;
  /** Adds the auxiliaries of `atStage` to the species that they stem from. */
  readonly auxiliaryAdjoints: (record: number) => void;
}

export interface DerivativeKernel extends Kernel, DerivativeProcedures {
  readonly layout: Layout & { readonly derivatives: DerivativeLayout };
}

export function requireDerivatives({ kernel }: Model): DerivativeKernel {
  if (!("derivatives" in kernel.layout))
    throw new TypeError(
      "This model has no derivatives: compile it with the option `sensitivities`",
    );
  return kernel as DerivativeKernel;
}
