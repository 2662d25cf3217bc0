// The absorbing mass from measured organic carbon (Russell 2003, section 5.5).
import type { ScenarioContext, Path } from "./context.js";
import type { AerosolData } from "./schema/aerosol.js";
import type { Varying } from "./schema/shapes.js";
import { readSignal } from "./series/series.js";
import { combine, evaluate, piecewiseSignal, valueAt, type Signal } from "./series/signal.js";

const DAY = 86400;

/** Mo(t) = OC × PM(t) / the day's mean PM, in µg m⁻³. */
export function readAbsorbingMass(
  context: ScenarioContext,
  { organicCarbon, fineParticles, massPerCarbon = 1 }: NonNullable<AerosolData["observed"]>,
  path: Path,
): Signal {
  const carbon = readSignal(context, organicCarbon, [...path, "organicCarbon"]);
  if (fineParticles === undefined) return combine([carbon], (value) => value * massPerCarbon);
  const keys = [...path, "fineParticles"];
  const { hourly, daily } = withDailyMeans(context, fineParticles, keys);
  if (daily.breaks.some((day) => valueAt(daily, day) === 0)) {
    const message = "the fine particles are 0 for a whole day, and so cannot spread its carbon";
    context.diagnostics.report("invalid-scenario", message, context.locate(keys));
  }
  return combine([carbon, hourly, daily], (mass, now, mean) => (massPerCarbon * mass * now) / mean);
}

/** Days begin at midnight, or else at the time 0. The series must cover them whole. */
export function withDailyMeans(
  context: ScenarioContext,
  given: Varying<number>,
  path: Path,
): Record<"hourly" | "daily", Signal> {
  const { calendar, span } = context;
  const midnight = calendar ? calendar.startOf("day").diff(calendar).as("seconds") : 0;
  const first = midnight + DAY * Math.floor((span[0] - midnight) / DAY);
  const count = Math.ceil((span[1] - first) / DAY);
  const days = Array.from({ length: count }, (_, day) => first + day * DAY);
  const hourly = readSignal({ ...context, span: [first, first + count * DAY] }, given, path);
  const means = days.map((start) => meanOf(hourly, start, start + DAY));
  return { hourly, daily: piecewiseSignal(days, means, "steps") };
}

/** Exact for a signal whose pieces are straight. */
function meanOf(signal: Signal, start: number, end: number): number {
  const inner = signal.breaks.filter((time) => time > start && time < end).sort((a, b) => a - b);
  const edges = [start, ...inner, end];
  let area = 0;
  for (let at = 1; at < edges.length; at++) {
    const from = edges[at - 1];
    const to = edges[at];
    area += (to - from) * evaluate(signal.pieceAt(from), (from + to) / 2);
  }
  return area / (end - start);
}
