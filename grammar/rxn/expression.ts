import { createToken, tokenMatcher, type IToken } from "chevrotain";
import type { Diagnostics } from "../../io/diagnostic.js";
import type { Span } from "../../io/source.js";
import { ExpressionParser } from "../expression/parser.js";
import type { AssignmentSyntax, ExpressionSyntax } from "../expression/syntax.js";
import { Equals, EXPRESSION_TOKENS, Name, Numeral } from "../expression/tokens.js";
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

  protected override hintAt(tokens: IToken[], at: number): string | undefined {
    const token = tokens.at(at);
    const previous = tokens[at - 1] as IToken | undefined;
    if (/^([x×·]|x10)$/i.test(token?.image ?? ""))
      return "write * for a product, and 2.7e-12 for a power of ten";
    if (/^[\^@]$/.test(token?.image ?? "")) {
      return /^e$/i.test(previous?.image ?? "")
        ? "write EXP(x)"
        : "a power is written **, as in (TEMP/300)**-2.4";
    }
    if (token?.image === "<" && /^j$/i.test(previous?.image ?? ""))
      return "the MCM's J<4> is written PF=J4, or J(J4)";
    if (/^(cm\d?|s|molec\w*)$/.test(token?.image ?? ""))
      return "leave the unit out: a rate is in molecule, cm³, second";
    const isOperand = (each?: IToken): boolean =>
      each !== undefined && (tokenMatcher(each, Name) || tokenMatcher(each, Numeral));
    const followsOperand = isOperand(previous) || previous?.image === ")";
    if (followsOperand && (isOperand(token) || token?.image === "("))
      return "is a '*' missing before it?";
    return super.hintAt(tokens, at);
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
    const assignment = parser.parse(parser.assignment, tokens, {
      source: span.source,
      diagnostics,
    });
    return assignment ?? (tokenMatcher(tokens[0], Name) ? standIn(tokens[0], span) : undefined);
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

/** Takes the place of a faulty assignment, so that a use of its name gives no second error. */
function standIn({ image: name, startOffset }: IToken, span: Span): AssignmentSyntax {
  const end = startOffset + name.length;
  return {
    kind: "assignment",
    target: { kind: "name", name, span: { ...span, start: startOffset, end } },
    value: { kind: "number", value: 1, isInteger: false, span },
    span,
  };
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
