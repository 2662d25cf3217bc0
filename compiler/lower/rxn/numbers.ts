import type { Diagnostics } from "../../../io/diagnostic.js";
import { parseNumber } from "../../../io/number.js";
import type { Word } from "../../../io/source.js";

/** What to suggest for a word that was probably meant as a number. */
export function numberHint(text: string): string | undefined {
  const repairs = [
    text.replace(",", "."),
    text.replace(/(?<=[\d.])(?=[+-]\d+$)/, "e"),
    text.replace(/[oO]/g, "0").replace(/[lI]/g, "1"),
  ];
  const repaired = repairs.find((repair) => /\d/.test(text) && parseNumber(repair) !== undefined);
  return repaired && `did you mean ${repaired}?`;
}

/** The number in a field. After an error it is 1, so that the pass can go on. */
export function readNumber({ text, span }: Word, diagnostics: Diagnostics): number {
  const value = parseNumber(text);
  if (value === undefined) {
    const hint = numberHint(text);
    diagnostics.report("syntax", `expected a number, but found '${text}'`, span, { hint });
  } else if (!Number.isFinite(value)) {
    diagnostics.report("invalid-value", "this number is too large", span);
  } else {
    return value;
  }
  return 1;
}
