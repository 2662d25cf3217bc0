import { tokenMatcher, type IToken } from "chevrotain";
import type { Diagnostics } from "../../io/diagnostic.js";
import { trimmedPart, wordAt, type Source, type Word } from "../../io/source.js";
import { Equals, Name, Semicolon } from "../expression/tokens.js";
import { findUnterminatedItems } from "../kpp/items.js";
import { startsLine } from "../statement-parser.js";
import { splitBlocks, type CmaqBlock } from "./blocks.js";
import { CmaqParser } from "./statements.js";
import type { CmaqSyntax } from "./syntax.js";
import { innerName, Label, tokenize, tokenizeFormula } from "./tokens.js";

let cached: CmaqParser | undefined;

/** Reads a CMAQ mechanism definition, or Carter's looser export in that format. */
export function parseCmaq(source: Source, diagnostics: Diagnostics): CmaqSyntax {
  const parser = (cached ??= new CmaqParser());
  const context = { source, diagnostics };
  const { blocks, withoutComments: bare } = splitBlocks(source, diagnostics);
  const introduced = new Set<string>();
  const findBlocks = (kind: CmaqBlock["kind"]): CmaqBlock[] =>
    blocks.filter((each) => each.kind === kind);
  const read = <T>(kind: CmaqBlock["kind"], rule: () => T): T[] =>
    findBlocks(kind).flatMap((block) => {
      const tokens = tokenizeBlock(block, bare);
      collectDefinedNames(tokens, kind, introduced);
      return parser.parseAll(rule, tokens, Semicolon, context, findUnterminatedItems);
    });

  for (const block of findBlocks("STEADY_STATE")) {
    if (bare.text.slice(block.start, block.end).trim() === "") continue;
    diagnostics.report("unsupported", "a STEADY_STATE list is not supported", block.heading.span, {
      hint: "empty it, as CMAQ itself asks; these species are then integrated",
    });
  }
  const errorsBefore = diagnostics.errorCount;
  const name = readOutside(blocks, bare, source, diagnostics);
  if (diagnostics.errorCount > errorsBefore) {
    // A heading is missing, and what refers to that block is no further fault.
    if (findBlocks("REACTIONS").length === 0) diagnostics.throwIfErrors();
    for (const block of findBlocks("outside")) {
      collectDefinedNames(tokenizeBlock(block, bare), "SPECIAL", introduced);
    }
  }
  return {
    name,
    inPpm: readUnits(findBlocks("REACTIONS"), diagnostics),
    operators: read("SPECIAL", parser.assignment),
    eliminated: read("ELIMINATE", parser.name),
    reactions: read("REACTIONS", parser.reaction),
    constants: findBlocks("CONSTANTS")
      .flatMap((block) => splitByLine(tokenizeBlock(block, bare), bare))
      .flatMap((tokens) => parser.parse(parser.constant, tokens, context) ?? []),
    functions: read("FUNCTIONS", parser.assignment),
    introduced,
  };
}

function tokenizeBlock({ kind, start, end, formulas }: CmaqBlock, source: Source): IToken[] {
  if (kind === "FUNCTIONS") return tokenizeFormula({ source, start, end });
  const parts: IToken[][] = [];
  for (const formula of formulas) {
    parts.push(tokenize({ source, start, end: formula.start }));
    start = Math.min(formula.end, end);
    parts.push(tokenizeFormula({ source, start: formula.start, end: start }));
  }
  parts.push(tokenize({ source, start, end }));
  return parts.flat();
}

function collectDefinedNames(tokens: IToken[], kind: CmaqBlock["kind"], names: Set<string>): void {
  tokens.forEach((token, at) => {
    if (kind === "REACTIONS") {
      const isFirst = at === 0 || !/^[/~]$/.test(tokens[at - 1].image);
      if (token.tokenType === Label && isFirst) names.add(`<${innerName(token.image)}>`);
    } else if (tokenMatcher(token, Name) && tokens.at(at + 1)?.tokenType === Equals) {
      names.add(kind === "FUNCTIONS" ? token.image.toUpperCase() : innerName(token.image));
    }
  });
}

/** A constant ends with its line, or with a semicolon. */
function splitByLine(tokens: IToken[], source: Source): IToken[][] {
  const lines: IToken[][] = [];
  tokens.forEach((token, at) => {
    if (startsLine(tokens, at, source) || token.tokenType === Semicolon) lines.push([]);
    if (token.tokenType !== Semicolon) lines.at(-1)!.push(token);
  });
  return lines.filter(({ length }) => length > 0);
}

function readUnits([first, second]: (CmaqBlock | undefined)[], diagnostics: Diagnostics): boolean {
  if (!first) return false;
  if (second) {
    diagnostics.report("redeclared", "there is a second REACTIONS block", second.heading.span, {
      related: [{ message: "the first", span: first.heading.span }],
    });
  }
  const unit = /[[(](CM|PP)/i.exec(first.heading.text)?.[1].toUpperCase();
  if (!unit) {
    diagnostics.report("syntax", "expected the units of the rates", first.heading.span, {
      hint: "write REACTIONS[CM] for molecule, cm³, second, or REACTIONS[PP] for ppm, minute",
    });
  }
  return unit === "PP";
}

/** Returns the mechanism's name, which is the only text that may stand outside the blocks. */
function readOutside(
  blocks: readonly CmaqBlock[],
  bare: Source,
  source: Source,
  diagnostics: Diagnostics,
): Word | undefined {
  let name: Word | undefined;
  for (const block of blocks.filter(({ kind }) => kind === "outside")) {
    let rest = trimmedPart(wordAt(bare, block.start, block.end));
    const length =
      block === blocks[0] && /^[^\s=;<]+(?=[ \t]*(?:\n|$))/.exec(rest.text)?.[0].length;
    if (length) {
      name = wordAt(source, rest.span.start, rest.span.start + length);
      rest = trimmedPart(rest, length);
    }
    if (rest.text === "") continue;
    const { span } = wordAt(source, rest.span.start, rest.span.end);
    if (block === blocks.at(-1) && blocks.length > 1 && !rest.text.includes("=")) {
      diagnostics.report("ignored-text", "text after the last END has no effect", span);
    } else {
      diagnostics.report("syntax", "this text stands outside any block", span, {
        hint: "start a block such as REACTIONS[CM] = above it, or a comment with !",
      });
    }
  }
  return name;
}
