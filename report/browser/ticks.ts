// Numbers and times as a chart shows them.

const DAY = 86400;
/** In seconds. */
export const CLOCK_STEPS = [1, 5, 15, 30, 60, 300, 600, 900, 1800]
  .concat([1, 2, 3, 4, 6, 12].map((hours) => hours * 3600))
  .concat([1, 2, 5, 10, 30, 100, 365, 3650].map((days) => days * DAY));

export const toSignificant = (value: number, digits: number): string => {
  const size = Math.abs(value);
  return size === 0 || (size >= 0.01 && size < 1e4)
    ? String(Number(value.toPrecision(digits)))
    : value.toExponential(digits - 1).replace(/\.?0*e\+?/, "e");
};

export const formatValue = (value: number | null): string =>
  value === null ? "" : toSignificant(value, 3);
/** With as many digits as it takes to tell them apart. */
export const tickLabels = (ticks: number[]): string[] => {
  for (let digits = 4; ; digits++) {
    const labels = ticks.map((tick) => toSignificant(tick, digits));
    if (digits === 15 || new Set(labels).size === labels.length) return labels;
  }
};

export const clockLabel = (seconds: number, step: number): string => {
  const text = new Date(seconds * 1000).toUTCString();
  if (seconds % DAY === 0) return text.slice(5, 11).replace(/^0/, "");
  return text.slice(17, step < 60 ? 25 : 22);
};

const every = (step: number, from: number, to: number): number[] =>
  Array.from(
    { length: Math.floor(to / step) - Math.ceil(from / step) + 1 },
    (_, index) => (Math.ceil(from / step) + index) * step,
  );

/** At most six round numbers. */
export const evenTicks = (low: number, high: number): number[] => {
  const step = 10 ** Math.floor(Math.log10((high - low) / 2));
  const ticks = [1, 2, 5].map((size) => every(size * step, low, high));
  return ticks.find(({ length }) => length <= 6)!;
};

/** At whole decades; within two, at 1, 2 and 5; within less, evenly. */
export const logTicks = (low: number, high: number): number[] => {
  if (high - low >= 2) return every(Math.ceil((high - low) / 6), low, high);
  if (high - low < 0.8) return evenTicks(10 ** low, 10 ** high).map(Math.log10);
  return every(1, low - 1, high)
    .flatMap((decade) => [1, 2, 5].map((digit) => decade + Math.log10(digit)))
    .filter((tick) => tick >= low && tick <= high);
};
