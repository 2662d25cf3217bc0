import { createToken, type IToken } from "chevrotain";
import type { Span } from "../../io/source.js";
import { EXPRESSION_TOKENS, Name, Numeral, Power } from "../expression/tokens.js";
import { Blank, createLexer, symbol } from "../tokenize.js";

export const Label = createToken({ name: "Label", pattern: /<[^<>\n;]*>/, label: "a <label>" });
/** `K<label>`, `E<label>` or `C<species>`. */
export const Lookup = createToken({
  name: "Lookup",
  pattern: /[KECkec][ \t]*<[^<>\n;]*>/,
  label: "K<label>",
  categories: Name,
});
/** An operator's name in Carter's exports. */
export const Quoted = createToken({ name: "Quoted", pattern: /'[^'\s;]+'/, categories: Name });
export const SpeciesName = createToken({
  name: "SpeciesName",
  pattern: /[A-Za-z][\w:]*/,
  label: "a name",
  categories: Name,
});
/** Fortran's input routines read 8.3-11 as 8.3e-11. */
const BareExponent = createToken({
  name: "BareExponent",
  pattern: /(?:\d+\.?\d*|\.\d+)[+-]\d+(?![\d.])/,
  categories: Numeral,
});
export const FormulaMarker = createToken({ name: "FormulaMarker", pattern: /%[ \t]*4/ });
export const Marker = createToken({ name: "Marker", pattern: /%[ \t]*\w/ });
export const Hash = symbol("Hash", "#");
export const Caret = symbol("Caret", "^");
export const At = symbol("At", "@", [Power]);
export const Ampersand = symbol("Ampersand", "&");
export const Tilde = symbol("Tilde", "~");
export const Question = symbol("Question", "?");

export const TOKENS = [
  Blank,
  Label,
  Lookup,
  Quoted,
  SpeciesName,
  BareExponent,
  FormulaMarker,
  Marker,
  Hash,
  Caret,
  At,
  Ampersand,
  Tilde,
  Question,
  ...EXPRESSION_TOKENS,
];

const lex = createLexer(TOKENS);

/** For `%4` and FUNCTIONS, where 8.3-11 is a difference and `@` a power. */
export const tokenizeFormula = createLexer([Blank, Hash, At, ...EXPRESSION_TOKENS]);

export function tokenize(span: Span): IToken[] {
  const tokens = lex(span);
  for (const token of tokens) {
    if (token.tokenType === BareExponent) token.image = token.image.replace(/[+-]/, "e$&");
  }
  return tokens;
}

/** What stands between `<` and `>`, or between quotes. Blanks in it mean nothing. */
export function innerName(text: string): string {
  return text.replace(/^[^<]*<|>$|['\s]/g, "");
}
