// Runs a scenario, and compares the result with observations.
import type { LoadedMechanism } from "../../compiler/library.js";
import { runScenario } from "../../drivers/box/run.js";
import { runGrid } from "../../drivers/grid/index.js";
import type { Diagnostic } from "../../io/diagnostic.js";
import type { Unit } from "../../runtime/units.js";
import { resolvePath, type Scenario } from "../../scenario/read.js";
import type { ScenarioData } from "../../scenario/schema/scenario.js";
import { applyChanges, validateChanged } from "../file/changes.js";
import { RunError } from "../run-error.js";
import { MIN_SAMPLES_IN_MEAN, type EvaluatedRun } from "./match.js";
import { evaluateRun, type EvaluateOptions, type RunEvaluation } from "./run.js";
import { ObservationTable } from "./table.js";

export interface ScenarioEvaluationOptions extends EvaluateOptions {
  /** The path of a table; by default the scenario's own. */
  readonly observations?: string;
  /** Of the run and the comparison; ppb by default. */
  readonly units?: Unit;
  /** The most that a grid uses. */
  readonly threads?: number;
  readonly onProgress?: (fraction: number) => void;
  /** Called with the warnings of the run. Those of the table are in the evaluation. */
  readonly onWarnings?: (warnings: readonly Diagnostic[]) => void;
}

/** In seconds: a run is sampled at least this often, whatever output it asks for. */
const MAX_BOX_INTERVAL = 300;
const MAX_GRID_INTERVAL = 3600;
/** Limits on the work. */
const MIN_GRID_INTERVAL = 60;
const MAX_BOX_OUTPUTS = 1e4;

/** The keys to set. `average` is the length of the observations' means, which a grid then keeps itself. */
function samplingKeys({ grid, time }: ScenarioData, average = 0): Record<string, unknown> {
  const outputEvery = (step: number, value = step): Record<string, unknown> =>
    (time.output ?? Infinity) > step ? { "time.output": `${value} s` } : {};
  if (grid && average === 0) return outputEvery(MAX_GRID_INTERVAL);
  if (grid) {
    const step = Math.min(MAX_GRID_INTERVAL, Math.max(MIN_GRID_INTERVAL, average));
    return { "time.output": `${step} s`, "grid.output": { means: "*", layers: 1 } };
  }
  const wanted = Math.min(MAX_BOX_INTERVAL, average / MIN_SAMPLES_IN_MEAN || Infinity);
  const step = Math.max(wanted, time.duration / MAX_BOX_OUTPUTS);
  return outputEvery(step, Math.min(step, time.duration / 100));
}

function withFrequentOutput(scenario: Scenario, average?: number): Scenario {
  const span = scenario.locate(["time"]);
  const changes = Object.entries(scenario.data ? samplingKeys(scenario.data, average) : {}).map(
    ([key, value]) => ({ key, value, span }),
  );
  return changes.length > 0 ? validateChanged(scenario, applyChanges(scenario, changes)) : scenario;
}

/** Rejects with an `InputError` for a faulty scenario or table, and a `RunError` if the run fails. */
export async function evaluateScenario(
  mechanism: LoadedMechanism,
  scenario: Scenario,
  options: ScenarioEvaluationOptions = {},
): Promise<RunEvaluation> {
  const { observations, units = "ppb", threads, onProgress, onWarnings, ...comparison } = options;
  const own = observations === undefined ? scenario.data?.observations : undefined;
  const file = observations ?? (own && resolvePath(scenario.file, own.file));
  if (file === undefined)
    throw new RangeError("the scenario has no observations, and none are given");
  const { host = scenario.host } = options;
  // A table that cannot be read should not wait for the run.
  new ObservationTable(file, { host }, own?.time);

  const settings = { units, threads, onProgress };
  const run = await (scenario.data?.grid ? runGrid : runScenario)(
    mechanism,
    withFrequentOutput(scenario, options.average),
    settings,
  );
  onWarnings?.(run.warnings.filter((warning) => warning.file !== file));
  if (run.status === "failed")
    throw new RunError("failures" in run ? run.failures[0].message : run.failure!.message);
  // A species that follows its observations says nothing about the mechanism.
  const held = own?.follow ?? [];
  const free: EvaluatedRun =
    "species" in run
      ? { ...run, species: new Map([...run.species].filter(([name]) => !held.includes(name))) }
      : run;
  const columns = Object.entries({ ...own?.columns, ...options.columns }).map(
    ([heading, name]) => [heading, held.includes(name!) ? null : name] as const,
  );
  return evaluateRun(free, file, {
    ...own,
    ...comparison,
    host,
    columns: Object.fromEntries(columns),
    mechanism,
  });
}
