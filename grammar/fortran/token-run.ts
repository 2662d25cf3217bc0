import type { IToken, TokenType } from "chevrotain";
import type { DiagnosticCode } from "../../io/catalogue.js";
import { Diagnostics, type Details } from "../../io/diagnostic.js";
import type { Source, Span, Word } from "../../io/source.js";
import { Close, EXPRESSION_TOKENS, Identifier, Open } from "../expression/tokens.js";
import { FortranExpressionParser } from "./expression.js";
import {
  deferredError,
  type ActualArgument,
  type DeferredError,
  type Designator,
  type FortranExpression,
  type ListItem,
} from "./syntax.js";
import { CloseList, OpenList } from "./tokens.js";

class TokenRunParser extends FortranExpressionParser {
  constructor() {
    super(EXPRESSION_TOKENS);
    this.performSelfAnalysis();
  }
}

let sharedParser: TokenRunParser | undefined;

/** Keeps a parser's error instead of reporting it. */
class DeferringDiagnostics extends Diagnostics {
  error?: DeferredError;

  override report(code: DiagnosticCode, message: string, span: Span, details?: Details): void {
    this.error = deferredError(code, message, span, details?.hint);
  }
}

/**
 * A run of tokens. Fortran reserves no word, so a statement is recognised by its shape, which these
 * methods take apart. Only the expressions in it go to the grammar.
 */
export class TokenRun {
  readonly span: Span;

  constructor(
    private readonly tokens: readonly IToken[],
    source: Source,
    /** Where an empty run stands. */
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

  slice(from: number, to?: number): TokenRun {
    const offset = this.tokens[from]?.startOffset ?? this.span.end;
    return new TokenRun(this.tokens.slice(from, to), this.span.source, offset);
  }

  /** The positions of a kind of token outside all parentheses. */
  find(type: TokenType): number[] {
    const found: number[] = [];
    for (let at = 0; at < this.length; at = Math.max(at + 1, this.afterGroup(at))) {
      if (this.tokens[at].tokenType === type) found.push(at);
    }
    return found;
  }

  split(separator: TokenType): TokenRun[] {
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
  group(from: number): TokenRun {
    return this.slice(from + 1, this.afterGroup(from) - 1);
  }

  expression(): FortranExpression {
    return this.parse((parser) => parser.expression);
  }

  argument(): ActualArgument {
    return this.parse((parser) => parser.argument);
  }

  listItem(): ListItem {
    return this.parse((parser) => parser.listItem);
  }

  designator(): Designator | DeferredError {
    return this.parse((parser) => parser.designator);
  }

  syntaxError(message: string): DeferredError {
    return deferredError("syntax", message, this.span);
  }

  private parse<T>(rule: (parser: TokenRunParser) => () => T): T | DeferredError {
    if (this.length === 0) return this.syntaxError("expected a number, a name or '('");
    const parser = (sharedParser ??= new TokenRunParser());
    const context = { source: this.span.source, diagnostics: new DeferringDiagnostics() };
    const result = parser.parse(rule(parser), [...this.tokens], context);
    return result ?? context.diagnostics.error!;
  }
}
