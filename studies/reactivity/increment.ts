// Adds a little of a compound to a run. All compounds share one model, which has a source for each.
import type { Mechanism } from "../../compiler/ir/mechanism.js";
import { didYouMean } from "../../io/suggest.js";
import type { Parts, Path } from "../../scenario/context.js";
import type { BoxEvent } from "../../scenario/processes.js";
import { valueIn } from "../../scenario/schema/yaml.js";
import { integrateSignal } from "../../scenario/series/integrate.js";
import {
  combine,
  constantSignal,
  valueAt,
  piecewiseSignal,
  type Signal,
} from "../../scenario/series/signal.js";
import { startingAmount } from "../../scenario/setup.js";
import type { StudyContext } from "../analysis/context.js";
import type { Supply } from "../analysis/fate.js";
import { volumeWeight } from "../analysis/integrated-rates.js";
import { sumOf } from "../analysis/statistics.js";
import { withTimeStep, type SteppedBox } from "../analysis/time-steps.js";
import type { ScenarioChange } from "../file/changes.js";

/** A name of the study, and where it stands there. */
export interface LocatedName {
  readonly name: string;
  readonly path: Path;
}

export interface Addition {
  /** The species in one mole. */
  readonly parts: Parts;
  /** For one mole; null where the mechanism does not tell. */
  readonly carbon: number | null;
  readonly molarMass: number | null;
  /** The base run with `size` times the `supply` of the compound added. */
  withSize(size: number): SteppedBox;
}

export interface Increments {
  readonly base: SteppedBox;
  /** When additions come in, as amount × weight. */
  readonly supply: Supply;
  /** That supply in molecules cm⁻³: at the base run's event `injection`, and each second. */
  readonly inflow: {
    readonly injection: BoxEvent;
    readonly initial: number;
    readonly emission: Signal;
  };
  readonly additions: ReadonlyMap<string, Addition>;
}

/** What is added of a constant species is a variable one of this name, which reacts alike. */
const copyName = (name: string): string => `${name}+`;
const mixtureName = (name: string): string => `added ${name}`;

function withCopies(mechanism: Mechanism, names: readonly string[]): Mechanism {
  const constants = mechanism.species.filter(
    ({ name, constant }) => constant && names.includes(name),
  );
  const copies = constants.flatMap(({ name }) =>
    mechanism.reactions.flatMap((reaction) =>
      reaction.reactants.flatMap((each, at) =>
        each === name
          ? {
              ...reaction,
              copyOf: reaction,
              reactants: reaction.reactants.with(at, copyName(name)),
            }
          : [],
      ),
    ),
  );
  return {
    ...mechanism,
    species: [
      ...mechanism.species,
      ...constants.map((each) => ({
        name: copyName(each.name),
        copyOf: each.name,
        constant: false,
        span: each.span,
        composition: each.composition,
        molarMass: each.molarMass,
      })),
    ],
    reactions: [...mechanism.reactions, ...copies],
  };
}

export interface IncrementKeys {
  readonly compounds: readonly LocatedName[];
  /** Additions follow its initial amount and its emission. Without it they come in at the start. */
  readonly like?: LocatedName;
  readonly step: number;
  readonly stepPath: Path;
}

