import { createToken, Lexer, type TokenType } from "chevrotain";
import { NUMBER_PATTERN } from "../../io/number.js";
import { symbol } from "../tokenize.js";

/** Categories: a dialect adds its own spellings of names and of the power operator to these. */
export const Name = createToken({ name: "Name", pattern: Lexer.NA, label: "a name" });
export const Power = createToken({ name: "Power", pattern: Lexer.NA, label: "'**'" });
export const Sign = createToken({ name: "Sign", pattern: Lexer.NA, label: "'+' or '-'" });
export const Scale = createToken({ name: "Scale", pattern: Lexer.NA, label: "'*' or '/'" });

export const Numeral = createToken({ name: "Numeral", pattern: NUMBER_PATTERN, label: "a number" });
export const Identifier = createToken({
  name: "Identifier",
  pattern: /[A-Za-z_]\w*/,
  label: "a name",
  categories: Name,
});
const DoubleStar = symbol("DoubleStar", "**", [Power]);
export const Plus = symbol("Plus", "+", [Sign]);
export const Minus = symbol("Minus", "-", [Sign]);
export const Star = symbol("Star", "*", [Scale]);
export const Slash = symbol("Slash", "/", [Scale]);
export const Open = symbol("Open", "(");
export const Close = symbol("Close", ")");
export const Comma = symbol("Comma", ",");
export const Equals = symbol("Equals", "=");
export const Colon = symbol("Colon", ":");
export const Semicolon = symbol("Semicolon", ";");

/** In lexing order. A dialect puts its own tokens before these. */
export const EXPRESSION_TOKENS: readonly TokenType[] = [
  Name,
  Power,
  Sign,
  Scale,
  Numeral,
  Identifier,
  DoubleStar,
  Plus,
  Minus,
  Star,
  Slash,
  Open,
  Close,
  Comma,
  Equals,
  Colon,
  Semicolon,
];
