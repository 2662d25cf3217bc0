// Adds a little of a compound to a run. All compounds share one model, which has a source for each.
import type { Mechanism } from "../../compiler/ir/mechanism.js";
import type { PreparedBox } from "../../drivers/box/run.js";
import { didYouMean } from "../../io/suggest.js";
import type { Parts, Path } from "../../scenario/context.js";
import { valueIn } from "../../scenario/schema/yaml.js";
import { combine, constantSignal, valueAt, type Signal } from "../../scenario/series/signal.js";
import { startingAmount } from "../../scenario/setup.js";
import type { StudyContext } from "../analysis/context.js";
import type { Supply } from "../analysis/fate.js";
import { integrateSignal, withTimeStep, volumeWeight } from "../analysis/integrated-rates.js";
import { sumOf } from "../analysis/statistics.js";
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
  withSize(size: number): PreparedBox;
}

export interface Increments {
  readonly base: PreparedBox;
  /** When additions come in, as amount × weight. */
  readonly supply: Supply;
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
          ? { ...reaction, reactants: reaction.reactants.with(at, copyName(name)) }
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
  /** Additions follow its initial amount and its emission. Without it they are there from the first. */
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
  const mechanism = context.once("with copies", () =>
    withCopies(
      context.program.mechanism,
      compounds.map(({ name }) => own(name)),
    ),
  );
  const { content, data } = context.scenarioWith(changes);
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
      const part = known.includes(copyName(own(name))) ? copyName(own(name)) : name;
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
  const base = withTimeStep(
    context,
    await context.prepare(all, { flows: true, mechanism }),
    step,
    stepPath,
  );
  const { setup, description: description } = base;
  const termOf = (name: string): (typeof setup.terms)[number] | undefined =>
    setup.terms.find(({ label }) => label === `emission:${name}`);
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
  const weight = volumeWeight(base.stated);
  const supply = {
    initial: initial * valueAt(weight, setup.first),
    steps: integrateSignal(
      combine([emission, weight], (a, b) => a * b),
      setup.times,
    ),
  };
  if (like && !(supply.initial + sumOf(supply.steps) > 0))
    context.refuse(
      "unknown-name",
      `the scenario has no ${like.name} under initial or emissions`,
      like.path,
      didYouMean(like.name, Object.keys({ ...data?.initial, ...data?.emissions })),
    );

  const infos = new Map(
    [...description.model.compounds, ...description.model.species].map((info) => [info.name, info]),
  );
  const additionOf = ({ name, path }: LocatedName): Addition => {
    const term = termOf(mixtureName(name))!;
    const parts = term.products!;
    const held = parts.find(([part]) => setup.held.has(part) || !infos.has(part));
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
        const swap = (signal: Signal): Signal => (signal === term.rate ? rate : signal);
        const amounts = parts.map(([part, moles]): [string, number] => [
          part,
          startingAmount(setup, infos.get(part)!) + size * moles * initial,
        ]);
        return {
          ...base,
          setup: {
            ...setup,
            initial: new Map([...setup.initial, ...amounts]),
            terms: setup.terms.map((each) => ({ ...each, rate: swap(each.rate) })),
            inputs: Object.fromEntries(
              Object.entries(setup.inputs).map(([key, signal]) => [key, swap(signal)]),
            ),
          },
        };
      },
    };
  };
  return {
    base,
    supply,
    additions: new Map(compounds.map((each) => [each.name, additionOf(each)])),
  };
}
