import type { Span } from "../../../../io/source.js";
import { memoised, number, spanned, type Expression } from "../../../ir/expression.js";
import { Definitions } from "../../definitions.js";
import { errorsIn } from "./errors.js";
import {
  keyOf,
  type FortranVariable,
  type StorageAddress,
  type StoragePhase,
  type StoredValue,
  type Subscript,
} from "./scope.js";
import type { Scalar } from "./value.js";

/**
 * A local value of more nodes than this becomes a definition. So no tree grows deep, and none
 * grows exponentially where a value is used twice and its result twice again.
 */
const MAX_INLINE_NODES = 150;

/** One change of the memory. The versions form a tree, with a branch for each side of an IF. */
export interface MemoryVersion {
  readonly parent?: MemoryVersion;
  readonly depth: number;
  readonly change?: {
    readonly variable: FortranVariable;
    readonly key: string;
    readonly before?: StoredValue;
    readonly after?: StoredValue;
  };
}

/** Identifies a variable in every run of the same source: its declaration, or else its name. */
export type VariableOrigin = Span | string;

export function originOf({ root }: FortranVariable): VariableOrigin {
  return root.declaredAt ?? root.name.toUpperCase();
}

/** The nodes on the way from each of two nodes of a tree up to their lowest common ancestor. */
export function pathsToAncestor<Node extends { readonly parent?: Node; readonly depth: number }>(
  a: Node,
  b: Node,
): { ancestor: Node; fromA: Node[]; fromB: Node[] } {
  const fromA: Node[] = [];
  const fromB: Node[] = [];
  while (a !== b) {
    if (a.depth >= b.depth) {
      fromA.push(a);
      a = a.parent!;
    } else {
      fromB.push(b);
      b = b.parent!;
    }
  }
  return { ancestor: a, fromA, fromB };
}

/** Stores the values of variables, and can go back to any earlier state. */
export class FortranMemory {
  readonly definitions = new Definitions();
  phase: Exclude<StoragePhase, "declaration"> = "start";
  version: MemoryVersion = { depth: 0 };
  /** Whether the statement being run is reached only under a condition that varies. */
  isConditional = false;
  /** The variables that a refresh of the rates reads first and changes afterwards. */
  readonly carried = new Set<VariableOrigin>();
  /** The same for values that a host gives, with the place of the change. */
  readonly changedHostValues = new Map<FortranVariable, Span>();
  /** For a definition, the one that held the value of the same variable before it. */
  readonly predecessors = new Map<string, string>();
  /** What the refresh has read that it had not set, by key. A host's value is undefined. */
  private readonly earlyReads = new Map<FortranVariable, Map<string, Scalar | undefined>>();
  private readonly definedValues = new Map<string, Expression>();
  /** Counts nodes as if no subtree were shared. */
  private readonly sizeOf: (expression: Expression) => number = memoised((expression) =>
    expression.kind === "operation"
      ? expression.operands.reduce((size, operand) => size + this.sizeOf(operand), 1)
      : 1,
  );

  /** The element's own value, or else that of its whole array or structure. */
  find({
    variable,
    subscripts,
  }: Pick<StorageAddress, "variable"> & Partial<StorageAddress>): StoredValue | undefined {
    let stored = variable.values.get(keyOf(subscripts));
    for (
      let whole: FortranVariable | undefined = variable;
      whole && !stored;
      whole = whole.parent
    ) {
      stored = whole.values.get(keyOf(undefined));
    }
    return stored;
  }

  noteRead({ variable, subscripts }: StorageAddress, stored: StoredValue | undefined): void {
    if (this.phase !== "refresh" || stored?.phase === "refresh" || !variable.isPersistent) return;
    if (!this.earlyReads.has(variable)) this.earlyReads.set(variable, new Map());
    this.earlyReads.get(variable)!.set(keyOf(subscripts), stored?.value);
  }

