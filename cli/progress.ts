import type { Stream } from "../io/document/plain-text.js";

const QUIET_MS = 1000;
const REDRAW_MS = 100;
const BAR_WIDTH = 24;

export interface Progress {
  /** Takes the fraction that is done. */
  readonly update: (fraction: number) => void;
  /** Wipes the line. */
  readonly finish: () => void;
}

function roughly(seconds: number): string {
  if (seconds < 120) return `${Math.ceil(seconds)} s`;
  return seconds < 7200 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** A bar, on a terminal only and after a second. It has no timer, so it works while the thread is busy. */
export function progressOn(stream: Stream, now = (): number => performance.now()): Progress {
  const began = now();
  let drawn: number | undefined;
  let first: { time: number; fraction: number } | undefined;
  const draw = (text: string): unknown => stream.write(`\r${text}\x1b[K`);
  return {
    update(fraction) {
      const time = now();
      // The pace is taken from the first report, since compiling comes before it.
      first ??= { time, fraction };
      if (!stream.isTTY || time - began < QUIET_MS || time - (drawn ?? 0) < REDRAW_MS) return;
      drawn = time;
      const bar = "█".repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
      const seconds = ((time - first.time) * (1 - fraction)) / (fraction - first.fraction) / 1000;
      const line = `${bar} ${Math.floor(100 * fraction)} %${seconds < Infinity ? `, ${roughly(seconds)} left` : ""}`;
      draw(line.slice(0, (stream.columns || 80) - 1));
    },
    finish() {
      if (drawn !== undefined) draw("");
    },
  };
}
