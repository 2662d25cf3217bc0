// "mechc/study": box runs, and the questions that take runs.
export {
  diffRuns,
  type Effect,
  type EffectOptions,
  type ScenarioDiff,
} from "./run-diff/effects.js";
export { runScenario, type RunOptions } from "../drivers/box/run.js";
export { toNetcdf } from "../drivers/results/netcdf/write.js";
export { fitYields, type YieldFit, type YieldPoint } from "./yield-fit/fit.js";
export { RunError } from "./run-error.js";
export { readStudy } from "./file/read.js";
export type { Study } from "./file/study.js";
export {
  runAttribution,
  runBudgets,
  runCalibration,
  runControls,
  runMonteCarlo,
  runReactivity,
  runSensitivity,
  runStudy,
  type StudyOptions,
} from "./batch/library.js";
export type { StudyResult } from "./batch/members.js";
export {
  estimateSecondaryCarbon,
  type EcTracerEstimate,
  type EcTracerOptions,
} from "./evaluate/ec-tracer.js";
export { evaluatePairs, type PairsEvaluation, type PairsOptions } from "./evaluate/pairs.js";
export { evaluateRun, type EvaluateOptions, type RunEvaluation } from "./evaluate/run.js";
export { estimateSmoke, type SmokeEstimate } from "./evaluate/smoke.js";
export { statisticsOf, type Statistics } from "./evaluate/statistics.js";
export {
  mergeShards,
  runOnSlurm,
  runShard,
  submitToSlurm,
  type ShardOptions,
  type SlurmOptions,
} from "./batch/shards.js";
export { evaluateScenario, type ScenarioEvaluationOptions } from "./evaluate/scenario.js";
export { readStoredRun } from "./evaluate/stored-run.js";
export { reportLumps, type LumpsOptions, type LumpsReport } from "./lumping-error/report.js";
export { listVolatilities } from "./volatility/list.js";
export { readYieldTable } from "./yield-fit/yield-table.js";
