import type { IToken } from "chevrotain";
import type { Diagnostics } from "../../io/diagnostic.js";
import type { Source } from "../../io/source.js";
import { listNames } from "../../io/suggest.js";
import { Equals, Identifier, Semicolon } from "../expression/tokens.js";
import { startsLine } from "../statement-parser.js";
import { FACSIMILE_COMMANDS, FacsimileParser } from "./statements.js";
import type { FacsimileSyntax } from "./syntax.js";
import { Percent, tokenize } from "./tokens.js";

let cached: FacsimileParser | undefined;

/** Reads the part of FACSIMILE that the MCM exports and AtChem2 accepts. */
export function parseFacsimile(source: Source, diagnostics: Diagnostics): FacsimileSyntax {
  const parser = (cached ??= new FacsimileParser());
  const text = withoutComments(source, diagnostics);
  const tokens = tokenize({ source: { ...source, text }, start: 0, end: text.length });
  refuseWholeModel(tokens, source, diagnostics);
  const introduced = new Set<string>();
  tokens.forEach((token, at) => {
    const isFirst = at === 0 || tokens[at - 1].tokenType === Semicolon;
    if (isFirst && token.tokenType === Identifier) introduced.add(token.image);
  });
  const context = { source, diagnostics };
  const statements = parser.parseAll(
    parser.statement,
    tokens,
    Semicolon,
    context,
    findUnterminatedStatements,
  );
  return { statements, introduced };
}

/** A program in the full language would give an error for each of its hundreds of commands. */
function refuseWholeModel(tokens: IToken[], source: Source, diagnostics: Diagnostics): void {
  const commands = tokens.filter(
    ({ image }, at) =>
      (at === 0 || tokens[at - 1].tokenType === Semicolon) &&
      FACSIMILE_COMMANDS.has(image.toUpperCase()) &&
      tokens.at(at + 1)?.tokenType !== Equals,
  );
  if (commands.length < 2) return;
  const [{ image, startOffset: start }] = commands;
  const names = listNames([...new Set(commands.map((each) => each.image.toUpperCase()))], 5);
  const message = `this is a whole FACSIMILE program, and its commands are not supported: ${names}`;
  diagnostics.abort(
    "unsupported",
    message,
    { source, start, end: start + image.length },
    {
      hint: "keep only VARIABLE, the rate coefficients and the reactions; a scenario describes the run",
    },
  );
}

/**
 * Turns comments into blanks. One starts with `*` in the first column or between statements, or
 * with `!`, and ends with its line: those of the MCM have stray semicolons, and missing ones.
 * PyCHAM's users switch a line off with `#`.
 */
function withoutComments(source: Source, diagnostics: Diagnostics): string {
  let previous = ";";
  let lineStart = 0;
  const lines = source.text.split("\n").map((line) => {
    const opening = previous === ";" ? /^\s*\*/ : /^\*/;
    const match = opening.exec(line) ?? /^\s*#|!|;\s*[*#]/.exec(line);
    const at = match ? match.index + match[0].length - 1 : line.length;
    const code = line.slice(0, at);
    const comment = line.slice(at);
    const doubt = comment.startsWith("*") && findCommentDoubt(comment, at === 0 ? previous : ";");
    if (doubt) {
      const span = { source, start: lineStart + at, end: lineStart + line.length };
      diagnostics.report("suspicious-comment", doubt.message, span, doubt);
    }
    previous = code.trimEnd().at(-1) ?? previous;
    lineStart += line.length + 1;
    return code.padEnd(line.length);
  });
  return lines.join("\n");
}

function findCommentDoubt(
  comment: string,
  previous: string,
): { message: string; hint: string } | undefined {
  if (/[\w.)>]/.test(previous) && /^\*\*?\s*[\w.(]/.test(comment)) {
    return {
      message: "this line starts with '*', so it is a comment and no part of the open statement",
      hint: "if it is a factor, indent it",
    };
  }
  if (!/^\*[^%;]*;\s*%[^:]*:/.test(comment)) return undefined;
  return {
    message: "this comment runs to the end of its line, over a reaction",
    hint: "move the reaction to a line of its own",
  };
}

/** Where semicolons are missing, a line that starts with `%` or `NAME =` begins a statement. */
function findUnterminatedStatements(tokens: IToken[], source: Source): number[] {
  const starts: number[] = [];
  let awaitsEquals = tokens.at(0)?.tokenType === Percent;
  for (let at = 1; at < tokens.length; at++) {
    const type = tokens[at].tokenType;
    if (type === Equals) awaitsEquals = false;
    const defines = !awaitsEquals && type === Identifier && tokens.at(at + 1)?.tokenType === Equals;
    if ((type === Percent || defines) && startsLine(tokens, at, source)) {
      starts.push(at);
      awaitsEquals = type === Percent;
    }
  }
  return starts;
}
