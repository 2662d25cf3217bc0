/** The decimal of at most 15 digits that rounding has moved a value from, such as 0.3 for 3 × 0.1. */
export function tidy(value: number): number {
  if (Number.isInteger(value) && Math.abs(value) < 1e15) return value;
  const short = Number(value.toPrecision(15));
  return Math.abs(short - value) <= 2 * Number.EPSILON * Math.abs(value) ? short : value;
}

/** Such as 0.25, 1370 and 1.8e-12. */
export function decimal(value: number): string {
  const size = Math.abs(value);
  const isPlain = size === 0 || (size >= 1e-3 && size < 1e6);
  return isPlain ? String(tidy(value)) : tidy(value).toExponential().replace("+", "");
}

/** With no exponent, for where a letter would begin a name. */
export function plainDecimal(value: number): string {
  const [, sign, first, rest, exponent] = /^(-?)(\d)\.?(\d*)e(.*)$/.exec(
    tidy(value).toExponential(),
  )!;
  const digits = first + rest;
  const point = Number(exponent) + 1;
  if (point <= 0) return `${sign}0.${"0".repeat(-point)}${digits}`;
  if (point >= digits.length) return sign + digits.padEnd(point, "0");
  return `${sign}${digits.slice(0, point)}.${digits.slice(point)}`;
}

/** A Fortran literal in double precision: without its D, 2.59e-54 is zero. */
export function double(value: number, letter: "d" | "D"): string {
  const [mantissa, exponent = "0"] = decimal(value).split("e");
  return `${mantissa}${mantissa.includes(".") ? "" : ".0"}${letter}${exponent}`;
}

export function isClose(a: number, b: number, tolerance = 1e-13): boolean {
  return a === b || Math.abs(a - b) <= tolerance * Math.min(Math.abs(a), Math.abs(b));
}
