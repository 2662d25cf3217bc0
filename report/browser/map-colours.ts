// The colour scale of a map.

// Nine stops of viridis (Smith and van der Walt), which is even in lightness.
const STOPS = "440154 472d7b 3b528b 2c728e 21918c 28ae80 5ec962 addc30 fde725".split(" ");
const CHANNELS = STOPS.map((hex) => [0, 2, 4].map((at) => parseInt(hex.slice(at, at + 2), 16)));

export const RAMP = `linear-gradient(to right, #${STOPS.join(", #")})`;

const NO_VALUE = [160, 160, 160];

/** A logarithmic scale spans at most this many decades, so that zeros and traces do not flatten it. */
const MAX_DECADES = 4;

export interface ColourScale {
  readonly low: number;
  readonly high: number;
  /** The value in the middle of the ramp. */
  readonly middle: number;
  /** Red, green and blue, from 0 to 255. */
  colourOf(value: number): number[];
}

/** Both are NaN if all values are. */
export function rangeOfKnown(values: Float64Array): { lowest: number; high: number } {
  return {
    lowest: values.reduce((least, value) => (value < least || Number.isNaN(least) ? value : least)),
    high: values.reduce((most, value) => (value > most || Number.isNaN(most) ? value : most)),
  };
}

/** A field with no positive value stays linear. */
export function createColourScale(values: Float64Array, wantsLogarithm: boolean): ColourScale {
  const { lowest, high } = rangeOfKnown(values);
  const isLogarithmic = wantsLogarithm && high > 0;
  const low = isLogarithmic ? Math.max(lowest, high / 10 ** MAX_DECADES) : lowest;
  const shareOf = (value: number): number =>
    isLogarithmic
      ? Math.log(Math.max(value, low) / low) / Math.log(high / low)
      : (value - low) / (high - low);
  return {
    low,
    high,
    middle: isLogarithmic ? Math.sqrt(low * high) : (low + high) / 2,
    colourOf(value) {
      if (Number.isNaN(value)) return NO_VALUE;
      const place = high > low ? shareOf(value) * (STOPS.length - 1) : 0;
      const stop = Math.min(STOPS.length - 2, Math.floor(place));
      return CHANNELS[stop].map(
        (from, channel) => from + (place - stop) * (CHANNELS[stop + 1][channel] - from),
      );
    },
  };
}
