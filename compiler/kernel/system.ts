import { CONDITION } from "../../runtime/model.js";
import { DEPENDS_ON, dependenceIn, type Dependence } from "../ir/dependence.js";
import { createDifferentiator } from "../ir/differentiate.js";
import {
  memoised,
  number,
  ONE,
  product,
  quotient,
  type Expression,
  type Leaf,
} from "../ir/expression.js";
import { isLaw, LAWS } from "../ir/laws.js";
import { netChanges, reachedByRates, type Mechanism, type Reaction } from "../ir/mechanism.js";
import { constantOf, Graph, type Node, type Schedule } from "./graph.js";
import { withGasFractions, type Implicit } from "./partition.js";
import { load, type Load } from "./program.js";
import { createLawPrinter } from "./rate-law.js";
import type { Variables } from "./variables.js";

/** A reaction by mass action: its rate is k[coefficient] times its factors. */
export interface MassAction {
  /** For comments. */
  readonly reaction: Reaction;
  readonly coefficient: number;
  /** Unknowns, repeated for a square. */
  readonly factors: readonly number[];
  readonly changes: readonly { readonly unknown: number; readonly yield: number }[];
}

/**
 * A mechanism as pure mass action. Whatever else a rate takes from the state, such as the sum RO2,
 * is an auxiliary unknown: a function of the species that is recomputed at every evaluation, and
 * that has a row and a column of its own in the linear system. The Jacobian stays exact and sparse.
 */
export interface System {
  /** Names: the species, then the auxiliaries. */
  readonly unknowns: readonly string[];
  readonly speciesCount: number;
  readonly controlled: number;
  readonly reactions: readonly MassAction[];
  /** The derivatives of the auxiliaries: k[coefficient] = ∂ row / ∂ column. */
  readonly gradients: readonly { row: number; column: number; coefficient: number }[];
  /** With sensitivities, their second derivatives: k[coefficient] = ∂² row / ∂ column ∂ other. */
  readonly curvatures: readonly {
    row: number;
    column: number;
    other: number;
    coefficient: number;
  }[];
  /** The auxiliaries that are defined by equations in themselves. They come first. */
  readonly implicitCount: number;
  readonly coefficients: Schedule;
}

export interface SystemOptions {
  /** Comments give each rate law and its source. That takes time, and serves only files. */
  readonly showLaws?: boolean;
  /** Adds what the tangent and the adjoint of a step need. */
  readonly sensitivities?: boolean;
}

export function deriveSystem(
  written: Mechanism,
  variables: Variables,
  { showLaws, sensitivities }: SystemOptions = {},
): System {
  const { mechanism, implicit } = variables.partitions
    ? withGasFractions(written, variables.species)
    : { mechanism: written, implicit: [] };
  const printLaw = showLaws ? createLawPrinter(written) : undefined;
  const builder = new SystemBuilder(mechanism, variables, implicit, printLaw);
  const reactions = mechanism.reactions.map((reaction, at) =>
    builder.massAction(
      reaction,
      printLaw?.(reaction.label, written.reactions[at].rate, reaction.span),
    ),
  );
  const curvatures = sensitivities ? builder.deriveCurvatures() : [];
  const coefficients = builder.graph.schedule();
  return {
    unknowns: builder.unknowns,
    speciesCount: variables.species.length,
    controlled: variables.controlled,
    reactions: reactions.map(({ reaction, node, factors, changes }) => ({
      reaction,
      coefficient: coefficients.slotOf(node),
      factors,
      changes,
    })),
    gradients: builder.gradients.map(({ row, column, node }) => ({
      row,
      column,
      coefficient: coefficients.slotOf(node),
    })),
    curvatures: curvatures.map(({ node, ...place }) => ({
      ...place,
      coefficient: coefficients.slotOf(node),
    })),
    implicitCount: implicit.length,
    coefficients,
  };
}

/** Past this many, the rest of a product becomes one auxiliary. */
const MAX_FACTORS = 6;

const slot = (
  array: "conditions" | "state",
  index: number,
  name: string,
): Load & { index: number } => ({
  ...load(array, index, name),
  index,
});

class SystemBuilder {
  readonly graph = new Graph();
  readonly unknowns: string[];
  readonly gradients: { row: number; column: number; node: Node; derivative: Expression }[] = [];
  /** By `${kind} ${name}` of a leaf. */
  private readonly leaves = new Map<string, Node>();
  /** The unknown that holds a node's value. */
  private readonly unknownOf = new Map<Node, number>();
  private readonly dependence: (expression: Expression) => Dependence;
  private readonly gradientOf = createDifferentiator((leaf) => this.unknownOf.get(this.node(leaf)));

