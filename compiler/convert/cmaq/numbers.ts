import { decimal, isClose, tidy } from "../numbers.js";

/** CHEMMECH reads this many characters of a number, and adds a point if there is none. */
const MAX_FIELD_WIDTH = 17;

/** A number outside formulas, with as many digits as fit: at least 13. */
export function field(value: number): string {
  for (let digits = 17; ; digits--) {
    const rounded = Number(tidy(value).toPrecision(digits));
    const usual = decimal(rounded).toUpperCase();
    const [mantissa, exponent] = rounded.toExponential().split("e");
    const figures = mantissa.replace(".", "");
    const spellings = [
      /^[^.]*$/.test(usual) ? usual.replace(/(?=E)|$/, ".0") : usual,
      usual.replace(/^(-?)0\./, "$1."),
      `${figures}E${Number(exponent) - figures.replace("-", "").length + 1}`,
    ];
    const fitting = spellings.find(({ length }) => length <= MAX_FIELD_WIDTH);
    if (fitting) return fitting;
  }
}

/** Whether `field` keeps 15 digits of a value. */
export function fits(value: number): boolean {
  return isClose(Number(field(value)), value, 5e-15);
}
