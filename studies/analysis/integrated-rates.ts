// A run as the analyses read it: in each step, what every reaction did and what came from outside.
import type { Reaction, Species } from "../../compiler/ir/mechanism.js";
import { isCounter } from "../../compiler/ir/roles.js";
import type { PreparedBox } from "../../drivers/box/run.js";
import type { Flow, RunResult } from "../../drivers/results/result.js";
import { isInternal, PARTICLE } from "../../runtime/readout.js";
import type { Path } from "../../scenario/context.js";
import type { Process } from "../../scenario/processes.js";
import {
  combine,
  evaluate,
  constantSignal,
  valueAt,
  type Signal,
} from "../../scenario/series/signal.js";
import type { Setup } from "../../scenario/setup.js";
import { timesEvery } from "./analysis.js";
import type { StudyContext } from "./context.js";

/** Net yields, by the place of each species in the ledger. */
export type NetYields = readonly (readonly [species: number, netYield: number])[];

/** From one time to the next. Arrays are by species, in molecules cm⁻³. */
export interface Step {
  /** The share of an inert gas that mixing and expansion leave in the box. */
  readonly retained: number;
  /** What was emitted, entrained, injected, or added to hold a species. */
  readonly inputs: Float64Array;
  /** The same, each part times the `weight` at its own time. */
  readonly weightedInputs: Float64Array;
  /** What all other processes did: deposition, walls, and the losses to mixing. */
  readonly removals: Float64Array;
  /** How far each reaction went. */
  readonly extents: Float64Array;
}

export interface IntegratedRates {
  readonly prepared: PreparedBox;
  readonly result: RunResult;
  /** They begin with any spin-up. The run's own start is at `origin`. */
  readonly times: readonly number[];
  readonly origin: number;
  readonly species: readonly Species[];
  readonly places: ReadonlyMap<string, number>;
  /** At each time: gas and particles together, and the air, in molecules cm⁻³. */
  readonly amounts: readonly Float64Array[];
  readonly air: readonly number[];
  /** At each time. Amount × weight stays the same for an inert gas in a layer that rises and expands. */
  readonly weights: readonly number[];
  readonly reactions: readonly (Reaction & { changes: NetYields; rates: readonly number[] })[];
  /** Deposition and walls: their speeds at each time, by species. */
  readonly surfaceLosses: readonly (readonly [species: number, speeds: readonly number[]])[];
  readonly steps: readonly Step[];
}

/** These take the same share of every species. */
const BULK: readonly Process[] = ["expansion", "entrainment", "dilution"];
/** Values that one ledger may hold. */
const MAX_VALUES = 5e7;

/** The height of the layer, and the volume that a parcel of the air at the start has grown to. */
export function volumeWeight({ height = constantSignal(1), air, times, terms }: Setup): Signal {
  if (!terms.some(({ process }) => process === "expansion")) return height;
  const atStart = valueAt(air, times[0]);
  return combine([height, air], (metres, density) => (metres * atStart) / density);
}

/** Gauss's three points on (0, 1), with their weights. */
const GAUSS = [
  [0.5 - Math.sqrt(0.15), 5 / 18],
  [0.5, 8 / 18],
  [0.5 + Math.sqrt(0.15), 5 / 18],
];

/** The integral of a signal from each time to the next. */
export function integrateSignal(signal: Signal, times: readonly number[]): number[] {
  const within = signal.breaks.filter((time) => time > times[0] && time < times.at(-1)!);
  const stops = [...new Set([...times, ...within])].sort((a, b) => a - b);
  const integrals = times.slice(1).map(() => 0);
  let step = 0;
  stops.slice(1).forEach((end, at) => {
    const piece = signal.pieceAt(stops[at]);
    const width = end - stops[at];
    for (const [place, weight] of GAUSS)
      integrals[step] += width * weight * evaluate(piece, stops[at] + place * width);
    if (end === times[step + 1]) step++;
  });
  return integrals;
}

/** A run with flows, at times `step` apart, which a key of the study gives at `path`. */
export function withTimeStep(
  context: StudyContext,
  prepared: PreparedBox,
  step: number,
  path: Path,
): PreparedBox {
  const { setup, program } = prepared;
  const count = (setup.times.at(-1)! - setup.first) / step;
  if (count * program.mechanism.species.length > MAX_VALUES)
    context.refuse(
      "limit-exceeded",
      `${Math.ceil(count)} steps are too many to keep`,
      path,
      "take a longer `step`",
    );
  return { ...prepared, setup: { ...setup, times: timesEvery(step, setup, setup.first) } };
}

