// Takes cells through a scenario, from one discontinuity or output time to the next.
import { createCells, type Cells } from "../../runtime/cells.js";
import type { Conditions, Field } from "../../runtime/conditions.js";
import type { Model } from "../../runtime/model.js";
import type { SolverOptions } from "../../runtime/options.js";
import { noWork, type Result, type Work } from "../../runtime/result.js";
import type { BoxEvent } from "../../scenario/processes.js";
import type { Signal } from "../../scenario/series/signal.js";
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

export interface Observer {
  /** At each output time, after that instant's events. `concentrations` has one cell after another. */
  output(time: number, concentrations: Float64Array, conditions: Conditions): void;
  /** What a event added to a species of the first cell. */
  event?(event: BoxEvent, species: string, change: number): void;
  progress?(fraction: number): void;
}

export function runCourse(course: BoxProblem, observer: Observer): Result {
  const { model, setup, solver, variants, cells = createCells(model, solver) } = course;
  const { first, times } = setup;
  const last = times.at(-1)!;
  const count = variants?.count ?? 1;
  const size = model.species.length;
  const initial = model.species.map((info) => startingAmount(setup, info));
  const concentrations = Float64Array.from({ length: count * size }, (_, at) => initial[at % size]);
  const stepSizes = new Float64Array(count);

  const applyEvent = (event: BoxEvent): void => {
    for (let cell = 0; cell < count; cell++) {
      const at = (name: string): number => cell * size + cells.indexOf(name);
      for (const [name, amount] of event.apply((each) => concentrations[at(each)])) {
        if (cell === 0) observer.event?.(event, name, amount - concentrations[at(name)]);
        concentrations[at(name)] = amount;
        stepSizes[cell] = 0;
      }
    }
  };
  const events = new Map<number, BoxEvent[]>();
  for (const event of setup.events) {
    // The air at the start is already that after a step in the conditions.
    const isPast =
      event.time === first && (event.process === "expansion" || event.process === "entrainment");
    if (!isPast) events.set(event.time, [...(events.get(event.time) ?? []), event]);
  }

  const signals = [
    setup.temperature,
    setup.air,
    ...setup.held.values(),
    ...Object.values(setup.photolysis),
    ...Object.values(setup.inputs),
  ];
  const breaks = [...new Set(signals.map((signal) => signal.breaks))].flat();
  const stops = [...new Set([first, ...times, ...events.keys(), ...breaks])]
    .filter((time) => time >= first && time <= last)
    .sort((a, b) => a - b);
  const outputs = new Set(times);

  const work = noWork();
  const clipped: Record<string, number> = Object.create(null) as Record<string, number>;
  for (const [index, time] of stops.entries()) {
    events.get(time)?.forEach(applyEvent);
    const conditions = conditionsAt(setup, time, variants?.inputs);
    if (outputs.has(time)) observer.output(time, concentrations, conditions);
    observer.progress?.((time - first) / (last - first));
    if (time === last) break;
    const result = cells.advance({
      ...conditions,
      concentrations,
      stepSizes,
      start: time,
      duration: stops[index + 1] - time,
    });
    for (const key of Object.keys(work) as (keyof Work)[]) work[key] += result.work[key];
    for (const [name, amount] of Object.entries(result.clipped))
      clipped[name] = (clipped[name] ?? 0) + amount;
    if (result.status === "failed") return { ...result, work, clipped: { ...clipped } };
  }
  return { status: "ok", work, failures: [], clipped: { ...clipped } };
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
