import {
  concentration,
  memoised,
  number,
  product,
  quotient,
  ONE,
  sum,
  type Expression,
} from "../../ir/expression.js";
import type { Mechanism } from "../../ir/mechanism.js";
import { factorsOf } from "../match-laws.js";
import { createFinder } from "../survey.js";

/** scale × k × the concentration of `species`. k is thermal, a photolysis rate or an input. */
export interface LinearTerm {
  readonly scale: number;
  readonly k: Expression;
  readonly species?: string;
}

/** The terms of a rate, or why it has none. */
export type Expansion = readonly LinearTerm[] | string;

const MAX_TERMS = 20_000;

export const isSupplied = ({ kind }: Expression): boolean =>
  kind === "photolysis" || kind === "input";

/** Writes rates as the sums that CMAQ's operators can hold. */
export class Expander {
  /** Whether an expression needs more than a formula can use. */
  readonly isBeyondFormulas: (expression: Expression) => true | undefined;
  private readonly expansions = new Map<string, Expansion>();

  constructor(mechanism: Mechanism, isReserved: (species: string) => boolean) {
    this.isBeyondFormulas = createFinder(
      mechanism,
      (part) =>
        isSupplied(part) || (part.kind === "concentration" && !isReserved(part.name)) || undefined,
    );
    for (const { name, value } of mechanism.definitions) {
      if (this.isBeyondFormulas(value)) this.expansions.set(name, this.expand(value));
    }
  }

  readonly expand: (expression: Expression) => Expansion = memoised((expression) => {
    if (!this.isBeyondFormulas(expression)) {
      const { scale, factors } = factorsOf(expression);
      return [{ scale, k: factors.length === 1 ? factors[0] : product(...factors) }];
    }
    if (expression.kind === "definition") return this.expansions.get(expression.name)!;
    if (expression.kind === "concentration")
      return [{ scale: 1, k: ONE, species: expression.name }];
    if (expression.kind !== "operation") return [{ scale: 1, k: expression }];
    const { operator, operands } = expression;
    const parts = operands.map(this.expand);
    if (!parts.every((part) => typeof part !== "string")) {
      return parts.find((part) => typeof part === "string")!;
    }
    if (operator === "negate") return parts[0].map((term) => ({ ...term, scale: -term.scale }));
    if (operator === "multiply") return times(parts[0], parts[1]);
    if (operator === "divide" && !this.isBeyondFormulas(operands[1])) {
      const [{ scale, k }] = parts[1];
      return times(parts[0], [{ scale: 1 / scale, k: quotient(ONE, k) }]);
    }
    if (operator !== "add") return "its rate is not linear in concentrations, light and inputs";
    const terms = parts.flat();
    return terms.length > MAX_TERMS ? "its rate has too many terms" : terms;
  });
}

/**
 * CHEMMECH takes only terms with a concentration in an operator. Gives each other term of a sum, and
 * then those together; undefined if the rate need not or cannot be divided so.
 */
export function separateTerms(terms: Expansion): Expression[] | undefined {
  if (typeof terms === "string" || terms.length === 1) return undefined;
  const alone = terms.filter(({ species }) => !species);
  if (alone.length === 0 || terms.some(({ scale }) => scale < 0)) return undefined;
  const write = ({ scale, k, species }: LinearTerm): Expression =>
    product(number(scale), k, species ? concentration(species) : ONE);
  const rest = terms.filter(({ species }) => species).map(write);
  return [...alone.map(write), ...(rest.length > 0 ? [sum(rest)] : [])];
}

function times(left: readonly LinearTerm[], right: readonly LinearTerm[]): Expansion {
  if (left.length * right.length > MAX_TERMS) return "its rate has too many terms";
  const terms: LinearTerm[] = [];
  for (const a of left) {
    for (const b of right) {
      if (a.species && b.species) return "its rate has a product of two concentrations";
      const factors = [a.k, b.k].filter((k) => k !== ONE);
      const supplied = factors.find(isSupplied);
      if (supplied && factors.length > 1) {
        const { name } = supplied as { name: string };
        return `its rate multiplies ${name} by more than a number and a concentration`;
      }
      const last = terms.at(-1)?.k;
      const k = product(...factors);
      // The terms of one sum share their k, so that it is looked at once.
      const isSame =
        last?.kind === "operation" &&
        last.operator === "multiply" &&
        last.operands[0] === a.k &&
        last.operands[1] === b.k;
      terms.push({
        scale: a.scale * b.scale,
        k: isSame ? last : k,
        species: a.species ?? b.species,
      });
    }
  }
  return terms;
}
