// Everything but chemistry that changes a box, as terms of its equations and as exact events.
import { formatDuration } from "../io/calendar.js";
import { listNames } from "../io/suggest.js";
import { sumBySpecies, type Amounts, type Portion } from "./amounts.js";
import type { ScenarioContext, Parts, Path } from "./context.js";
import { readQuantitySignal, readTime, readSignal } from "./series/series.js";
import { combine, discontinuities, derivative, valueAt, type Signal } from "./series/signal.js";

/** A reaction that a scenario adds: a source of `products`, or a first-order loss of `reactant`. */
export interface ProcessTerm {
  readonly process: Process;
  readonly label: string;
  readonly reactant?: string;
  readonly products?: Parts;
  /** In molecules cm⁻³ s⁻¹ for a source, and in s⁻¹ for a loss. With `family`, the amount to hold. */
  readonly rate: Signal;
  /** The loss takes particles too. */
  readonly inAllPhases?: boolean;
  /** The loss is whatever holds the sum of these at `rate`. */
  readonly family?: Parts;
}

/** A change at one instant. `apply` gives the new amounts of the species that change. */
export interface BoxEvent {
  readonly time: number;
  readonly process: Process;
  readonly apply: (amountOf: (species: string) => number) => [species: string, amount: number][];
}

export interface Processes {
  readonly terms: readonly ProcessTerm[];
  readonly events: readonly BoxEvent[];
}

export interface ProcessContext {
  readonly context: ScenarioContext;
  readonly amounts: Amounts;
  /** The species that move with the air: all but constants, constrained ones and counters. */
  readonly free: readonly string[];
  readonly temperature: Signal;
  readonly pressure?: Signal;
  readonly air: Signal;
  /** In metres. */
  readonly height?: Signal;
}

export function readProcesses(box: ProcessContext): Processes {
  const all = [expansion, entrainment, dilution, sources, losses, injections].map((of) => of(box));
  return {
    terms: all.flatMap(({ terms = [] }) => terms),
    events: all.flatMap(({ events = [] }) => events),
  };
}

type PartialProcesses = Partial<Processes>;

/** dc/dt = c d(ln M)/dt, which keeps mixing ratios. M is proportional to p / T. */
function expansion({
  context,
  free,
  temperature,
  pressure,
  air,
}: ProcessContext): PartialProcesses {
  if (!pressure || air.breaks.length === 0 || context.data.expansion === false) return {};
  const rate = combine(
    [temperature, derivative(temperature), pressure, derivative(pressure)],
    (t, dt, p, dp) => dt / t - dp / p,
  );
  return {
    terms: lossOfAll("expansion", free, rate),
    events: discontinuities(air).map(({ time, before, after }) => ({
      time,
      process: "expansion",
      apply: (amountOf) => free.map((name) => [name, (amountOf(name) * after) / before]),
    })),
  };
}

/** dc/dt = (aloft − c) (dh/dt) / h while the layer rises. One that sinks leaves air behind, unchanged. */
function entrainment(box: ProcessContext): PartialProcesses {
  const { free, height } = box;
  const aloft = outsideAir(
    box,
    "aloft",
    height && height.breaks.length > 0 ? undefined : "a mixingHeight that varies",
  );
  if (!height || height.breaks.length === 0) return {};
  const rate = combine([height, derivative(height)], (h, rise) => Math.max(0, rise) / h);
  const rises = discontinuities(height).filter(({ before, after }) => after > before);
  return {
    terms: exchange("entrainment", free, rate, aloft),
    events: rises.map(({ time, before, after }) => ({
      time,
      process: "entrainment",
      apply: (amountOf) =>
        free.map((name) => {
          const above = aloft.has(name) ? valueAt(aloft.get(name)!, time) : 0;
          return [name, (amountOf(name) * before + above * (after - before)) / after];
        }),
    })),
  };
}

/** dc/dt = k (background − c). */
function dilution(box: ProcessContext): PartialProcesses {
  const { context, free } = box;
  const given = context.data.dilution;
  const background = outsideAir(box, "background", given === undefined ? "dilution" : undefined);
  if (given === undefined) return {};
  return {
    terms: exchange("dilution", free, readSignal(context, given, ["dilution"]), background),
  };
}

function outsideAir(
  box: ProcessContext,
  key: "aloft" | "background",
  lacking?: string,
): Map<string, Signal> {
  const { context, amounts } = box;
  const portions = amounts.portions(context.data[key], [key]);
  if (lacking && portions.length > 0)
    context.diagnostics.report(
      "unused-input",
      `${key} has no effect without ${lacking}`,
      context.locate([key], "key"),
    );
  portions.forEach((portion) => warnIfHeld(box, portion));
  return sumBySpecies(portions);
}

