import { memoised, type Expression, type Leaf, type Operation } from "../ir/expression.js";

/** How a dialect spells the parts of an expression. */
export interface Spelling {
  readonly power: string;
  number(value: number): string;
  leaf(leaf: Exclude<Leaf, { kind: "number" }>): string;
  /** Writes an operation as a call. Mathematical functions need not be given. */
  call?(operation: Operation, print: Printer): string | undefined;
}

export type Printer = (expression: Expression) => string;

const SUM = 0;
const PRODUCT = 1;
const POWER = 2;
const ATOM = 3;

interface Printed {
  readonly text: string;
  readonly binding: number;
}

/** Prints with Fortran's precedence, so that the text reads back as the same tree. */
export function createPrinter(spelling: Spelling): Printer {
  const print: Printer = (expression) => printed(expression).text;
  const printed: (expression: Expression) => Printed = memoised((expression) => {
    if (expression.kind === "number") return literal(spelling.number(expression.value));
    if (expression.kind !== "operation") return { text: spelling.leaf(expression), binding: ATOM };
    const { operator, operands } = expression;
    // Beside a real operand a whole number needs no point, and 1/2 never arises.
    const isMixed = operands.length > 1 && operands.some(({ kind }) => kind !== "number");
    const operand = (each: Expression, least: number, isFirst = false): string => {
      const isWhole = each.kind === "number" && isMixed && isSmallInteger(each.value);
      const { text, binding } = isWhole ? literal(String(each.value)) : printed(each);
      return binding < least || (!isFirst && text.startsWith("-")) ? `(${text})` : text;
    };
    const [a, b] = operands;
    switch (operator) {
      case "add": {
        const terms = operands.slice(1).map((term) => {
          const subtrahend = negated(term);
          if (subtrahend) return `- ${operand(subtrahend, PRODUCT)}`;
          const text = operand(term, PRODUCT, true);
          return text.startsWith("-") ? `- ${text.slice(1)}` : `+ ${text}`;
        });
        return { text: [operand(a, PRODUCT, true), ...terms].join(" "), binding: SUM };
      }
      case "negate":
        return { text: `-${operand(a, POWER)}`, binding: PRODUCT };
      case "multiply":
      case "divide": {
        const sign = operator === "multiply" ? "*" : "/";
        return { text: operand(a, PRODUCT, true) + sign + operand(b, POWER), binding: PRODUCT };
      }
      case "power":
        return { text: operand(a, ATOM) + spelling.power + operand(b, ATOM), binding: POWER };
      default: {
        const text = spelling.call?.(expression, print);
        return { text: text ?? call(functionName(operator), operands.map(print)), binding: ATOM };
      }
    }
  });
  return print;
}

/** Fortran's name for a primitive, which the other dialects share. */
export function functionName(operator: string): string {
  return operator === "trunc" ? "AINT" : operator.toUpperCase();
}

export function call(name: string, operands: readonly string[]): string {
  return `${name}(${operands.join(", ")})`;
}

function literal(text: string): Printed {
  return { text, binding: text.startsWith("-") ? PRODUCT : ATOM };
}

function isSmallInteger(value: number): boolean {
  return Number.isInteger(value) && Math.abs(value) < 1e5;
}

function negated(term: Expression): Expression | undefined {
  if (term.kind === "number") return term.value < 0 ? { ...term, value: -term.value } : undefined;
  return term.kind === "operation" && term.operator === "negate" ? term.operands[0] : undefined;
}

/** Joins pieces with blanks into lines of at most `width`. A piece is never split. */
export function wrap(pieces: readonly string[], width: number, indent: string): string[] {
  const lines = [pieces[0]];
  for (const piece of pieces.slice(1)) {
    const longer = `${lines.at(-1)} ${piece}`;
    if (longer.length <= width) lines[lines.length - 1] = longer;
    else lines.push(indent + piece);
  }
  return lines;
}

/** Such as "A", "+ 2 B", "- C". `term` is given the size of each yield. */
export function signedTerms<T extends { readonly yield: number }>(
  terms: readonly T[],
  term: (each: T, size: number) => string,
): string[] {
  return terms.map((each, index) => {
    const sign = each.yield < 0 ? "- " : index > 0 ? "+ " : "";
    return sign + term(each, Math.abs(each.yield));
  });
}
