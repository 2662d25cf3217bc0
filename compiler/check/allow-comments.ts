import { CATALOGUE, type DiagnosticCode } from "../../io/catalogue.js";
import type { Diagnostic, Diagnostics } from "../../io/diagnostic.js";
import { linesOf, locate, type Source, type Span, type Word } from "../../io/source.js";
import { didYouMean } from "../../io/suggest.js";
import type { Mechanism } from "../ir/mechanism.js";

/**
 * Outside a comment this text is a syntax error in every dialect, so one pattern serves them all.
 * The codes end with the comment, or where a reason starts: at ':', '(' or a dash.
 */
const ALLOW_COMMENT = /\bmechc:[ \t]*allow(-all)?(?![\w-])((?:[ \t,]+\w[\w-]*)*)/gi;

const WARNINGS = Object.keys(CATALOGUE).filter(
  (code) => CATALOGUE[code as DiagnosticCode] === "warning",
);

/** What is left of a line without its comments. */
function stripComments({ text }: Word): string {
  return text
    .replace(/\{[^{}]*\}|\/\*.*?\*\//g, "")
    .replace(/^\s*[(*].*|(?:!|\/\/|\{|mechc:).*|;\s*\*.*|\}/gi, (found) =>
      found[0] === ";" ? ";" : "",
    )
    .trim();
}

/** The first and last line of a span, counted from 1. */
export function lineRange(span: Span): [first: number, last: number] {
  return [locate(span).line, locate({ ...span, start: span.end }).line];
}

/** The warnings that `mechc: allow` and `mechc: allow-all` comments silence. */
export class AllowComments {
  private readonly everywhere = new Set<string>();
  /** As "code line file". */
  private readonly places = new Set<string>();

  /** Faulty comments are reported if `diagnostics` is given. */
  constructor(
    sources: readonly Source[],
    private readonly mechanism: Mechanism,
    private readonly diagnostics?: Diagnostics,
  ) {
    for (const source of sources) if (/mechc:/i.test(source.text)) this.read(source);
  }

  covers(code: DiagnosticCode, span: Span): boolean {
    if (this.everywhere.has(code)) return true;
    return (
      this.places.size > 0 && this.places.has(`${code} ${locate(span).line} ${span.source.path}`)
    );
  }

  /** A warning with several places is silenced at any of them. */
  silences({ code, related = [], ...place }: Diagnostic): boolean {
    return (
      this.everywhere.has(code) ||
      [place, ...related].some(({ line, file }) => this.places.has(`${code} ${line} ${file}`))
    );
  }

  private read(source: Source): void {
    const lines = linesOf(source);
    let statements: Map<number, [number, number]> | undefined;
    for (const match of source.text.matchAll(ALLOW_COMMENT)) {
      const span = { source, start: match.index, end: match.index + match[0].length };
      const codes = this.readCodes(match[2], span);
      if (match[1]) {
        for (const code of codes) this.everywhere.add(code);
        continue;
      }
      statements ??= this.statementsByLine(source, lines);
      let { line } = locate(span);
      // A comment on a line of its own is about what follows; a lone ';' ends what went before.
      while (line < lines.length && !statements.has(line) && stripComments(lines[line - 1]) === "")
        line++;
      if (line > 1 && stripComments(lines[line - 1]) === ";") line--;
      const [first, last] = statements.get(line) ?? [line, line];
      for (const code of codes) {
        for (let each = first; each <= last; each++)
          this.places.add(`${code} ${each} ${source.path}`);
      }
    }
  }

  /** For each line of a reaction or definition, the lines that it and others on that line take up. */
  private statementsByLine({ path }: Source, lines: Word[]): Map<number, [number, number]> {
    const { reactions, definitions, families = [] } = this.mechanism;
    const statements = new Map<number, [number, number]>();
    for (const { span } of [...reactions, ...definitions, ...families]) {
      if (span.source.path !== path) continue;
      const [first, end] = lineRange(span);
      let last = end;
      // SAPRC's pressure-dependent rates go on with lines of numbers.
      while (last < lines.length && /^[-+.\d][-+.,\deEdD\s]*$/.test(stripComments(lines[last])))
        last++;
      for (let line = first; line <= last; line++) {
        const [from, to] = statements.get(line) ?? [first, last];
        statements.set(line, [Math.min(first, from), Math.max(last, to)]);
      }
    }
    return statements;
  }

  private readCodes(list: string, request: Span): string[] {
    const words = [...list.matchAll(/[\w-]+/g)];
    if (words.length === 0) {
      this.diagnostics?.report("ignored-text", "this comment names no warning to allow", request, {
        hint: "add a code, as in mechc: allow unbalanced",
      });
    }
    for (const { 0: code, index } of words) {
      if (WARNINGS.includes(code)) continue;
      const start = request.end - list.length + index;
      const isError = Object.hasOwn(CATALOGUE, code);
      const message = isError
        ? `${code} is an error, and cannot be allowed`
        : `there is no warning ${code} to allow`;
      const hint = isError
        ? undefined
        : (didYouMean(code, WARNINGS) ?? "a reason goes after a ':'");
      this.diagnostics?.report(
        "ignored-text",
        message,
        { ...request, start, end: start + code.length },
        { hint },
      );
    }
    return words.map(([code]) => code).filter((code) => WARNINGS.includes(code));
  }
}
