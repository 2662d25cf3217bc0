import { EOF, tokenMatcher, type IToken } from "chevrotain";
import type { Word } from "../../io/source.js";
import { ExpressionParser } from "../expression/parser.js";
import type { AssignmentSyntax } from "../expression/syntax.js";
import { Colon, Equals, Identifier, Minus, Numeral, Sign } from "../expression/tokens.js";
import type {
  FacsimileStatement,
  FacsimileReactionSyntax,
  FacsimileTermSyntax,
  VariablesSyntax,
} from "./syntax.js";
import { Percent, TOKENS, Variable } from "./tokens.js";

/** Commands of the full FACSIMILE language, which describe a run and not a mechanism. */
export const FACSIMILE_COMMANDS = new Set(
  "PARAMETER CONSTANT INTEGER COMPILE EXECUTE PERMIT SETPSTREAM PSTREAM WHENEVER WHEN BEGIN STOP CALL OPEN IF DO".split(
    " ",
  ),
);

/** The rules of the statements that are read. */
export const FACSIMILE_STATEMENTS = ["reaction", "variables", "definition"] as const;

/** The statements of a FACSIMILE file, each without its closing semicolon. */
export class FacsimileParser extends ExpressionParser {
  readonly statement = this.RULE("statement", (): FacsimileStatement => {
    this.ACTION(() => {
      const first = this.LA(1);
      if (!FACSIMILE_COMMANDS.has(first.image.toUpperCase()) || this.LA(2).tokenType === Equals)
        return;
      const message = `the FACSIMILE command ${first.image} is not supported`;
      const hint = "only VARIABLE, definitions and reactions are read";
      this.refuse("unsupported", message, this.span(first), hint);
    });
    return this.OR<FacsimileStatement>({
      ERR_MSG: "'%', a definition or VARIABLE",
      DEF: FACSIMILE_STATEMENTS.map((rule) => ({
        ALT: () => this.SUBRULE<[], FacsimileStatement>(this[rule]),
      })),
    });
  });

  private readonly definition = this.RULE("definition", (): AssignmentSyntax => {
    const first = this.LA(1);
    const target = this.SUBRULE(this.reference);
    this.CONSUME(Equals);
    // An export with no peroxy radicals has an empty sum.
    const isEmptySum = this.ACTION(() => target.name === "RO2" && this.LA(1).tokenType === EOF);
    const value =
      isEmptySum === true
        ? ({ kind: "number", value: 0, isInteger: false, span: target.span } as const)
        : this.SUBRULE(this.expression);
    return this.ACTION(() => ({ kind: "assignment", target, value, span: this.spanFrom(first) }));
  });

  private readonly variables = this.RULE("variables", (): VariablesSyntax => {
    const names: Word[] = [];
    this.CONSUME(Variable);
    this.MANY(() => names.push(this.word(this.CONSUME(Identifier))));
    return { kind: "variables", names };
  });

  private readonly reaction = this.RULE("reaction", (): FacsimileReactionSyntax => {
    const first = this.CONSUME(Percent);
    const rate = this.SUBRULE(this.expression);
    this.ACTION(() => {
      if (this.LA(1).tokenType !== Percent) return;
      const message = "a reversible reaction, with two rates, is not supported";
      this.refuse("unsupported", message, this.span(this.LA(1)), "write it as two reactions");
    });
    this.CONSUME(Colon);
    const reactants = this.OPTION(() => this.SUBRULE(this.terms)) ?? [];
    this.CONSUME(Equals);
    const products = this.OPTION2(() => this.SUBRULE2(this.terms)) ?? [];
    return this.ACTION(() => {
      return { kind: "reaction", rate, reactants, products, span: this.spanFrom(first) };
    });
  });

  private readonly terms = this.RULE("terms", (): FacsimileTermSyntax[] => {
    const leadingSign = this.OPTION(() => this.CONSUME(Minus));
    const list = [this.SUBRULE(this.term, { ARGS: [leadingSign] })];
    this.MANY(() => list.push(this.SUBRULE2(this.term, { ARGS: [this.CONSUME(Sign)] })));
    return list;
  });

  private readonly term = this.RULE("term", (sign?: IToken): FacsimileTermSyntax => {
    const first = this.LA(1);
    const number = this.OPTION(() => this.SUBRULE(this.number));
    const name = this.word(this.CONSUME(Identifier));
    return this.ACTION(() => {
      if (number?.span.end === name.span.start && /[DE]/i.test(first.image)) {
        const message = `in ${first.image}${name.text} the multiplier runs into the name`;
        this.refuse("ambiguous-number", message, this.spanFrom(first), "put a blank between them");
      }
      return { name, multiplier: (sign?.tokenType === Minus ? -1 : 1) * (number?.value ?? 1) };
    });
  });

  constructor() {
    super(TOKENS);
    this.performSelfAnalysis();
  }

  protected override hintAt(tokens: IToken[], at: number): string | undefined {
    const isOperand = (token?: IToken): boolean =>
      token !== undefined && (tokenMatcher(token, Identifier) || tokenMatcher(token, Numeral));
    if (tokens.at(at)?.image === "^") return "a power is written @ or **";
    if (at === 0 && tokens[0].image === "/") return "start a comment with '*'";
    if (tokens.at(at)?.image === ">") return "write '=' for an arrow";
    if (at > 0 && tokens.at(at)?.image === "*" && tokenMatcher(tokens[at - 1], Numeral)) {
      return "a multiplier stands directly before its species, as in 2 OH";
    }
    if (at > 0 && isOperand(tokens[at - 1]) && isOperand(tokens.at(at))) {
      return "is an operator, ':' or ';' missing before it?";
    }
    return super.hintAt(tokens, at);
  }
}
