// Records the rate and the counter of every reaction and process, so that each budget closes.
import {
  equationOf,
  netChanges,
  type Process,
  type Reaction,
} from "../../compiler/ir/mechanism.js";
import type { Model } from "../../runtime/model.js";
import { evaluate, valueAt, type Signal } from "../../scenario/series/signal.js";
import type { Flow } from "../results/result.js";
import { findFlowCounters } from "./counters.js";
import type { PreparedBox } from "./prepared.js";
import { computeReactionRates } from "./reaction-rates.js";
import type { AppliedEvent, Stop } from "./time-loop.js";

type RecordedFlow = Flow & { rate: number[]; counter: number[] };

/** In seconds: the difference over which the slope of a signal is taken. */
const SLOPE_INTERVAL = 0.01;

function createSourceFlow(
  process: Process,
  label: string,
  species: string,
  rows: number,
): RecordedFlow {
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

function slopeAt(signal: Signal, time: number): number {
  const piece = signal.pieceAt(time);
  return (evaluate(piece, time + SLOPE_INTERVAL) - evaluate(piece, time)) / SLOPE_INTERVAL;
}

function processOf({ role }: Reaction): Pick<Flow, "process"> {
  if (role?.kind === "process") return { process: role.process };
  return role?.kind === "aerosol" ? { process: "aerosol" } : {};
}

export class FlowRecorder {
  private readonly reactions: RecordedFlow[];
  private readonly counterPlaces: number[];
  private readonly places: Map<string, number>;
  private readonly events = new Map<string, { flow: RecordedFlow; total: number }>();
  /** By species: what holds it, or expands a counter. That is what its other flows leave to explain. */
  private readonly residuals = new Map<string, RecordedFlow>();
  private atStart?: { counters: number[]; amounts: Map<string, number> };
  private rows = 0;

  constructor(
    private readonly box: PreparedBox,
    private readonly model: Model,
  ) {
    const { mechanism, description, setup } = box;
    const variable = new Set(description.model.species.map(({ name }) => name));
    this.reactions = mechanism.reactions.map((reaction) => ({
      label: reaction.label,
      equation: equationOf(reaction),
      changes: netChanges(reaction)
        .filter(({ name }) => variable.has(name))
        .map((each) => [each.name, each.yield]),
      ...processOf(reaction),
      rate: [],
      counter: [],
    }));
    this.counterPlaces = findFlowCounters(model, mechanism.reactions);
    this.places = new Map(model.species.map(({ name }, place) => [name, place]));
    for (const name of [...setup.held.keys()].filter((each) => variable.has(each)))
      this.residuals.set(name, createSourceFlow("constraint", `constraint:${name}`, name, 0));
    for (const name of setup.scaledCounters ?? [])
      this.residuals.set(name, createSourceFlow("expansion", `expansion:${name}`, name, 0));
  }

  /** What happens before the first row is part of the state that budgets begin with. */
  addEvent({ process, changes }: AppliedEvent): void {
    if (!this.atStart) return;
    for (const { species, before, after } of changes) {
      if (before === after) continue;
      const label = process === "injection" ? `injection:${species}` : `${process}:${species}:jump`;
      if (!this.events.has(label))
        this.events.set(label, {
          flow: createSourceFlow(process, label, species, this.rows),
          total: 0,
        });
      this.events.get(label)!.total += after - before;
    }
  }

  addRow(stop: Stop): void {
    const { time, concentrations, conditions } = stop;
    const { held, air } = this.box.setup;
    const counters = this.counterPlaces.map((place) => concentrations[place]);
    const amounts = new Map(
      Array.from(this.residuals.keys(), (name) => [
        name,
        held.has(name) ? valueAt(held.get(name)!, time) : concentrations[this.places.get(name)!],
      ]),
    );
    const atStart = (this.atStart ??= { counters, amounts });
    const rates = computeReactionRates(this.model, concentrations, conditions, time);
    const row = this.rows++;

    for (const [name, { rate, counter }] of this.residuals) {
      const amount = amounts.get(name)!;
      rate.push(
        held.has(name)
          ? slopeAt(held.get(name)!, time)
          : (amount * slopeAt(air, time)) / valueAt(air, time),
      );
      counter.push(amount - atStart.amounts.get(name)!);
    }
    this.reactions.forEach(({ changes, rate, counter }, index) => {
      rate.push(rates[index]);
      counter.push(counters[index] - atStart.counters[index]);
      for (const [name, moles] of changes) {
        const residual = this.residuals.get(name);
        if (residual) residual.counter[row] -= moles * counter[row];
        if (residual && held.has(name)) residual.rate[row] -= moles * rate[row];
      }
    });
    for (const { flow, total } of this.events.values()) {
      flow.rate.push(0);
      flow.counter.push(total);
    }
  }

  get flows(): Flow[] {
    const events = Array.from(this.events.values(), ({ flow }) => flow);
    return [...this.reactions, ...events, ...this.residuals.values()];
  }
}
