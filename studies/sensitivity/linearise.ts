// Writes parameters and measures into a box's mechanism, so that the kernel can differentiate one by the other.
import { buildModel } from "../../compiler/backends.js";
import {
  concentration,
  number,
  product,
  sum,
  type Expression,
} from "../../compiler/ir/expression.js";
import type { Mechanism, Species } from "../../compiler/ir/mechanism.js";
import { replaceLeaves } from "../../compiler/ir/rewrite.js";
import { scaleLeaves, type NamedLeaf } from "../../compiler/transform/scale.js";
import type { PreparedBox } from "../../drivers/box/prepared.js";
import type { Direction } from "../../drivers/box/sensitivity/sweeps.js";
import { Trajectory, type ObservedProblem } from "../../drivers/box/sensitivity/trajectory.js";
import { chooseSolver } from "../../drivers/box/solver-settings.js";
import type { Model } from "../../runtime/model.js";
import { startingAmount } from "../../scenario/setup.js";
import type { StudyContext } from "../analysis/context.js";
import type { Measure } from "../analysis/measure.js";
import { RunError } from "../run-error.js";
import { differenceConstants, type ConstantSlopes, type PrepareWith } from "./constants.js";
import { refuseUncovered } from "./coverage.js";
import { addObservers } from "./observers.js";
import type { Parameter } from "./parameters.js";

export interface LinearisedBox {
  /** With the mechanism and the set-up that the model was compiled from. */
  readonly box: PreparedBox;
  readonly model: Model;
  /** One for each parameter. */
  readonly directions: readonly Direction[];
  /** Each measure in its unit, and then, if they were asked for, the integral of each over time. */
  readonly series: readonly (readonly number[])[];
}

export interface LineariseOptions {
  readonly parameters: readonly Parameter[];
  readonly measures: readonly Measure[];
  readonly withIntegrals?: boolean;
  /** By default the study's own box. It must have the reactions of the box that the parameters were found in. */
  readonly prepare?: PrepareWith;
}

export async function lineariseBox(
  context: StudyContext,
  {
    parameters,
    measures,
    withIntegrals = false,
    prepare = (mechanism) => context.prepare([], { mechanism }),
  }: LineariseOptions,
): Promise<LinearisedBox> {
  const constants = parameters.filter(({ constant }) => constant !== undefined);
  const { box, slopes } = await differenceConstants(context, prepare, constants);
  refuseUncovered(context, box, parameters, measures);

  const observed = addObservers(box, measures, withIntegrals);
  const factors = new FactorSpecies(box);
  const mechanism = factors.writeInto(observed.mechanism, parameters, slopes);
  const program = { ...box.program, mechanism };
  const model = await buildModel(program, "wasm", "brief", true);

  const places = new Map(model.species.map(({ name }, place) => [name, place]));
  const amountOf = (name: string): number =>
    startingAmount(box.setup, model.species[places.get(name)!]);
  const copies = countingCopies(box);
  const directions = parameters.map((parameter): Direction => {
    const { species = [], reactions = [], yields = [] } = parameter;
    const slope = slopes.get(parameter);
    const amounts = [...species, ...factors.of(parameter)].map(
      (name) => [name, amountOf(name)] as const,
    );
    return {
      initial: [...amounts, ...(slope?.initial ?? [])].map(([name, change]) => [
        places.get(name)!,
        change,
      ]),
      rates: reactions.flatMap((place) =>
        copies.has(place) ? [place, copies.get(place)!] : place,
      ),
      yields: [...yields, ...(slope?.yields ?? [])]
        .filter(([, { name }]) => places.has(name))
        .map(([reaction, term]) => [reaction, places.get(term.name)!, term.yield]),
    };
  });
  return { box: { ...box, program }, model, directions, series: observed.series };
}

/** Runs the box with these output times. Throws a `RunError` if the solver fails. */
export function recordRun(
  { box, model, series }: Omit<LinearisedBox, "directions">,
  times: readonly number[],
  additions?: ObservedProblem["additions"],
): Trajectory {
  const solver = chooseSolver(box, {});
  const trajectory = new Trajectory({
    model,
    setup: { ...box.setup, times },
    solver,
    series,
    additions,
  });
  const failure = trajectory.result.failures.at(0);
  if (!failure) return trajectory;
  throw new RunError(
    trajectory.isDifferentiable
      ? failure.message
      : `a rate has no finite derivative at ${failure.time} s, as a broken power of an amount of 0 has none`,
  );
}

/** By the place of a reaction, that of the copy which feeds its counters while the air expands. */
function countingCopies({ mechanism, program }: PreparedBox): Map<number, number> {
  const places = new Map(mechanism.reactions.map((reaction, place) => [reaction, place]));
  return new Map(
    program.mechanism.reactions.flatMap(({ copyOf }, place) =>
      place < mechanism.reactions.length ? [] : [[places.get(copyOf!)!, place] as const],
    ),
  );
}

/**
 * A parameter within rate laws becomes a species that stays at 1, and multiplies it there. The
 * sensitivity to that species' initial amount is then the one wanted.
 */
class FactorSpecies {
  private readonly species = new Map<string, Species>();

  constructor(private readonly box: PreparedBox) {}

  /** No mechanism has a blank in a name, so these clash with none. */
  of({ name, constant, leaves = [] }: Parameter): string[] {
    return constant === undefined ? leaves.map(leafFactorName) : [`factor of number ${name}`];
  }

  writeInto(
    mechanism: Mechanism,
    parameters: readonly Parameter[],
    slopes: ReadonlyMap<Parameter, ConstantSlopes>,
  ): Mechanism {
    const terms = new Map<Expression, Map<string, number>>();
    for (const [parameter, { numbers }] of slopes) {
      const [name] = this.of(parameter);
      this.declare(name);
      for (const [node, slope] of numbers)
        terms.set(node, (terms.get(node) ?? new Map<string, number>()).set(name, slope));
    }
    // A number v with the slope s becomes v + s (factor − 1).
    const withConstants = replaceLeaves(mechanism, (leaf) => {
      const own = [...(terms.get(leaf) ?? [])];
      if (own.length === 0) return undefined;
      const changes = own.map(([name, slope]) =>
        product(number(slope), sum([concentration(name), number(-1)])),
      );
      return sum([leaf, ...changes]);
    });
    const leaves = parameters.flatMap((parameter) => parameter.leaves ?? []);
    const scaled = scaleLeaves(
      withConstants,
      leaves.map((leaf) => [leaf, this.declare(leafFactorName(leaf))]),
    );
    return { ...scaled, species: [...scaled.species, ...this.species.values()] };
  }

  private declare(name: string): Expression {
    const span = this.box.scenario.locate(["mechanism"]);
    const initial = { value: 1, unit: "molec/cm3" } as const;
    this.species.set(name, { name, constant: false, initial, span });
    return concentration(name);
  }
}

function leafFactorName({ kind, name }: NamedLeaf): string {
  return `factor of ${kind} ${name}`;
}
