// Takes the lines of a file apart into what is aligned and what is wrapped.
import { isDotLine, Lines } from "../../grammar/rxn/lines.js";
import { locate, type Source } from "../../io/source.js";
import { splitComment, WORD, type LineKind } from "./outline.js";

/** Text that may be wrapped between its pieces. A comment ends a run, and so keeps its place. */
export interface WrappableText {
  readonly pieces: readonly string[];
  readonly comment: string;
}

export type FormatEntry =
  | { readonly kind: "text" | "heading"; readonly text: string }
  | {
      readonly kind: "reaction" | "parameters" | "fields" | "values" | "definition" | "list";
      /** What is aligned with the cells of its neighbours. The runs follow the last. */
      readonly cells: readonly string[];
      readonly runs: readonly WrappableText[];
    };

type CommentedLine = ReturnType<typeof splitComment>;

/** The last characters of a line that the next one continues. */
const MARKS: Record<LineKind, string> = {
  reaction: "+&",
  fields: "+&",
  sum: "+&",
  rule: "+&",
  phrase: "+&",
  parameters: "",
  species: "",
  code: "&+-*/,(",
};

const TERM_TOKEN = /#[+-]?[\d.]+[eEdD]\+\d+|#?[^\s+=#!&"{}[\];]+|\S/g;

/** `written` has the lines as they are in the file, with the odd characters that `source` has lost. */
export function listEntries(
  source: Source,
  written: readonly string[],
  kinds: ReadonlyMap<number, LineKind>,
): FormatEntry[] {
  const plain = source.text.split("\n");
  const ends = lastLines(source, kinds);
  const entries: FormatEntry[] = [];
  for (let index = 0; index < plain.length; index++) {
    const first = index;
    const kind = kinds.get(index);
    index = ends.get(first) ?? first;
    const own = written.slice(first, index + 1);
    const lines = own.map((line, at) => ({
      code: splitComment(plain[first + at]).code,
      comment: splitComment(line).comment,
    }));
    const hasOddName = lines.some(
      ({ code }, at) => code.includes('"') && code !== splitComment(own[at]).code,
    );
    const entry = kind && !hasOddName && readEntry(kind, lines);
    const { code } = lines[0];
    if (entry) entries.push(entry);
    else if (isDotLine(code) || code.startsWith("@"))
      entries.push({ kind: "heading", text: own[0].trim() });
    else for (const line of own) entries.push({ kind: "text", text: line.trimEnd() });
  }
  return entries;
}

/** The last line of each statement, by its first. */
function lastLines(source: Source, kinds: ReadonlyMap<number, LineKind>): Map<number, number> {
  const ends = new Map<number, number>();
  const lines = new Lines(source);
  for (let line; (line = lines.take());) {
    const first = locate(line.span).line - 1;
    const kind = kinds.get(first);
    if (!kind) continue;
    const marks = kind === "species" && line.text.startsWith("=") ? "+&" : MARKS[kind];
    const span = lines.continued(line, marks);
    ends.set(first, locate({ ...span, start: span.end }).line - 1);
  }
  return ends;
}

const wordsOf = (text: string): string[] => text.match(WORD) ?? [];

