// A number of .LET or .COE is written into the rates and the yields when the source is read. What it
// does to them is found by reading the source again with the number a little larger and smaller.
import { isDeepStrictEqual } from "node:util";
import { withCoefficientFactors } from "../../compiler/coefficients.js";
import type { Expression } from "../../compiler/ir/expression.js";
import { mergeProducts, type Mechanism, type Product } from "../../compiler/ir/mechanism.js";
import { scaled } from "../../compiler/ir/rewrite.js";
import type { PreparedBox } from "../../drivers/box/prepared.js";
import { valueAt } from "../../scenario/series/signal.js";
import { startingAmount } from "../../scenario/setup.js";
import type { StudyContext } from "../analysis/context.js";
import type { Parameter } from "./parameters.js";

/** In the logarithm. Numbers in formulas then get their slopes to about 1e-10. */
const HALF_WIDTH = 1e-5;

/** A factor of exactly 1 would be dropped from a product, and the readings would differ in form. */
const OFF_ONE = 1 + 2 ** -48;

/** Derivatives by the logarithm of a constant. Reactions are those of the box's program. */
export interface ConstantSlopes {
  /** By the nodes of the box's own expressions. */
  readonly numbers: Map<Expression, number>;
  readonly yields: [reaction: number, term: Product][];
  readonly initial: [species: string, amount: number][];
}

export type PrepareWith = (mechanism: Mechanism) => Promise<PreparedBox>;

/** The box to differentiate, and the slopes of each of `constants` in it. */
export async function differenceConstants(
  context: StudyContext,
  prepare: PrepareWith,
  constants: readonly Parameter[],
): Promise<{ box: PreparedBox; slopes: Map<Parameter, ConstantSlopes> }> {
  const prepareAt = (varied?: string, factor = 1): Promise<PreparedBox> => {
    const { program } = context;
    const factors = new Map(
      constants.map(({ name }) => [name, name === varied ? factor : OFF_ONE]),
    );
    return prepare(
      (factors.size > 0 ? withCoefficientFactors(program, factors) : program).mechanism,
    );
  };
  const box = await prepareAt();
  const slopes = new Map<Parameter, ConstantSlopes>();
  for (const parameter of constants) {
    const up = await prepareAt(parameter.name, Math.exp(HALF_WIDTH));
    const down = await prepareAt(parameter.name, Math.exp(-HALF_WIDTH));
    const refuse = (what: string): never =>
      context.refuse(
        "unsupported",
        `sensitivities do not cover ${parameter.name}, which changes ${what}`,
        parameter.path,
        "list the other values by name",
      );
    slopes.set(parameter, difference(box, up, down, refuse));
  }
  return { box, slopes };
}

const slopeOf = (up: number, down: number): number => (up - down) / (2 * HALF_WIDTH);

function difference(
  box: PreparedBox,
  up: PreparedBox,
  down: PreparedBox,
  refuse: (what: string) => never,
): ConstantSlopes {
  const [own, upper, lower] = [box, up, down].map(({ program }) => program.mechanism);
  const fixed = fixedParts(box);
  for (const other of [up, down].map(fixedParts))
    for (const [what, part] of Object.entries(other))
      if (!isDeepStrictEqual(part, fixed[what])) refuse(what);

  const numbers = new Map<Expression, number>();
  const seen = new Set<Expression>();
  const compare = (node: Expression, above: Expression, below: Expression): void => {
    if (seen.has(node)) return;
    if (node.kind === "number" && above.kind === "number" && below.kind === "number") {
      if (above.value !== below.value) numbers.set(node, slopeOf(above.value, below.value));
    } else if (formOf(node) !== formOf(above) || formOf(node) !== formOf(below)) {
      refuse("the form of a rate law");
    } else if (
      node.kind === "operation" &&
      above.kind === "operation" &&
      below.kind === "operation"
    ) {
      seen.add(node);
      node.operands.forEach((each, at) => compare(each, above.operands[at], below.operands[at]));
    }
  };
  const rootsOf = ({ definitions, reactions }: Mechanism): Expression[] => [
    ...definitions.map(({ value }) => value),
    ...reactions.map(({ rate }) => rate),
  ];
  const [upperRoots, lowerRoots] = [upper, lower].map(rootsOf);
  rootsOf(own).forEach((root, at) => compare(root, upperRoots[at], lowerRoots[at]));

  const yields = own.reactions.flatMap((_, at) =>
    mergeProducts([...upper.reactions[at].products, ...scaled(lower.reactions[at].products, -1)])
      .filter((term) => term.yield !== 0)
      .map(({ name, yield: change }): [number, Product] => [
        at,
        { name, yield: slopeOf(change, 0) },
      ]),
  );
  const initial = own.species.flatMap(({ name, constant }, at): [string, number][] => {
    const above = startingAmount(up.setup, upper.species[at]);
    const below = startingAmount(down.setup, lower.species[at]);
    return constant || above === below ? [] : [[name, slopeOf(above, below)]];
  });
  return { numbers, yields, initial };
}

function formOf(node: Expression): string {
  if (node.kind === "operation") return `${node.operator} ${node.operands.length}`;
  return node.kind === "number" ? node.kind : `${node.kind} ${node.name}`;
}

/** What a constant must leave as it is, under the words for a message. */
function fixedParts({ program, setup, description }: PreparedBox): Record<string, unknown> {
  const { species, reactions, definitions } = program.mechanism;
  const { model } = description;
  return {
    "the list of species or reactions": [
      species.map(({ name }) => name),
      reactions.map(({ reactants }) => reactants),
      definitions.map(({ name }) => name),
    ],
    "a molar mass or a volatility": species.map((each) => [each.molarMass, each.volatility]),
    "the amount of a constant species": [
      model.constants,
      Array.from(setup.held.values(), (signal) => valueAt(signal, setup.first)),
    ],
    "a family, or what a compound counts as": [setup.families, model.compounds],
    "the data of a photolysis rate": model.photolysis,
  };
}