/** `prepared` comes from `stepped`. */
export async function integrateRates(
  context: StudyContext,
  prepared: PreparedBox,
): Promise<IntegratedRates> {
  const { setup, description: description, counted, stated } = prepared;
  const variable = new Set(description.model.species.map(({ name }) => name));
  // What a chamber's wall holds is a counter, so that it stays where it is, but it does come back.
  const reacting = new Set(counted!.reactions.flatMap(({ reactants }) => reactants));
  const species = counted!.species.filter(
    (each) => variable.has(each.name) && (!isCounter(each) || reacting.has(each.name)),
  );
  const places = new Map(species.map(({ name }, place) => [name, place]));
  // A result leaves internal species out, but shows a family of one.
  const hidden = species.flatMap(({ name }) =>
    isInternal(name) ? { name, members: [[name, 1] as const] } : [],
  );
  const result = await context.run(
    { ...prepared, setup: { ...setup, families: [...setup.families, ...hidden] } },
    // Clipping would add what no counter counts.
    { units: "molec/cm3", clip: false },
  );
  const { times, flows = [] } = result;
  const totals = species.map(({ name, volatility }) => [
    result.species.get(name)!,
    ...(volatility ? [result.species.get(PARTICLE + name)!] : []),
  ]);
  const changesOf = ({ changes }: Flow): NetYields =>
    changes.flatMap(([name, moles]) =>
      places.has(name) ? [[places.get(name)!, moles] as const] : [],
    );
  const own = counted!.reactions.length - setup.terms.length;
  const weight = volumeWeight(stated);
  return {
    prepared,
    result,
    times,
    species,
    places,
    origin: times.indexOf(stated.times[0]),
    amounts: times.map((_, row) =>
      Float64Array.from(totals, (phases) => phases[0][row] + (phases[1]?.[row] ?? 0)),
    ),
    air: result.conditions.get("air")!.values,
    weights: times.map((time) => valueAt(weight, time)),
    reactions: flows.slice(0, own).map((flow, index) => ({
      ...counted!.reactions[index],
      changes: changesOf(flow),
      rates: flow.rate,
    })),
    surfaceLosses: flows
      .filter(({ process }) => process === "deposition" || process === "wall")
      .flatMap((flow) =>
        changesOf(flow).flatMap(([place, moles]) =>
          moles < 0 ? [[place, flow.rate] as const] : [],
        ),
      ),
    steps: stepsOf(setup, flows, own, places, weight, changesOf),
  };
}

function stepsOf(
  { times, terms, events }: Setup,
  flows: readonly Flow[],
  own: number,
  places: ReadonlyMap<string, number>,
  weight: Signal,
  changesOf: (flow: Flow) => NetYields,
): Step[] {
  const zeros = (): Float64Array => new Float64Array(places.size);
  const steps = times.slice(1).map((_, at) => ({
    retained: 1,
    inputs: zeros(),
    weightedInputs: zeros(),
    removals: zeros(),
    extents: Float64Array.from(flows.slice(0, own), ({ counter }) => counter[at + 1] - counter[at]),
  }));
  const addInput = (at: number, place: number, amount: number, weighted: number): void => {
    steps[at].inputs[place] += amount;
    steps[at].removals[place] -= amount;
    steps[at].weightedInputs[place] += weighted;
  };

  flows.slice(own).forEach((flow, index) => {
    const term = terms.at(index);
    const isHold = !term && flow.process === "constraint" && !flow.label.endsWith(":jump");
    const weighted =
      term?.products &&
      integrateSignal(
        combine([term.rate, weight], (a, b) => a * b),
        times,
      );
    const changes = changesOf(flow);
    steps.forEach(({ removals }, at) => {
      const extent = flow.counter[at + 1] - flow.counter[at];
      for (const [place, moles] of changes) {
        removals[place] += moles * extent;
        if (weighted) addInput(at, place, moles * extent, moles * weighted[at]);
        else if (isHold && extent > 0)
          addInput(at, place, extent, extent * valueAt(weight, (times[at] + times[at + 1]) / 2));
      }
    });
  });

  for (const process of BULK) {
    const loss = terms.find((term) => term.process === process && term.reactant !== undefined);
    if (loss)
      integrateSignal(loss.rate, times).forEach(
        (sum, at) => (steps[at].retained *= Math.exp(-sum)),
      );
  }
  // A event is linear in the amounts: what it makes of nothing is its input.
  for (const { time, process, apply } of events) {
    const at = times.findIndex((each) => each >= time) - 1;
    if (at < 0 || process === "constraint") continue;
    const fromNothing = apply(() => 0);
    for (const [name, amount] of fromNothing)
      addInput(at, places.get(name)!, amount, amount * valueAt(weight, time));
    const LARGE = 1e30;
    if (BULK.includes(process) && fromNothing.length > 0)
      steps[at].retained *= apply(() => LARGE)[0][1] / LARGE;
  }
  return steps;
}
