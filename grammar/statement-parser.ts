import {
  EmbeddedActionsParser,
  EOF,
  tokenLabel,
  tokenMatcher,
  type IParserErrorMessageProvider,
  type IToken,
  type TokenType,
} from "chevrotain";
import type { DiagnosticCode } from "../io/catalogue.js";
import type { Diagnostics } from "../io/diagnostic.js";
import { LIMITS } from "../io/limits.js";
import type { Source, Span, Word } from "../io/source.js";

function describe(token: IToken): string {
  if (token.tokenType === EOF) return "the end of the statement";
  return `'${token.image.length > 40 ? `${token.image.slice(0, 40)}…` : token.image}'`;
}

function anyOf(paths: TokenType[][]): string {
  return [...new Set(paths.flatMap((path) => path.slice(0, 1).map(tokenLabel)))].join(" or ");
}

const messages: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: ({ expected, actual }) =>
    `expected ${tokenLabel(expected)}, but found ${describe(actual)}`,
  buildNotAllInputParsedMessage: ({ firstRedundant }) => `unexpected ${describe(firstRedundant)}`,
  buildNoViableAltMessage: ({ customUserDescription, expectedPathsPerAlt, actual }) =>
    `expected ${customUserDescription ?? anyOf(expectedPathsPerAlt.flat())}, but found ${describe(actual[0])}`,
  buildEarlyExitMessage: ({ customUserDescription, expectedIterationPaths, actual }) =>
    `expected ${customUserDescription ?? anyOf(expectedIterationPaths)}, but found ${describe(actual[0])}`,
};

/** Ends the statement being parsed, for a fault that the grammar alone does not catch. */
class StatementError extends Error {
  constructor(
    readonly code: DiagnosticCode,
    message: string,
    readonly span: Span,
    readonly hint?: string,
  ) {
    super(message);
  }
}

/** Where a parser works: the file its tokens come from, and where its errors go. */
export interface ParseContext {
  readonly source: Source;
  readonly diagnostics: Diagnostics;
}

/**
 * The base of every grammar. It recovers from errors statement by statement: a faulty statement
 * gives one diagnostic and no syntax, and the next is read as usual. Chevrotain's own recovery
 * would insert or drop tokens instead, and so make up reactions that nobody wrote.
 */
export abstract class StatementParser extends EmbeddedActionsParser {
  private source: Source = { path: "", text: "" };
  private depth = 0;

  constructor(vocabulary: TokenType[]) {
    super(vocabulary, { errorMessageProvider: messages, maxLookahead: 2 });
  }

  /** Parses `tokens`, which must not be empty, as one whole `rule`. */
  parse<T>(rule: () => T, tokens: IToken[], { source, diagnostics }: ParseContext): T | undefined {
    this.source = source;
    this.depth = 0;
    this.input = tokens;
    try {
      const result = rule.call(this);
      if (this.errors.length === 0) return result;
      this.refuseAt(this.errors[0].token, this.errors[0].message, tokens);
    } catch (error) {
      if (!(error instanceof StatementError)) throw error;
      diagnostics.report(error.code, error.message, error.span, { hint: error.hint });
    }
    return undefined;
  }

  /**
   * Parses a run of statements that each end with `terminator`. Where one is missing, `startsAt`
   * finds the token that begins the next statement, so that both are still read.
   */
  parseAll<T>(
    rule: () => T,
    tokens: IToken[],
    terminator: TokenType,
    context: ParseContext,
    startsAt: (tokens: IToken[], source: Source) => number[] = () => [],
  ): T[] {
    this.source = context.source;
    const results: T[] = [];
    for (let start = 0, end = 0; start < tokens.length; start = ++end) {
      while (end < tokens.length && !tokenMatcher(tokens[end], terminator)) end++;
      const run = tokens.slice(start, end);
      const cuts = [0, ...startsAt(run, context.source), run.length];
      for (let part = 1; part < cuts.length && run.length > 0; part++) {
        const statement = run.slice(cuts[part - 1], cuts[part]);
        const result = this.parse(rule, statement, context);
        if (result === undefined) continue;
        results.push(result);
        if (part < cuts.length - 1 || end === tokens.length) {
          const message = `expected ${tokenLabel(terminator)} at the end of this statement`;
          context.diagnostics.report("syntax", message, this.after(statement.at(-1)!));
        }
      }
    }
    return results;
  }

  /** What to suggest when the statement fails at `tokens[at]`. */
  protected hintAt(tokens: IToken[], at: number): string | undefined {
    const token = tokens.at(at);
    const around = token && this.source.text.slice(token.startOffset - 1, token.startOffset + 2);
    return /^\d,\d$/.test(around ?? "") ? "if this is a decimal comma, write a point" : undefined;
  }

  private refuseAt(token: IToken, message: string, tokens: IToken[]): never {
    const at = token.tokenType === EOF ? tokens.length : tokens.indexOf(token);
    const span = at < tokens.length ? this.span(token) : this.after(tokens[at - 1]);
    return this.refuse("syntax", message, span, this.hintAt(tokens, at));
  }

  protected refuse(code: DiagnosticCode, message: string, span: Span, hint?: string): never {
    throw new StatementError(code, message, span, hint);
  }

  /** Runs a rule that may recurse, within the limit on nesting. */
  protected nested<T>(rule: () => T): T {
    this.ACTION(() => this.changeDepth(1));
    const result = rule();
    this.ACTION(() => this.changeDepth(-1));
    return result;
  }

  protected changeDepth(levels: number): void {
    this.depth += levels;
    if (this.depth <= LIMITS.nesting) return;
    const message = `this is nested more than ${LIMITS.nesting} levels deep`;
    this.refuse("limit-exceeded", message, this.span(this.LA(0)));
  }

  protected span(first: IToken, last: IToken = first): Span {
    const end = last.startOffset + last.image.length;
    return { source: this.source, start: first.startOffset, end };
  }

  /** From `first` to the last token read. */
  protected spanFrom(first: IToken): Span {
    return this.span(first, this.LA(0));
  }

  private after(token: IToken): Span {
    const { source, end } = this.span(token);
    return { source, start: end, end };
  }

  protected word(token: IToken): Word {
    return { text: token.image, span: this.span(token) };
  }
}

/** Whether a line break stands between a token and the one before it. */
export function startsLine(tokens: IToken[], at: number, source: Source): boolean {
  if (at === 0) return true;
  const { startOffset, image } = tokens[at - 1];
  return source.text.slice(startOffset + image.length, tokens[at].startOffset).includes("\n");
}
