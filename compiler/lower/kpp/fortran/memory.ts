import type { Span } from "../../../../io/source.js";
import { number, spanned, type Expression } from "../../../ir/expression.js";
import { Definitions } from "../../definitions.js";
import type { Faults } from "./faults.js";
import { keyOf, type Subscript, type Variable } from "./namespace.js";
import { createMeasure, type Scalar } from "./value.js";

/**
 * A local value of more nodes than this becomes a definition. So no tree grows deep, and none
 * grows exponentially where a value is used twice and its result twice again.
 */
const LARGEST_INLINE = 150;

interface Write {
  readonly variable: Variable;
  readonly place: Subscript[];
  readonly value: Scalar | undefined;
}

/** By variable, and by the key of the element. */
export type Writes = Map<Variable, Map<string, Write>>;

/** Stores values in variables, and can take back what one branch of an IF has stored. */
export class FortranMemory {
  readonly definitions = new Definitions();
  /** Whether the model's variables become named definitions, as they do once INIT has run. */
  namesValues = false;
  private readonly meanings = new Map<string, Expression>();
  /** For each undecided IF, what its branch has overwritten. */
  private readonly journals: Writes[] = [];
  private readonly sizeOf = createMeasure();

  constructor(private readonly faults: Faults) {}

  get branches(): number {
    return this.journals.length;
  }

  store(variable: Variable, place: Subscript[], value: Scalar, span: Span): void {
    const key = keyOf(place);
    const journal = this.journals.at(-1);
    if (journal && this.branches > (variable.home.call?.branches ?? 0)) {
      if (!journal.has(variable)) journal.set(variable, new Map());
      const writes = journal.get(variable)!;
      if (!writes.has(key)) writes.set(key, { variable, place, value: variable.cells.get(key) });
    }
    const name = [variable.name.replaceAll("%", "_"), ...place].join("_");
    const isShared = this.namesValues && !variable.home.call && !variable.isInitialised && !journal;
    variable.assignedAt = span;
    variable.cells.set(key, this.settled(name, value, isShared, span));
  }

  /** Runs a branch, undoes it, and returns the values that it left. */
  tentatively(run: () => void): Writes {
    const journal: Writes = new Map();
    this.journals.push(journal);
    try {
      run();
    } finally {
      this.journals.pop();
      for (const [{ cells }, writes] of journal) {
        for (const [key, write] of writes) {
          writes.set(key, { ...write, value: cells.get(key) });
          if (write.value) cells.set(key, write.value);
          else cells.delete(key);
        }
      }
    }
    return journal;
  }

  define(name: string, value: Expression, span: Span): Expression {
    const reference = this.definitions.add(name, spanned(value, span), span);
    this.meanings.set(this.definitions.list.at(-1)!.name, value);
    return reference;
  }

  /** What a reference to a definition stands for; any other expression itself. */
  readonly meaningOf = (expression: Expression): Expression => {
    while (expression.kind === "definition") expression = this.meanings.get(expression.name)!;
    return expression;
  };

  private settled(name: string, value: Scalar, isShared: boolean, span: Span): Scalar {
    const { expression, constant, type } = value;
    const isNamed =
      isShared &&
      type === "real" &&
      expression.kind !== "photolysis" &&
      !this.faults.within(expression);
    if (!isNamed && constant !== undefined) return { ...value, expression: number(constant) };
    if (!isNamed && this.sizeOf(expression) <= LARGEST_INLINE) return value;
    return { ...value, expression: this.define(name, expression, span) };
  }
}
