// A run as the analyses read it: in each step, what every reaction did and what came from outside.
import { groupBy } from "../../compiler/ir/group.js";
import {
  netChanges,
  type Species,
  type Process,
  type Reaction,
} from "../../compiler/ir/mechanism.js";
import { findFlowCounters } from "../../drivers/box/counters.js";
import type { Stop } from "../../drivers/box/time-loop.js";
import { fieldValue } from "../../runtime/conditions.js";
import type { Model } from "../../runtime/model.js";
import { integrateSignal } from "../../scenario/series/integrate.js";
import {
  constantSignal,
  valueAt,
  combine,
  valueBefore,
  type Signal,
} from "../../scenario/series/signal.js";
import type { Setup } from "../../scenario/setup.js";
import type { StudyContext } from "./context.js";
import { exposureName } from "./exposure.js";
import { MergedMechanism, type MergedReaction } from "./merged-mechanism.js";
import { runStops } from "./run-stops.js";
import { sumOf } from "./statistics.js";
import type { SteppedBox } from "./time-steps.js";

/** Net yields, by the place of each species in `IntegratedRates.species`. */
export type NetYields = readonly (readonly [species: number, netYield: number])[];

/** From one time to the next. Arrays are by species, in molecules cm⁻³. */
export interface Step {
  /** How far each reaction went. */
  readonly extents: Float64Array;
  /** The mean amount of each species that is a reactant. */
  readonly means: Float64Array;
  /** The share of an inert gas that mixing and expansion leave in the box. */
  readonly retained: number;
  /** What was emitted, entrained, or added to hold a species. */
  readonly inputs: Float64Array;
  /** The same, each part times the weight at its own time. */
  readonly weightedInputs: Float64Array;
  /** What all other processes did, losses being negative; and of that, what the ground and the walls took. */
  readonly removals: Float64Array;
  readonly deposited: Float64Array;
  /** The state just before the events that end the step. */
  readonly end: { readonly amounts: Float64Array; readonly air: number; readonly weight: number };
  /** Those events multiply each amount by `kept`, and then add `injected`. */
  readonly kept: Float64Array;
  readonly injected: Float64Array;
}

export interface IntegratedRates {
  readonly box: SteppedBox;
  readonly model: Model;
  readonly merged: MergedMechanism;
  /** They begin with any spin-up. Each row is the state after that instant's events. */
  readonly times: readonly number[];
  /** The rows of the box's `shownTimes`. The first is the run's own start. */
  readonly shown: readonly number[];
  /** Those of the merged mechanism that are not constant. */
  readonly species: readonly Species[];
  readonly places: ReadonlyMap<string, number>;
  /** The places of the species that a constraint holds. */
  readonly held: ReadonlySet<number>;
  readonly reactions: readonly (MergedReaction & { readonly changes: NetYields })[];
  /** At each time: the model's own state. */
  readonly stops: readonly Stop[];
  /** At each time: gas and particles together, and the air, in molecules cm⁻³. */
  readonly amounts: readonly Float64Array[];
  readonly air: readonly number[];
  /** At each time. Amount × weight stays the same for an inert gas in a layer that rises and expands. */
  readonly weights: readonly number[];
  readonly steps: readonly Step[];
}

/** These take the same share of every species. */
const BULK: readonly Process[] = ["expansion", "entrainment", "dilution"];

/** The height of the layer, and the volume that a parcel of the air at the start has grown to. */
export function volumeWeight({ height = constantSignal(1), air, times, expands }: Setup): Signal {
  if (!expands) return height;
  const atStart = valueAt(air, times[0]);
  return combine([height, air], (metres, density) => (metres * atStart) / density);
}

