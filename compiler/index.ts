// "mechc": the compiler.
export { InputError, type Diagnostic } from "../io/diagnostic.js";
export type { Host } from "../io/files.js";
export type { ChangedReaction, Diff, DiffOptions, DiffReaction } from "./diff/types.js";
export type { GeneratedFile } from "./emit/describe.js";
export {
  check,
  compile,
  convert,
  diff,
  generate,
  load,
  rates,
  type CheckReport,
  type CompileOptions,
  type ConvertOptions,
  type GenerateOptions,
  type LoadedMechanism as Mechanism,
} from "./library.js";
export type { CodeTarget, Dialect, Target } from "./names.js";
export type { RateOptions, ReactionRate } from "./rates.js";
export type { LoadOptions } from "./read.js";
export { readAliases } from "./diff/aliases.js";
export { formatRxn } from "./format/format.js";
export { speciate, type SpeciateOptions, type Speciation } from "./speciate/speciate.js";
export { listShipped } from "../io/shipped.js";
export { listPhotolysis } from "./list-photolysis.js";
