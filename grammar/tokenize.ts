import { createToken, Lexer, type IToken, type TokenType } from "chevrotain";
import type { Span } from "../io/source.js";

/**
 * The hint for a token that may start with any character. Chevrotain indexes tokens by first
 * character: one by one up to U+00FF, and above that in blocks of 255.
 */
export const ANY_START = Array.from({ length: 256 }, (_, code) => [code, 255 * (code + 2)])
  .flat()
  .concat(256);

/** Ends every token list, so that a stray character is reported by the parser, in context. */
const UnknownCharacter = createToken({
  name: "Stray",
  pattern: /[\s\S]/,
  line_breaks: true,
  start_chars_hint: ANY_START,
});

export const Blank = createToken({ name: "Blank", pattern: /[ \t\n]+/, group: Lexer.SKIPPED });

export function skipped(name: string, pattern: RegExp): TokenType {
  return createToken({ name, pattern, group: Lexer.SKIPPED });
}

/** A token for one fixed symbol, named in messages by the symbol itself. */
export function symbol(name: string, text: string, categories: TokenType[] = []): TokenType {
  return createToken({ name, pattern: text, label: `'${text}'`, categories });
}

/** A lexer over spans: token offsets count from the start of the file. It is built on first use. */
export function createLexer(tokens: readonly TokenType[]): (span: Span) => IToken[] {
  let lexer: Lexer | undefined;
  return ({ source, start, end }) => {
    lexer ??= new Lexer([...tokens, UnknownCharacter], { positionTracking: "onlyOffset" });
    const found = lexer.tokenize(source.text.slice(start, end)).tokens;
    for (const token of found) token.startOffset += start;
    return found;
  };
}
