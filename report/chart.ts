import type { Curve } from "../io/document/document.js";

/** What a page draws. */
export interface Chart {
  readonly x: {
    readonly label: string;
    readonly values: ArrayLike<number>;
    /** The values are seconds since 1970 on the clock that is to be shown. */
    readonly isClock?: boolean;
    /** The values are the decimal logarithms of what is to be shown. */
    readonly isLogarithmic?: boolean;
  };
  readonly label: string;
  readonly logarithmic?: boolean;
  readonly series: readonly Curve[];
  /** Each value holds until the next x. */
  readonly stepped?: boolean;
  /** With neither a legend nor titles on the axes. */
  readonly bare?: boolean;
  readonly height?: number;
  /** Told the x of the pointer and each curve's value there, or null when it leaves. */
  readonly onPoint?: (x: number | null, values: (number | null)[]) => void;
  /** Told the range of x that was dragged over, in place of a zoom. */
  readonly onSelect?: (from: number, to: number) => void;
}
