import type { Mechanism } from "../../compiler/ir/mechanism.js";
import type { Program } from "../../compiler/read.js";
import type { Diagnostics } from "../../io/diagnostic.js";
import type { ModelDescription } from "../../scenario/context.js";
import type { Scenario } from "../../scenario/read.js";
import type { Setup } from "../../scenario/setup.js";
import type { AerosolPlan } from "../aerosol/recorder.js";

/** A scenario matched to a mechanism, and ready to compile. */
export interface PreparedBox {
  readonly scenario: Scenario;
  /** The mechanism with its aerosol method, and the scenario's set-up for it. */
  readonly description: ModelDescription;
  readonly stated: Setup;
  /** That mechanism with a reaction for each process, and that set-up with the inputs of those. */
  readonly mechanism: Mechanism;
  readonly setup: Setup;
  /** What is compiled: the reactions of `mechanism` in their order, with what counters need. */
  readonly program: Program;
  /** Whether each of those reactions has a counter. */
  readonly hasFlows: boolean;
  readonly aerosol?: AerosolPlan;
  readonly diagnostics: Diagnostics;
}
