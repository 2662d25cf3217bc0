// Prints the kernel in a language with braces and infix arithmetic: TypeScript or C.
import type { Primitive } from "../ir/expression.js";
import {
  splitBlocks,
  subtrahendOf,
  type ArrayName,
  type Block,
  type Index,
  type KernelModule,
  type Load,
  type Statement,
  type IndexTable,
  type Value,
} from "../kernel/program.js";

/** What tells one such language from another. */
export interface Syntax {
  readonly nodesPerFunction: number;
  /** What begins the declaration of a value that changes, of one that does not, and of indices. */
  readonly keywords: Readonly<Record<"variable" | "constant" | "counter" | "index", string>>;
  /** The arguments that every function takes before its parameters. */
  readonly context: readonly string[];
  /** Names that the language has taken, and the start of an identifier for a user's name. */
  readonly reserved: readonly string[];
  readonly nameFor: (name: string) => string;
  readonly comment: (text: string) => string;
  readonly literal: (value: number) => string;
  /** Gives every lane a number. Absent if there is one lane. */
  readonly spread?: (code: string) => string;
  /** An operation that is not infix. Absent for `select` if the language has `? :` for it. */
  readonly call: (operator: Primitive, operands: readonly string[]) => string | undefined;
}

export interface PrintedFunction {
  readonly name: string;
  /** Present on a procedure itself, absent from its parts. */
  readonly purpose?: string;
  readonly parameters: readonly string[];
  readonly body: string;
  readonly arrays: ReadonlySet<ArrayName>;
}

export interface PrintedModule {
  readonly functions: readonly PrintedFunction[];
  /** What the functions refer to, each by its own name. */
  readonly arrays: ReadonlySet<ArrayName>;
  readonly tables: ReadonlySet<IndexTable>;
}

export function printModule({ procedures }: KernelModule, syntax: Syntax): PrintedModule {
  const tables = new Set<IndexTable>();
  const functions = procedures.flatMap(({ name, purpose, parameters = [], blocks }) => {
    const parts = splitBlocks(blocks, syntax.nodesPerFunction).map((part, index) => {
      const printer = new InfixFunction(syntax, tables);
      const body = printer.print(part);
      return { name: `${name}Part${index + 1}`, parameters, body, arrays: printer.arrays };
    });
    if (parts.length === 1) return [{ ...parts[0], name, purpose }];
    const calls = parts.map(
      (part) => `${part.name}(${[...syntax.context, ...parameters].join(", ")});`,
    );
    return [
      { name, purpose, parameters, body: calls.join("\n"), arrays: new Set<ArrayName>() },
      ...parts,
    ];
  });
  return { functions, tables, arrays: new Set(functions.flatMap(({ arrays }) => [...arrays])) };
}

const INFIX: Partial<Record<Primitive, [symbol: string, precedence: number]>> = {
  add: ["+", 1],
  multiply: ["*", 2],
  divide: ["/", 2],
};
const UNARY_PRECEDENCE = 3;

/** Prints one function. */
class InfixFunction {
  readonly arrays = new Set<ArrayName>();
  private readonly lines: string[] = [];
  private readonly identifiers = new Map<string, string>();
  private readonly taken: Set<string>;
  /** The identifiers that the code at the current line can see. */
  private visible = new Set<string>();

  constructor(
    private readonly syntax: Syntax,
    private readonly tables: Set<IndexTable>,
  ) {
    this.taken = new Set(syntax.reserved);
  }

  print(blocks: readonly Block[]): string {
    for (const { note, statements } of blocks) {
      if (note && this.lines.length > 0) this.lines.push("");
      for (const line of note?.split("\n") ?? []) this.lines.push(this.syntax.comment(line));
      for (const statement of statements) this.statement(statement);
    }
    return this.lines.join("\n");
  }

  /** Only letters, digits and underscores of a user's name reach the code. */
  private identifier(key: string, wanted: string): string {
    let identifier = this.identifiers.get(key);
    if (!identifier) {
      const base = wanted.replace(/\W+/g, "_").replace(/(?<=.)_$/, "");
      identifier = base;
      for (let count = 2; this.taken.has(identifier); count++) identifier = `${base}_${count}`;
      this.identifiers.set(key, identifier);
      this.taken.add(identifier);
    }
    return identifier;
  }

  private local(name: string): string {
    return this.identifier(`local ${name}`, name.replace(/ \d+$/, ""));
  }

  /** Marks an identifier as visible, and tells whether it still has to be declared. */
  private isNew(identifier: string): boolean {
    return this.visible.size < this.visible.add(identifier).size;
  }

