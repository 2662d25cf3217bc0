import type { Diagnostics } from "../../io/diagnostic.js";
import {
  joinSpans,
  linesOf,
  trimmedPart,
  type Source,
  type Span,
  type Word,
} from "../../io/source.js";

/** A cursor over the lines of a file that hold more than a comment, each trimmed of it. */
export class Lines {
  private readonly lines: Word[];
  private next = 0;

  constructor(source: Source) {
    this.lines = linesOf(source)
      .map((line) => {
        const comment = commentStart(line.text);
        return trimmedPart(line, 0, comment < 0 ? undefined : comment);
      })
      .filter((line) => line.text !== "");
  }

  take(): Word | undefined {
    return this.lines[this.next++];
  }

  takeIf(test: (text: string) => boolean): Word | undefined {
    const line = this.lines.at(this.next);
    return line && test(line.text) ? this.take() : undefined;
  }

  /** The span of `first` and the lines that continue it: those after a line ending in a `mark`. */
  continued(first: Word, marks: string): Span {
    let last = first;
    while (marks.includes(last.text.at(-1) ?? "\n")) {
      const line = this.takeIf((text) => !text.includes(";") && !isDotLine(text));
      if (!line) break;
      last = line;
    }
    return joinSpans(first.span, last.span);
  }
}

/** Where a line's comment begins, or -1. A `!` in a quoted value, KEY="…", begins none. */
export function commentStart(text: string): number {
  // A spreadsheet puts quotes around a comment that has quotes in it.
  if (text.startsWith('"!')) return 0;
  if (!text.includes('"')) return text.indexOf("!");
  return [...text.matchAll(/\w\s*=\s*"[^"]*"|!/g)].find(([match]) => match === "!")?.index ?? -1;
}

/** A section line. A line that begins with a number such as .45 is not one. */
export function isDotLine(text: string): boolean {
  return /^\.(?!\d)/.test(text);
}

/** Splits parameters, which blanks, tabs, commas and `=` all separate. */
export function splitFields(line: Word, diagnostics: Diagnostics): Word[] {
  const comma = /\d\.|\.\d/.test(line.text)
    ? null
    : /(?<![^\s=])[+-]?\d+,\d[^\s,]*/.exec(line.text);
  if (comma) {
    const { span } = trimmedPart(line, comma.index, comma.index + comma[0].length);
    const message = `${comma[0]} could be one number with a decimal comma, or two numbers`;
    diagnostics.report("ambiguous-number", message, span, {
      hint: `write ${comma[0].replace(",", ".")}, or put a blank after the comma`,
    });
  }
  // After that error the comma is read as a decimal mark, so that no further errors follow from it.
  const pattern = comma ? /[^\s=]+/g : /[^\s,=]+/g;
  return [...line.text.matchAll(pattern)].map((match) => {
    const { text, span } = trimmedPart(line, match.index, match.index + match[0].length);
    return { text: text.replace(",", "."), span };
  });
}
