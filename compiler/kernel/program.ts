// The target-neutral program. A target only prints it; see docs/architecture.md.
import type { Kernel, Layout } from "../../runtime/model.js";
import type { DerivativeLayout, DerivativeProcedures } from "../../runtime/sensitivity/contract.js";
import type { Primitive } from "../ir/expression.js";

export type DerivativeArray = Exclude<keyof DerivativeLayout, "matrix" | `${string}Size`>;

/** The arrays that the runtime knows, the kernel's own, and `memory`, which spans them all. */
export type ArrayName =
  | Exclude<keyof Layout, "vectorSize" | "controlled" | "unknowns" | "reactions" | "partitions">
  | DerivativeArray
  | "k"
  | "shared"
  | "partial"
  | "matrix"
  | "row"
  | "memory";

/** An integer that is the same in every lane. */
export type Index =
  | number
  | { readonly kind: "variable"; readonly name: string }
  | { readonly kind: "entry"; readonly table: IndexTable; readonly at: Index }
  | { readonly kind: "sum"; readonly left: Index; readonly right: Index };

/** Read-only data that all lanes share. */
export interface IndexTable {
  readonly name: string;
  readonly values: Int32Array | Float64Array;
}

export interface Load {
  readonly kind: "load";
  readonly array: ArrayName;
  readonly index: Index;
  /** What the slot holds, for readers. A procedure never changes a named slot after loading it. */
  readonly name?: string;
}

/** One double in each lane. Here `add` has exactly two operands. */
export type Value =
  | { readonly kind: "constant"; readonly value: number }
  | { readonly kind: "local"; readonly name: string }
  | { readonly kind: "entry"; readonly table: IndexTable; readonly at: Index }
  | Load
  | {
      readonly kind: "operation";
      readonly operator: Primitive;
      readonly operands: readonly Value[];
    };

export type Statement = { readonly note?: string } & (
  | { readonly kind: "set"; readonly name: string; readonly value: Value }
  | { readonly kind: "store"; readonly target: Load; readonly value: Value }
  | { readonly kind: "index"; readonly name: string; readonly value: Index }
  | {
      readonly kind: "loop";
      readonly variable: string;
      readonly from: Index;
      /** Exclusive, and evaluated once. */
      readonly to: Index;
      readonly step: number;
      readonly body: readonly Statement[];
    }
);

/** Statements that share locals. A target may start a new function between any two blocks. */
export interface Block {
  readonly note?: string;
  readonly statements: readonly Statement[];
}

export interface Procedure {
  readonly name: Exclude<keyof Kernel, "lanes" | "memory" | "layout"> | keyof DerivativeProcedures;
  readonly purpose: string;
  /** Index variables. */
  readonly parameters?: readonly string[];
  readonly blocks: readonly Block[];
}

export interface KernelModule {
  readonly name: "rates" | "jacobian" | "solver" | "derivatives";
  readonly purpose: string;
  readonly procedures: readonly Procedure[];
}

export interface KernelProgram {
  /** Slots of memory for each lane. */
  readonly slots: number;
  readonly arrays: Readonly<Record<ArrayName, { readonly start: number; readonly size: number }>>;
  readonly layout: Layout & { readonly derivatives?: DerivativeLayout };
  readonly modules: readonly KernelModule[];
}

export const constant = (value: number): Value => ({ kind: "constant", value });
export const local = (name: string): Value => ({ kind: "local", name });
export const variable = (name: string): Index => ({ kind: "variable", name });

export function load(array: ArrayName, index: Index, name?: string): Load {
  return { kind: "load", array, index, name };
}

export function entry(table: IndexTable, at: Index): Index & Value {
  return { kind: "entry", table, at };
}

export function offset(left: Index, right: Index): Index {
  return right === 0 ? left : { kind: "sum", left, right };
}

export function compute(operator: Primitive, ...operands: Value[]): Value {
  return { kind: "operation", operator, operands };
}

export const plus = (left: Value, right: Value): Value => compute("add", left, right);
export const minus = (left: Value, right: Value): Value => plus(left, compute("negate", right));
export const times = (left: Value, right: Value): Value => compute("multiply", left, right);

export function set(name: string, value: Value, note?: string): Statement {
  return { kind: "set", name, value, note };
}

export function setIndex(name: string, value: Index): Statement {
  return { kind: "index", name, value };
}

export function integers(name: string, values: readonly number[]): IndexTable {
  return { name, values: Int32Array.from(values) };
}

export function store(target: Load, value: Value, note?: string): Statement {
  return { kind: "store", target, value, note };
}

export function loop(
  name: string,
  [from, to, step = 1]: [Index, Index, number?],
  body: (at: Index) => Statement[],
): Statement {
  return { kind: "loop", variable: name, from, to, step, body: body(variable(name)) };
}

/** The subtrahend, if `value` is a difference. */
export function subtrahendOf(value: Value): Value | undefined {
  if (value.kind !== "operation" || value.operator !== "add") return undefined;
  const right = value.operands[1];
  return right.kind === "operation" && right.operator === "negate" ? right.operands[0] : undefined;
}

function sizeOfValue(value: Value): number {
  if (value.kind !== "operation") return 1;
  return value.operands.reduce((total, operand) => total + sizeOfValue(operand), 1);
}

function sizeOf(statements: readonly Statement[]): number {
  return statements.reduce((total, statement) => {
    if (statement.kind === "loop") return total + sizeOf(statement.body);
    return total + 1 + (statement.kind === "index" ? 0 : sizeOfValue(statement.value));
  }, 0);
}

/** Groups blocks into functions of about `nodes` expression nodes: compilers choke on larger ones. */
export function splitBlocks(blocks: readonly Block[], nodes: number): Block[][] {
  const parts: Block[][] = [[]];
  let filled = 0;
  for (const block of blocks) {
    const size = sizeOf(block.statements);
    if (filled > 0 && filled + size > nodes) {
      parts.push([]);
      filled = 0;
    }
    parts.at(-1)!.push(block);
    filled += size;
  }
  return parts;
}
