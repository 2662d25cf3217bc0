// Integrals of signals.
import { evaluate, type Signal, type Piece } from "./signal.js";

/** Gauss's three points on (0, 1), with their weights. */
const GAUSS = [
  [0.5 - Math.sqrt(0.15), 5 / 18],
  [0.5, 8 / 18],
  [0.5 + Math.sqrt(0.15), 5 / 18],
];

const TOLERANCE = 1e-12;
const MAX_HALVINGS = 10;

function gaussSum(piece: Piece, from: number, to: number): number {
  const width = to - from;
  return GAUSS.reduce(
    (sum, [place, weight]) => sum + width * weight * evaluate(piece, from + place * width),
    0,
  );
}

/** Halves the interval until that no longer changes the sum. */
function integratePiece(piece: Piece, from: number, to: number, halvings = 0): number {
  if (typeof piece === "number") return piece * (to - from);
  const middle = (from + to) / 2;
  const halves = gaussSum(piece, from, middle) + gaussSum(piece, middle, to);
  const error = Math.abs(halves - gaussSum(piece, from, to));
  if (error <= TOLERANCE * Math.abs(halves) || halvings === MAX_HALVINGS) return halves;
  return (
    integratePiece(piece, from, middle, halvings + 1) +
    integratePiece(piece, middle, to, halvings + 1)
  );
}

/** The integral of a signal from each time to the next. */
export function integrateSignal(signal: Signal, times: readonly number[]): number[] {
  const within = signal.breaks.filter((time) => time > times[0] && time < times.at(-1)!);
  const stops = [...new Set([...times, ...within])].sort((a, b) => a - b);
  const integrals = times.slice(1).map(() => 0);
  let step = 0;
  stops.slice(1).forEach((end, at) => {
    integrals[step] += integratePiece(signal.pieceAt(stops[at]), stops[at], end);
    if (end === times[step + 1]) step++;
  });
  return integrals;
}
