import { joinSpans, type Span } from "../../io/source.js";
import type { FortranExpression, FortranOperator } from "./syntax.js";

/** An operand of a flat expression, with the operators before it. */
export interface ChainLink {
  /** As written, in upper case. The first link has none. */
  readonly operator?: string;
  /** Where the operator stands. */
  readonly operatorSpan?: Span;
  readonly isNegatedByNot: boolean;
  readonly operand: FortranExpression;
  /** With any parentheses around it. */
  readonly span: Span;
}

/** Fortran's binary operators below `**`, from the loosest to the tightest. */
const LEVELS: readonly Readonly<Record<string, FortranOperator | undefined>>[] = [
  { ".EQV.": "eqv", ".NEQV.": "neqv", ".XOR.": "neqv" },
  { ".OR.": "or" },
  { ".AND.": "and" },
  {
    "<": "<",
    "<=": "<=",
    ">": ">",
    ">=": ">=",
    "==": "==",
    "/=": "/=",
    ".LT.": "<",
    ".LE.": "<=",
    ".GT.": ">",
    ".GE.": ">=",
    ".EQ.": "==",
    ".NE.": "/=",
  },
  { "//": "concatenate" },
  { "+": "add", "-": "add" },
  { "*": "multiply", "/": "divide" },
];

/** `.NOT.` binds less tightly than a relation, and more tightly than `.AND.`. */
const RELATIONS = 3;

/** Operators whose chains become one node, so that a long sum is no deep tree. */
const FLATTENED: readonly FortranOperator[] = ["add", "and", "or"];

export function isFlattened(operator: string): boolean {
  return LEVELS.some((level) => FLATTENED.includes(level[operator]!));
}

/** Whether `.NOT.` may follow this operator. */
export function isLogical(operator: string): boolean {
  return LEVELS.slice(0, RELATIONS).some((level) => level[operator]);
}

/** Groups a flat expression by Fortran's precedence, each level from left to right. */
export function groupByPrecedence(links: readonly ChainLink[], level = 0): FortranExpression {
  const [first] = links;
  if (links.length === 1 && !first.isNegatedByNot) return first.operand;
  const spanTo = (part: readonly ChainLink[]): Span => joinSpans(first.span, part.at(-1)!.span);
  if (level === RELATIONS && first.isNegatedByNot) {
    const operand = groupByPrecedence(links.with(0, { ...first, isNegatedByNot: false }), level);
    return { kind: "operation", operator: "not", operands: [operand], span: spanTo(links) };
  }
  const parts: ChainLink[][] = [];
  for (const link of links) {
    if (link === first || LEVELS[level][link.operator!]) parts.push([link]);
    else parts.at(-1)!.push(link);
  }
  const operands = parts.map((part, at): FortranExpression => {
    const operand = groupByPrecedence(part, level + 1);
    if (at === 0 || part[0].operator !== "-") return operand;
    const span = joinSpans(part[0].operatorSpan!, part.at(-1)!.span);
    return { kind: "operation", operator: "negate", operands: [operand], span };
  });
  if (parts.length === 1) return operands[0];
  const operatorAt = (at: number): FortranOperator => LEVELS[level][parts[at][0].operator!]!;
  if (FLATTENED.includes(operatorAt(1))) {
    return { kind: "operation", operator: operatorAt(1), operands, span: spanTo(links) };
  }
  return operands.reduce((left, right, at) => ({
    kind: "operation",
    operator: operatorAt(at),
    operands: [left, right],
    span: spanTo(parts[at]),
  }));
}
