import { createToken, Lexer, type IToken, type TokenType } from "chevrotain";
import type { Span } from "../../io/source.js";
import { EXPRESSION_TOKENS, Numeral, Semicolon } from "../expression/tokens.js";
import { createLexer, skipped, symbol } from "../tokenize.js";

export type InlineLanguage = "F90" | "F77" | "C" | "MATLAB";

/** Takes any kind suffix, and leaves the point of `1.EQ.N` to the operator. */
const Literal = createToken({
  name: "Literal",
  pattern: /(?:\d+(?:\.(?![A-Za-z]{2,5}\.)\d*)?|\.\d+)(?:[eEdD][+-]?\d+)?(?:_\w+)?/,
  categories: Numeral,
});
export const Truth = createToken({ name: "Truth", pattern: /\.(?:TRUE|FALSE)\./i });
export const Text = createToken({ name: "Text", pattern: /'[^'\n]*'|"[^"\n]*"/ });
export const Relation = createToken({
  name: "Relation",
  pattern: /\.(?:LT|LE|GT|GE|EQ|NE)\.|[=/<>]=|[<>]/i,
});
export const And = createToken({ name: "And", pattern: /\.AND\./i });
export const Or = createToken({ name: "Or", pattern: /\.OR\./i });
export const Not = createToken({ name: "Not", pattern: /\.NOT\./i });
export const Percent = symbol("Percent", "%");
export const Arrow = symbol("Arrow", "=>");
export const DoubleColon = symbol("DoubleColon", "::");
export const OpenList = createToken({ name: "OpenList", pattern: /\(\/|\[/, label: "'(/'" });
export const CloseList = createToken({ name: "CloseList", pattern: /\/\)|\]/, label: "'/)'" });
/** A parenthesis around a condition. It is told from one around arithmetic after lexing. */
export const OpenCondition = createToken({ name: "OpenCondition", pattern: Lexer.NA });
const Preprocessor = createToken({ name: "Preprocessor", pattern: /#[^\n]*/ });

export const FORTRAN_TOKENS: readonly TokenType[] = [
  Literal,
  Truth,
  Text,
  Arrow,
  Relation,
  And,
  Or,
  Not,
  Percent,
  DoubleColon,
  OpenList,
  CloseList,
  OpenCondition,
  Preprocessor,
];

const LineEnd = createToken({ name: "LineEnd", pattern: /\n/ });
const Space = skipped("Space", /[ \t]+/);

/** What each language of KPP's inline blocks skips: its comments and its continuation marks. */
const SKIPPED: Record<InlineLanguage, RegExp> = {
  F90: /![^\n]*|&(?:\s|![^\n]*)*&?/,
  F77: /![^\n]*|\n[cC*][^\n]*|\n {5}[^\s0]/,
  C: /\/\/[^\n]*|\/\*[\s\S]*?\*\/|\n/,
  MATLAB: /%[^\n]*|global [^\n]*|\.\.\.[^\n]*\n/,
};

const lexers = Object.fromEntries(
  Object.entries(SKIPPED).map(([language, pattern]) => [
    language,
    createLexer([
      Space,
      skipped("Aside", pattern),
      LineEnd,
      ...FORTRAN_TOKENS.filter((token) => token !== Percent || language !== "MATLAB"),
      ...EXPRESSION_TOKENS,
    ]),
  ]),
);

/** The tokens of each statement, with continuation lines joined. */
export function tokenizeStatements(body: Span, language: InlineLanguage): IToken[][] {
  const statements: IToken[][] = [[]];
  for (const token of lexers[language](body)) {
    if (token.tokenType === LineEnd || token.tokenType === Semicolon) statements.push([]);
    else if (token.tokenType === Preprocessor) statements.push([token], []);
    else statements.at(-1)!.push(token);
  }
  return statements.filter(({ length }) => length > 0);
}
