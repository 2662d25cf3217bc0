import { basename } from "node:path";
import { runGrid } from "../../drivers/grid/index.js";
import { readZone } from "../../io/calendar.js";
import { CommandError } from "../../io/command-error.js";
import type { Views } from "../../io/document/document.js";
import { Fault } from "../../io/fault.js";
import { duration } from "../../io/units/quantities.js";
import { readQuantity } from "../../io/units/quantity.js";
import type { Unit } from "../../runtime/units.js";
import { resolvePath, readScenario, type Scenario } from "../../scenario/read.js";
import type { EvaluatedRun } from "../../studies/evaluate/match.js";
import { readStoredRun } from "../../studies/evaluate/stored-run.js";
import { ObservationTable } from "../../studies/evaluate/table.js";
import { ecTracerViews, pairsViews, runViews, smokeViews } from "../../studies/evaluate/tables.js";
import { applyChanges, validateChanged } from "../../studies/file/changes.js";
import { printDiagnostics } from "../diagnostics.js";
import { loadAloud } from "../load.js";
import { checkOutputs, show, type OutputOptions } from "../outputs.js";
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

/** In seconds: a box is sampled at least this often, whatever output it asks for. */
const LONGEST_STEP = 300;

function keysOf({ average, zone, cutoff }: EvaluateFlags): study.EvaluateOptions {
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

function sampledOften(scenario: Scenario): Scenario {
  const { grid, time } = scenario.data ?? {};
  const step = grid ? 3600 : Math.max(LONGEST_STEP, (time?.duration ?? 0) / 1e4);
  if (!time || (time.output ?? Infinity) <= step) return scenario;
  const value = `${grid ? step : Math.min(step, time.duration / 100)} s`;
  return validateChanged(
    scenario,
    applyChanges(scenario, [{ key: "time.output", value, span: scenario.locate(["time"]) }]),
  );
}

async function ofRun(
  input: string,
  options: EvaluateFlags,
  terminal: Terminal,
): Promise<study.RunEvaluation> {
  const keys = keysOf(options);
  const stored = readStoredRun(input);
  if (stored && options.units)
    throw new CommandError("a stored result is compared in its own unit; leave out --units", 2);
  const scenario = stored ? undefined : await readScenario(input);
  const own = options.observations === undefined ? scenario?.data?.observations : undefined;
  const file = options.observations ?? (own && resolvePath(scenario!.file, own.file));
  if (file === undefined)
    throw new CommandError("there are no observations; name a table with --observations", 2);
  if (!scenario) return study.evaluateRun(stored!, file, keys);

  // A table that cannot be read should not wait for the run.
  new ObservationTable(file, {}, own?.time);
  const mechanism = await loadAloud(scenario.mechanism, {}, terminal);
  const progress = progressOn(terminal.stderr);
  const settings = {
    units: options.units ?? "ppb",
    threads: options.threads,
    onProgress: progress.update,
  };
  const run = await (scenario.data?.grid ? runGrid : study.runScenario)(
    mechanism,
    sampledOften(scenario),
    settings,
  ).finally(progress.finish);
  // The table's own warnings come again below.
  printDiagnostics(
    run.warnings.filter((warning) => warning.file !== file),
    terminal.stderr,
  );
  if (run.status === "failed")
    throw new CommandError("failures" in run ? run.failures[0].message : run.failure!.message);
  // What the run was held at tells nothing of it.
  const held = own?.follow ?? [];
  const free: EvaluatedRun =
    "species" in run
      ? { ...run, species: new Map([...run.species].filter(([name]) => !held.includes(name))) }
      : run;
  const columns = Object.entries(own?.columns ?? {}).map(
    ([heading, name]) => [heading, held.includes(name!) ? null : name] as const,
  );
  return study.evaluateRun(free, file, {
    ...own,
    ...keys,
    columns: Object.fromEntries(columns),
    mechanism,
  });
}

export default async function (
  input: string,
  options: EvaluateFlags,
  terminal: Terminal,
): Promise<number> {
  checkOutputs(options);
  const name = basename(input);
  const views: Views = options.pairs
    ? pairsViews(study.evaluatePairs(input, options), name)
    : options.ecTracer
      ? ecTracerViews(study.estimateSecondaryCarbon(input, options), `Secondary carbon in ${name}`)
      : options.smoke
        ? smokeViews(study.estimateSmoke(input), `Wood smoke in ${name}`)
        : runViews(await ofRun(input, options, terminal), `${name} against observations`);
  printDiagnostics((views.json as study.RunEvaluation).warnings, terminal.stderr);
  await show(views, options, terminal);
  return 0;
}
