import type { Primitive } from "../../ir/expression.js";
import {
  splitBlocks,
  subtrahendOf,
  type Block,
  type Index,
  type KernelModule,
  type KernelProgram,
  type Load,
  type Statement,
  type Value,
} from "../../kernel/program.js";
import { LANES, SLOT_BYTES, type DataSection } from "./data.js";
import { vectorExp } from "./exp.js";

/** V8's optimising compiler takes more than linear time in the size of a function. */
const NODES_PER_FUNCTION = 4000;

/** The slots that a function keeps in locals. More than this gain nothing. */
const KEPT_SLOTS = 16;

const INSTRUCTIONS: Partial<Record<Primitive, string>> = {
  add: "f64x2.add",
  negate: "f64x2.neg",
  multiply: "f64x2.mul",
  divide: "f64x2.div",
  sqrt: "f64x2.sqrt",
  abs: "f64x2.abs",
  trunc: "f64x2.trunc",
  // One machine instruction each, where f64x2.min and max take eight to order NaN and -0.
  min: "f64x2.pmin",
  max: "f64x2.pmax",
};

/** WebAssembly has no such instructions: they are imported from Math, and called lane by lane. */
const IMPORTED = { exp: 1, log: 1, log10: 1, sin: 1, cos: 1, atan: 1, pow: 2 };

function importMath([name, arity]: [string, number]): { declaration: string; wrapper: string } {
  const operands = Array.from({ length: arity }, (_, index) => index);
  const inLane = (lane: number): string =>
    `${operands.map((index) => `local.get ${index} f64x2.extract_lane ${lane}`).join(" ")} call $Math.${name}`;
  const type = (kind: string): string => `(param${` ${kind}`.repeat(arity)}) (result ${kind})`;
  return {
    declaration: `(import "Math" "${name}" (func $Math.${name} ${type("f64")}))`,
    wrapper: `(func $${name}${name === "exp" ? ".byLane" : ""} ${type("v128")} ${inLane(0)} f64x2.splat ${inLane(1)} f64x2.replace_lane 1)`,
  };
}

/** The functions of a module as WebAssembly text, with two cells in the lanes of every value. */
export function printFunctions(
  module: KernelModule,
  program: KernelProgram,
  data: DataSection,
): string {
  const math = Object.entries(IMPORTED).map(importMath);
  const functions = module.procedures.flatMap(({ name, parameters = [], blocks }) => {
    const signature = parameters.map((each) => `(param $${each} i32)`).join(" ");
    const bodies = splitBlocks(blocks, NODES_PER_FUNCTION).map((part) =>
      new WasmFunction(program, data).print(part),
    );
    const exported = (body: string): string => `(func (export "${name}") ${signature}\n${body})`;
    if (bodies.length === 1) return [exported(bodies[0])];
    const forwarded = parameters.map((each) => `local.get $${each} `).join("");
    return [
      ...bodies.map((body, index) => `(func $${name}.${index} ${signature}\n${body})`),
      exported(bodies.map((_, index) => `${forwarded}call $${name}.${index}`).join("\n")),
    ];
  });
  return [
    ...math.map(({ declaration }) => declaration),
    ...math.map(({ wrapper }) => wrapper),
    vectorExp(data),
    ...functions,
  ].join("\n");
}

/** Prints one function. No text of the user's enters it. */
class WasmFunction {
  private readonly code: string[] = [];
  private readonly vectors = new Map<string, string>();
  private readonly integers = new Set<string>();
  /** The slots to keep in locals, and those whose local holds their value now. */
  private kept = new Set<string>();
  private readonly held = new Set<string>();

  constructor(
    private readonly program: KernelProgram,
    private readonly data: DataSection,
  ) {}

  print(blocks: readonly Block[]): string {
    this.kept = mostLoaded(blocks, KEPT_SLOTS);
    for (const { statements } of blocks) for (const each of statements) this.statement(each);
    return [
      ...[...this.vectors.values()].map((name) => `(local ${name} v128)`),
      ...[...this.integers].map((name) => `(local $${name} i32)`),
      ...this.code,
    ].join("\n");
  }

  private vector(name: string): string {
    if (!this.vectors.has(name)) this.vectors.set(name, `$.${this.vectors.size}`);
    return this.vectors.get(name)!;
  }

  /** With the slot's value on the stack. */
  private keep(slot: Load): void {
    const key = keyOf(slot);
    if (!this.kept.has(key)) return;
    this.held.add(key);
    this.code.push(`local.tee ${this.vector(key)}`);
  }

  private setIndex(name: string, value: Index): void {
    this.integers.add(name);
    this.index(value);
    this.code.push(`local.set $${name}`);
  }

