import type { IToken, TokenType } from "chevrotain";
import type { DiagnosticCode } from "../../io/catalogue.js";
import { Diagnostics, type Details } from "../../io/diagnostic.js";
import type { Source, Span, Word } from "../../io/source.js";
import { Close, EXPRESSION_TOKENS, Identifier, Open } from "../expression/tokens.js";
import { FortranExpressionParser, markConditions } from "./expression.js";
import type { UnreadStatement, Operand, VariableReference } from "./syntax.js";
import { CloseList, OpenList } from "./tokens.js";

class PhraseParser extends FortranExpressionParser {
  constructor() {
    super(EXPRESSION_TOKENS);
    this.performSelfAnalysis();
  }
}

let phraseParser: PhraseParser | undefined;

/** Keeps a parser's error as a fault instead of reporting it. */
class Withheld extends Diagnostics {
  fault?: UnreadStatement;

  override report(code: DiagnosticCode, message: string, span: Span, details?: Details): void {
    this.fault = { kind: "fault", code, message, span, hint: details?.hint };
  }
}

/**
 * A run of tokens. Fortran reserves no word, so a statement is told by its outline, which these
 * methods take apart; only the expressions in it go to the grammar.
 */
export class Phrase {
  readonly span: Span;

  constructor(
    private readonly tokens: readonly IToken[],
    source: Source,
    /** Where an empty phrase stands. */
    offset = 0,
  ) {
    const last = tokens.at(-1);
    const end = last ? last.startOffset + last.image.length : offset;
    this.span = { source, start: tokens[0]?.startOffset ?? offset, end };
  }

  get length(): number {
    return this.tokens.length;
  }

  /** The token at a position, in upper case; empty past the end. */
  at(position: number): string {
    return this.tokens[position]?.image.toUpperCase() ?? "";
  }

  isName(position: number): boolean {
    return this.tokens[position]?.tokenType === Identifier;
  }

  word(position: number): Word {
    const { span } = this.slice(position, position + 1);
    return { text: this.tokens[position]?.image ?? "", span };
  }

  slice(from: number, to?: number): Phrase {
    const offset = this.tokens[from]?.startOffset ?? this.span.end;
    return new Phrase(this.tokens.slice(from, to), this.span.source, offset);
  }

  /** The positions of a kind of token outside all parentheses. */
  find(type: TokenType): number[] {
    const found: number[] = [];
    for (let at = 0; at < this.length; at = Math.max(at + 1, this.afterGroup(at))) {
      if (this.tokens[at].tokenType === type) found.push(at);
    }
    return found;
  }

  split(separator: TokenType): Phrase[] {
    if (this.length === 0) return [];
    const cuts = [-1, ...this.find(separator), this.length];
    return cuts.slice(1).map((cut, index) => this.slice(cuts[index] + 1, cut));
  }

  /** The position after the parentheses that open at `from`; `from` itself if none do. */
  afterGroup(from: number): number {
    let depth = 0;
    for (let at = from; at < this.length; at++) {
      const { tokenType } = this.tokens[at];
      if (tokenType === Open || tokenType === OpenList) depth++;
      else if (at === from) return from;
      else if ((tokenType === Close || tokenType === CloseList) && --depth === 0) return at + 1;
    }
    return Math.max(from, this.length);
  }

  /** What stands in the parentheses that open at `from`. */
  group(from: number): Phrase {
    return this.slice(from + 1, this.afterGroup(from) - 1);
  }

  value(): Operand {
    return this.parse((parser) => parser.value);
  }

  argument(): Operand {
    return this.parse((parser) => parser.argument);
  }

  designator(): VariableReference | UnreadStatement {
    return this.parse((parser) => parser.designator);
  }

  malformed(message: string): UnreadStatement {
    return { kind: "fault", code: "syntax", message, span: this.span };
  }

  private parse<T>(rule: (parser: PhraseParser) => () => T): T | UnreadStatement {
    if (this.length === 0) return this.malformed("expected a number, a name or '('");
    const parser = (phraseParser ??= new PhraseParser());
    const context = { source: this.span.source, diagnostics: new Withheld() };
    const result = parser.parse(rule(parser), markConditions(this.tokens), context);
    return result ?? context.diagnostics.fault!;
  }
}