  private statement(statement: Statement): void {
    const { keywords } = this.syntax;
    const finish = (code: string): void => {
      this.lines.push(statement.note ? `${code} ${this.syntax.comment(statement.note)}` : code);
    };
    if (statement.kind === "store") {
      finish(this.assignment(this.element(statement.target), statement.value));
    } else if (statement.kind === "set") {
      const name = this.local(statement.name);
      const code = this.assignment(name, statement.value);
      finish(this.isNew(name) ? `${keywords.variable} ${code}` : code);
    } else if (statement.kind === "index") {
      finish(`${keywords.index} ${statement.name} = ${this.index(statement.value)};`);
    } else {
      const { variable: i, from, to, step, body } = statement;
      const advance = step === 1 ? `${i}++` : `${i} += ${step}`;
      const [bound, limit] =
        typeof to === "number" ? ["", to] : [`, ${i}End = ${this.index(to)}`, `${i}End`];
      finish(
        `for (${keywords.counter} ${i} = ${this.index(from)}${bound}; ${i} < ${limit}; ${advance}) {`,
      );
      const outer = this.visible;
      this.visible = new Set(outer);
      for (const inner of body) this.statement(inner);
      this.visible = outer;
      this.lines.push("}");
    }
  }

  private assignment(target: string, value: Value): string {
    if (value.kind === "operation" && value.operator === "add") {
      const [left, right] = value.operands;
      if (left.kind !== "operation" && this.value(left) === target) {
        const subtrahend = subtrahendOf(value);
        return `${target} ${subtrahend ? "-=" : "+="} ${this.value(subtrahend ?? right)};`;
      }
    }
    return `${target} = ${this.inLanes(value)};`;
  }

  private element({ array, index }: Load): string {
    this.arrays.add(array);
    return `${array}[${this.index(index)}]`;
  }

  private index(index: Index): string {
    if (typeof index === "number") return String(index);
    if (index.kind === "variable") return index.name;
    if (index.kind === "sum") {
      return `${this.index(index.left)} + ${this.index(index.right)}`.replace("+ -", "- ");
    }
    this.tables.add(index.table);
    return `${index.table.name}[${this.index(index.at)}]`;
  }

  /** A named slot is read into a constant of that name before its first use. */
  private load(load: Load): string {
    const element = this.element(load);
    if (load.name === undefined) return element;
    const name = this.identifier(element, this.syntax.nameFor(load.name));
    if (this.isNew(name)) this.lines.push(`${this.syntax.keywords.constant} ${name} = ${element};`);
    return name;
  }

  /** Parenthesised if it binds less tightly than `context`. The order of operations is kept. */
  private value(value: Value, context = 0): string {
    if (value.kind === "constant") return this.syntax.literal(value.value);
    if (value.kind === "local") return this.local(value.name);
    if (value.kind === "entry") return this.index(value);
    if (value.kind === "load") return this.load(value);

    const { operator, operands } = value;
    const grouped = (code: string, precedence: number): string =>
      precedence < context ? `(${code})` : code;
    const infix = INFIX[operator];
    if (infix) {
      const [symbol, precedence] = infix;
      const subtrahend = subtrahendOf(value);
      const left = this.value(operands[0], precedence);
      const right = this.value(subtrahend ?? operands[1], precedence + 1);
      return grouped(`${left} ${subtrahend ? "-" : symbol} ${right}`, precedence);
    }
    if (operator === "negate") {
      return grouped(`-${this.value(operands[0], UNARY_PRECEDENCE + 1)}`, UNARY_PRECEDENCE);
    }
    const printed = operands.map((operand) => this.inLanes(operand, operator === "select" ? 1 : 0));
    return (
      this.syntax.call(operator, printed) ??
      grouped(`${printed[0]} < ${printed[1]} ? ${printed[2]} : ${printed[3]}`, 0)
    );
  }

  /** For where one number cannot stand for all lanes, as it can beside an infix operator. */
  private inLanes(value: Value, context = 0): string {
    const { spread } = this.syntax;
    return spread && isOneNumber(value) ? spread(this.value(value)) : this.value(value, context);
  }
}

function isOneNumber(value: Value): boolean {
  if (value.kind !== "operation") return value.kind === "constant" || value.kind === "entry";
  const isInfix = value.operator in INFIX || value.operator === "negate";
  return isInfix && value.operands.every(isOneNumber);
}

/** The shortest text that reads back as the same double. */
export function shortest(value: number): string {
  const size = Math.abs(value);
  return size !== 0 && (size < 1e-3 || size >= 1e6) && Number.isFinite(value)
    ? value.toExponential().replace("e+", "e")
    : String(value);
}
