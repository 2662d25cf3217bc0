import { parse } from "node:path";
import { programOf, type LoadedMechanism } from "../../compiler/library.js";
import type { Target } from "../../compiler/names.js";
import type { Program } from "../../compiler/read.js";
import { Diagnostics } from "../../io/diagnostic.js";
import { isShipped, VERSION } from "../../io/shipped.js";
import { BOX_DEFAULTS } from "../../runtime/box.js";
import type { Model } from "../../runtime/model.js";
import { isInternal } from "../../runtime/readout.js";
import type { Unit } from "../../runtime/units.js";
import { describeForScenario } from "../../scenario/model-description.js";
import type { Scenario } from "../../scenario/read.js";
import { valueAt, type Signal } from "../../scenario/series/signal.js";
import { setUp, startingAmount, type Setup, type ModelDescription } from "../../scenario/setup.js";
import { cohortEvents } from "../aerosol/chamber/cohorts.js";
import { AerosolRecorder, type AerosolPlan } from "../aerosol/recorder.js";
import { buildRunnable, planAerosolOutput, applyAerosolMethod } from "../aerosol/select.js";
import { addFlowCounters, addProcessReactions } from "../process-reactions.js";
import type { RunResult, SolverSettings } from "../results/result.js";
import { FlowRecorder } from "./flows.js";
import { Recorder } from "./recorder.js";
import { runCourse } from "./time-loop.js";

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
  return runProgram(programOf(mechanism), scenario, options);
}

export async function runProgram(
  program: Program,
  scenario: Scenario,
  options: RunOptions = {},
): Promise<RunResult> {
  const prepared = await prepareRun(program, scenario, options);
  const { backend = "wasm" } = options;
  const model = await buildRunnable(prepared.program, scenario, backend, prepared.diagnostics);
  return runPrepared(prepared, model, options);
}

/** A scenario matched to a mechanism, and ready to compile. */
export interface PreparedBox {
  /** With the aerosol method, a reaction for each term of `setup`, and any counters of flows. */
  readonly program: Program;
  readonly setup: Setup;
  readonly scenario: Scenario;
  /** The mechanism and the set-up before the terms were added. */
  readonly description: ModelDescription;
  readonly stated: Setup;
  /** If flows are wanted: the mechanism whose reactions have the counters. */
  readonly counted?: Program["mechanism"];
  readonly aerosol?: AerosolPlan;
  readonly diagnostics: Diagnostics;
}

export async function prepareRun(
  written: Program,
  scenario: Scenario,
  options: Pick<RunOptions, "flows"> = {},
): Promise<PreparedBox> {
  const diagnostics = new Diagnostics();
  const program = applyAerosolMethod(written, scenario, diagnostics);
  const aerosol = planAerosolOutput(written, program, scenario, diagnostics);
  const description = describeForScenario(program);
  const matched = await setUp(description, scenario, diagnostics);
  diagnostics.throwIfErrors();
  const { first, times, events } = matched;
  const cohorts = aerosol?.chamber ? cohortEvents(aerosol.chamber, first, times.at(-1)!) : [];
  const stated = { ...matched, events: [...events, ...cohorts] };
  const { mechanism, setup } = addProcessReactions(
    program.mechanism,
    stated,
    scenario.locate(["mechanism"]),
  );
  const hasFlows = options.flows ?? scenario.data?.output?.flows ?? false;
  return {
    program: { ...program, mechanism: hasFlows ? addFlowCounters(mechanism) : mechanism },
    counted: hasFlows ? mechanism : undefined,
    setup,
    scenario,
    description: description,
    stated,
    aerosol,
    diagnostics,
  };
}

/** `model` is that of the prepared program, or of one with the same mechanism. */
export function runPrepared(
  prepared: PreparedBox,
  model: Model,
  options: RunOptions = {},
): RunResult {
  const { setup, scenario, description: description, stated, counted, diagnostics } = prepared;
  const { data } = scenario;
  const span = scenario.locate(["mechanism"]);
  const solver = {
    method: options.method ?? data?.solver?.method ?? BOX_DEFAULTS.method,
    rtol: options.rtol ?? data?.solver?.rtol ?? BOX_DEFAULTS.rtol,
    atol: options.atol ?? data?.solver?.atol ?? defaultAtol(description, setup),
    clip: options.clip ?? data?.solver?.clip ?? false,
  };
  const unit = options.units ?? data?.output?.units ?? (data ? "ppb" : "CFACTOR");
  const recorder = new Recorder(description.model, model, setup, unit, span, diagnostics);
  const variable = new Set(description.model.species.map(({ name }) => name));
  const flows = counted && new FlowRecorder(counted, model, setup, variable);
  const aerosol = prepared.aerosol && new AerosolRecorder(prepared.aerosol, model);
  const result = runCourse(
    { model, setup, solver: { ...solver, maxSteps: BOX_DEFAULTS.maxSteps } },
    {
      output(...state) {
        const read = recorder.output(...state);
        aerosol?.output(state[1], read);
        flows?.output(...state);
      },
      event: (...change) => flows?.event(...change),
      progress: options.onProgress,
    },
  );
  const recorded = recorder.recorded();
  const allFlows = flows?.flows;
  const families = setup.families.filter(
    ({ members }) => !members.some(([name]) => isInternal(name)),
  );
  return {
    ...result,
    ...recorded,
    ...(allFlows && { flows: allFlows }),
    ...(aerosol && { aerosol: aerosol.recorded(recorded.particles, allFlows) }),
    start: setup.start,
    families,
    notes: setup.notes,
    unit,
    solver,
    mechanism: { name: model.name, hash: model.hash },
    scenario: {
      file: isShipped(scenario.file) ? parse(scenario.file).name : scenario.file,
      content: scenario.content,
      files: setup.files,
      resolved: resolveStartConditions(stated),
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

/** Scaled down for a model in units of its own, whose concentrations may all be far below 1. */
function defaultAtol({ model }: ModelDescription, setup: Setup): number {
  const { air, first, terms, events } = setup;
  const largest = model.species.reduce(
    (most, info) => Math.max(most, startingAmount(setup, info)),
    terms.length + events.length > 0 ? 1e-9 * valueAt(air, first) : 0,
  );
  return Math.min(BOX_DEFAULTS.atol, 1e-13 * (largest || 1e-2));
}