/** Runs a box that has flows. */
export async function integrateRates(
  context: StudyContext,
  box: SteppedBox,
  merged = new MergedMechanism(box.mechanism),
): Promise<IntegratedRates> {
  const model = await context.compile(box);
  const stops: Stop[] = [];
  // Clipping would add what no counter counts.
  for (const stop of runStops(box, model, { clip: false }))
    stops.push({ ...stop, concentrations: stop.concentrations.slice() });

  const reader = new StepReader(box, model, merged);
  const times = stops.map(({ time }) => time);
  const rows = new Map(times.map((time, row) => [time, row]));
  const amounts = stops.map((stop) => reader.amountsAt(stop));
  const weight = volumeWeight(box.stated);
  return {
    box,
    model,
    merged,
    times,
    shown: box.shownTimes.map((time) => rows.get(time)!),
    species: reader.species,
    places: reader.places,
    held: reader.held,
    reactions: reader.reactions,
    stops,
    amounts,
    air: times.map((time) => valueAt(box.setup.air, time)),
    weights: times.map((time) => valueAt(weight, time)),
    steps: reader.readSteps(stops, amounts, weight),
  };
}

/** Turns the states and the counters of a model into the steps of the merged species. */
class StepReader {
  readonly species: Species[];
  readonly places: Map<string, number>;
  readonly reactions: IntegratedRates["reactions"];
  /** By reaction, the index of its counter in the model's state. */
  private readonly counters: Map<Reaction, number>;
  private readonly exposures: (readonly [place: number, counter: number])[];
  /** The species that a constraint holds. That of a tagged one holds the family of its copies. */
  readonly held: Set<number>;

  constructor(
    private readonly box: SteppedBox,
    private readonly model: Model,
    private readonly merged: MergedMechanism,
  ) {
    const { mechanism, description, setup } = box;
    const variable = new Set(description.model.species.map(({ name }) => merged.nameOf(name)));
    this.species = merged.mechanism.species.filter(({ name }) => variable.has(name));
    this.places = new Map(this.species.map(({ name }, place) => [name, place]));
    this.reactions = merged.mechanism.reactions.map((reaction: MergedReaction) => ({
      ...reaction,
      changes: this.changesOf(reaction),
    }));
    const counters = findFlowCounters(model, mechanism.reactions);
    this.counters = new Map(
      mechanism.reactions.map((reaction, index) => [reaction, counters[index]]),
    );
    const indices = new Map(model.species.map(({ name }, index) => [name, index]));
    this.exposures = mechanism.species.flatMap(({ name }) => {
      const place = this.placeOf(name);
      const counter = indices.get(exposureName(name));
      return place === undefined || counter === undefined ? [] : [[place, counter] as const];
    });
    const heldNames = [
      ...setup.held.keys(),
      ...setup.terms.flatMap(({ family }) => family?.name ?? []),
    ];
    this.held = new Set(heldNames.flatMap((name) => this.placeOf(name) ?? []));
  }

  private placeOf(species: string): number | undefined {
    const name = this.merged.nameOf(species);
    return name === undefined ? undefined : this.places.get(name);
  }

  private changesOf(reaction: Reaction): NetYields {
    return netChanges(this.merged.rename(reaction)).flatMap((each) => {
      const place = this.places.get(each.name);
      return place === undefined ? [] : [[place, each.yield] as const];
    });
  }

  private zeros(): Float64Array {
    return new Float64Array(this.species.length);
  }

  amountsAt({ concentrations, conditions, time }: Stop): Float64Array {
    const amounts = this.zeros();
    const add = (name: string, amount: number): void => {
      const place = this.placeOf(name);
      if (place !== undefined) amounts[place] += amount;
    };
    this.model.species.forEach(({ name }, index) => add(name, concentrations[index]));
    for (const [name, field] of Object.entries(conditions.constants ?? {}))
      add(name, fieldValue(field!, time, 0));
    return amounts;
  }

