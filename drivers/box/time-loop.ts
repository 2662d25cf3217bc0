// Takes cells through a scenario, from one discontinuity or output time to the next.
import { groupBy } from "../../compiler/ir/group.js";
import { BOX_DEFAULTS } from "../../runtime/box.js";
import { createCells, type Cells } from "../../runtime/cells.js";
import type { Conditions, Field } from "../../runtime/conditions.js";
import type { Model } from "../../runtime/model.js";
import type { SolverOptions } from "../../runtime/options.js";
import { noWork, type Result, type Work } from "../../runtime/result.js";
import type { BoxEvent, SuddenChange } from "../../scenario/processes.js";
import { valueAt, discontinuities, type Signal } from "../../scenario/series/signal.js";
import { startingAmount, type Setup } from "../../scenario/setup.js";

export interface BoxProblem {
  readonly model: Model;
  /** Its `inputs` include those of the model's added terms. */
  readonly setup: Setup;
  readonly solver: SolverOptions;
  /** What integrates; by default the model's own kernel, with `solver`. */
  readonly cells?: Cells;
  /** Cells that differ only in these inputs; by default there is one. */
  readonly variants?: { readonly count: number; readonly inputs: Record<string, Field> };
}

/** An event, with what it added to each species of the first cell, in molecules cm⁻³. */
export interface AppliedEvent {
  readonly process: BoxEvent["process"];
  readonly cause: BoxEvent;
  readonly changes: readonly (SuddenChange & { readonly before: number; readonly after: number })[];
}

/** The state at one stop, after that instant's events. */
export interface Stop {
  readonly time: number;
  /** Whether the time is one of the output times. */
  readonly isOutput: boolean;
  readonly events: readonly AppliedEvent[];
  /** One cell after another. They hold until the next stop. */
  readonly concentrations: Float64Array;
  readonly conditions: Conditions;
}

export class BoxTimeLoop {
  private readonly cells: Cells;
  private readonly count: number;
  private readonly state: Float64Array;
  private readonly stepSizes: Float64Array;
  private readonly work = noWork();
  private readonly clipped = new Map<string, number>();
  private failures: Result["failures"] = [];

  constructor(private readonly problem: BoxProblem) {
    const { model, setup, solver, variants } = problem;
    this.cells =
      problem.cells ?? createCells(model, { maxSteps: BOX_DEFAULTS.maxSteps, ...solver });
    this.count = variants?.count ?? 1;
    const initial = model.species.map((info) => startingAmount(setup, info));
    this.state = Float64Array.from(
      { length: this.count * initial.length },
      (_, at) => initial[at % initial.length],
    );
    this.stepSizes = new Float64Array(this.count);
  }

  /** Of the run so far. */
  get result(): Result {
    const { work, failures } = this;
    const status = failures.length > 0 ? "failed" : "ok";
    return { status, work, failures, clipped: Object.fromEntries(this.clipped) };
  }

  /** Integrates from each stop to the next. After a failure there are no more. */
  *stops(): Generator<Stop> {
    const { setup, variants } = this.problem;
    const events = eventsByTime(setup);
    const times = stopTimes(setup);
    const outputs = new Set(setup.times);
    for (const [index, time] of times.entries()) {
      const applied = (events.get(time) ?? []).map((event) => this.apply(event));
      const conditions = conditionsAt(setup, time, variants?.inputs);
      const isOutput = outputs.has(time);
      yield {
        time,
        isOutput,
        events: applied,
        concentrations: this.concentrationsAt(time),
        conditions,
      };
      if (index + 1 === times.length) return;
      this.advance(conditions, time, times[index + 1]);
      if (this.failures.length > 0) return;
    }
  }