export async function prepareIncrements(
  context: StudyContext,
  { compounds, like, step, stepPath }: IncrementKeys,
  changes: readonly ScenarioChange[],
): Promise<Increments> {
  const own = (name: string): string => context.own(name) ?? name;
  const { content, data } = context.scenarioWith(changes);
  const names = compounds
    .map(({ name }) => own(name))
    .filter((name) => !data?.integrate?.includes(name));
  const mechanism = context.once("with copies", () => withCopies(context.program.mechanism, names));
  const { species, compounds: represented = [], mixtures = [] } = mechanism;
  const known = [
    ...[...species, ...represented, ...mixtures].map(({ name }) => name),
    ...Object.keys(data?.mixtures ?? {}),
  ];
  const all = [
    ...changes,
    ...compounds.flatMap(({ name, path }): ScenarioChange[] => {
      if (!known.includes(own(name)))
        context.refuse(
          "unknown-species",
          `${context.label} has no species, compound or mixture ${name}`,
          path,
          didYouMean(name, known),
        );
      const isCopied = species.some(
        (each) => each.name === own(name) && each.constant && names.includes(each.name),
      );
      const part = isCopied ? copyName(own(name)) : name;
      const span = context.span(path);
      return [
        {
          key: ["mixtures", mixtureName(name)],
          value: { basis: "mole", parts: { [part]: 1 } },
          span,
        },
        { key: ["emissions", mixtureName(name)], value: "0 ppb/h", span },
      ];
    }),
  ];
  // What a spin-up leaves is there at the start, like any initial amount.
  const prepared = await context.prepare(all, { flows: true, mechanism });
  const box = withTimeStep(context, prepared, step, stepPath, prepared.setup.times[0]);
  const { setup, description } = box;
  const termOf = (name: string): (typeof setup.terms)[number] | undefined =>
    setup.terms.find(({ process, emits }) => process === "emission" && emits === name);
  const molesIn = (parts: Parts): number => sumOf(parts.map(([, moles]) => moles));

  let initial = valueAt(setup.air, setup.first) * 1e-7;
  let emission = constantSignal(0);
  if (like) {
    const term = termOf(own(like.name));
    const isInitial = valueIn(content, ["initial", own(like.name)]) !== undefined;
    const without: ScenarioChange = {
      key: ["initial", like.name],
      factor: 0,
      span: context.span(like.path),
    };
    const lesser = isInitial
      ? (await context.prepare([...all, without], { mechanism })).setup
      : setup;
    initial = sumOf(
      description.model.species.map(
        (info) => startingAmount(setup, info) - startingAmount(lesser, info),
      ),
    );
    if (term) emission = combine([term.rate], (rate) => rate * molesIn(term.products!));
  }
  // Nothing is added during a spin-up, which would flush it out before the run begins.
  const [start] = box.shownTimes;
  if (setup.first < start)
    emission = combine(
      [emission, piecewiseSignal([setup.first, start], [0, 1], "steps")],
      (a, b) => a * b,
    );
  const weight = volumeWeight(box.stated);
  const supply: Supply = {
    atOnce: setup.times.map((time) => (time === start ? initial * valueAt(weight, start) : 0)),
    gradually: integrateSignal(
      combine([emission, weight], (a, b) => a * b),
      setup.times,
    ),
  };
  if (like && !(sumOf(supply.atOnce) + sumOf(supply.gradually) > 0))
    context.refuse(
      "unknown-name",
      `the scenario has no ${like.name} under initial or emissions`,
      like.path,
      didYouMean(like.name, Object.keys({ ...data?.initial, ...data?.emissions })),
    );

  const infos = new Map(
    [...description.model.compounds, ...description.model.species].map((info) => [info.name, info]),
  );
  const isHeld = (name: string): boolean =>
    setup.held.has(name) ||
    setup.terms.some(
      ({ family }) =>
        family && species.some((each) => each.name === name && each.copyOf === family.name),
    );
  const injectionOf = (parts: Parts, size: number): BoxEvent => ({
    time: start,
    process: "injection",
    changes: () =>
      parts.map(([part, moles]) => ({ species: part, kept: 1, added: size * moles * initial })),
  });
  // It comes after the scenario's own injections at the start, and before a family is scaled back.
  const withInjection = (injection: BoxEvent): SteppedBox => {
    const holds = setup.events.filter(({ process }) => process === "constraint");
    const others = setup.events.filter(({ process }) => process !== "constraint");
    return { ...box, setup: { ...setup, events: [...others, injection, ...holds] } };
  };
  const additionOf = ({ name, path }: LocatedName): Addition => {
    const term = termOf(mixtureName(name))!;
    const parts = term.products!;
    const held = parts.find(([part]) => isHeld(part) || !infos.has(part));
    if (held) context.refuse("invalid-scenario", `${held[0]} is held, so none can be added`, path);
    const property = (key: "carbon" | "molarMass"): number | null =>
      infos.get(own(name))?.[key] ??
      (sumOf(parts.map(([part, moles]) => moles * (infos.get(part)![key] ?? NaN))) || null);
    return {
      parts,
      carbon: property("carbon"),
      molarMass: property("molarMass"),
      withSize(size) {
        const rate = combine([emission], (value) => size * value);
        const inputs = Object.entries(setup.inputs).map(
          ([key, signal]) => [key, signal === term.rate ? rate : signal] as const,
        );
        const { events } = withInjection(injectionOf(parts, size)).setup;
        return { ...box, setup: { ...setup, events, inputs: Object.fromEntries(inputs) } };
      },
    };
  };
  const additions = new Map(compounds.map((each) => [each.name, additionOf(each)]));
  // The base run has an injection of nothing, so that the solver takes the same steps in all runs.
  const [{ parts }] = additions.values();
  const injection = injectionOf(parts, 0);
  return {
    base: withInjection(injection),
    supply,
    inflow: { injection, initial, emission },
    additions,
  };
}
