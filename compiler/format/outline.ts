// Parses one .rxn file by itself, to learn what each of its lines is and what they all mean.
import { parseCondition } from "../../grammar/rxn/where.js";
import { parseProducts } from "../../grammar/rxn/equation.js";
import { parseFields } from "../../grammar/rxn/fields.js";
import { commentStart, isDotLine } from "../../grammar/rxn/lines.js";
import { parseRxn } from "../../grammar/rxn/parse.js";
import { looksLikeReaction } from "../../grammar/rxn/reaction.js";
import type { RxnStatement, SectionSyntax } from "../../grammar/rxn/syntax.js";
import type { Diagnostics } from "../../io/diagnostic.js";
import { locate, trimmedPart, type Source, type Span, type Word } from "../../io/source.js";

/** `species` also covers a coefficient. `sum` is NAME = terms, `rule` is NAME WHERE …, and `phrase` is a name or label with any words. */
export type LineKind =
  "reaction" | "parameters" | "species" | "fields" | "code" | "sum" | "rule" | "phrase";

export interface Outline {
  /** By the index of a statement's first line. Lines that are not here are left as they are. */
  readonly kinds: ReadonlyMap<number, LineKind>;
  /** The syntax without its layout. Two files mean the same if these are equal. */
  readonly meaning: string;
}

/** A word, with anything in quotes or brackets as part of it. */
export const WORD = /(?:"[^"]*"|'[^']*'|\[[^\]]*\]|\S)+/g;

const SUM = /^([^\s+=#&"{}[\];]+)\s*=\s*(?=\S)/;
const RULE = /^(\S+)\s+WHERE\b/i;

export function splitComment(line: string): { code: string; comment: string } {
  const at = commentStart(line.trimStart());
  const start = at < 0 ? line.length : at + line.length - line.trimStart().length;
  return { code: line.slice(0, start).trim(), comment: line.slice(start).trimEnd() };
}

export function outline(source: Source, diagnostics: Diagnostics): Outline {
  const reader = { diagnostics, include() {}, siblings: () => [], exists: () => false };
  const kinds = new Map<number, LineKind>();
  const mark = (span: Span, kind: LineKind): void => void kinds.set(locate(span).line - 1, kind);
  const syntaxOf = (statement: RxnStatement): unknown => {
    if (statement.kind === "section") {
      const lines = statement.lines.map((line) => {
        const { kind, syntax } = readSectionLine(statement.name, line, diagnostics);
        if (kind) mark(line.span, kind);
        return syntax;
      });
      return { ...statement, lines };
    }
    if (statement.kind === "reaction") {
      mark(statement.span, "reaction");
      for (const [first] of statement.parameters) mark(first.span, "parameters");
    } else if (statement.kind === "species") mark(statement.name.span, "species");
    else if (statement.kind === "coefficient") mark(statement.name.span, "species");
    else if (statement.kind === "code") mark(statement.assignment.target.span, "code");
    return statement;
  };
  const syntax = Array.from(stretchesOf(source), (stretch) =>
    parseRxn(stretch, reader, () => undefined).map(syntaxOf),
  );
  const meaning = JSON.stringify(syntax, (key, value: unknown) =>
    key === "span" ? undefined : value,
  );
  return { kinds, meaning };
}

/**
 * The stretches between includes, each on its own lines of an otherwise empty file. Which section a
 * stretch begins in depends on other files, so all above its first reaction or section is left out.
 */
function* stretchesOf({ path, text }: Source): Generator<Source> {
  const lines = text.split("\n");
  let start: number | undefined;
  for (const [index, line] of [...lines, "@"].entries()) {
    const { code } = splitComment(line);
    const isEnd = /^(\.END|@#END)$/i.test(code);
    if (isEnd || (code.startsWith("@") && !/^@#(SH|NS)$/.test(code))) {
      if (start !== undefined)
        yield { path, text: "\n".repeat(start) + lines.slice(start, index).join("\n") };
      if (isEnd) return;
      start = undefined;
    } else if (isDotLine(code) || looksLikeReaction(code)) start ??= index;
  }
}

function readSectionLine(
  section: SectionSyntax["name"],
  line: Word,
  diagnostics: Diagnostics,
): { kind?: LineKind; syntax: unknown } {
  if (section === "CONDENSE" && /^WHERE\b/i.test(line.text))
    return { syntax: parseCondition(trimmedPart(line, "WHERE".length).span, diagnostics) };
  if (/^(SPECIES|CONDENSE|INPUT|PHOTOLYSIS|MIXTURE|RENAME)$/.test(section) && !/^=/.test(line.text))
    return { kind: "fields", syntax: parseFields(line.span, diagnostics) };
  const rule = section === "LUMP" && RULE.exec(line.text);
  const sum = /^(FAMILY|MAP|ASSIGN|LUMP)$/.test(section) && SUM.exec(line.text);
  const rest = (match: RegExpExecArray): Span => trimmedPart(line, match[0].length).span;
  if (rule) return { kind: "rule", syntax: [rule[1], parseCondition(rest(rule), diagnostics)] };
  if (sum) return { kind: "sum", syntax: [sum[1], parseProducts(rest(sum), diagnostics)] };
  const words = line.text
    .split("\n")
    .flatMap((each) => splitComment(each).code.replace(/&$/, "").match(WORD) ?? []);
  return {
    kind: /^(COUNTER|YIELD|SURFACE|UPTAKE)$/.test(section) ? "phrase" : undefined,
    syntax: words,
  };
}
