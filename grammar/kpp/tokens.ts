import { createToken } from "chevrotain";
import { EXPRESSION_TOKENS, Identifier, Numeral } from "../expression/tokens.js";
import { FORTRAN_EXPRESSION_TOKENS } from "../fortran/tokens.js";
import { Blank, createLexer, skipped } from "../tokenize.js";

/** Directives that are followed by items. */
export const SECTION_NAMES = [
  "ATOMS",
  "CHECK",
  "DEFFIX",
  "DEFRAD",
  "DEFVAR",
  "EQUATIONS",
  "FAMILIES",
  "INITVALUES",
  "LOOKAT",
  "MONITOR",
  "SETFIX",
  "SETRAD",
  "SETVAR",
  "TRANSPORT",
] as const;

export type KppSectionName = (typeof SECTION_NAMES)[number];

export const UNSUPPORTED_DIRECTIVES = ["LUMP", "INITIALIZE"];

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

/** DSMACC repeats the type of the block after its end, where KPP passes over it. */
const END = String.raw`#ENDINLINE\b(?:[ \t]+(?:F90|F77|C|MATLAB)_\w+)?`;
/** Where a block ends if its #ENDINLINE is misspelt or missing. */
const MISSPELT_END = String.raw`\n[ \t]*#END(?!IF\b|INLINE\b)\w*(?:[ \t]+INLINE\b)?`;
const NEXT_SECTION = String.raw`(?=\n[ \t]*#(?:INLINE|${SECTION_NAMES.join("|")})\b)`;

export const Inline = createToken({
  name: "Inline",
  pattern: new RegExp(
    String.raw`#INLINE\b[\s\S]*?(?:${END}|${MISSPELT_END}|${NEXT_SECTION}|(?![\s\S]))`,
    "i",
  ),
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
/**
 * Kept as a token, so that a missing closing brace can be noticed. It takes in following lines of
 * names that each end with `}`, as the MCM's site wrote the long comments of CRI v2.1.
 */
export const BraceComment = createToken({
  name: "BraceComment",
  pattern: /\{[^}]*(?:\}(?:[ \t]*\n[\w \t]+\})*)?/,
});
export const Tag = createToken({ name: "Tag", pattern: /<[^<>\n;:=]*>/, label: "a tag" });

/** A real of a kind that a host model names, or the integer of `290.AND.`. */
const FortranNumber = createToken({
  name: "FortranNumber",
  pattern:
    /(?:\d+\.\d*|\.\d+|\d+(?=E))(?:E[+-]?\d+)?_[A-Z]\w*|\d+(?=\.(?:AND|OR|N?EQV|EQ|NE|[LG][ET])\.)/i,
  categories: Numeral,
});

const Light = createToken({ name: "Light", pattern: /[hH]ν/, categories: Identifier });

const COMMENTS = [Blank, skipped("LineComment", /\/\/[^\n]*/)];
const RATE_TOKENS = [...FORTRAN_EXPRESSION_TOKENS, FortranNumber, ...EXPRESSION_TOKENS];

export const TOKENS = [
  ...COMMENTS,
  BraceComment,
  Inline,
  WordCommand,
  Directive,
  Tag,
  Light,
  ...RATE_TOKENS,
];

export const tokenize = createLexer(TOKENS);
export const tokenizeRate = createLexer([...COMMENTS, ...RATE_TOKENS]);
