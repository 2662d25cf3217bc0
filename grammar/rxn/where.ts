import { createToken, type TokenType } from "chevrotain";
import type { Diagnostics } from "../../io/diagnostic.js";
import type { Span } from "../../io/source.js";
import { Close, Open } from "../expression/tokens.js";
import { StatementParser } from "../statement-parser.js";
import { ANY_START, Blank, createLexer, skipped } from "../tokenize.js";
import { unquoted } from "./fields.js";
import type { ConditionSyntax } from "./syntax.js";

const keyword = (name: string): TokenType =>
  createToken({ name, pattern: new RegExp(`${name}(?=[\\s(])`, "i"), label: name });
const [And, Or, Not] = ["AND", "OR", "NOT"].map(keyword);
const Comparison = createToken({
  name: "Comparison",
  pattern: /<>|<=|>=|[<>=]/,
  label: "=, <>, <, <=, > or >=",
});
const Text = createToken({
  name: "Text",
  pattern: /"[^"\n]*"|[^\s()<>=!"&]+/,
  label: "a name or a number",
  start_chars_hint: ANY_START,
});

const TOKENS = [Blank, skipped("Aside", /![^\n]*|&/), And, Or, Not, Open, Close, Comparison, Text];
const tokenize = createLexer(TOKENS);

/** AND binds tighter than OR, and NOT tighter than both. */
class ConditionParser extends StatementParser {
  readonly either = this.RULE("either", (): ConditionSyntax => {
    const operands: ConditionSyntax[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: Or, DEF: () => operands.push(this.SUBRULE(this.both)) });
    return { kind: "or", operands };
  });

  private readonly both = this.RULE("both", (): ConditionSyntax => {
    const operands: ConditionSyntax[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: And, DEF: () => operands.push(this.SUBRULE(this.single)) });
    return { kind: "and", operands };
  });

  private readonly single = this.RULE("single", (): ConditionSyntax => {
    return this.nested(() =>
      this.OR<ConditionSyntax>([
        {
          ALT: () => {
            this.CONSUME(Not);
            return { kind: "not", operands: [this.SUBRULE(this.single)] };
          },
        },
        {
          ALT: () => {
            this.CONSUME(Open);
            const inner = this.SUBRULE(this.either);
            this.CONSUME(Close);
            return inner;
          },
        },
        {
          ALT: () => ({
            kind: "compare",
            key: this.word(this.CONSUME(Text)),
            operator: this.CONSUME(Comparison).image,
            value: unquoted(this.word(this.CONSUME2(Text))),
          }),
        },
      ]),
    );
  });

  constructor() {
    super(TOKENS);
    this.performSelfAnalysis();
  }
}

let parser: ConditionParser | undefined;

/** Parses what follows WHERE, such as `CLASS=aromatic AND KOH < 1.36e-11`. */
export function parseCondition(span: Span, diagnostics: Diagnostics): ConditionSyntax | undefined {
  parser ??= new ConditionParser();
  const tokens = tokenize(span);
  if (tokens.length > 0)
    return parser.parse(parser.either, tokens, { source: span.source, diagnostics });
  diagnostics.report("syntax", "expected a condition after WHERE", span);
  return undefined;
}
