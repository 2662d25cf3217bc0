import type { IToken } from "chevrotain";
import { trimmedPart, wordAt, type Source, type Word } from "../../io/source.js";
import { didYouMean } from "../../io/suggest.js";
import { Semicolon } from "../expression/tokens.js";
import type { Reader } from "../reader.js";
import type { ParseContext } from "../statement-parser.js";
import { ItemParser, runOnItems } from "./items.js";
import { withoutSlips } from "./slips.js";
import type { KppStatement, NameSection } from "./syntax.js";
import {
  BARE_COMMANDS,
  BraceComment,
  Directive,
  Inline,
  tokenize,
  WORD_COMMANDS,
  WordCommand,
} from "./tokens.js";

/** Parses the tokens between one directive and the next. */
type SectionParser = (
  parser: ItemParser,
  tokens: IToken[],
  context: ParseContext,
) => KppStatement[];

const declarations =
  (fixed: boolean): SectionParser =>
  (parser, tokens, context) =>
    parser
      .parseAll(
        parser.declaration,
        withoutNameless(tokens, context),
        Semicolon,
        context,
        runOnItems,
      )
      .map((declaration) => ({ kind: "species", fixed, ...declaration }));

/** The MCM's older exports open their species with `= IGNORE ;`. */
function withoutNameless(tokens: IToken[], { source, diagnostics }: ParseContext): IToken[] {
  const opening = tokens.slice(0, 3).map(({ image }) => image);
  if (opening.join("") !== "=IGNORE;") return tokens;
  const { span } = wordOf(tokens[0], source);
  diagnostics.report("ignored-text", "this declaration names no species", span);
  return tokens.slice(3);
}

const names =
  (section: NameSection): SectionParser =>
  (parser, tokens, context) =>
    parser
      .parseAll(parser.name, tokens, Semicolon, context)
      .map((name) => ({ kind: "name", section, name }));

const equations: SectionParser = (parser, tokens, context) => {
  const errorsBefore = context.diagnostics.errorCount;
  const kept = withoutSlips(tokens, context);
  const read = parser.parseAll(parser.equation, kept, Semicolon, context, runOnItems);
  return context.diagnostics.errorCount > errorsBefore
    ? [{ kind: "faulty-equation" }, ...read]
    : read;
};

const SECTIONS = new Map<string, SectionParser>([
  ["EQUATIONS", equations],
  ["DEFVAR", declarations(false)],
  ["DEFRAD", declarations(false)],
  ["DEFFIX", declarations(true)],
  [
    "INITVALUES",
    (parser, tokens, context) =>
      parser.parseAll(parser.initialValue, tokens, Semicolon, context, runOnItems),
  ],
  [
    "FAMILIES",
    (parser, tokens, context) => parser.parseAll(parser.family, tokens, Semicolon, context),
  ],
  ["ATOMS", names("ATOMS")],
  ["SETVAR", names("SETVAR")],
  ["SETRAD", names("SETVAR")],
  ["SETFIX", names("SETFIX")],
  ["CHECK", names("CHECK")],
  ["MONITOR", names("MONITOR")],
  ["LOOKAT", names("LOOKAT")],
  ["TRANSPORT", names("LOOKAT")],
]);

const UNSUPPORTED = ["LUMP", "INITIALIZE"];

const outsideSections: SectionParser = (_parser, tokens, { source, diagnostics }) => {
  const stray = tokens.find((token) => token.tokenType !== Semicolon);
  if (stray) {
    const { text, span } = wordOf(stray, source);
    diagnostics.report("syntax", `'${text}' stands outside any section`, span, {
      hint: "start a section such as #EQUATIONS above it, or a comment with //",
    });
  }
  return [];
};

function wordOf({ startOffset, image }: IToken, source: Source): Word {
  return wordAt(source, startOffset, startOffset + image.length);
}

let itemParser: ItemParser | undefined;

/** Reads a KPP file and all that it includes. A section carries on through an #INCLUDE. */
export function parseKpp(source: Source, reader: Reader): KppStatement[] {
  const parser = new KppParser(reader, (itemParser ??= new ItemParser()));
  parser.read(source, true);
  return parser.statements;
}

class KppParser {
  readonly statements: KppStatement[] = [];
  private section = outsideSections;

  constructor(
    private readonly reader: Reader,
    private readonly items: ItemParser,
  ) {}

  read(source: Source, isRoot = false): void {
    let pending: IToken[] = [];
    const flush = (): void => {
      const context = { source, diagnostics: this.reader.diagnostics };
      for (const item of this.section(this.items, pending, context)) this.statements.push(item);
      pending = [];
    };
    const tokens = tokenize({ source, start: 0, end: source.text.length });
    // PyBox keeps the MCM's equations alone, with no directive at all.
    if (isRoot && !tokens.some(({ image }) => image.startsWith("#"))) this.section = equations;
    for (const token of tokens) {
      const type = token.tokenType;
      if (type === BraceComment) this.checkComment(wordOf(token, source));
      else if (type !== Inline && type !== WordCommand && type !== Directive) pending.push(token);
      else {
        flush();
        if (type === Inline) this.inline(wordOf(token, source));
        else this.directive(wordOf(token, source));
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
    } else if (inner > 0 && text.slice(0, inner).includes(";")) {
      const message = "this comment runs over a ';' and another '{'; comments do not nest";
      diagnostics.report("suspicious-comment", message, opening, { hint: "is a '}' missing?" });
    }
  }

  private inline(block: Word): void {
    const head = /^#INLINE\s*(\w*)/i.exec(block.text)!;
    const type = trimmedPart(block, head[0].length - head[1].length, head[0].length);
    const end = block.text.search(/#ENDINLINE$/i);
    const next = block.text.slice(1).search(/^[ \t]*#INLINE\b/im);
    if (end < 0 || next >= 0) {
      this.reader.diagnostics.report("syntax", "this block has no #ENDINLINE", type.span);
    } else {
      const body = { ...block.span, start: type.span.end, end: block.span.start + end };
      this.statements.push({ kind: "inline", type, body });
    }
    this.section = outsideSections;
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
      const file = { ...argument, text: argument.text + suffix };
      this.reader.include(file, (source) => this.read(source));
    } else if (WORD_COMMANDS.includes(name.text) || BARE_COMMANDS.includes(name.text)) {
      this.statements.push({ kind: "command", name, ...(argument.text ? { argument } : {}) });
      this.section = outsideSections;
    } else {
      this.section = SECTIONS.get(name.text) ?? this.unknownSection(written, name.text);
    }
  }

  private unknownSection(written: Word, name: string): SectionParser {
    const { diagnostics } = this.reader;
    if (UNSUPPORTED.includes(name)) {
      const message = `#${name}, a directive of old KPP versions, is not supported`;
      diagnostics.report("unsupported", message, written.span);
      return () => [];
    }
    const known = [...SECTIONS.keys(), ...WORD_COMMANDS, ...BARE_COMMANDS, "INLINE"];
    const hint = didYouMean(
      written.text,
      known.map((directive) => `#${directive}`),
    );
    const message = `there is no directive ${written.text}`;
    diagnostics.report("unknown-directive", message, written.span, { hint });
    // Reading on as the section that was probably meant avoids a flood of unknown species.
    return SECTIONS.get(/#(\w+)/.exec(hint ?? "")?.[1] ?? "") ?? (() => []);
  }
}
