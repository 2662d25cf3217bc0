// Records the rate and the counter of every reaction and process, so that each budget closes.
import { equationOf, netChanges, type Mechanism } from "../../compiler/ir/mechanism.js";
import { ConditionFeed, type Conditions } from "../../runtime/conditions.js";
import type { Model, ReactionInfo } from "../../runtime/model.js";
import { withPartitioning } from "../../runtime/partition.js";
import type { BoxEvent, Process } from "../../scenario/processes.js";
import { evaluate } from "../../scenario/series/signal.js";
import type { Setup } from "../../scenario/setup.js";
import { counterName } from "../process-reactions.js";
import type { Flow } from "../results/result.js";

type Recorded = ReactionInfo & { process?: Process; rate: number[]; counter: number[] };

/** In seconds: the difference over which the slope of a held species is taken. */
const SLOPE_INTERVAL = 0.01;

function createSourceFlow(
  process: Process,
  label: string,
  species: string,
  rows: number,
): Recorded {
  const zeros = (): number[] => new Array<number>(rows).fill(0);
  return {
    label,
    equation: `= ${species}`,
    changes: [[species, 1]],
    process,
    rate: zeros(),
    counter: zeros(),
  };
}

export class FlowRecorder {
  private readonly reactions: Recorded[];
  private readonly events = new Map<string, Recorded & { total: number }>();
  private readonly holds: Recorded[];
  private readonly places: number[];
  private origin?: { counters: number[]; held: number[] };
  private rows = 0;

  /** `mechanism` has the terms of `setup`, and `model` its counters too. `variable` are those of the source. */
  constructor(
    mechanism: Mechanism,
    private readonly model: Model,
    private readonly setup: Setup,
    variable: ReadonlySet<string>,
  ) {
    const own = mechanism.reactions.length - setup.terms.length;
    this.reactions = mechanism.reactions.map((reaction, index) => ({
      label: reaction.label,
      equation: equationOf(reaction),
      changes: netChanges(reaction)
        .filter(({ name }) => variable.has(name))
        .map((each) => [each.name, each.yield]),
      ...(index >= own && { process: setup.terms[index - own].process }),
      rate: [],
      counter: [],
    }));
    const places = new Map(model.species.map(({ name }, place) => [name, place]));
    this.places = this.reactions.map((_, index) => places.get(counterName(index))!);
    const held = [...setup.held.keys()].filter((name) => variable.has(name));
    this.holds = held.map((name) => createSourceFlow("constraint", `constraint:${name}`, name, 0));
  }

  /** What happens before the first row is part of the state that budgets begin with. */
  event({ process }: BoxEvent, species: string, change: number): void {
    if (!this.origin || change === 0) return;
    const label = process === "injection" ? `injection:${species}` : `${process}:${species}:jump`;
    if (!this.events.has(label))
      this.events.set(label, { ...createSourceFlow(process, label, species, this.rows), total: 0 });
    this.events.get(label)!.total += change;
  }

  output(time: number, concentrations: Float64Array, conditions: Conditions): void {
    const { setup } = this;
    const names = this.holds.map(({ changes }) => changes[0][0]);
    const pieces = names.map((name) => setup.held.get(name)!.pieceAt(time));
    const held = pieces.map((piece) => evaluate(piece, time));
    const counters = this.places.map((place) => concentrations[place]);
    const origin = (this.origin ??= { counters, held });
    const rates = computeReactionRates(this.model, concentrations, conditions, time);

    // A held species gets whatever its other flows leave to explain.
    const rests = new Map(
      names.map((name, at) => [
        name,
        {
          rate: (evaluate(pieces[at], time + SLOPE_INTERVAL) - held[at]) / SLOPE_INTERVAL,
          counter: held[at] - origin.held[at],
        },
      ]),
    );
    this.reactions.forEach(({ changes, rate, counter }, index) => {
      rate.push(rates[index]);
      counter.push(counters[index] - origin.counters[index]);
      for (const [name, moles] of changes) {
        const rest = rests.get(name);
        if (!rest) continue;
        rest.rate -= moles * rate[this.rows];
        rest.counter -= moles * counter[this.rows];
      }
    });
    this.holds.forEach(({ rate, counter }, at) => {
      rate.push(rests.get(names[at])!.rate);
      counter.push(rests.get(names[at])!.counter);
    });
    for (const { rate, counter, total } of this.events.values()) {
      rate.push(0);
      counter.push(total);
    }
    this.rows++;
  }

  get flows(): Flow[] {
    return [...this.reactions, ...this.events.values(), ...this.holds].map(
      ({ label, equation, changes, process, rate, counter }) => ({
        label,
        equation,
        changes,
        ...(process && { process }),
        rate,
        counter,
      }),
    );
  }
}

/** The speed of each reaction in one cell, in molecules cm⁻³ s⁻¹. */
function computeReactionRates(
  model: Model,
  concentrations: Float64Array,
  conditions: Conditions,
  time: number,
): number[] {
  const kernel = withPartitioning(model);
  const { memory, lanes, layout } = kernel;
  const feed = new ConditionFeed(model, conditions, 1);
  concentrations.forEach((value, place) => (memory[(layout.state + place) * lanes] = value));
  kernel.updateFixed();
  feed.feed(0, 0, time);
  feed.updateCoefficients();
  kernel.reactionRates();
  return model.reactions.map((_, index) => memory[(layout.rate + index) * lanes]);
}
