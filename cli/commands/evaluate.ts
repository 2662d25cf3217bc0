import { basename } from "node:path";
import { readZone } from "../../io/calendar.js";
import { CommandError } from "../../io/command-error.js";
import { Fault } from "../../io/fault.js";
import { duration } from "../../io/units/quantities.js";
import { readQuantity } from "../../io/units/quantity.js";
import { REPORT_FORMATS } from "../../report/formats.js";
import type { Unit } from "../../runtime/units.js";
import { readScenario } from "../../scenario/read.js";
import { evaluationViews } from "../../studies/evaluate/tables.js";
import { printDiagnostics } from "../diagnostics.js";
import { loadAndWarn } from "../load.js";
import { listOutputs, show, type OutputOptions } from "../outputs.js";
import { progressOn } from "../progress.js";
import type { Terminal } from "../terminal.js";
import * as study from "../../studies/index.js";

interface EvaluateFlags extends OutputOptions, study.PairsOptions, study.EcTracerOptions {
  readonly observations?: string;
  readonly zone?: string;
  readonly average?: string;
  readonly cutoff?: Record<string, number>;
  readonly units?: Unit;
  readonly threads?: number;
  readonly pairs?: boolean;
  readonly ecTracer?: boolean;
  readonly smoke?: boolean;
}

function readComparison({ average, zone, cutoff }: EvaluateFlags): study.EvaluateOptions {
  const span = average === undefined ? { value: undefined } : readQuantity(duration.kind, average);
  const fault = [span, zone === undefined ? {} : readZone(zone)].find(
    (each) => each instanceof Fault,
  );
  if (fault !== undefined)
    throw new CommandError([fault.message, fault.hint ?? []].flat().join("; "), 2);
  return {
    average: (span as { value?: number }).value,
    cutoffs: cutoff,
    ...(zone !== undefined && { zone }),
  };
}

async function evaluateRunOrScenario(
  input: string,
  options: EvaluateFlags,
  terminal: Terminal,
): Promise<study.RunEvaluation> {
  const { observations, units, threads } = options;
  const comparison = readComparison(options);
  const stored = study.readStoredRun(input);
  if (stored && units)
    throw new CommandError("a stored result is compared in its own unit; leave out --units", 2);
  const scenario = stored ? undefined : await readScenario(input);
  if (observations === undefined && !scenario?.data?.observations)
    throw new CommandError("there are no observations; name a table with --observations", 2);
  if (!scenario) return study.evaluateRun(stored!, observations!, comparison);

  const mechanism = await loadAndWarn(scenario.mechanism, {}, terminal);
  const progress = progressOn(terminal.stderr);
  return study
    .evaluateScenario(mechanism, scenario, {
      ...comparison,
      observations,
      units,
      threads,
      onProgress: progress.update,
      onWarnings(warnings) {
        progress.finish();
        printDiagnostics(warnings, terminal.stderr);
      },
    })
    .finally(progress.finish);
}

export default async function (
  input: string,
  options: EvaluateFlags,
  terminal: Terminal,
): Promise<number> {
  listOutputs(options, REPORT_FORMATS);
  const evaluation = options.pairs
    ? study.evaluatePairs(input, options)
    : options.ecTracer
      ? study.estimateSecondaryCarbon(input, options)
      : options.smoke
        ? study.estimateSmoke(input)
        : await evaluateRunOrScenario(input, options, terminal);
  printDiagnostics(evaluation.warnings, terminal.stderr);
  await show(evaluationViews(evaluation, basename(input)), options, terminal);
  return 0;
}
