import { createToken } from "chevrotain";
import { EXPRESSION_TOKENS, Identifier, Name, Power } from "../expression/tokens.js";
import { Blank, createLexer, symbol } from "../tokenize.js";

export const Percent = symbol("Percent", "%");
export const Variable = createToken({
  name: "Variable",
  pattern: /VARIABLE/i,
  label: "VARIABLE",
  longer_alt: Identifier,
});
const Photolysis = createToken({
  name: "Photolysis",
  pattern: /[Jj][ \t]*<[ \t]*(?:\d{1,9}|[A-Za-z][\w.:-]*)[ \t]*>/,
  categories: Name,
});

export const TOKENS = [
  Blank,
  Percent,
  Variable,
  Photolysis,
  symbol("At", "@", [Power]),
  ...EXPRESSION_TOKENS,
];

export const tokenize = createLexer(TOKENS);