function readEntry(kind: LineKind, lines: readonly CommentedLine[]): FormatEntry | undefined {
  const { code, comment } = lines[0];
  const from = (offset: number): CommentedLine[] =>
    lines.with(0, { code: code.slice(offset), comment });
  const only = lines.length === 1 ? [{ pieces: [], comment }] : undefined;
  switch (kind) {
    case "reaction": {
      const label = code.indexOf(")");
      const semicolon = `${code};`.indexOf(";");
      const words = wordsOf(code.slice(label + 1, semicolon));
      const kinetics = words.join(
        words.every((word) => /^[\d.+-]\S*[\d.]$|^\d$/.test(word)) ? "  " : " ",
      );
      const cells = [`${code.slice(0, label).trim()})`, kinetics];
      if (semicolon === code.length) return only && { kind, cells, runs: only };
      return { kind, cells: [...cells, ";"], runs: termRuns(from(semicolon + 1)) };
    }
    case "parameters":
      return only && { kind, cells: [wordsOf(code).join("  ")], runs: only };
    case "species":
    case "fields": {
      if (kind === "species" && code.startsWith("="))
        return { kind: "list", cells: ["="], runs: termRuns(from(1)) };
      const above = lines.slice(0, -1);
      if (above.some((line) => line.comment !== "" || !/(^|\s)&$/.test(line.code)))
        return undefined;
      const last = lines.at(-1)!;
      const words = wordsOf([...above.map((line) => line.code.slice(0, -1)), last.code].join(" "));
      const cells = words
        .join("\n")
        .replace(/\n?=\n|\n=/g, "=")
        .split("\n");
      const runs = [{ pieces: [], comment: last.comment }];
      return { kind: kind === "fields" ? kind : "values", cells, runs };
    }
    case "sum": {
      const equals = code.indexOf("=");
      const cells = [code.slice(0, equals).trim(), "="];
      return { kind: "definition", cells, runs: termRuns(from(equals + 1)) };
    }
    default: {
      const heads = {
        code: /^('[^']*'|"[^"]*"|\[[^\]]*\]|\w+)\s*(=)/,
        rule: /^(\S+)\s+(WHERE)\s/i,
        phrase: /^([^\s"'[]+)(?:\s+(=)\s|(?<=\))\s(?!.*\s=\s))/,
      };
      const [head, name, mark = ""] = heads[kind].exec(code) ?? [];
      if (head === undefined) return undefined;
      return { kind: "definition", cells: [name, mark], runs: wordRuns(from(head.length), kind) };
    }
  }
}

/** Terms in one spelling. Lines are joined, except where a comment stands. */
function termRuns(lines: readonly CommentedLine[]): WrappableText[] {
  const runs: WrappableText[] = [];
  let pieces: string[] = [];
  let piece = "";
  let previous = "";
  let endsTerm = false;
  for (const [index, { code, comment }] of lines.entries()) {
    const isLast = index === lines.length - 1;
    if (code === "" && comment === "" && !isLast) continue;
    const isComment = code === "" && index > 0;
    if (isComment && (piece !== "" || runs.length === 0)) endRun("", false);
    for (const token of code.replace(/&$/, "").match(TERM_TOKEN) ?? []) {
      const closes: boolean = /^[}\]]$/.test(token) || (token === '"' && endsTerm);
      const followsOpening = /^[{["]$/.test(previous) && !endsTerm;
      // A line that began with a dot would be a section.
      if (previous === "+" && piece !== "" && !token.startsWith(".")) {
        pieces.push(piece);
        piece = "";
      }
      piece += piece === "" || closes || followsOpening ? token : ` ${token}`;
      endsTerm = closes || !/^[#+={["]/.test(token);
      previous = token;
    }
    if (isComment) runs.push({ pieces: [], comment });
    else if (comment !== "" || isLast) endRun(comment, isLast);
  }
  // The reactants and their "=" stay on the first line, by which a reaction is recognised.
  const equals = runs[0].pieces.findIndex((each) => each.includes("="));
  const { pieces: first } = runs[0];
  if (equals < 1) return runs;
  const joined = [first.slice(0, equals + 1).join(" "), ...first.slice(equals + 1)];
  return runs.with(0, { ...runs[0], pieces: joined });

  function endRun(comment: string, isLast: boolean): void {
    const last = isLast || piece.endsWith("+") ? piece : `${piece} &`.trim();
    runs.push({ pieces: [...pieces, last], comment });
    [pieces, piece] = [[], ""];
  }
}

/** Words with single blanks. The author's line breaks stay, since they show an expression's parts. */
function wordRuns(lines: readonly CommentedLine[], kind: LineKind): WrappableText[] {
  const breaksAfter = kind === "code" ? /^[+\-*/]$|,$/ : /^\+$/;
  return lines
    .filter(({ code, comment }, index) => index === 0 || code !== "" || comment !== "")
    .map(({ code, comment }) => {
      const pieces: string[] = [];
      for (const [index, word] of wordsOf(code).entries()) {
        const previous = pieces.at(-1)?.split(" ").at(-1) ?? "";
        const mayBreak = kind === "rule" ? /^(AND|OR)$/i.test(word) : breaksAfter.test(previous);
        if (index === 0 || (mayBreak && !/^[.&]/.test(word))) pieces.push(word);
        else pieces.push(`${pieces.pop()} ${word}`);
      }
      return { pieces, comment };
    });
}
