import {
  apply,
  forEachLeaf,
  isNumber,
  memoised,
  ONE,
  product,
  type Expression,
  type Operation,
} from "../ir/expression.js";
import { isLaw, LAWS } from "../ir/laws.js";
import type { Definition, Mechanism } from "../ir/mechanism.js";
import { orderDefinitions } from "../ir/order.js";
import type { NameTable } from "./names.js";
import { createPrinter, type Printer, type Spelling } from "./print.js";

/** What a dialect's expressions can hold. */
export interface FormulaRules extends Spelling {
  readonly names: NameTable;
  /** The most characters in one expression. */
  readonly longest: number;
  /** The same for a definition that is a sum, if that may be longer. */
  readonly longestSum?: number;
  /** Gives what the dialect has in place of an operation. */
  replace?(operation: Operation, named: Formulas["named"]): Expression | undefined;
}

/** Fits expressions to a dialect: writes out the laws that it lacks, and names parts of long ones. */
export class Formulas {
  readonly print: Printer;
  private readonly definitions = new Map<string, Definition>();
  private readonly references = new Map<Expression, Expression>();
  private readonly pending: Map<string, Definition>;
  /** What new definitions are named after, and where they come from. */
  private owner!: Pick<Definition, "name" | "span">;

  constructor(
    { definitions }: Pick<Mechanism, "definitions">,
    private readonly rules: FormulaRules,
  ) {
    this.print = createPrinter(rules);
    this.pending = new Map(definitions.map((each) => [each.name, each]));
  }

  /** `owner` gives a name to the parts that become definitions. */
  fit(expression: Expression, owner: Pick<Definition, "name" | "span">): Expression {
    this.owner = owner;
    return this.shortened(this.fitted(expression), this.rules.longest);
  }

  /** A leaf that stands for a fitted expression. */
  readonly named = (value: Expression): Expression => {
    if (value.kind !== "operation") return value;
    if (!this.references.has(value)) {
      const name = this.rules.names.fresh(this.owner.name);
      this.references.set(value, { kind: "definition", name });
      this.define(name, value);
    }
    return this.references.get(value)!;
  };

  /** The definitions that fitted expressions need, fitted too, in an order that only their use decides. */
  definitionsFor(roots: readonly Expression[]): Definition[] {
    const needed = new Set<string>();
    const collect = (from: readonly Expression[]): void =>
      forEachLeaf(from, (leaf) => leaf.kind === "definition" && needed.add(leaf.name));
    collect(roots);
    const reached: Definition[] = [];
    for (const name of needed) {
      const source = this.pending.get(name);
      if (source && !this.definitions.has(name)) {
        this.owner = source;
        this.define(name, this.fitted(source.value));
      }
      const definition = this.definitions.get(name);
      if (!definition) continue;
      reached.push(definition);
      collect([definition.value]);
    }
    return orderDefinitions(reached).ordered;
  }

  private define(name: string, value: Expression): void {
    const { longest, longestSum = longest } = this.rules;
    const isSum = value.kind === "operation" && value.operator === "add";
    const short = this.shortened(value, isSum ? longestSum : longest);
    this.definitions.set(name, { name, value: short, span: this.owner.span });
  }

  /** Its operands are short enough, but it may itself be too long. */
  private readonly fitted: (expression: Expression) => Expression = memoised((expression) => {
    if (expression.kind !== "operation") return expression;
    const { operator, operands } = expression;
    const isPlain = operator === "arrhenius" && operands.slice(1, 3).every((x) => isNumber(x, 0));
    if (isPlain) return this.fitted(operands[0]);
    if (isLaw(operator) && this.rules.call?.(expression, () => "") === undefined) {
      return this.fitted(this.writtenOut(expression));
    }
    const parts = operands.map((each) => this.fit(each, this.owner));
    const operation: Operation = { kind: "operation", operator, operands: parts };
    const replacement = this.rules.replace?.(operation, this.named);
    return replacement ? this.fitted(replacement) : operation;
  });

  /** A law in primitives. What it uses more than once gets a name. */
  private writtenOut({ operator, operands }: Operation): Expression {
    const named = (value: Expression): Expression => this.named(this.fitted(value));
    if (operator === "falloff") {
      const [k0, kInfinity, f, width, air] = operands;
      const low = named(product(k0, air));
      const high = named(kInfinity);
      return LAWS.falloff(low, high, f, named(width), ONE);
    }
    if (operator === "saturating") {
      const [k0, k2, k3, air] = operands;
      return LAWS.saturating(k0, k2, named(product(k3, air)), ONE);
    }
    return LAWS[operator as keyof typeof LAWS](...operands);
  }

  private shortened(expression: Expression, longest: number): Expression {
    while (expression.kind === "operation" && this.print(expression).length > longest) {
      const { operator, operands } = expression;
      const lengths = operands.map((each) =>
        each.kind === "operation" ? this.print(each).length : 0,
      );
      const most = lengths.reduce((a, b) => Math.max(a, b));
      if (operator === "add" && operands.length > 2 && 2 * most < longest) {
        const half = (operands.length + 1) >> 1;
        const halves = [operands.slice(0, half), operands.slice(half)].map((terms) =>
          terms.length > 1
            ? this.named({ kind: "operation", operator, operands: terms })
            : terms[0],
        );
        expression = apply("add", ...halves);
      } else if (most > 0) {
        const at = lengths.indexOf(most);
        expression = { ...expression, operands: operands.with(at, this.named(operands[at])) };
      } else break;
    }
    return expression;
  }
}
