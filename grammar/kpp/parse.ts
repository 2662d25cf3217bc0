import type { IToken } from "chevrotain";
import { trimmedPart, type Source, type Word } from "../../io/source.js";
import { didYouMean } from "../../io/suggest.js";
import type { Reader } from "../reader.js";
import { ItemParser } from "./items.js";
import { parseSection, tokenWord } from "./sections.js";
import type { KppStatement } from "./syntax.js";
import {
  BARE_COMMANDS,
  BraceComment,
  Directive,
  Inline,
  SECTION_NAMES,
  tokenize,
  UNSUPPORTED_DIRECTIVES,
  WORD_COMMANDS,
  WordCommand,
} from "./tokens.js";

let itemParser: ItemParser | undefined;

/** Reads a KPP file and all that it includes. A section carries on through an #INCLUDE. */
export function parseKpp(source: Source, reader: Reader): KppStatement[] {
  const parser = new KppParser(reader, (itemParser ??= new ItemParser()));
  parser.read(source, true);
  return parser.statements;
}

class KppParser {
  readonly statements: KppStatement[] = [];
  private section: Parameters<typeof parseSection>[0] = "none";

  constructor(
    private readonly reader: Reader,
    private readonly items: ItemParser,
  ) {}

  read(source: Source, isRoot = false): void {
    let pending: IToken[] = [];
    const flush = (): void => {
      const context = { source, diagnostics: this.reader.diagnostics };
      for (const item of parseSection(this.section, pending, this.items, context))
        this.statements.push(item);
      pending = [];
    };
    const tokens = tokenize({ source, start: 0, end: source.text.length });
    // PyBox keeps the MCM's equations alone, with no directive at all.
    if (isRoot && !tokens.some(({ image }) => image.startsWith("#"))) this.section = "EQUATIONS";
    for (const token of tokens) {
      const type = token.tokenType;
      if (type === BraceComment) this.checkComment(tokenWord(token, source));
      else if (type !== Inline && type !== WordCommand && type !== Directive) pending.push(token);
      else {
        flush();
        if (type === Inline) this.inline(tokenWord(token, source));
        else this.directive(tokenWord(token, source));
      }
    }
    flush();
  }

  private checkComment({ text, span }: Word): void {
    const { diagnostics } = this.reader;
    const opening = { ...span, end: span.start + 1 };
    const inner = text.indexOf("{", 1);
    if (!text.endsWith("}")) {
      diagnostics.report("syntax", "this comment is never closed", opening);
    } else if (text.indexOf("}") < text.length - 1) {
      const message =
        "this comment is closed at the end of several lines; mechc reads it up to the last";
      diagnostics.report("kpp-differs", message, opening, { hint: "keep only the last '}'" });
    } else if (inner > 0 && text.slice(0, inner).includes(";")) {
      const message = "this comment runs over a ';' and another '{'; comments do not nest";
      diagnostics.report("suspicious-comment", message, opening, { hint: "is a '}' missing?" });
    }
  }

  private inline(block: Word): void {
    const { diagnostics } = this.reader;
    const head = /^#INLINE\s*(\w*)/i.exec(block.text)!;
    const type = trimmedPart(block, head[0].length - head[1].length, head[0].length);
    const end = block.text.search(/#END(?!IF\b)\w*(?:[ \t]+\w+)?$/i);
    const terminator = end < 0 ? undefined : trimmedPart(block, end);
    const hint = "did you mean #ENDINLINE?";
    if (!terminator) diagnostics.report("syntax", "this block has no #ENDINLINE", type.span);
    else if (/^#ENDLINE$/i.test(terminator.text)) {
      // The MCM's site writes it in its exports of CRI v2.1.
      const message = `KPP has no ${terminator.text}; mechc ends the block here`;
      diagnostics.report("kpp-differs", message, terminator.span, { hint });
    } else if (!/^#ENDINLINE\b/i.test(terminator.text)) {
      diagnostics.report(
        "unknown-directive",
        `there is no directive ${terminator.text}`,
        terminator.span,
        { hint },
      );
    }
    const body = {
      ...block.span,
      start: type.span.end,
      end: terminator?.span.start ?? block.span.end,
    };
    this.statements.push({ kind: "inline", type, body });
    this.section = "none";
  }

  private directive(whole: Word): void {
    const { diagnostics } = this.reader;
    const head = /^(#[ \t]*\w*)(?:\s|\{[^}]*\})*/.exec(whole.text)!;
    const written = trimmedPart(whole, 0, head[1].length);
    const name = { text: written.text.slice(1).trim().toUpperCase(), span: written.span };
    const argument = trimmedPart(whole, head[0].length);

    if (WORD_COMMANDS.includes(name.text) && argument.text === "") {
      diagnostics.report("syntax", `expected a word after ${written.text}`, written.span);
    } else if (name.text === "INCLUDE" || name.text === "MODEL") {
      const suffix = name.text === "MODEL" && !/\.\w+$/.test(argument.text) ? ".def" : "";
      this.include({ ...argument, text: argument.text + suffix });
    } else if (WORD_COMMANDS.includes(name.text) || BARE_COMMANDS.includes(name.text)) {
      this.statements.push({ kind: "command", name, ...(argument.text ? { argument } : {}) });
      this.section = "none";
    } else {
      this.section = SECTION_NAMES.find((each) => each === name.text) ?? "unknown";
      if (this.section === "unknown") this.reportUnknownDirective(written, name.text);
    }
  }

  private include(file: Word): void {
    const isBuiltIn = /^atoms(\.kpp)?$/.test(file.text) && !this.reader.exists(file);
    if (!isBuiltIn) this.reader.include(file, (source) => this.read(source));
    // The periodic table needs no file. That of KPP leaves its #ATOMS section open.
    else if (this.section === "none") this.section = "ATOMS";
  }

  private reportUnknownDirective(written: Word, name: string): void {
    const { diagnostics } = this.reader;
    if (UNSUPPORTED_DIRECTIVES.includes(name)) {
      const message = `#${name}, a directive of old KPP versions, is not supported`;
      return diagnostics.report("unsupported", message, written.span);
    }
    const known = [...SECTION_NAMES, ...WORD_COMMANDS, ...BARE_COMMANDS, "INLINE"];
    const hint =
      name === "ENDINLINE"
        ? "is an #INLINE missing above it?"
        : didYouMean(
            written.text,
            known.map((directive) => `#${directive}`),
          );
    diagnostics.report("unknown-directive", `there is no directive ${written.text}`, written.span, {
      hint,
    });
  }
}
