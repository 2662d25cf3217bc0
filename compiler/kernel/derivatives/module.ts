// The procedures for the tangent and the adjoint of a step. runtime/sensitivity/contract.ts has their algebra.
import { MAX_STAGES } from "../../../runtime/model.js";
import { SWEEP_VECTORS, type DerivativeLayout } from "../../../runtime/sensitivity/contract.js";
import type { KernelPlan } from "../plan.js";
import type { Block, DerivativeArray, KernelModule, Procedure } from "../program.js";
import type { System } from "../system.js";
import { paddedSize } from "../vectors.js";
import { AuxiliaryDerivatives } from "./auxiliaries.js";
import { rateAdjoints, rateTangents, tendencyAdjoints } from "./rates.js";
import { RECORD, StageRecord } from "./record.js";
import { solveWithAuxiliaries, transposedSolve } from "./substitution.js";

export interface Derivatives {
  readonly module: KernelModule;
  /** The sizes of the arrays that the runtime knows, and of the kernel's own. */
  readonly known: Record<DerivativeArray, number>;
  readonly own: Record<"k", number>;
  readonly sizes: Pick<DerivativeLayout, "recordSize" | "matrixSize" | "driftSize">;
}

export function deriveDerivatives(system: System, plan: KernelPlan, unroll: boolean): Derivatives {
  const vectorSize = paddedSize(system.unknowns.length);
  const record = new StageRecord(system);
  const auxiliaries = new AuxiliaryDerivatives(system, record);
  const ofStage = (name: Procedure["name"], purpose: string, blocks: Block[]): Procedure => ({
    name,
    purpose,
    parameters: [RECORD],
    blocks,
  });
  const procedures: Procedure[] = [
    ...record.procedures(),
    ofStage("auxiliaryTangents", "The tangents of sums such as RO2.", auxiliaries.tangents()),
    ofStage("rateTangents", "The tangents of a stage's rates.", rateTangents(plan, record, false)),
    ofStage("steadyRateTangents", "The same without ∂k/∂t.", rateTangents(plan, record, true)),
    ofStage("solveTangent", "Solves for the tangent of a stage.", [
      ...auxiliaries.curvatureTangents(),
      ...solveWithAuxiliaries(plan, unroll),
    ]),
    ofStage("solveAdjoint", "The transpose of solveTangent.", [
      ...transposedSolve(plan, unroll),
      ...auxiliaries.curvatureAdjoints(),
    ]),
    {
      name: "tendencyAdjoints",
      purpose: "The transpose of tendencies.",
      blocks: tendencyAdjoints(system, unroll),
    },
    ofStage("rateAdjoints", "The transpose of rateTangents.", rateAdjoints(plan, record, false)),
    ofStage("steadyRateAdjoints", "The same without ∂k/∂t.", rateAdjoints(plan, record, true)),
    ofStage("auxiliaryAdjoints", "The transpose of auxiliaryTangents.", auxiliaries.adjoints()),
  ];
  return {
    module: { name: "derivatives", purpose: "The tangent and the adjoint of a step.", procedures },
    known: {
      records: MAX_STAGES * record.size,
      kDrift: record.coefficientCount,
      stateDrift: vectorSize,
      timeScale: 1,
      atStart: vectorSize,
      atStage: vectorSize,
      byRate: plan.rates.length,
      stageRate: plan.rates.length,
      sweepVectors: SWEEP_VECTORS * vectorSize,
    },
    own: {
      k: Math.max(system.coefficients.slots, record.coefficientCount),
    },
    sizes: {
      recordSize: record.size,
      matrixSize: plan.jacobian.length,
      driftSize: record.coefficientCount,
    },
  };
}