  private advance(conditions: Conditions, start: number, end: number): void {
    const { work, clipped, failures } = this.cells.advance({
      ...conditions,
      concentrations: this.state,
      stepSizes: this.stepSizes,
      start,
      duration: end - start,
    });
    for (const key of Object.keys(work) as (keyof Work)[]) this.work[key] += work[key];
    for (const [name, amount] of Object.entries(clipped))
      this.clipped.set(name, (this.clipped.get(name) ?? 0) + amount);
    this.failures = failures;
  }

  private indexOf(cell: number, species: string): number {
    return cell * this.problem.model.species.length + this.cells.indexOf(species);
  }

  private apply(event: BoxEvent): AppliedEvent {
    const { state } = this;
    const [changes] = Array.from({ length: this.count }, (_, cell) =>
      event
        .changes((species) => state[this.indexOf(cell, species)])
        .map((change) => {
          const index = this.indexOf(cell, change.species);
          const before = state[index];
          state[index] = change.kept * before + change.added;
          // The solver chooses a first step anew, as the last one suited another state.
          this.stepSizes[cell] = 0;
          return { ...change, before, after: state[index] };
        }),
    );
    return { process: event.process, cause: event, changes };
  }

  private concentrationsAt(time: number): Float64Array {
    const { scaledCounters, air, first } = this.problem.setup;
    if (!scaledCounters) return this.state;
    const concentrations = this.state.slice();
    const compression = valueAt(air, time) / valueAt(air, first);
    for (let cell = 0; cell < this.count; cell++)
      for (const name of scaledCounters) concentrations[this.indexOf(cell, name)] *= compression;
    return concentrations;
  }
}

function eventsByTime({ events, first }: Setup): Map<number, BoxEvent[]> {
  // The air at the start is already that after a step in the conditions.
  const isPast = ({ time, process }: BoxEvent): boolean =>
    time === first && (process === "expansion" || process === "entrainment");
  const groups = groupBy(
    events.filter((event) => !isPast(event)),
    ({ time }) => String(time),
  );
  return new Map(groups.map((group) => [group[0].time, group]));
}

function drivingSignals({ temperature, air, held, photolysis, inputs }: Setup): Set<Signal> {
  return new Set([
    temperature,
    air,
    ...held.values(),
    ...Object.values(photolysis),
    ...Object.values(inputs),
  ]);
}

function withinRun({ first, times }: Setup, all: readonly number[]): number[] {
  return [...new Set(all)]
    .filter((time) => time >= first && time <= times.at(-1)!)
    .sort((a, b) => a - b);
}

/** The solver stops at every output time, event, and jump or kink of a condition. */
function stopTimes(setup: Setup): number[] {
  const breaks = new Set(Array.from(drivingSignals(setup), (signal) => signal.breaks));
  const events = setup.events.map(({ time }) => time);
  return withinRun(setup, [setup.first, ...setup.times, ...events, ...Array.from(breaks).flat()]);
}

/** Two values of a signal that differ by less than this share are one, but for rounding. */
const MIN_JUMP = 1e-9;

/** The times of the events, and those at which a condition jumps, as when lights are switched. */
export function suddenTimes(setup: Setup): number[] {
  const jumps = Array.from(drivingSignals(setup), discontinuities)
    .flat()
    .filter(({ before, after }) => Math.abs(after - before) > MIN_JUMP * Math.abs(after + before));
  return withinRun(
    setup,
    [...jumps, ...setup.events].map(({ time }) => time),
  );
}

/** They hold from `time` to the next stop. */
function conditionsAt(setup: Setup, time: number, inputs?: Record<string, Field>): Conditions {
  const pieces = (signals: Iterable<[string, Signal]>): Record<string, Field> =>
    Object.fromEntries(Array.from(signals, ([name, signal]) => [name, signal.pieceAt(time)]));
  return {
    temperature: setup.temperature.pieceAt(time),
    air: setup.air.pieceAt(time),
    constants: pieces(setup.held),
    photolysis: pieces(Object.entries(setup.photolysis)),
    inputs: { ...pieces(Object.entries(setup.inputs)), ...inputs },
  };
}