function lossOfAll(process: Process, free: readonly string[], rate: Signal): ProcessTerm[] {
  return free.map((name) => ({
    process,
    label: `${process}:${name}`,
    reactant: name,
    rate,
    inAllPhases: true,
  }));
}

function exchange(
  process: Process,
  free: readonly string[],
  rate: Signal,
  outside: Map<string, Signal>,
): ProcessTerm[] {
  const inflows = Array.from(outside, ([name, amount]): ProcessTerm => ({
    process,
    label: `${process}:${name}:in`,
    products: [[name, 1]],
    rate: combine([rate, amount], (k, c) => k * c),
  }));
  return [...lossOfAll(process, free, rate), ...inflows];
}

function warnIfHeld(
  { context, free }: ProcessContext,
  { parts, path }: Pick<Portion, "parts" | "path">,
): void {
  const held = parts.map(([name]) => name).filter((name) => !free.includes(name));
  if (held.length === 0) return;
  context.diagnostics.report(
    "unused-input",
    `this cannot change ${listNames(held)}, whose amount is not free`,
    context.locate(path, "key"),
  );
}

/** What passes through the ground is spread over the mixed layer. */
function overHeight({ context, height }: ProcessContext, signal: Signal, path: Path): Signal {
  if (height) return combine([signal, height], (value, h) => value / h);
  context.diagnostics.report(
    "missing-input",
    "a flux or a velocity needs a mixingHeight",
    context.locate(path),
  );
  return signal;
}

function sources(box: ProcessContext): PartialProcesses {
  const { context, amounts } = box;
  const termsOf = (process: Process, portions: Portion[]): ProcessTerm[] =>
    portions.map((portion) => {
      const { name, parts, amount, isFlux, path } = portion;
      warnIfHeld(box, portion);
      const label = process === "wall" ? `wall:${name}:in` : `${process}:${name}`;
      return {
        process,
        label,
        products: parts,
        rate: isFlux ? overHeight(box, amount, path) : amount,
      };
    });
  return {
    terms: [
      ...termsOf("emission", amounts.portions(context.data.emissions, ["emissions"])),
      ...termsOf("wall", amounts.portions(context.data.walls?.sources, ["walls", "sources"])),
    ],
  };
}

function losses(box: ProcessContext): PartialProcesses {
  const { context, amounts } = box;
  const termOf = (process: Process, written: string, rate: Signal, path: Path): ProcessTerm[] => {
    const name = amounts.resolveSpecies(written, path);
    if (name === undefined) return [];
    warnIfHeld(box, { parts: [[name, 1]], path });
    return [{ process, label: `${process}:${name}`, reactant: name, rate }];
  };
  const deposited = Object.entries(context.data.deposition ?? {}).flatMap(([name, given]) => {
    const path = ["deposition", name];
    const { signal, like } = readQuantitySignal(context, given, path);
    const isVelocity = like.unit === "m/s" && like.value > 0;
    return termOf("deposition", name, isVelocity ? overHeight(box, signal, path) : signal, path);
  });
  const onWalls = Object.entries(context.data.walls?.sinks ?? {}).flatMap(([name, given]) => {
    const path = ["walls", "sinks", name];
    return termOf("wall", name, readSignal(context, given, path), path);
  });
  return { terms: [...deposited, ...onWalls] };
}

function injections(box: ProcessContext): PartialProcesses {
  const { context, amounts, free } = box;
  const events = (context.data.injections ?? []).flatMap((injection, index): BoxEvent[] => {
    const path = ["injections", index];
    const time = readTime(context, injection.at, [...path, "at"]);
    const [set, added] = (["set", "add"] as const).map((key) => {
      const portions = amounts.portions(injection[key], [...path, key]);
      portions.forEach((portion) => warnIfHeld(box, portion));
      return sumBySpecies(portions);
    });
    if (!injection.add && !injection.set)
      context.diagnostics.report(
        "invalid-scenario",
        "an injection needs `add` or `set`",
        context.locate(path),
      );
    if (time === undefined) return [];
    if (time < context.span[0] || time > context.span[1])
      context.diagnostics.report(
        "unused-input",
        `${formatDuration(time)} lies outside the run`,
        context.locate([...path, "at"]),
      );
    const at = (signal?: Signal): number | undefined => signal && valueAt(signal, time);
    const names = free.filter((name) => set.has(name) || added.has(name));
    return [
      {
        time,
        process: "injection",
        apply: (amountOf) =>
          names.map((name) => [
            name,
            (at(set.get(name)) ?? amountOf(name)) + (at(added.get(name)) ?? 0),
          ]),
      },
    ];
  });
  return { events };
}

/** What changes a species, other than chemistry. */
export type Process =
  | "emission"
  | "deposition"
  | "dilution"
  | "entrainment"
  | "expansion"
  | "wall"
  | "injection"
  | "constraint"
  | "nucleation";
