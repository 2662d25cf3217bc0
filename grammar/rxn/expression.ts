import { createToken } from "chevrotain";
import type { Diagnostics } from "../../io/diagnostic.js";
import type { Span } from "../../io/source.js";
import { ExpressionParser } from "../expression/parser.js";
import type { AssignmentSyntax, ExpressionSyntax } from "../expression/syntax.js";
import { Equals, EXPRESSION_TOKENS, Name } from "../expression/tokens.js";
import { Blank, createLexer, skipped } from "../tokenize.js";

/** 'coefficient', [species] and "K label". The syntax tree keeps the marks as part of the name. */
const MarkedName = createToken({
  name: "MarkedName",
  pattern: /'[^'\n]+'|"[^"\n]+"|\[[^\]\n]+\]/,
  categories: Name,
});

const TOKENS = [Blank, skipped("Aside", /![^\n]*|&/), MarkedName, ...EXPRESSION_TOKENS];
const tokenize = createLexer(TOKENS);

class InstructionParser extends ExpressionParser {
  constructor() {
    super(TOKENS);
    this.performSelfAnalysis();
  }
}

let parser: InstructionParser | undefined;

/** Parses `name = expression`, in a .LET section or as the only Fortran that .INS supports. */
export function parseAssignment(
  span: Span,
  section: "LET" | "INS",
  diagnostics: Diagnostics,
): AssignmentSyntax | undefined {
  parser ??= new InstructionParser();
  const tokens = tokenize(span);
  if (tokens[1]?.tokenType === Equals) {
    return parser.parse(parser.assignment, tokens, { source: span.source, diagnostics });
  }
  if (section === "LET") {
    diagnostics.report("syntax", "expected NAME = expression", span, {
      hint: "put a name with other signs than letters and digits in 'quotes'",
    });
  } else {
    const message = `the Fortran statement ${tokens[0]?.image ?? "&"} is not supported in .INS`;
    diagnostics.report("unsupported", message, span, { hint: "only assignments are read" });
  }
  return undefined;
}

export function parseExpression(
  span: Span,
  diagnostics: Diagnostics,
): ExpressionSyntax | undefined {
  parser ??= new InstructionParser();
  const tokens = tokenize(span);
  if (tokens.length > 0)
    return parser.parse(parser.expression, tokens, { source: span.source, diagnostics });
  diagnostics.report("syntax", "expected an expression", span);
  return undefined;
}
