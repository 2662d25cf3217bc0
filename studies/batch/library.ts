// Studies, and each of their analyses, as functions.
import type { LoadedMechanism } from "../../compiler/library.js";
import type { Diagnostic } from "../../io/diagnostic.js";
import type { Scenario } from "../../scenario/read.js";
import { createStudy } from "../file/read.js";
import type { Study } from "../file/study.js";
import type { AnalysisName, AnalysisOptions } from "../registry.js";
import { Runner, type MechanismResult, type StudyResult } from "./members.js";
import { runMembers, type ThreadOptions } from "./threads.js";

export interface StudyOptions extends ThreadOptions {
  /** Called before the members run, with what the scenario has to say. */
  readonly onWarnings?: (warnings: readonly Diagnostic[]) => void;
}

/** Rejects with an `InputError` if the study does not fit its scenario, and a `RunError` if a run fails. */
export async function runStudy(study: Study, options: StudyOptions = {}): Promise<StudyResult> {
  const runner = new Runner(study);
  const members = await runner.plan();
  options.onWarnings?.(runner.warnings);
  return runner.combine(members, await runMembers(runner, members, options));
}

/** `keys` are those of the analysis in a study file, with that file's `radicals`. It runs in this thread. */
export type Analyser<Name extends AnalysisName> = (
  mechanism: LoadedMechanism,
  scenario: Scenario,
  keys?: AnalysisOptions[Name] & { readonly radicals?: Readonly<Record<string, number>> },
  options?: Omit<StudyOptions, "threads">,
) => Promise<NonNullable<MechanismResult[Name]>>;

function analyser<Name extends AnalysisName>(name: Name): Analyser<Name> {
  return async (mechanism, scenario, keys, options) => {
    const { radicals, ...own } = keys ?? {};
    const result = await runStudy(
      createStudy(mechanism, scenario, { radicals, [name]: own }),
      options,
    );
    return result.mechanisms[0][name]!;
  };
}

export const runAttribution = analyser("attribution");
export const runReactivity = analyser("reactivity");
export const runBudgets = analyser("budgets");
export const runControls = analyser("controls");
export const runMonteCarlo = analyser("monteCarlo");
export const runCalibration = analyser("calibration");
export const runSensitivity = analyser("sensitivity");
