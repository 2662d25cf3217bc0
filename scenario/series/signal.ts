/** A function of the run's time, in seconds, that is smooth between its breaks. */
export interface Signal {
  /** The times of jumps and kinks, in any order. The solver stops at each. */
  readonly breaks: readonly number[];
  /**
   * The smooth piece that holds from `time` to the next break, or its value if it is constant. It is
   * valid at both its ends, so that a step which ends on a jump does not see what follows.
   */
  pieceAt(time: number): Piece;
}

export type Piece = number | ((time: number) => number);

/** How a series goes from one value to the next. With "steps", a value holds until the next. */
export type Between = "linear" | "steps";

export function constantSignal(value: number): Signal {
  return { breaks: [], pieceAt: () => value };
}

export function smooth(valueAt: (time: number) => number, breaks: readonly number[] = []): Signal {
  return { breaks, pieceAt: () => valueAt };
}

export function evaluate(piece: Piece, time: number): number {
  return typeof piece === "number" ? piece : piece(time);
}

/** At a jump, the value after it. */
export function valueAt(signal: Signal, time: number): number {
  return evaluate(signal.pieceAt(time), time);
}

/** Through values at rising times. The first and the last hold beyond the ends. */
export function piecewiseSignal(
  times: readonly number[],
  values: readonly number[],
  between: Between,
): Signal {
  return {
    breaks: times,
    pieceAt(time) {
      const next = countUpTo(times, time);
      const from = values[Math.max(0, next - 1)];
      const to = values[Math.min(next, values.length - 1)];
      if (between === "steps" || from === to) return from;
      const start = times[next - 1];
      const width = times[next] - times[next - 1];
      return (now) => {
        // Rounding of the time must not take a value that falls to zero below it.
        const share = Math.min(1, Math.max(0, (now - start) / width));
        return from * (1 - share) + to * share;
      };
    },
  };
}

/** A smooth function of other signals. It is constant wherever they all are. */
export function combine(
  signals: readonly Signal[],
  compute: (...values: number[]) => number,
): Signal {
  const lists = [
    ...new Set(signals.map(({ breaks }) => breaks).filter(({ length }) => length > 0)),
  ];
  let latest: { time: number; piece: Piece } | undefined;
  return {
    breaks: lists.length === 1 ? lists[0] : [...new Set(lists.flat())],
    pieceAt(time) {
      if (latest?.time !== time)
        latest = {
          time,
          piece: combinePieces(
            signals.map((signal) => signal.pieceAt(time)),
            compute,
          ),
        };
      return latest.piece;
    },
  };
}

/** It remembers its last value, because many signals ask for one piece, such as the air's, at one time. */
function combinePieces(pieces: readonly Piece[], compute: (...values: number[]) => number): Piece {
  if (pieces.every((piece) => typeof piece === "number")) return compute(...pieces);
  const [first, second] = pieces;
  let last = NaN;
  let value = NaN;
  return (now) => {
    if (now === last) return value;
    last = now;
    return (value =
      pieces.length === 2
        ? compute(evaluate(first, now), evaluate(second, now))
        : compute(...pieces.map((piece) => evaluate(piece, now))));
  };
}

/** The rate of change of a signal whose pieces are straight. Jumps do not count. */
export function derivative(signal: Signal): Signal {
  const breaks = signal.breaks.toSorted((a, b) => a - b);
  return {
    breaks: signal.breaks,
    pieceAt(time) {
      const piece = signal.pieceAt(time);
      if (typeof piece === "number") return 0;
      const next = countUpTo(breaks, time);
      const start = breaks[next - 1];
      const end = breaks[next];
      return (piece(end) - piece(start)) / (end - start);
    },
  };
}

/** How many of the rising `times` are at or before `time`. */
function countUpTo(times: readonly number[], time: number): number {
  let low = 0;
  let high = times.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (times[middle] <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Where a signal jumps, with its values on either side. */
export function discontinuities(signal: Signal): { time: number; before: number; after: number }[] {
  const breaks = signal.breaks.toSorted((a, b) => a - b);
  return breaks
    .map((time, index) => ({
      time,
      before: evaluate(signal.pieceAt(breaks[index - 1] ?? time - 1), time),
      after: valueAt(signal, time),
    }))
    .filter(({ before, after }) => before !== after);
}

/** At a jump, the value before it. */
export function valueBefore(signal: Signal, time: number): number {
  const previous = signal.breaks.reduce(
    (latest, each) => (each < time && each > latest ? each : latest),
    time - 1,
  );
  return evaluate(signal.pieceAt(previous), time);
}
