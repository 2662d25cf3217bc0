import type { Diagnostics } from "../../io/diagnostic.js";
import { wordAt, type Source, type Span, type Word } from "../../io/source.js";

export const CMAQ_BLOCKS = [
  "SPECIAL",
  "STEADY_STATE",
  "ELIMINATE",
  "REACTIONS",
  "CONSTANTS",
  "FUNCTIONS",
] as const;

export interface CmaqBlock {
  readonly kind: (typeof CMAQ_BLOCKS)[number] | "outside";
  readonly heading: Word;
  /** Where the block's content starts and ends. */
  readonly start: number;
  end: number;
  /** The formulas of its `%4` rates, from after the marker to the semicolon. */
  readonly formulas: { readonly start: number; end: number }[];
}

export interface CmaqFileLayout {
  readonly blocks: readonly CmaqBlock[];
  /** The source with its comments turned into blanks, so that every offset is kept. */
  readonly withoutComments: Source;
}

const LINE_END = String.raw`(?=[ \t]*(?:$|[!{(]))`;
const REACTIONS = String.raw`R ?E ?A ?C[A-Z ]{0,9}\s*(?:\[\w*\]|\((?:CM|PP)\w*\))(?:\s*=)?`;
const IN_FULL = String.raw`(?:${CMAQ_BLOCKS.join("|")})(?:[ \t]*=)?${LINE_END}`;
const SHORTENED = String.raw`(?:SPEC|STEA|ELIM|REAC|CONS|FUNC)\w*[ \t]*=`;