  constructor(
    mechanism: Mechanism,
    { species, constants, photolysis, inputs }: Variables,
    implicit: readonly Implicit[],
    printLaw?: ReturnType<typeof createLawPrinter>,
  ) {
    this.dependence = dependenceIn(mechanism);
    this.unknowns = [...species, ...implicit].map(({ name }) => name);
    this.unknowns.forEach((name, index) => {
      const node = this.graph.load(slot("state", index, name), DEPENDS_ON.state);
      this.leaves.set(`concentration ${name}`, node);
      this.unknownOf.set(node, index);
    });

    const given = (key: string, index: number, name: string, dependence: Dependence): void => {
      this.leaves.set(key, this.graph.load(slot("conditions", index, name), dependence));
    };
    given("condition temperature", CONDITION.temperature, "TEMP", DEPENDS_ON.air);
    given("condition air", CONDITION.air, "AIR", DEPENDS_ON.air);
    given("condition time", CONDITION.time, "TIME", DEPENDS_ON.forcing);
    let next: number = CONDITION.firstConstant;
    for (const { name } of constants) given(`concentration ${name}`, next++, name, DEPENDS_ON.air);
    for (const { name } of photolysis)
      given(`photolysis ${name}`, next++, `J_${name}`, DEPENDS_ON.forcing);
    for (const { name } of inputs) given(`input ${name}`, next++, name, DEPENDS_ON.forcing);

    implicit.forEach(({ value }, index) => this.addGradient(species.length + index, value));
    for (const { name, value, span, rateConstantOf } of reachedByRates(mechanism).definitions) {
      const isAuxiliary = this.dependence(value) === DEPENDS_ON.state;
      const law = printLaw?.(name, value, span);
      const node = isAuxiliary ? this.auxiliary(value, name, law) : this.node(value);
      // The reactions that share a k each show its law.
      this.graph.name(
        node,
        rateConstantOf === undefined ? { name, law } : { name: rateConstantOf },
      );
      this.leaves.set(`definition ${name}`, node);
    }
  }

  massAction(reaction: Reaction, law?: string): Omit<MassAction, "coefficient"> & { node: Node } {
    const factors: number[] = [];
    /** Moves what depends on the state into `factors`, and returns the rest. */
    const split = (expression: Expression): Expression => {
      if (this.dependence(expression) < DEPENDS_ON.state) return expression;
      if (expression.kind === "operation" && factors.length < MAX_FACTORS) {
        const { operator, operands } = expression;
        if (operator === "multiply") return product(...operands.map(split));
        if (operator === "negate") return product(number(-1), split(operands[0]));
        if (operator === "divide" && this.dependence(operands[1]) < DEPENDS_ON.state) {
          return quotient(split(operands[0]), operands[1]);
        }
      }
      factors.push(this.unknownOf.get(this.auxiliary(expression, `Factor of ${reaction.label}`))!);
      return ONE;
    };
    const reactants = reaction.reactants.map((name): Leaf => ({ kind: "concentration", name }));
    const node = this.node(product(...[reaction.rate, ...reactants].map(split)));
    this.graph.keep(node, { name: reaction.label, law });
    const changes = netChanges(reaction).flatMap(({ name, yield: amount }) => {
      const unknown = this.unknownOf.get(this.node({ kind: "concentration", name }));
      return unknown === undefined ? [] : [{ unknown, yield: amount }];
    });
    return { reaction, node, factors, changes };
  }

  deriveCurvatures(): { row: number; column: number; other: number; node: Node }[] {
    const { unknowns } = this;
    return this.gradients.flatMap(({ row, column, derivative }) =>
      [...this.gradientOf(derivative)].flatMap(([other, second]) => {
        const node = this.node(second);
        if (constantOf(node) === 0) return [];
        const name = `d2 ${unknowns[row]} / d ${unknowns[column]} d ${unknowns[other]}`;
        this.graph.keep(node, { name });
        return { row, column, other, node };
      }),
    );
  }

  private readonly node: (expression: Expression) => Node = memoised((expression) => {
    if (expression.kind === "number") return this.graph.constant(expression.value);
    if (expression.kind !== "operation") {
      return this.leaves.get(`${expression.kind} ${expression.name}`)!;
    }
    const { operator, operands } = expression;
    if (isLaw(operator)) return this.node(LAWS[operator](...operands));
    return this.graph.apply(operator, operands.map(this.node));
  });

  private readonly auxiliaries = new Map<Node, Node>();

  /** The node of the unknown that equals `expression`, which is added if there is none yet. */
  private auxiliary(expression: Expression, name: string, law?: string): Node {
    const source = this.node(expression);
    const known = this.unknownOf.has(source) ? source : this.auxiliaries.get(source);
    if (known) return known;
    const row = this.unknowns.push(name) - 1;
    const node = this.graph.auxiliary(slot("state", row, name), source, law);
    this.auxiliaries.set(source, node);
    this.unknownOf.set(node, row);
    this.addGradient(row, expression);
    return node;
  }

  private addGradient(row: number, expression: Expression): void {
    for (const [column, derivative] of this.gradientOf(expression)) {
      const node = this.node(derivative);
      this.graph.keep(node, { name: `d ${this.unknowns[row]} / d ${this.unknowns[column]}` });
      this.gradients.push({ row, column, node, derivative });
    }
  }
}
