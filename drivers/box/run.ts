// A box run, from a mechanism and a scenario to its result.
import { parse } from "node:path";
import { helperNames } from "../../compiler/ir/roles.js";
import { programOf, type LoadedMechanism } from "../../compiler/library.js";
import type { Target } from "../../compiler/names.js";
import type { Program } from "../../compiler/read.js";
import { Diagnostics } from "../../io/diagnostic.js";
import { isShipped, VERSION } from "../../io/shipped.js";
import type { Model } from "../../runtime/model.js";
import type { Unit } from "../../runtime/units.js";
import { describeForScenario } from "../../scenario/model-description.js";
import type { Scenario } from "../../scenario/read.js";
import { valueAt, type Signal } from "../../scenario/series/signal.js";
import { setUp, type Setup } from "../../scenario/setup.js";
import { adaptMechanism } from "../adapt-mechanism.js";
import { cohortEvents } from "../aerosol/chamber/cohorts.js";
import { AerosolRecorder } from "../aerosol/recorder.js";
import { buildRunnable, planAerosolOutput } from "../aerosol/select.js";
import { addProcessReactions } from "../process-reactions.js";
import type { RunResult, SolverSettings } from "../results/result.js";
import { addFlowCounters, expandCounters } from "./counters.js";
import { FlowRecorder } from "./flows.js";
import { reportImpossibleAmounts } from "./impossible-amounts.js";
import type { PreparedBox } from "./prepared.js";
import { Recorder } from "./recorder.js";
import { chooseSolver } from "./solver-settings.js";
import { applyStartup } from "./startup.js";
import { BoxTimeLoop } from "./time-loop.js";
import { reportZeroThroughout } from "./zero-throughout.js";

/** Each replaces what the scenario says. */
export interface RunOptions extends Partial<SolverSettings> {
  /** Of the result. By default ppb, or for a KPP model its own unit. */
  readonly units?: Unit;
  /** Adds the rate and the counter of every reaction and process to the result. */
  readonly flows?: boolean;
  /** The code that runs; "wasm" by default. */
  readonly backend?: Target;
  /** Called with the share of the run that is done, at each output time and discontinuity. */
  readonly onProgress?: (fraction: number) => void;
}

/** Runs a scenario in a box. Rejects with an `InputError` if it does not fit the mechanism. */
export async function runScenario(
  mechanism: LoadedMechanism,
  scenario: Scenario,
  options: RunOptions = {},
): Promise<RunResult> {
  return runBox(programOf(mechanism), scenario, options);
}

export async function runBox(
  program: Program,
  scenario: Scenario,
  options: RunOptions = {},
): Promise<RunResult> {
  const box = await prepareBox(program, scenario, options);
  const model = await buildRunnable(
    box.program,
    scenario,
    options.backend ?? "wasm",
    box.diagnostics,
  );
  const result = integrateBox(box, model, options);
  if (result.status === "ok") reportZeroThroughout(box, result);
  reportImpossibleAmounts(box, result);
  return { ...result, warnings: box.diagnostics.sorted() };
}

/** Matches the scenario to the mechanism, and writes its aerosol method and its processes into that. */
export async function prepareBox(
  written: Program,
  scenario: Scenario,
  options: Pick<RunOptions, "flows"> = {},
): Promise<PreparedBox> {
  const diagnostics = new Diagnostics();
  const adapted = adaptMechanism(written, scenario, diagnostics);
  const aerosol = planAerosolOutput(written, adapted, scenario);
  const description = describeForScenario(adapted);
  const matched = await setUp(description, scenario, diagnostics);
  diagnostics.throwIfErrors();

  const started = applyStartup(adapted.mechanism, matched, diagnostics);
  const { first, times, events } = matched;
  const cohorts = aerosol?.chamber ? cohortEvents(aerosol.chamber, first, times.at(-1)!) : [];
  const stated = { ...started.setup, events: [...events, ...cohorts] };
  const { mechanism, setup } = addProcessReactions(
    started.mechanism,
    stated,
    scenario.locate(["mechanism"]),
  );
  const hasFlows = options.flows ?? scenario.data?.output?.flows ?? false;
  const counted = expandCounters(hasFlows ? addFlowCounters(mechanism) : mechanism, setup);
  const program = { ...adapted, mechanism: counted.mechanism };
  return {
    scenario,
    description,
    stated,
    mechanism,
    setup: counted.setup,
    program,
    hasFlows,
    aerosol,
    diagnostics,
  };
}

/** `model` is that of the box's program, or of one with the same mechanism. */
export function integrateBox(box: PreparedBox, model: Model, options: RunOptions = {}): RunResult {
  const { setup, scenario, description, diagnostics } = box;
  const solver = chooseSolver(box, options);
  const unit = options.units ?? scenario.data?.output?.units ?? (scenario.data ? "ppb" : "CFACTOR");
  const recorder = new Recorder(
    description.model,
    model,
    setup,
    unit,
    scenario.locate(["mechanism"]),
    diagnostics,
  );
  const flowRecorder = box.hasFlows ? new FlowRecorder(box, model) : undefined;
  const aerosolRecorder = box.aerosol && new AerosolRecorder(box.aerosol, model);

  const loop = new BoxTimeLoop({ model, setup, solver });
  for (const stop of loop.stops()) {
    for (const event of stop.events) flowRecorder?.addEvent(event);
    if (stop.isOutput) {
      const sample = recorder.addRow(stop);
      aerosolRecorder?.addRow(stop.concentrations, sample);
      flowRecorder?.addRow(stop);
    }
    options.onProgress?.((stop.time - setup.first) / (setup.times.at(-1)! - setup.first));
  }

  const recorded = recorder.recorded();
  const flows = flowRecorder?.flows;
  const helpers = helperNames(box.mechanism);
  return {
    ...loop.result,
    ...recorded,
    ...(flows && { flows }),
    ...(aerosolRecorder && { aerosol: aerosolRecorder.recorded(recorded.particles, flows) }),
    start: setup.start,
    families: setup.families.filter(({ members }) => !members.some(([name]) => helpers.has(name))),
    notes: setup.notes,
    unit,
    solver,
    mechanism: { name: model.name, hash: model.hash },
    scenario: {
      file: isShipped(scenario.file) ? parse(scenario.file).name : scenario.file,
      content: scenario.content,
      files: setup.files,
      resolved: resolveStartConditions(box.stated),
    },
    mechcVersion: VERSION,
    warnings: diagnostics.sorted(),
  };
}

function resolveStartConditions({
  first,
  initial,
  held,
  inputs,
  temperature,
  air,
  photolysis,
}: Setup): RunResult["scenario"]["resolved"] {
  const atFirst = (signals: Iterable<[string, Signal]>): Record<string, number> =>
    Object.fromEntries(Array.from(signals, ([name, signal]) => [name, valueAt(signal, first)]));
  return {
    temperature: valueAt(temperature, first),
    air: valueAt(air, first),
    initial: Object.fromEntries(initial),
    held: atFirst(held),
    photolysis: atFirst(Object.entries(photolysis)),
    inputs: atFirst(Object.entries(inputs)),
  };
}
