// Everything but chemistry that changes a box, as terms of its equations and as exact events.
import type { Process } from "../compiler/ir/mechanism.js";
import { countersReadByRates } from "../compiler/ir/roles.js";
import { formatDuration } from "../io/calendar.js";
import { listNames } from "../io/suggest.js";
import type { FamilyInfo } from "../runtime/model.js";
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
  /** Of an emission or a wall's source: the species, compound or mixture that it gives off. */
  readonly emits?: string;
  /** In molecules cm⁻³ s⁻¹ for a source, and in s⁻¹ for a loss. With `family`, the amount to hold. */
  readonly rate: Signal;
  /** The loss takes particles too. */
  readonly inAllPhases?: boolean;
  /** The loss is whatever holds the sum of its members at `rate`. */
  readonly family?: FamilyInfo;
}

/** The amount of a species becomes `kept` times what it was, plus `added` in molecules cm⁻³. */
export interface SuddenChange {
  readonly species: string;
  readonly kept: number;
  readonly added: number;
}

/** What happens at one instant, such as an injection. */
export interface BoxEvent {
  readonly time: number;
  readonly process: Process;
  /** The members of the family that it scales back to a fixed sum. */
  readonly restores?: FamilyInfo["members"];
  readonly changes: (amountOf: (species: string) => number) => SuddenChange[];
}

export interface Processes {
  readonly terms: readonly ProcessTerm[];
  readonly events: readonly BoxEvent[];
  /** Whether mixing ratios are kept while the density of the air changes. */
  readonly expands?: boolean;
}

export interface ProcessContext {
  readonly context: ScenarioContext;
  readonly amounts: Amounts;
  /** The species that move with the air: all but constants, constrained ones, counters and what walls hold. */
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
    expands: all.some(({ expands }) => expands),
  };
}

/** dc/dt = c d(ln M)/dt, which keeps mixing ratios. M is proportional to p / T. */
function expansion({
  context,
  free,
  temperature,
  pressure,
  air,
}: ProcessContext): Partial<Processes> {
  if (!pressure || air.breaks.length === 0 || context.data.expansion === false) return {};
  const rate = combine(
    [temperature, derivative(temperature), pressure, derivative(pressure)],
    (t, dt, p, dp) => dt / t - dp / p,
  );
  // Other counters keep out of the equations of the chemistry; see drivers/box/counters.ts.
  const expanding = [...free, ...countersReadByRates(context.mechanism)];
  return {
    expands: true,
    terms: lossOfAll("expansion", expanding, rate),
    events: discontinuities(air).map(({ time, before, after }) => ({
      time,
      process: "expansion",
      changes: () => expanding.map((species) => ({ species, kept: after / before, added: 0 })),
    })),
  };
}

/** dc/dt = (aloft − c) (dh/dt) / h while the layer rises. One that sinks leaves air behind, unchanged. */
function entrainment(box: ProcessContext): Partial<Processes> {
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
      changes: () =>
        free.map((species) => {
          const above = aloft.has(species) ? valueAt(aloft.get(species)!, time) : 0;
          return { species, kept: before / after, added: (above * (after - before)) / after };
        }),
    })),
  };
}

/** dc/dt = k (background − c), except for the species that SAPRC's .NODIL lists. */
function dilution(box: ProcessContext): Partial<Processes> {
  const { context, free } = box;
  const given = context.data.dilution;
  const background = outsideAir(box, "background", given === undefined ? "dilution" : undefined);
  if (given === undefined) return {};
  const exempt = new Set(
    context.mechanism.species.flatMap(({ name, attributes }) =>
      attributes?.has("NODIL") ? name : [],
    ),
  );
  const diluted = free.filter((name) => !exempt.has(name));
  return {
    terms: exchange("dilution", diluted, readSignal(context, given, ["dilution"]), background),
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
  { context, amounts, free }: ProcessContext,
  { parts, path }: Pick<Portion, "parts" | "path">,
): void {
  const held = parts.map(([name]) => name).filter((name) => !free.includes(name));
  if (held.length === 0) return;
  context.diagnostics.report(
    "unused-input",
    `this cannot change ${listNames(held)}, whose amount is not free`,
    context.locate(path, "key"),
    {
      hint: held.some((name) => amounts.constants.has(name))
        ? "list a constant species under `integrate` to free it"
        : undefined,
    },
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

function sources(box: ProcessContext): Partial<Processes> {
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
        emits: name,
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

function losses(box: ProcessContext): Partial<Processes> {
  const { context, amounts } = box;
  const termOf = (process: Process, written: string, rate: Signal, path: Path): ProcessTerm[] => {
    const names = amounts.resolveSpecies(written, path);
    warnIfHeld(box, { parts: names.map((name) => [name, 1]), path });
    return names.map((name) => ({ process, label: `${process}:${name}`, reactant: name, rate }));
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

function injections(box: ProcessContext): Partial<Processes> {
  const { context, amounts, free } = box;
  const events = (context.data.injections ?? []).flatMap((injection, index): BoxEvent[] => {
    const path = ["injections", index];
    const time = readTime(context, injection.at, [...path, "at"]);
    const toSet = amounts.portions(injection.set, [...path, "set"]);
    const toAdd = amounts.portions(injection.add, [...path, "add"]);
    for (const portion of [...toSet, ...toAdd]) warnIfHeld(box, portion);
    const set = sumBySpecies(toSet.map((portion) => withAllCopies(box, portion)));
    const added = sumBySpecies(toAdd);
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
    const at = (signal?: Signal): number => (signal ? valueAt(signal, time) : 0);
    const names = free.filter((name) => set.has(name) || added.has(name));
    return [
      {
        time,
        process: "injection",
        changes: () =>
          names.map((species) => ({
            species,
            kept: set.has(species) ? 0 : 1,
            added: at(set.get(species)) + at(added.get(species)),
          })),
      },
    ];
  });
  return { events };
}

/** To set a tagged species is to set its emitted copy, and to empty the other. */
function withAllCopies({ context, amounts }: ProcessContext, portion: Portion): Portion {
  const { name, parts, path } = portion;
  if (amounts.species.has(name)) return portion;
  const isWhole = amounts.successors.has(name);
  if (!isWhole && context.model.compounds.some((compound) => compound.name === name))
    context.diagnostics.report(
      "doubtful-data",
      `${name} is no species, so this replaces all of ${listNames(parts.map(([species]) => species))}`,
      context.locate(path, "key"),
      { hint: "use `add`, or name the species" },
    );
  const others = [...amounts.successors.values()].flatMap(([emitted, ...rest]) =>
    parts.some(([species]) => species === emitted) ? rest : [],
  );
  return { ...portion, parts: [...parts, ...others.map((species) => [species, 0] as const)] };
}
