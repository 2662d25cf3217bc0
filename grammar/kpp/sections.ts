// The sections of a KPP file: the items between one directive and the next.
import { tokenMatcher, type IToken } from "chevrotain";
import { wordAt, type Source, type Word } from "../../io/source.js";
import { Colon, Equals, Identifier, Numeral, Semicolon } from "../expression/tokens.js";
import type { ParseContext } from "../statement-parser.js";
import { prepareEquationTokens } from "./equation-tokens.js";
import { findUnterminatedItems, type ItemParser } from "./items.js";
import type { KppStatement, NameSection } from "./syntax.js";
import type { KppSectionName } from "./tokens.js";

type SectionParser = (
  parser: ItemParser,
  tokens: IToken[],
  context: ParseContext,
) => KppStatement[];

export function tokenWord({ startOffset, image }: IToken, source: Source): Word {
  return wordAt(source, startOffset, startOffset + image.length);
}

/** The tokens of each item, with its semicolon. */
function splitItems(tokens: readonly IToken[]): IToken[][] {
  const items: IToken[][] = [[]];
  for (const token of tokens) {
    items.at(-1)!.push(token);
    if (token.tokenType === Semicolon) items.push([]);
  }
  return items.filter(([first]) => first && first.tokenType !== Semicolon);
}

const declarations =
  (fixed: boolean): SectionParser =>
  (parser, tokens, context) =>
    splitItems(withoutNameless(tokens, context)).flatMap((item) => {
      const read = parser.parseAll(
        parser.declaration,
        item,
        Semicolon,
        context,
        findUnterminatedItems,
      );
      // A name whose composition cannot be read is still declared, so that its uses are no errors.
      if (read[0]?.name.span.start !== item[0].startOffset && item[0].tokenType === Identifier) {
        read.unshift({ name: tokenWord(item[0], context.source), atoms: [] });
      }
      return read.map((declaration): KppStatement => ({ kind: "species", fixed, ...declaration }));
    });

/** The MCM's older exports open their species with `= IGNORE ;`. */
function withoutNameless(tokens: IToken[], { source, diagnostics }: ParseContext): IToken[] {
  const opening = tokens.slice(0, 3).map(({ image }) => image);
  if (opening.join("") !== "=IGNORE;") return tokens;
  diagnostics.report(
    "ignored-text",
    "this declaration names no species",
    tokenWord(tokens[0], source).span,
  );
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
  const prepared = prepareEquationTokens(tokens, context);
  const read = parser.parseAll(
    parser.equation,
    prepared,
    Semicolon,
    context,
    findUnterminatedItems,
  );
  return context.diagnostics.errorCount > errorsBefore
    ? [{ kind: "faulty-equation" }, ...read]
    : read;
};

const SECTIONS: Record<KppSectionName, SectionParser> = {
  ATOMS: names("ATOMS"),
  CHECK: names("CHECK"),
  DEFFIX: declarations(true),
  DEFRAD: declarations(false),
  DEFVAR: declarations(false),
  EQUATIONS: equations,
  FAMILIES: (parser, tokens, context) => parser.parseAll(parser.family, tokens, Semicolon, context),
  INITVALUES: (parser, tokens, context) =>
    parser.parseAll(parser.initialValue, tokens, Semicolon, context, findUnterminatedItems),
  LOOKAT: names("LOOKAT"),
  MONITOR: names("MONITOR"),
  SETFIX: names("SETFIX"),
  SETRAD: names("SETVAR"),
  SETVAR: names("SETVAR"),
  TRANSPORT: names("LOOKAT"),
};

/** The section that an item with an `=` belongs in, by its shape. */
function sectionByShape(item: readonly IToken[]): KppSectionName | undefined {
  const has = (type: IToken["tokenType"]): boolean =>
    item.some(({ tokenType }) => tokenType === type);
  if (has(Equals) && has(Colon)) return "EQUATIONS";
  if (item[0].tokenType !== Identifier || item[1]?.tokenType !== Equals) return undefined;
  return item.length === 4 && tokenMatcher(item[2], Numeral) ? "INITVALUES" : "DEFVAR";
}

/** Whether items of one section's shape, found in another, show that a directive is missing. */
function isMisplaced(shape: KppSectionName, section: KppSectionName): boolean {
  if (section === "EQUATIONS") return shape === "INITVALUES";
  return /^(DEF|INITVALUES|FAMILIES)/.test(section) ? shape === "EQUATIONS" : true;
}

/**
 * Parses the items of a section. It is "none" before the first, and "unknown" after a directive that
 * is an error. Items that lack their directive give one error, and are then read as what they are.
 */
export function parseSection(
  section: KppSectionName | "none" | "unknown",
  tokens: IToken[],
  parser: ItemParser,
  context: ParseContext,
): KppStatement[] {
  const { source, diagnostics } = context;
  const items = splitItems(tokens);
  if (items.length === 0) return [];
  if (section === "none" || section === "unknown") {
    const shape = sectionByShape(items[0]);
    if (section === "none") {
      const { text, span } = tokenWord(items[0][0], source);
      diagnostics.report("syntax", `'${text}' stands outside any section`, span, {
        hint: `start a section such as #${shape ?? "EQUATIONS"} above it, or a comment with //`,
      });
    }
    return shape ? parseSection(shape, tokens, parser, context) : [];
  }
  const shape = sectionByShape(items.at(-1)!);
  if (!shape || !isMisplaced(shape, section)) return SECTIONS[section](parser, tokens, context);
  const first = items.findLastIndex((item) => sectionByShape(item) !== shape) + 1;
  const { span } = tokenWord(items[first][0], source);
  diagnostics.report("syntax", `this belongs under #${shape}, but stands under #${section}`, span, {
    hint: `put #${shape} above it`,
  });
  return [
    ...SECTIONS[section](parser, items.slice(0, first).flat(), context),
    ...SECTIONS[shape](parser, items.slice(first).flat(), context),
  ];
}
