// A box run, kept so that it can be taken again and differentiated.
import type { StepObserver, TakenStep } from "../../../runtime/batch.js";
import { BOX_DEFAULTS } from "../../../runtime/box.js";
import { createCells } from "../../../runtime/cells.js";
import { ConditionFeed, type Conditions } from "../../../runtime/conditions.js";
import type { Model } from "../../../runtime/model.js";
import { resolveOptions } from "../../../runtime/options.js";
import type { Result } from "../../../runtime/result.js";
import { Replay } from "../../../runtime/sensitivity/replay.js";
import type { BoxEvent } from "../../../scenario/processes.js";
import { startingAmount } from "../../../scenario/setup.js";
import { BoxTimeLoop, type BoxProblem } from "../time-loop.js";
import { CHECKPOINT_BYTES, Checkpoints } from "./checkpoints.js";
import { addTo, LinearisedEvent, type SpeciesChanges } from "./events.js";
import { ProbeTangent } from "./probe.js";

export interface ObservedProblem extends Pick<BoxProblem, "model" | "setup" | "solver"> {
  /** Each series is the sum of the rates of these reactions, which need change nothing. */
  readonly series: readonly (readonly number[])[];
  /** Amounts that the run lacks but tangents will have, so that the probe must have them too. */
  readonly additions?: { readonly from: BoxEvent; readonly amounts: SpeciesChanges };
  readonly checkpointBytes?: number;
}

/** A step of the solver, or the reading of the series at an output time. */
export type Move = {
  /** What happened since the move before. */
  readonly events: readonly LinearisedEvent[];
  readonly conditions: Conditions;
} & ({ readonly step: TakenStep } | { readonly row: number; readonly time: number });

/** A time loop that shows each of its steps, and whose stops have the model's own state. */
export function observedLoop(
  { model, setup, solver }: BoxProblem,
  observer: StepObserver,
): BoxTimeLoop {
  const cells = createCells(model, { maxSteps: BOX_DEFAULTS.maxSteps, ...solver });
  return new BoxTimeLoop({
    model,
    setup: { ...setup, scaledCounters: undefined },
    solver,
    cells: { ...cells, advance: (step) => cells.advance({ ...step, observer }) },
  });
}

export class Trajectory {
  readonly model: Model;
  readonly replay: Replay;
  readonly moves: Move[] = [];
  /** By series, at each output time. */
  readonly values: number[][];
  readonly result: Result;
  /** False if the run failed because a step had no derivative. */
  readonly isDifferentiable: boolean;
  readonly checkpoints: Checkpoints;
  private fed?: { conditions: Conditions; feed: ConditionFeed };

  /** Runs the box. The model must have been compiled with sensitivities. */
  constructor(readonly problem: ObservedProblem) {
    const { model, setup, solver, series, additions, checkpointBytes = CHECKPOINT_BYTES } = problem;
    this.model = model;
    this.replay = new Replay(model, resolveOptions(model, solver).tableau);
    this.checkpoints = new Checkpoints(checkpointBytes);
    this.values = series.map(() => []);
    const probe = new ProbeTangent(
      this.replay,
      model.species.map((info) => startingAmount(setup, info)),
    );

    let events: LinearisedEvent[] = [];
    let conditions: Conditions;
    const observer: StepObserver = {
      stages: this.replay.linearised,
      attempted: () => probe.judgeStep(),
      accepted: (_lane, step) => {
        probe.keepStep();
        this.moves.push({ events, conditions, step });
        this.checkpoints.offer(() => this.copyOut(model.kernel.layout.current));
        events = [];
      },
    };
    const loop = observedLoop(problem, observer);
    const places = new Map(model.species.map(({ name }, place) => [name, place]));
    let row = 0;
    for (const stop of loop.stops()) {
      conditions = stop.conditions;
      for (const applied of stop.events) {
        events.push(new LinearisedEvent(applied, (name) => places.get(name)!));
        events.at(-1)!.applyToTangent(probe.view);
        if (applied.cause === additions?.from) addTo(probe.view, additions.amounts);
      }
      if (!stop.isOutput) continue;
      this.moves.push({ events, conditions, row: row++, time: stop.time });
      this.checkpoints.offer(() => stop.concentrations.slice());
      events = [];
      this.take(this.moves.at(-1)!, stop.concentrations, 1);
      this.values.forEach((values, index) => values.push(this.sumRates(index, 0)));
    }
    this.result = loop.result;
    this.isDifferentiable = probe.isFinite;
  }

  /** The sum of what a lane of the kernel's `rate` holds for a series. */
  sumRates(series: number, lane: number): number {
    const { memory, lanes, layout } = this.replay.kernel;
    let sum = 0;
    for (const reaction of this.problem.series[series])
      sum += memory[(layout.rate + reaction) * lanes + lane];
    return sum;
  }

  /** Takes each move again in `laneCount` lanes, and yields it while the kernel holds its record. */
  *forward(laneCount: number): Generator<Move> {
    let state = this.checkpoints.at(0);
    for (const [index, move] of this.moves.entries()) {
      this.take(move, state, laneCount);
      state = this.stateAfter(index, state);
      yield move;
    }
  }

  /** The same from the last move to the first. */
  *backward(laneCount: number): Generator<Move> {
    const { moves, checkpoints } = this;
    for (let block = checkpoints.count - 1; block >= 0; block--) {
      const first = block * checkpoints.stride;
      const last = Math.min(first + checkpoints.stride, moves.length) - 1;
      const states = [checkpoints.at(block)];
      for (let index = first; index < last; index++) {
        this.take(moves[index], states.at(-1)!, 1);
        states.push(this.stateAfter(index, states.at(-1)!));
      }
      for (let index = last; index >= first; index--) {
        this.take(moves[index], states.pop()!, laneCount);
        yield moves[index];
      }
    }
  }

  private take(move: Move, state: Float64Array, laneCount: number): void {
    const { replay, model } = this;
    const { conditions } = move;
    if (this.fed?.conditions !== conditions)
      this.fed = { conditions, feed: new ConditionFeed(model, conditions, 1) };
    const { feed } = this.fed;
    for (let lane = 0; lane < laneCount; lane++) {
      replay.load(lane, state, 0, state.length);
      feed.feed(lane, 0, "step" in move ? move.step.time : move.time);
    }
    if ("step" in move) replay.repeat(feed, new Array<TakenStep>(laneCount).fill(move.step));
    else replay.evaluate(feed);
  }

  /** The state at which the next move begins, just after the move `index` was taken from `state`. */
  private stateAfter(index: number, state: Float64Array): Float64Array {
    const next =
      "step" in this.moves[index] ? this.copyOut(this.model.kernel.layout.state) : state.slice();
    for (const event of this.moves.at(index + 1)?.events ?? []) event.repeat(next);
    return next;
  }

  private copyOut(array: number): Float64Array {
    const { memory, lanes } = this.model.kernel;
    const state = new Float64Array(this.model.species.length);
    for (let at = 0; at < state.length; at++) state[at] = memory[(array + at) * lanes];
    return state;
  }
}