  private statement(statement: Statement): void {
    if (statement.kind === "index") {
      this.setIndex(statement.name, statement.value);
    } else if (statement.kind === "set") {
      this.value(statement.value);
      this.code.push(`local.set ${this.vector(statement.name)}`);
    } else if (statement.kind === "store") {
      const offset = this.slot(statement.target);
      this.value(statement.value);
      this.keep(statement.target);
      this.code.push(`v128.store offset=${offset}`);
    } else {
      const { variable: i, from, to, step, body } = statement;
      const goesOn = `local.get $${i}.end i32.lt_s`;
      this.setIndex(i, from);
      this.setIndex(`${i}.end`, to);
      this.code.push(`local.get $${i} ${goesOn} if loop`);
      for (const inner of body) this.statement(inner);
      this.code.push(`local.get $${i} i32.const ${step} i32.add local.tee $${i} ${goesOn}`);
      this.code.push("br_if 0 end end");
    }
  }

  private index(index: Index): void {
    if (typeof index === "number") {
      this.code.push(`i32.const ${index}`);
    } else if (index.kind === "variable") {
      this.code.push(`local.get $${index.name}`);
    } else if (index.kind === "sum") {
      this.index(index.left);
      this.index(index.right);
      this.code.push("i32.add");
    } else {
      this.code.push(`i32.load offset=${this.address(this.data.table(index.table), index.at, 4)}`);
    }
  }

  /** Pushes the varying part of an element's address, and returns the constant part. */
  private address(start: number, index: Index, elementBytes: number): number {
    const { varying, fixed } = splitIndex(index);
    if (varying === undefined) {
      this.code.push("i32.const 0");
    } else {
      this.index(varying);
      this.code.push(`i32.const ${Math.log2(elementBytes)} i32.shl`);
    }
    return start + fixed * elementBytes;
  }

  private slot({ array, index }: Load): number {
    return this.address(this.program.arrays[array].start * SLOT_BYTES, index, SLOT_BYTES);
  }

  private value(value: Value): void {
    if (value.kind === "constant") {
      // V8 builds a v128.const from integer registers, which is slower than loading it.
      this.code.push(`i32.const 0 v128.load offset=${this.data.constant(value.value)}`);
    } else if (value.kind === "local") {
      this.code.push(`local.get ${this.vector(value.name)}`);
    } else if (value.kind === "load" && this.held.has(keyOf(value))) {
      this.code.push(`local.get ${this.vector(keyOf(value))}`);
    } else if (value.kind === "load") {
      this.code.push(`v128.load offset=${this.slot(value)}`);
      this.keep(value);
    } else if (value.kind === "entry") {
      const offset = this.address(this.data.table(value.table), value.at, SLOT_BYTES / LANES);
      this.code.push(`v128.load64_splat offset=${offset}`);
    } else {
      this.operation(value);
    }
  }

  private operation(value: Extract<Value, { kind: "operation" }>): void {
    const { operator, operands } = value;
    const subtrahend = subtrahendOf(value);
    const emit = (inOrder: readonly Value[], instructions: string): void => {
      for (const operand of inOrder) this.value(operand);
      this.code.push(instructions);
    };
    if (subtrahend) emit([operands[0], subtrahend], "f64x2.sub");
    else if (operator === "select") {
      emit([...operands.slice(2), ...operands.slice(0, 2)], "f64x2.lt v128.bitselect");
    } else
      emit(operands, INSTRUCTIONS[operator] ?? `call $${operator === "power" ? "pow" : operator}`);
  }
}

const keyOf = ({ array, index }: Load): string =>
  typeof index === "number" ? `${array}[${index}]` : "";

/** V8 loads a slot again at every use. None is kept where a loop or an index could change it unseen. */
function mostLoaded(blocks: readonly Block[], most: number): Set<string> {
  const counts = new Map<string, number>();
  const count = (value: Value): void => {
    if (value.kind === "operation") value.operands.forEach(count);
    else if (value.kind === "load") counts.set(keyOf(value), (counts.get(keyOf(value)) ?? 0) + 1);
  };
  for (const statement of blocks.flatMap(({ statements }) => statements)) {
    if (statement.kind === "set" || (statement.kind === "store" && keyOf(statement.target)))
      count(statement.value);
    else return new Set();
  }
  const frequent = [...counts].filter(([key, uses]) => key && uses > 2).sort((a, b) => b[1] - a[1]);
  return new Set(frequent.slice(0, most).map(([key]) => key));
}

/** Separates what an instruction's offset can hold: a constant that is not negative. */
function splitIndex(index: Index): { varying?: Index; fixed: number } {
  if (typeof index === "number") return index < 0 ? { varying: index, fixed: 0 } : { fixed: index };
  if (index.kind !== "sum") return { varying: index, fixed: 0 };
  const left = splitIndex(index.left);
  const right = splitIndex(index.right);
  const varying: Index | undefined =
    left.varying !== undefined && right.varying !== undefined
      ? { kind: "sum", left: left.varying, right: right.varying }
      : (left.varying ?? right.varying);
  return { varying, fixed: left.fixed + right.fixed };
}