  readSteps(stops: readonly Stop[], amounts: readonly Float64Array[], weight: Signal): Step[] {
    const { mechanism, setup } = this.box;
    const times = stops.map(({ time }) => time);
    const extentOf = (reaction: Reaction, at: number): number => {
      const counter = this.counters.get(reaction)!;
      return stops[at + 1].concentrations[counter] - stops[at].concentrations[counter];
    };
    const bulkLosses = BULK.flatMap((process) => {
      const loss = setup.terms.find(
        (term) => term.process === process && term.reactant !== undefined,
      );
      return loss ? [integrateSignal(loss.rate, times)] : [];
    });
    const steps = stops.slice(1).map((stop, at): Step => {
      const { before, kept, injected } = this.readEvents(stop, amounts[at + 1]);
      return {
        extents: Float64Array.from(this.reactions, ({ parts }) =>
          sumOf(parts.map((part) => extentOf(part, at))),
        ),
        means: this.readMeans(stops[at], stop),
        retained: Math.exp(-sumOf(bulkLosses.map((integrals) => integrals[at]))),
        inputs: this.zeros(),
        weightedInputs: this.zeros(),
        removals: this.zeros(),
        deposited: this.zeros(),
        end: {
          amounts: before,
          air: valueBefore(setup.air, stop.time),
          weight: valueBefore(weight, stop.time),
        },
        kept,
        injected,
      };
    });

    for (const reaction of mechanism.reactions) {
      if (reaction.role?.kind !== "process") continue;
      const { process, input } = reaction.role;
      const isSource = reaction.reactants.length === 0;
      const weighted =
        isSource &&
        integrateSignal(
          combine([setup.inputs[input], weight], (a, b) => a * b),
          times,
        );
      for (const [place, moles] of this.changesOf(reaction)) {
        // What holds a species is found below. It does not move with the air, even if its copies do.
        if (
          this.held.has(place) &&
          !isSource &&
          (process === "constraint" || BULK.includes(process))
        )
          continue;
        steps.forEach((step, at) => {
          const change = moles * extentOf(reaction, at);
          (weighted ? step.inputs : step.removals)[place] += change;
          if (weighted) step.weightedInputs[place] += moles * weighted[at];
          else if (process === "deposition" || process === "wall") step.deposited[place] -= change;
        });
      }
    }
    steps.forEach((step, at) =>
      this.addHolding(step, amounts[at], valueAt(weight, (times[at] + times[at + 1]) / 2)),
    );
    return steps;
  }

  private readMeans(from: Stop, to: Stop): Float64Array {
    const means = this.zeros();
    for (const [place, counter] of this.exposures)
      means[place] +=
        (to.concentrations[counter] - from.concentrations[counter]) / (to.time - from.time);
    return means;
  }

  /** A held species gets whatever its other flows leave to explain. */
  private addHolding(step: Step, start: Float64Array, weight: number): void {
    if (this.held.size === 0) return;
    const rest = step.end.amounts.map(
      (amount, place) => amount - start[place] - step.inputs[place] - step.removals[place],
    );
    this.reactions.forEach(({ changes }, index) => {
      for (const [place, moles] of changes) rest[place] -= moles * step.extents[index];
    });
    for (const place of this.held) {
      (rest[place] > 0 ? step.inputs : step.removals)[place] += rest[place];
      step.weightedInputs[place] += Math.max(0, rest[place]) * weight;
    }
  }

  /** Undoes the events of a stop, the last one first. */
  private readEvents(
    { events }: Stop,
    after: Float64Array,
  ): Record<"before" | "kept" | "injected", Float64Array> {
    const before = after.slice();
    const kept = this.zeros().fill(1);
    const injected = this.zeros();
    for (const { process, changes } of events.toReversed()) {
      const isInput = process === "injection" || process === "entrainment";
      for (const group of groupBy(changes, ({ species }) => String(this.placeOf(species)))) {
        const place = this.placeOf(group[0].species);
        if (place === undefined || this.held.has(place)) continue;
        const added = isInput ? sumOf(group.map((change) => change.added)) : 0;
        const later = before[place];
        before[place] -= sumOf(group.map((change) => change.after - change.before));
        // Where all of a species is scaled alike, its factor is exact also for amounts near 0.
        const isUniform =
          BULK.includes(process) ||
          before[place] === 0 ||
          group.every((change) => change.kept === 1);
        const share = isUniform ? group[0].kept : (later - added) / before[place];
        injected[place] += kept[place] * added;
        kept[place] *= share;
      }
    }
    return { before, kept, injected };
  }
}
