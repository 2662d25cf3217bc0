// Integrals of signals.
import { evaluate, type Signal } from "./signal.js";

/** Gauss's three points on (0, 1), with their weights. */
const GAUSS = [
  [0.5 - Math.sqrt(0.15), 5 / 18],
  [0.5, 8 / 18],
  [0.5 + Math.sqrt(0.15), 5 / 18],
];

/** The integral of a signal from each time to the next. */
export function integrateSignal(signal: Signal, times: readonly number[]): number[] {
  const within = signal.breaks.filter((time) => time > times[0] && time < times.at(-1)!);
  const stops = [...new Set([...times, ...within])].sort((a, b) => a - b);
  const integrals = times.slice(1).map(() => 0);
  let step = 0;
  stops.slice(1).forEach((end, at) => {
    const piece = signal.pieceAt(stops[at]);
    const width = end - stops[at];
    for (const [place, weight] of GAUSS)
      integrals[step] += width * weight * evaluate(piece, stops[at] + place * width);
    if (end === times[step + 1]) step++;
  });
  return integrals;
}
