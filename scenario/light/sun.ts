// The sun's course through a run, and photolysis rates that follow it.
import { loadSun, type Sun } from "../../physics/light/sun.js";
import type { ZenithCurve } from "../../physics/light/zenith-curve.js";
import type { ScenarioContext } from "../context.js";
import {
  combine,
  evaluate,
  smooth,
  piecewiseSignal,
  valueAt,
  type Piece,
  type Signal,
} from "../series/signal.js";

const HALF_DAY = 43_200;
/** In seconds. A signal is taken to cross a level at most once in this time. */
const SCAN_STEP = 900;
/** In hours. No country's clocks are further from its sun. */
const MAX_NOON_OFFSET = 3.5;

type Sited = ScenarioContext & Required<Pick<ScenarioContext, "calendar" | "place">>;

export function hasPlaceAndDate(context: ScenarioContext): context is Sited {
  return context.calendar !== undefined && context.place !== undefined;
}

/** The zenith angle in degrees, and a note of solar noon. */
export async function computeSunPath(context: Sited): Promise<{ zenith: Signal; note: string }> {
  const { calendar, place, span } = context;
  const sun = await loadSun(calendar.toSeconds());
  // With a stop at each noon and midnight, neither a step nor the search for sunrise skips a short day.
  const noon = sun.noon(0, valueAt(place.longitude, 0));
  const [first, last] = span.map((time) => Math.floor((time - noon) / HALF_DAY));
  const turns = Array.from({ length: last - first }, (_, at) => noon + (first + 1 + at) * HALF_DAY);
  const instant = smooth((time) => time, turns);
  const zenith = combine([instant, place.latitude, place.longitude], sun.zenith);
  return { zenith: memoiseSignal(zenith), note: noonNote(context, sun) };
}

function noonNote({ calendar, place, diagnostics, locate }: Sited, sun: Sun): string {
  const latitude = valueAt(place.latitude, 0);
  const longitude = valueAt(place.longitude, 0);
  const midday = calendar.startOf("day").set({ hour: 12 });
  const twelve = midday.toSeconds() - calendar.toSeconds();
  const instant = sun.noon(twelve, longitude);
  const offset = instant - twelve;
  const shown = midday
    .plus({ minutes: Math.round(offset / 60) })
    .toFormat("HH:mm ZZ 'on' yyyy-MM-dd");
  const isUtc = calendar.isOffsetFixed && calendar.offset === 0;
  if (!isUtc && Math.abs(offset) > MAX_NOON_OFFSET * 3600) {
    diagnostics.report(
      "doubtful-data",
      `solar noon is at ${shown}`,
      locate(["place", "longitude"]),
      {
        hint: "check the time zone and the longitude, which is positive to the east",
      },
    );
  }
  const angle = sun.zenith(instant, latitude, longitude).toFixed(1);
  return `Solar noon is at ${shown}, with the sun ${angle}° from the zenith.`;
}

/** For a signal that every rate asks for at the same instant. */
export function memoiseSignal(signal: Signal): Signal {
  let held: { from: number; piece: Piece } | undefined;
  const remember = (piece: Piece): Piece => {
    if (typeof piece === "number") return piece;
    let last = NaN;
    let value = NaN;
    return (time) => (time === last ? value : (value = piece((last = time))));
  };
  return {
    breaks: signal.breaks,
    pieceAt(from) {
      if (held?.from !== from) held = { from, piece: remember(signal.pieceAt(from)) };
      return held.piece;
    },
  };
}

/** 1 while a signal is below `level`, and else 0. Its breaks are the signal's, and each crossing. */
export function below(
  signal: Signal,
  level: number,
  [first, last]: ScenarioContext["span"],
): Signal {
  const inner = signal.breaks.filter((time) => time > first && time <= last);
  const starts = [first, ...new Set(inner)].sort((a, b) => a - b);
  const times: number[] = [];
  const states: number[] = [];
  starts.forEach((start, at) => {
    const piece = signal.pieceAt(start);
    const stateAt = (time: number): number => Number(evaluate(piece, time) < level);
    const width = (starts[at + 1] ?? last) - start;
    const steps = typeof piece === "number" ? 0 : Math.ceil(width / SCAN_STEP);
    times.push(start);
    states.push(stateAt(start));
    for (let step = 0; step < steps; step++) {
      let [before, after] = [step, step + 1].map((each) => start + (width * each) / steps);
      const state = stateAt(after);
      if (state === states.at(-1)) continue;
      for (let halving = 0; halving < 32; halving++) {
        const middle = (before + after) / 2;
        if (stateAt(middle) === state) after = middle;
        else before = middle;
      }
      // A crossing at an end of the piece, to rounding, needs no break of its own.
      if (after - start < 1e-6) states[states.length - 1] = state;
      else if (start + width - after > 1e-6) {
        times.push(after);
        states.push(state);
      }
    }
  });
  return piecewiseSignal(times, states, "steps");
}

/** Makes rates that are exactly 0 at night, with breaks at sunrise and sunset. */
export function createZenithFollower(
  zenith: Signal,
  span: ScenarioContext["span"],
): (curve: ZenithCurve) => Signal {
  const days = new Map<number, Signal>();
  return ({ night, byDay }) => {
    if (!days.has(night)) days.set(night, below(zenith, night, span));
    const day = days.get(night)!;
    return {
      breaks: day.breaks,
      pieceAt(time) {
        if (valueAt(day, time) === 0) return 0;
        const angle = zenith.pieceAt(time);
        return typeof angle === "number" ? byDay(angle) : (now) => byDay(angle(now));
      },
    };
  };
}
