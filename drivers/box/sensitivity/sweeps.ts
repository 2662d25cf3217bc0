// Takes tangents forward through a run, and adjoints backward. Each lane of the kernel has its own.
import type { BoxEvent } from "../../../scenario/processes.js";
import type { YieldTerms } from "../../../runtime/sensitivity/linearised-step.js";
import { addTo, dotWith, type LaneView, type SpeciesChanges } from "./events.js";
import type { Trajectory } from "./trajectory.js";

/** What a parameter changes, for each unit of its logarithm. Species and reactions are the model's. */
export interface Direction {
  /** Before the events of the first instant, or else just after the event `from`. */
  readonly initial: SpeciesChanges;
  readonly from?: BoxEvent;
  /** The reactions whose rates are proportional to it. */
  readonly rates: readonly number[];
  readonly yields: readonly (readonly [reaction: number, species: number, change: number])[];
}

/** A result, or its linear part: Σ weight × the value of a series in a row. */
export type Weighting = readonly { series: number; row: number; weight: number }[];

/** As many tangents or adjoints as the kernel has lanes, in the kernel's own layout. */
class LaneGroup {
  readonly state: Float64Array;
  readonly rates: Float64Array;
  readonly yields: YieldTerms;

  constructor(
    private readonly trajectory: Trajectory,
    /** The indices of its tangents or adjoints, by lane. */
    readonly members: readonly number[],
    yields: Direction["yields"],
  ) {
    const { lanes, layout } = trajectory.replay.kernel;
    this.state = new Float64Array(trajectory.model.species.length * lanes);
    this.rates = new Float64Array(layout.reactions * lanes);
    this.yields = {
      reactions: Int32Array.from(yields, ([reaction]) => reaction),
      species: Int32Array.from(yields, ([, species]) => species),
      values: new Float64Array(yields.length * lanes),
    };
  }

  get views(): LaneView[] {
    const stride = this.trajectory.replay.kernel.lanes;
    return this.members.map((_, first) => ({ values: this.state, first, stride }));
  }

  load(): void {
    const { kernel, linearised } = this.trajectory.replay;
    kernel.memory.set(this.state, linearised.before * kernel.lanes);
    kernel.memory.set(this.rates, kernel.layout.derivatives.byRate * kernel.lanes);
  }

  copyLane(from: number, to: number): void {
    if (from === to) return;
    const { lanes } = this.trajectory.replay.kernel;
    for (const array of [this.state, this.rates, this.yields.values])
      for (let at = 0; at < array.length; at += lanes) array[at + to] = array[at + from];
  }

  /** Fills one of its arrays from the kernel's memory. */
  store(array: Float64Array, slot: number): void {
    const { memory, lanes } = this.trajectory.replay.kernel;
    array.set(memory.subarray(slot * lanes, slot * lanes + array.length));
  }
}

function divideAmongLanes(count: number, lanes: number): number[][] {
  return Array.from({ length: Math.ceil(count / lanes) }, (_, group) =>
    Array.from({ length: Math.min(lanes, count - group * lanes) }, (_, at) => group * lanes + at),
  );
}

/** The derivative of every series in every row, by direction and then by series. */
export function sweepForward(
  trajectory: Trajectory,
  directions: readonly Direction[],
): number[][][] {
  const { kernel, linearised } = trajectory.replay;
  const { lanes } = kernel;
  const groups = divideAmongLanes(directions.length, lanes).map((members) => {
    const own = members.map((index) => directions[index]);
    const yields = own.flatMap((direction) => direction.yields);
    const group = new LaneGroup(trajectory, members, yields);
    let entry = 0;
    own.forEach((direction, lane) => {
      if (!direction.from) addTo(group.views[lane], direction.initial);
      for (const reaction of direction.rates) group.rates[reaction * lanes + lane] += 1;
      for (const [, , change] of direction.yields)
        group.yields.values[entry++ * lanes + lane] = change;
    });
    return group;
  });

  const derivatives = directions.map(() => trajectory.values.map((): number[] => []));
  if (groups.length === 0) return derivatives;
  for (const move of trajectory.forward(groups[0].members.length)) {
    for (const group of groups) {
      for (const event of move.events) {
        group.views.forEach((view, lane) => {
          const { from, initial } = directions[group.members[lane]];
          event.applyToTangent(view);
          if (from === event.cause) addTo(view, initial);
        });
      }
      group.load();
      if ("step" in move) {
        linearised.sweepTangent(group.yields);
        group.store(group.state, linearised.after);
        continue;
      }
      linearised.differentiateRates();
      group.members.forEach((index, lane) =>
        derivatives[index].forEach((rows, series) => rows.push(trajectory.sumRates(series, lane))),
      );
    }
  }
  return derivatives;
}

/** The derivative of each result in each direction. */
export function sweepBackward(
  trajectory: Trajectory,
  results: readonly Weighting[],
  directions: readonly Direction[],
): number[][] {
  const { kernel, linearised } = trajectory.replay;
  const { lanes, layout } = kernel;
  const yields = directions.flatMap((direction) => direction.yields);
  const groups = divideAmongLanes(results.length, lanes).map(
    (members) => new LaneGroup(trajectory, members, yields),
  );
  if (groups.length === 0) return [];
  const derivatives = results.map(() => directions.map(() => 0));
  const addAmounts = (group: LaneGroup, event?: BoxEvent): void =>
    group.views.forEach((view, lane) =>
      directions.forEach(({ from, initial }, at) => {
        if (from === event) derivatives[group.members[lane]][at] += dotWith(view, initial);
      }),
    );
  for (const [move, lane] of trajectory.backward(groups[0].members.length)) {
    for (const group of groups) {
      if ("step" in move) {
        group.copyLane(0, lane);
        group.load();
        linearised.sweepAdjoint(group.yields);
        group.store(group.state, linearised.after);
        group.store(group.rates, layout.derivatives.byRate);
        group.copyLane(lane, 0);
      } else {
        const terms = group.members.map((index) =>
          results[index].filter(({ row }) => row === move.row),
        );
        if (terms.some(({ length }) => length > 0)) addReadings(trajectory, group, terms);
      }
      for (const event of move.events.toReversed()) {
        addAmounts(group, event.cause);
        for (const view of group.views) event.applyToAdjoint(view);
      }
    }
  }

  for (const group of groups) {
    addAmounts(group);
    group.members.forEach((result, lane) => {
      let entry = 0;
      directions.forEach((direction, at) => {
        for (const reaction of direction.rates)
          derivatives[result][at] += group.rates[reaction * lanes + lane];
        for (const [, , change] of direction.yields)
          derivatives[result][at] += change * group.yields.values[entry++ * lanes + lane];
      });
    });
  }
  return derivatives;
}

/** Adds to each lane's adjoint the gradient of what its result reads in the row at hand. */
function addReadings(trajectory: Trajectory, group: LaneGroup, terms: readonly Weighting[]): void {
  const { kernel, linearised } = trajectory.replay;
  const { memory, lanes, layout } = kernel;
  memory.fill(0, layout.rate * lanes, (layout.rate + layout.reactions) * lanes);
  terms.forEach((ofLane, lane) => {
    for (const { series, weight } of ofLane)
      for (const reaction of trajectory.problem.series[series])
        memory[(layout.rate + reaction) * lanes + lane] += weight;
  });
  linearised.transposeRates();
  const { state } = group;
  for (let at = 0; at < state.length; at++)
    state[at] += memory[layout.derivatives.atStage * lanes + at];
}
