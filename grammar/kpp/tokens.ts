import { createToken } from "chevrotain";
import { EXPRESSION_TOKENS, Numeral } from "../expression/tokens.js";
import { Percent, Text, Truth } from "../fortran/tokens.js";
import { Blank, createLexer, skipped } from "../tokenize.js";

/** Commands that take one word, which may be a path. */
export const WORD_COMMANDS = [
  "INCLUDE",
  "MODEL",
  "LANGUAGE",
  "INTEGRATOR",
  "INTFILE",
  "DRIVER",
  "DOUBLE",
  "JACOBIAN",
  "HESSIAN",
  "STOICMAT",
  "FUNCTION",
  "REORDER",
  "DECLARE",
  "DUMMYINDEX",
  "EQNTAGS",
  "MEX",
  "STOCHASTIC",
  "AUTOREDUCE",
  "FLUX",
  "GRAPH",
  "UPPERCASEF90",
  "MINVERSION",
  "SPARSEDATA",
  "USE",
  "USES",
  "RUN",
  "XGRID",
  "YGRID",
  "ZGRID",
];

export const BARE_COMMANDS = [
  "CHECKALL",
  "LOOKATALL",
  "TRANSPORTALL",
  "WRFCONFORM",
  "WRITE_ATM",
  "WRITE_SPC",
  "WRITE_MAT",
  "WRITE_OPT",
];

export const Inline = createToken({
  name: "Inline",
  pattern: /#INLINE\b[\s\S]*?(?:#ENDINLINE\b|(?![\s\S]))/i,
});
/** A command together with its word, which ends at a blank or a comment. */
export const WordCommand = createToken({
  name: "WordCommand",
  pattern: new RegExp(
    `#[ \\t]*(?:${WORD_COMMANDS.join("|")})\\b(?:\\s|\\{[^}]*\\})*(?:(?:[^\\s#{;/]|/(?!/))+)?`,
    "i",
  ),
});
export const Directive = createToken({ name: "Directive", pattern: /#(?:[ \t]*\w+)?/ });
/** Kept as a token, so that a missing closing brace can be noticed. */
export const BraceComment = createToken({ name: "BraceComment", pattern: /\{[^}]*\}?/ });
export const Tag = createToken({ name: "Tag", pattern: /<[^<>\n;:=]*>/, label: "a tag" });

/** A real number of a kind that a host model names. */
const HostReal = createToken({
  name: "HostReal",
  pattern: /(?:\d+\.\d*|\.\d+)(?:[eE][+-]?\d+)?_(?:wp|fp|f8|rk|real64)\b/i,
  categories: Numeral,
});

export const TOKENS = [
  Blank,
  skipped("LineComment", /\/\/[^\n]*/),
  BraceComment,
  Inline,
  WordCommand,
  Directive,
  Tag,
  Text,
  Truth,
  Percent,
  HostReal,
  ...EXPRESSION_TOKENS,
];

export const tokenize = createLexer(TOKENS);