/** Within a block a heading must be unmistakable, because a species may be called SPECA. */
const HEADING_INSIDE = new RegExp(`${REACTIONS}|${IN_FULL}`, "imy");
const HEADING_OUTSIDE = new RegExp(`${REACTIONS}|${IN_FULL}|${SHORTENED}`, "imy");
const ANY_END = new RegExp(String.raw`END[\w \t]*${LINE_END}`, "imy");
const PLAIN_END =
  /END(?:[ \t_]*(?:MECH|SPEC|STEA|ELIM|REAC|CONS|FUNC)\w*)?(?=[ \t]*(?:$|[;!{(]))[ \t]*;?/imy;
/** Version-control lines, as Fortran comments, above the mechanism's name. */
const FORTRAN_COMMENT = /C(?:[ \t].*)?$/my;

/** Splits a mech.def into its blocks and removes its comments; what is a comment depends on the block. */
export function splitBlocks(source: Source, diagnostics: Diagnostics): CmaqFileLayout {
  return new Scanner(source, diagnostics).scan();
}

class Scanner {
  private readonly blocks: CmaqBlock[] = [];
  private readonly kept: string[] = [];
  private keptUntil = 0;
  private block: CmaqBlock;
  /** The last piece read that is no comment; empty at the start of a block. */
  private previous = "";
  private inFormula = false;

  constructor(
    private readonly source: Source,
    private readonly diagnostics: Diagnostics,
  ) {
    this.block = this.open("outside", 0, 0);
  }

  scan(): CmaqFileLayout {
    const { text, path } = this.source;
    const pieces = /![^\n]*|<[^<>\n;]*>|%[ \t]*[45]|\w+|\S/g;
    for (let match, last = 0; (match = pieces.exec(text)); last = pieces.lastIndex) {
      const { 0: piece, index } = match;
      const startsLine = last === 0 || text.slice(last, index).includes("\n");
      const end =
        this.comment(piece, index, startsLine) ??
        (startsLine || this.previous === ";" ? this.boundary(index) : undefined);
      if (end === undefined) this.trackFormula(piece, index);
      else pieces.lastIndex = end;
    }
    if (this.block.kind === "REACTIONS") {
      this.diagnostics.report("syntax", "this block has no END MECH", this.block.heading.span, {
        hint: "is the file cut short?",
      });
    }
    const withoutComments = this.kept.join("") + text.slice(this.keptUntil);
    return { blocks: this.blocks, withoutComments: { path, text: withoutComments } };
  }

  private trackFormula(piece: string, at: number): void {
    if (piece === ";" && this.inFormula) {
      this.block.formulas.at(-1)!.end = at;
      this.inFormula = false;
    } else if (/^%[ \t]*[45]$/.test(piece) && !this.inFormula) {
      this.block.formulas.push({ start: at + piece.length, end: Infinity });
      this.inFormula = true;
    }
    this.previous = piece;
  }

  /** If a heading or an END starts here, changes the block and returns where it stops. */
  private boundary(at: number): number | undefined {
    const outside = this.block.kind === "outside";
    const heading = this.matchAt(outside ? HEADING_OUTSIDE : HEADING_INSIDE, at);
    if (heading) {
      const letters = heading.replaceAll(" ", "").slice(0, 4).toUpperCase();
      return this.change(
        CMAQ_BLOCKS.find((kind) => kind.startsWith(letters))!,
        at,
        heading.length,
      );
    }
    if (outside) return undefined;
    const betweenStatements = this.previous === ";" || this.previous === "";
    const end =
      (betweenStatements ? this.matchAt(ANY_END, at) : undefined) ?? this.matchAt(PLAIN_END, at);
    return end === undefined ? undefined : this.change("outside", at, end.length);
  }

  private change(kind: CmaqBlock["kind"], at: number, length: number): number {
    this.block.end = at;
    this.block = this.open(kind, at, at + length);
    this.previous = "";
    this.inFormula = false;
    return at + length;
  }

  private open(kind: CmaqBlock["kind"], at: number, start: number): CmaqBlock {
    const heading = wordAt(this.source, at, start);
    this.blocks.push({ kind, heading, start, end: this.source.text.length, formulas: [] });
    return this.blocks.at(-1)!;
  }

  /** If a comment starts here, blanks it and returns where it stops. */
  private comment(piece: string, at: number, startsLine: boolean): number | undefined {
    if (piece[0] === "!") return this.blank(at, at + piece.length);
    const line = startsLine && this.blocks.length === 1 && this.matchAt(FORTRAN_COMMENT, at);
    if (line) return this.blank(at, at + line.length);
    if (piece !== "{" && (piece !== "(" || this.isGroupingParenthesis(at))) return undefined;

    const { text } = this.source;
    const closer = piece === "{" ? "}" : ")";
    const close = text.indexOf(closer, at);
    const span: Span = { source: this.source, start: at, end: at + 1 };
    if (close < 0) this.diagnostics.abort("syntax", "this comment is never closed", span);
    const body = text.slice(at + 1, close);
    if (body.includes(";") && body.includes(piece, body.indexOf(";"))) {
      const message = `this comment runs over a ';' and another '${piece}'; comments do not nest`;
      const hint = `is a '${closer}' missing?`;
      this.diagnostics.report("suspicious-comment", message, span, { hint });
    } else if (piece === "(" && /^[A-Za-z]/.test(this.previous) && /\w/.test(text[at - 1])) {
      const message = `parentheses hold a comment, so this name is just ${this.previous}`;
      this.diagnostics.report("suspicious-comment", message, { ...span, end: close + 1 });
    }
    return this.blank(at, close + 1);
  }

  /** Parentheses group in formulas. Carter's SPECIAL blocks also use them, in place of an operand. */
  private isGroupingParenthesis(at: number): boolean {
    if (this.inFormula || this.block.kind === "FUNCTIONS") return true;
    if (this.block.kind !== "SPECIAL" || !/^[-=+*(]$/.test(this.previous)) return false;
    return this.matchAt(/\([^()]*\)\s*[\w'.]/y, at) === undefined;
  }

  private blank(start: number, end: number): number {
    const { text } = this.source;
    this.kept.push(
      text.slice(this.keptUntil, start),
      text.slice(start, end).replace(/[^\n]/g, " "),
    );
    return (this.keptUntil = end);
  }

  private matchAt(pattern: RegExp, at: number): string | undefined {
    pattern.lastIndex = at;
    return pattern.exec(this.source.text)?.[0];
  }
}
