// Prepares the tokens of #EQUATIONS. KPP does not parse a rate: it drops its blanks and pastes it.
import { tokenMatcher, type IToken } from "chevrotain";
import {
  Close,
  Colon,
  Comma,
  Equals,
  Numeral,
  Open,
  Semicolon,
  Star,
} from "../expression/tokens.js";
import type { ParseContext } from "../statement-parser.js";
import { Tag, tokenizeRate } from "./tokens.js";

const endOf = ({ startOffset, image }: IToken): number => startOffset + image.length;

/** Mends what KPP passes over, and published mechanisms therefore have. Each gets a warning. */
export function prepareEquationTokens(written: IToken[], context: ParseContext): IToken[] {
  const { source, diagnostics } = context;
  const tokens = splitComparisons(written, context);
  const kept: IToken[] = [];
  let isInRate = false;
  let depth = 0;
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at];
    const { tokenType: type, startOffset: start } = token;
    const joined = isInRate ? joinAcrossBlanks(tokens, at, depth > 0, source.text) : undefined;
    if (joined) {
      const { image } = joined.token;
      const message = `KPP drops the blanks of a rate, so this is ${image.replace(/\s/g, "")}`;
      const hint = joined.isDoubtful ? "is a ',' or a '*' missing?" : undefined;
      diagnostics.report(
        "ignored-text",
        message,
        { source, start, end: start + image.length },
        { hint },
      );
      kept.push(joined.token);
      at += joined.count - 1;
    } else if (kept.at(-1)?.tokenType === Semicolon && (type === Comma || type === Close)) {
      const message = `this ${type === Comma ? "comma" : "parenthesis"} belongs to no equation`;
      diagnostics.report("ignored-text", message, { source, start, end: endOf(token) });
    } else {
      isInRate = type === Colon || (isInRate && type !== Semicolon);
      depth = type === Semicolon ? 0 : depth + Number(type === Open) - Number(type === Close);
      kept.push(token);
    }
  }
  return kept;
}

/** Within parentheses, `< 290 .AND. T >` is no tag. */
function splitComparisons(tokens: IToken[], { source }: ParseContext): IToken[] {
  const split: IToken[] = [];
  for (let at = 0, depth = 0; at < tokens.length; at++) {
    let parts = [tokens[at]];
    if (depth > 0 && tokens[at].tokenType === Tag) {
      const { startOffset: start } = tokens[at];
      if (tokens[at + 1]?.tokenType === Equals) at++;
      parts = tokenizeRate({ source, start, end: endOf(tokens[at]) });
    }
    for (const part of parts) {
      const { tokenType: type } = part;
      depth = type === Semicolon ? 0 : depth + Number(type === Open) - Number(type === Close);
      split.push(part);
    }
  }
  return split;
}

/** A number whose exponent or kind is set off by blanks, as in `1.0 E-2` or `1.0D -2`. */
const SPACED_EXPONENT = /^[\d.]+\s*[ED]\s*[+-]?\s*\d+(?:\s*_\w+)?$/i;
/** Digits, one blank, and the rest of a number. */
const SPACED_DIGITS = /^\d+ [\d.]\S*$/;

/** The one token that several make up once the blanks between them are dropped. */
function joinAcrossBlanks(
  tokens: readonly IToken[],
  at: number,
  isArgument: boolean,
  text: string,
): { token: IToken; count: number; isDoubtful: boolean } | undefined {
  const first = tokens[at];
  const isNumber = tokenMatcher(first, Numeral);
  if (!isNumber && first.tokenType !== Star) return undefined;
  for (let count = Math.min(5, tokens.length - at); count >= 2; count--) {
    const last = tokens[at + count - 1];
    const image = text.slice(first.startOffset, endOf(last));
    if (/^\*\s+\*$/.test(image)) {
      const [power] = tokenizeRate({ source: { path: "", text: "**" }, start: 0, end: 2 });
      return {
        token: { ...power, startOffset: first.startOffset, image },
        count,
        isDoubtful: false,
      };
    }
    const isDoubtful =
      isArgument && count === 2 && tokenMatcher(last, Numeral) && SPACED_DIGITS.test(image);
    if (isDoubtful || SPACED_EXPONENT.test(image))
      return { token: { ...first, image }, count, isDoubtful };
  }
  return undefined;
}