  /** With no subscripts, the value is that of every element and every component. */
  store(
    variable: FortranVariable,
    subscripts: readonly Subscript[] | undefined,
    value: Scalar,
    span: Span,
    phase: StoragePhase = this.phase,
  ): void {
    const name = [variable.name.replaceAll("%", "_"), ...(subscripts ?? [])].join("_");
    const isNamed = phase === "refresh" && variable.home.kind !== "call" && !this.isConditional;
    const after = { value: this.prepareForStorage(name, value, isNamed, span), subscripts, phase };
    if (phase === "declaration") {
      variable.values.set(keyOf(subscripts), after);
      return;
    }
    const before = variable.values.get(keyOf(subscripts))?.value.expression;
    if (isNamed && before?.kind === "definition" && after.value.expression.kind === "definition") {
      this.predecessors.set(after.value.expression.name, before.name);
    }
    this.noteChange(variable, subscripts, value, span);
    if (!subscripts) this.clear(variable);
    variable.root.assignedAt = span;
    this.change(variable, keyOf(subscripts), after);
  }

  /** Goes to another state, and gives the changes that tell it from the state before. */
  checkOut(target: MemoryVersion): NonNullable<MemoryVersion["change"]>[] {
    const { fromA, fromB } = pathsToAncestor(this.version, target);
    const [undone, redone] = [fromA, fromB.reverse()].map((list) =>
      list.map(({ change }) => change!),
    );
    for (const { variable, key, before } of undone) put(variable, key, before);
    for (const { variable, key, after } of redone) put(variable, key, after);
    this.version = target;
    return [...undone, ...redone];
  }

  define(name: string, value: Expression, span: Span, rateConstantOf?: string): Expression {
    const reference = this.definitions.add(name, spanned(value, span), span, rateConstantOf);
    this.definedValues.set(this.definitions.list.at(-1)!.name, value);
    return reference;
  }

  /** What a reference to a definition stands for; any other expression itself. */
  readonly resolveDefinition = (expression: Expression): Expression => {
    while (expression.kind === "definition") expression = this.definedValues.get(expression.name)!;
    return expression;
  };

  /** The value, as a number if it is constant, and as a definition if its tree is large. */
  shorten(name: string, value: Scalar, span: Span, maxNodes = MAX_INLINE_NODES): Scalar {
    const { expression, constant } = value;
    if (constant !== undefined) return { ...value, expression: number(constant) };
    if (this.sizeOf(expression) <= maxNodes) return value;
    return { ...value, expression: this.define(name, expression, span) };
  }

  private prepareForStorage(name: string, value: Scalar, isNamed: boolean, span: Span): Scalar {
    const { expression, type } = value;
    const hasName =
      isNamed &&
      type === "real" &&
      expression.kind !== "photolysis" &&
      errorsIn([expression]).length === 0;
    if (!hasName) return this.shorten(name, value, span);
    return { ...value, expression: this.define(name, expression, span) };
  }

  private noteChange(
    variable: FortranVariable,
    subscripts: readonly Subscript[] | undefined,
    { constant, text, expression }: Scalar,
    span: Span,
  ): void {
    const reads = this.earlyReads.get(variable);
    if (!reads) return;
    const keys = subscripts ? [keyOf(subscripts)].filter((key) => reads.has(key)) : reads.keys();
    for (const key of keys) {
      const read = reads.get(key);
      if (!read) {
        if (errorsIn([expression]).length === 0) this.changedHostValues.set(variable, span);
      } else if ((constant ?? text ?? NaN) !== (read.constant ?? read.text)) {
        this.carried.add(originOf(variable));
      }
    }
  }

  private clear(variable: FortranVariable): void {
    for (const key of [...variable.values.keys()]) this.change(variable, key, undefined);
    for (const component of variable.components.values()) this.clear(component);
  }

  private change(variable: FortranVariable, key: string, after: StoredValue | undefined): void {
    const change = { variable, key, before: variable.values.get(key), after };
    this.version = { parent: this.version, depth: this.version.depth + 1, change };
    put(variable, key, after);
  }
}

function put({ values }: FortranVariable, key: string, stored: StoredValue | undefined): void {
  if (stored) values.set(key, stored);
  else values.delete(key);
}
