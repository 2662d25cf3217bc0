import type { Diagnostics } from "../diagnostic.js";
import { parseNumber } from "../number.js";
import type { Word } from "../source.js";

/** 1,234 and 1.234: the mark may be a decimal one, or may group thousands. */
const AMBIGUOUS_MARK = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^[+-]?[1-9]\d{0,2}([.,' ’])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d*)?$/;

/** Without a percent sign, and the marks that make a spreadsheet keep a cell as text. */
const bare = (text: string): string =>
  text
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"))
    .replace(/^'|^="(.*)"$|\s*%$/g, "$1")
    .trim();

/** The value, taking a lone comma or point for the decimal mark. */
function parseCell(text: string): number | undefined {
  const group = AMBIGUOUS_MARK.test(text) ? undefined : GROUPED.exec(text)?.[1];
  const value = parseNumber((group ? text.replaceAll(group, "") : text).replace(",", "."));
  return Number.isFinite(value) ? value : undefined;
}

export function looksNumeric(text: string): boolean {
  return parseCell(bare(text)) !== undefined;
}

/**
 * Reads the cells of one column. The others tell whether a number such as 1,234 has a decimal mark;
 * if they do not, it is an error. A percent sign is dropped.
 */
export function createNumberReader(
  column: readonly Word[],
  diagnostics: Diagnostics,
  mayBeNegative = false,
): (cell: Word, what: string) => number | undefined {
  const decimalMarks = new Set(
    column
      .map(({ text }) => bare(text))
      .filter((text) => !AMBIGUOUS_MARK.test(text) && parseCell(text) !== undefined)
      .map(
        (text) => /([.,])[^.,]*$/.exec(text.replaceAll(GROUPED.exec(text)?.[1] ?? " ", ""))?.[1],
      ),
  );
  const hasComma = decimalMarks.has(",");
  const hasPoint = decimalMarks.has(".");
  return ({ text: written, span }, what) => {
    const text = bare(written);
    const value = parseCell(text);
    if (value === undefined) {
      const message = written === "" ? `${what} is missing` : `${what}, '${written}', is no number`;
      diagnostics.report("syntax", message, span);
    } else if (value < 0 && !mayBeNegative) {
      diagnostics.report("invalid-value", `${what} cannot be negative`, span);
    } else if (
      !AMBIGUOUS_MARK.test(text) ||
      (text.includes(",") ? hasComma && !hasPoint : !hasComma)
    ) {
      return value;
    } else if (text.includes(",") && hasPoint && !hasComma) {
      return Number(text.replace(",", ""));
    } else {
      const whole = text.replace(/[.,]/, "");
      diagnostics.report("ambiguous-number", `${text} could be ${value} or ${whole}`, span, {
        hint: `write ${text}0 or ${whole}`,
      });
    }
    return undefined;
  };
}
