import { createToken, Lexer, type IToken, type TokenType } from "chevrotain";
import type { Diagnostics } from "../../io/diagnostic.js";
import type { Span } from "../../io/source.js";
import { EXPRESSION_TOKENS, Numeral, Semicolon } from "../expression/tokens.js";
import { createLexer, skipped, symbol } from "../tokenize.js";
import { joinFixedForm } from "./fixed-form.js";

export type InlineLanguage = "F90" | "F77" | "C" | "MATLAB";

/** Takes any kind suffix, and leaves the point of `1.EQ.N` to the operator. */
const Literal = createToken({
  name: "Literal",
  pattern: /(?:\d+(?:\.(?![A-Za-z]{2,5}\.)\d*)?|\.\d+)(?:[eEdD][+-]?\d+)?(?:_\w+)?/,
  categories: Numeral,
});
export const Truth = createToken({ name: "Truth", pattern: /\.(?:TRUE|FALSE)\./i });
export const Text = createToken({ name: "Text", pattern: /(?:'[^'\n]*')+|(?:"[^"\n]*")+/ });

/** The binary operators that bind less tightly than `+` and `-`. */
export const WeakOperator = createToken({ name: "WeakOperator", pattern: Lexer.NA });
const Relation = createToken({
  name: "Relation",
  pattern: /\.(?:LT|LE|GT|GE|EQ|NE|AND|OR|EQV|NEQV|XOR)\.|[=/<>]=|[<>]/i,
  categories: WeakOperator,
});
export const DoubleSlash = symbol("DoubleSlash", "//", [WeakOperator]);
export const Not = createToken({ name: "Not", pattern: /\.NOT\./i });
/** KPP 2 passes code through printf twice, so files written for it have `%%%%`. */
export const Percent = createToken({ name: "Percent", pattern: /%+/, label: "'%'" });
export const Arrow = symbol("Arrow", "=>");
export const DoubleColon = symbol("DoubleColon", "::");
export const OpenList = createToken({ name: "OpenList", pattern: /\(\/(?!\/)|\[/, label: "'(/'" });
export const CloseList = createToken({ name: "CloseList", pattern: /\/\)|\]/, label: "'/)'" });
const Preprocessor = createToken({ name: "Preprocessor", pattern: /#[^\n]*/ });

/** What Fortran's expressions add to the common tokens, in lexing order. */
export const FORTRAN_EXPRESSION_TOKENS: readonly TokenType[] = [
  Truth,
  Text,
  WeakOperator,
  Relation,
  Not,
  Percent,
  OpenList,
  CloseList,
];

export const FORTRAN_TOKENS: readonly TokenType[] = [
  Literal,
  Arrow,
  DoubleColon,
  DoubleSlash,
  Preprocessor,
  ...FORTRAN_EXPRESSION_TOKENS,
];

const LineEnd = createToken({ name: "LineEnd", pattern: /\n/ });
const Space = skipped("Space", /[ \t]+/);

/** The comments and continuation marks of each language of KPP's inline blocks. */
const SKIPPED: Record<InlineLanguage, RegExp> = {
  F90: /![^\n]*|&(?:\s|![^\n]*)*&?/,
  F77: /![^\n]*/,
  C: /\/\/[^\n]*|\/\*[\s\S]*?\*\/|\n/,
  MATLAB: /%[^\n]*|global [^\n]*|\.\.\.[^\n]*\n/,
};

/** The operators of Fortran that start a comment in another language. */
const COMMENT_MARKS: Record<string, TokenType | undefined> = { C: DoubleSlash, MATLAB: Percent };

const lexers = Object.fromEntries(
  Object.entries(SKIPPED).map(([language, pattern]) => [
    language,
    createLexer([
      Space,
      skipped("Comment", pattern),
      LineEnd,
      ...FORTRAN_TOKENS.filter((token) => token !== COMMENT_MARKS[language]),
      ...EXPRESSION_TOKENS,
    ]),
  ]),
);

/** The tokens of each statement, with continuation lines joined. */
export function tokenizeStatements(
  body: Span,
  language: InlineLanguage,
  diagnostics: Diagnostics,
): IToken[][] {
  const statements: IToken[][] = [[]];
  const joined = language === "F77" ? joinFixedForm(body, diagnostics) : body;
  for (const token of lexers[language](joined)) {
    if (token.tokenType === LineEnd || token.tokenType === Semicolon) statements.push([]);
    else if (token.tokenType === Preprocessor) statements.push([token], []);
    else statements.at(-1)!.push(token);
  }
  return statements.filter(({ length }) => length > 0);
}
