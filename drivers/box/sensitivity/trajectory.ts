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

/** A move, with the state at which it begins. */
interface MoveStart {
  readonly move: Move;
  readonly state: Float64Array;
}

function canShareKernel(move: Move, other: Move | undefined): boolean {
  return other?.conditions === move.conditions && "step" in move && "step" in other;
}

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
      this.take([{ move: this.moves.at(-1)!, state: stop.concentrations }]);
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
      this.take(new Array<MoveStart>(laneCount).fill({ move, state }));
      state = this.stateAfter(index, state);
      yield move;
    }
  }

  /**
   * The same from the last move to the first, each with the first lane that holds its record. Where
   * one lane is enough, the others take the steps before it, as that costs no more.
   */
  *backward(laneCount: number): Generator<[move: Move, lane: number]> {
    const room = laneCount === 1 ? this.model.kernel.lanes : 1;
    for (let block = this.checkpoints.count - 1; block >= 0; block--) {
      const left = this.startsOf(block);
      while (left.length > 0) {
        const starts = [left.pop()!];
        while (starts.length < room && canShareKernel(starts[0].move, left.at(-1)?.move))
          starts.push(left.pop()!);
        this.take(room > 1 ? starts : new Array<MoveStart>(laneCount).fill(starts[0]));
        for (const [lane, { move }] of starts.entries()) yield [move, lane];
      }
    }
  }

  /** The moves from one checkpoint up to the next. */
  private startsOf(block: number): MoveStart[] {
    const { moves, checkpoints } = this;
    const first = block * checkpoints.stride;
    const last = Math.min(first + checkpoints.stride, moves.length) - 1;
    const starts = [{ move: moves[first], state: checkpoints.at(block) }];
    for (let index = first; index < last; index++) {
      const start = starts.at(-1)!;
      this.take([start]);
      starts.push({ move: moves[index + 1], state: this.stateAfter(index, start.state) });
    }
    return starts;
  }

  /** Takes one move in each lane. All are steps or all are readings, under the same conditions. */
  private take(starts: readonly MoveStart[]): void {
    const { replay, model } = this;
    const { conditions } = starts[0].move;
    if (this.fed?.conditions !== conditions)
      this.fed = { conditions, feed: new ConditionFeed(model, conditions, 1) };
    const { feed } = this.fed;
    starts.forEach(({ move, state }, lane) => {
      replay.load(lane, state, 0, state.length);
      feed.feed(lane, 0, "step" in move ? move.step.time : move.time);
    });
    const steps = starts.flatMap(({ move }) => ("step" in move ? [move.step] : []));
    if (steps.length > 0) replay.repeat(feed, steps);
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
