/** The one rule for numbers in every dialect: 3, 3., .3, 3E+05, 3.0d-12, 3.0e-4_dp. */
export const NUMBER_PATTERN = /(?:\d+\.?\d*|\.\d+)(?:[eEdD][+-]?\d+)?(?:_(?:dp|sp|r8|8|DP|SP)\b)?/;

/** The value of a literal that matches NUMBER_PATTERN, always in double precision. */
export function numberValue(text: string): number {
  return Number(text.replace(/_.*/, "").replace(/[dD]/, "e"));
}

const SIGNED_NUMBER = new RegExp(`^[+-]?${NUMBER_PATTERN.source}$`);

/** The value of a text that is one number with an optional sign; otherwise undefined. */
export function parseNumber(text: string): number | undefined {
  return text.length < 400 && SIGNED_NUMBER.test(text) ? numberValue(text) : undefined;
}
