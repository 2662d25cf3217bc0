// Numbers in tables for people. A dash is a value that is not known.

/** To `digits` significant digits. With `isNarrow` an exponent is used sooner, and then with one digit fewer. */
export function figure(value: number | null, digits = 4, isNarrow = false): string {
  if (value === null) return "-";
  const size = Math.abs(value);
  const [least, most] = isNarrow ? [1e-2, 1e4] : [1e-3, 1e5];
  const isPlain = size === 0 || (size >= least && size < most);
  return isPlain
    ? String(Number(value.toPrecision(digits)))
    : value.toExponential(digits - (isNarrow ? 2 : 1));
}

export function percentage(share: number | null): string {
  if (share === null) return "-";
  const size = Math.abs(100 * share);
  return `${size > 0 && size < 0.005 ? "0.00" : (100 * share).toFixed(2)} %`;
}

export const brief = (value: number): string => figure(value, 4, true);

export function timeSpan(seconds: number): string {
  return seconds >= 7200 ? `${brief(seconds / 3600)} h` : `${brief(seconds)} s`;
}
