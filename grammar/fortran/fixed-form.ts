import type { Diagnostics } from "../../io/diagnostic.js";
import { textOf, type Span } from "../../io/source.js";

const LAST_COLUMN = 72;

/** A mark in column 6, or a digit after a tab. */
const CONTINUATION = /^(?: {5}[^\s0]|\t[1-9])/;
const COMMENT = /^(?:[cC*]|\s*(?:!|$))/;
/** The code of a line, up to a comment that starts outside quotes. */
const CODE = /^(?:[^!'"]|'[^']*'|"[^"]*"|['"])*/;
/** Past column 72: the `&` of code that is also valid in free form, or a card's sequence number. */
const MARGIN = /^(?:\s*&|\w{8})?\s*$/;
const LOOKS_LIKE_CODE = /^(?:CALL\s+\w+\s*(?:\(|$)|C\w*\s*(?:\([^)]*\)\s*)?=\s*[\w.(-])/i;

/**
 * Fortran 77's fixed source form. The result spans a copy of the source in which comments, margins
 * and the line breaks before continuation lines are blanks, so that every offset is unchanged.
 */
export function joinFixedForm(body: Span, diagnostics: Diagnostics): Span {
  const { source } = body;
  const lines: string[] = [];
  let start = body.start;
  for (const line of textOf(body).split("\n")) {
    const startsInColumnOne = start === 0 || source.text[start - 1] === "\n";
    const span = { source, start, end: start + line.length };
    const mark = startsInColumnOne ? (CONTINUATION.exec(line)?.[0] ?? "") : "";
    const isComment = startsInColumnOne && !mark && COMMENT.test(line);
    if (isComment && LOOKS_LIKE_CODE.test(line)) {
      const message = "in Fortran 77 a line with C in column 1 is a comment, so this is not run";
      diagnostics.report("ignored-text", message, span, { hint: "start statements in column 7" });
    }
    const unmarked = " ".repeat(mark.length) + line.slice(mark.length);
    const code = isComment
      ? ""
      : withoutMargin(unmarked.replace(/^ {5}0/, "      "), span, diagnostics);
    const separator = lines.length === 0 ? "" : mark || isComment ? " " : "\n";
    lines.push(separator + code.padEnd(line.length));
    start = span.end + 1;
  }
  return { ...body, source: { ...source, text: " ".repeat(body.start) + lines.join("") } };
}

function withoutMargin(line: string, span: Span, diagnostics: Diagnostics): string {
  const code = CODE.exec(line)![0];
  const statement = code.slice(0, LAST_COLUMN);
  const margin = code.slice(LAST_COLUMN);
  const splitsWord = /\w$/.test(statement) && /^\w/.test(margin);
  if (MARGIN.test(margin) && !splitsWord) return statement;
  const message =
    "this text lies past column 72, where a Fortran 77 compiler stops; mechc reads it";
  const where = { ...span, start: span.start + LAST_COLUMN };
  diagnostics.report("kpp-differs", message, where, {
    hint: "continue the statement on a line with & in column 6",
  });
  return code.replace(/&\s*$/, "");
}
