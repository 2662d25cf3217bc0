// A scenario's values and series, as signals.
import { readRunTime, formatDuration } from "../../io/calendar.js";
import { Fault } from "../../io/fault.js";
import { countOf } from "../../io/suggest.js";
import { findColumn, readTimetable } from "../../io/table/timetable.js";
import { checkRange } from "../../io/units/quantity.js";
import type { ScenarioContext, Path } from "../context.js";
import { isSeries, type Series, type TableKeys, type Varying } from "../schema/shapes.js";
import { readPoints, reportFault, readTimes, type SeriesPoint } from "./columns.js";
import { constantSignal, piecewiseSignal, valueAt, type Signal } from "./signal.js";

type SeriesValue = number | { readonly value: number };

/** `like` is one of the values, and so has the unit of them all. */
export interface QuantitySignal<T> {
  readonly signal: Signal;
  readonly like: T;
}

const MAX_POINTS = 1e6;
const DAY = 86400;

const numberOf = (measure: SeriesValue): number =>
  typeof measure === "number" ? measure : measure.value;
const unitOf = (measure: SeriesValue): string => JSON.stringify({ ...Object(measure), value: 0 });

/** With `turn`, the values are angles, and go the short way round from one to the next. */
export function readSignal(
  context: ScenarioContext,
  given: Varying<number>,
  path: Path,
  turn?: number,
): Signal {
  const { signal } = readQuantitySignal(context, given, path);
  if (turn === undefined || !isSeries(given)) return signal;
  const angles: number[] = [];
  for (const angle of signal.breaks.map((time) => valueAt(signal, time)))
    angles.push(angle - turn * Math.round((angle - (angles.at(-1) ?? angle)) / turn));
  return piecewiseSignal(signal.breaks, angles, given.between ?? "linear");
}

export function readQuantitySignal<T extends SeriesValue>(
  context: ScenarioContext,
  given: Varying<T>,
  path: Path,
): QuantitySignal<T> {
  if (!isSeries(given)) return { signal: constantSignal(numberOf(given)), like: given };
  const measured = interpolatePoints(context, readSeriesPoints(context, given, path), given, path);
  const { kind, factor = 1 } = given;
  const broken =
    typeof measured.like === "number" && checkRange(kind, (measured.like * factor) as T);
  if (broken) reportFault(context, broken, context.locate([...path, "factor"]));
  return measured;
}

/** A time as the scenario writes it, in seconds from the start; undefined after an error. */
export function readTime(
  context: ScenarioContext,
  text: string | number,
  path: Path,
  part?: "key",
): number | undefined {
  const time = readRunTime(String(text), context.calendar);
  return time instanceof Fault ? reportFault(context, time, context.locate(path, part)) : time;
}

function readSeriesPoints<T>(
  context: ScenarioContext,
  series: Series<T>,
  path: Path,
): SeriesPoint<T>[] {
  const { file, values, kind } = series;
  const { diagnostics, locate } = context;
  if ((file === undefined) === !values)
    diagnostics.abort("invalid-scenario", "a series needs either `file` or `values`", locate(path));
  if (values) {
    for (const key of (["column", "time", "timeUnit", "zone", "unit"] as const).filter(
      (each) => series[each],
    ))
      diagnostics.report(
        "invalid-scenario",
        `\`${key}\` goes with \`file\`, not with \`values\``,
        locate([...path, key], "key"),
      );
    return Object.entries(values).flatMap(([text, value]) => {
      const place = [...path, "values", text];
      const time = readTime(context, text, place, "key");
      return time === undefined ? [] : [{ time, value, span: locate(place) }];
    });
  }
  const { time, timeUnit, zone } = series;
  const table = parsedOnce(context, [file, time], () =>
    readTimetable(context.open(file!, [...path, "file"]), time, diagnostics),
  );
  const column = findColumn(table.columns, series.column ?? String(path.at(-1)), diagnostics);
  const times = parsedOnce(context, [file, time, timeUnit, zone], () =>
    readTimes(context, table.time, series, path),
  );
  return readPoints(context, times, column, kind, series, path);
}

/** What has been parsed for each set-up, which is known by its way to open files. */
const parsed = new WeakMap<object, Map<string, unknown>>();

function parsedOnce<T>(
  { open }: Pick<ScenarioContext, "open">,
  keys: readonly unknown[],
  parse: () => T,
): T {
  if (!parsed.has(open)) parsed.set(open, new Map());
  const known = parsed.get(open)!;
  const key = JSON.stringify(keys);
  if (!known.has(key)) known.set(key, parse());
  return known.get(key) as T;
}

/** The signal through `points`, which may be in any order and have gaps. */
export function interpolatePoints<T extends SeriesValue>(
  context: ScenarioContext,
  points: readonly SeriesPoint<T>[],
  keys: TableKeys & { readonly factor?: number },
  path: Path,
): QuantitySignal<T> {
  const { diagnostics, locate } = context;
  const { between = "linear", repeat, factor = 1 } = keys;
  const rows = points.toSorted((a, b) => a.time - b.time);
  const known: Required<SeriesPoint<T>>[] = [];
  for (const { time, value, span } of rows) {
    const last = known.at(-1);
    if (value === undefined) continue;
    if (last?.time !== time) known.push({ time, value, span });
    else if (numberOf(last.value) !== numberOf(value)) {
      diagnostics.report(
        "invalid-scenario",
        `there are two values for the time ${formatDuration(time)}`,
        span,
        {
          related: [{ message: "the other", span: last.span }],
        },
      );
    }
  }
  if (known.length === 0) {
    diagnostics.throwIfErrors();
    diagnostics.abort("invalid-scenario", "this series has no values", locate(path));
  }
  const measured = known.filter(({ value }) => numberOf(value) !== 0);
  const like = (measured.at(0) ?? known[0]).value;
  const inOtherUnit = measured.find(({ value }) => unitOf(value) !== unitOf(like));
  if (inOtherUnit)
    diagnostics.report(
      "invalid-scenario",
      "the values of a series must have one unit",
      inOtherUnit.span,
    );

  if (repeat === undefined) checkCoverage(context, rows, keys, path);
  reportGaps(context, rows, path, repeat !== undefined);
  const all = repeat === undefined ? known : repeated(context, known, repeat, [...path, "repeat"]);
  if (repeat !== undefined) reportClockChange(context, repeat, [...path, "repeat"]);
  const values = all.map(({ value }) => factor * numberOf(value));
  return {
    signal: piecewiseSignal(
      all.map(({ time }) => time),
      values,
      between,
    ),
    like,
  };
}

/** A table must cover the run. In steps, its last row lasts as long as the one before it. */
function checkCoverage<T>(
  context: ScenarioContext,
  rows: readonly SeriesPoint<T>[],
  keys: TableKeys,
  path: Path,
): void {
  const first = rows[0].time;
  const last = rows.at(-1)!.time;
  const lasting = keys.file === undefined ? Infinity : last - (rows.at(-2)?.time ?? last);
  const end = last + (keys.between === "steps" ? lasting : 0);
  // Allows for times rounded in print, such as 0.333 h.
  const slack = 1e-3 * context.span[1];
  const { diagnostics } = context;
  if (keys.outside === "hold" || diagnostics.errorCount > 0) return;
  if (first > slack || end < context.span[1] - slack) {
    const message = `this series goes from ${formatDuration(first)} to ${formatDuration(last)}, but the run from 0 to ${formatDuration(context.span[1])}`;
    diagnostics.report("invalid-scenario", message, context.locate(path), {
      hint: "give values for the whole run, or add `outside: hold` or `repeat`",
    });
  } else if (first > context.span[0] + slack) {
    diagnostics.report(
      "doubtful-data",
      "the spin-up begins before this series, and has its first value",
      context.locate(path),
      {
        hint: "add `repeat` or `outside: hold`",
      },
    );
  }
}

function reportGaps<T>(
  context: ScenarioContext,
  rows: readonly SeriesPoint<T>[],
  path: Path,
  all: boolean,
): void {
  const [first, last] = context.span;
  const gaps = rows.filter(
    ({ time, value }) => value === undefined && (all || (time >= first && time <= last)),
  );
  if (gaps.length === 0 || context.diagnostics.errorCount > 0) return;
  let longest = 0;
  let since = rows[0].time;
  rows.forEach(({ time, value }, row) => {
    if (value === undefined || (row > 0 && rows[row - 1].value === undefined))
      longest = Math.max(longest, time - since);
    if (value !== undefined) since = time;
  });
  const message = `${path.join(".")} lacks ${countOf(gaps.length, "value")}; the longest gap that is bridged is ${formatDuration(longest)}`;
  context.diagnostics.report("doubtful-data", message, gaps[0].span);
}

/** A period is elapsed time, so a daily series does not follow the clocks when they change. */
function reportClockChange(context: ScenarioContext, period: number, path: Path): void {
  const { calendar, span, diagnostics } = context;
  if (!calendar || calendar.zone.isUniversal || period % DAY !== 0) return;
  for (let day = span[0]; day < span[1] + DAY; day += DAY) {
    const date = calendar.plus({ seconds: Math.min(day, span[1]) });
    const shift = 60 * (date.offset - calendar.offset);
    if (shift === 0) continue;
    return diagnostics.report(
      "doubtful-data",
      `clocks in ${calendar.zone.name} change during the run: on ${date.toISODate()} this series comes ${formatDuration(Math.abs(shift))} ${shift > 0 ? "later" : "earlier"} by the clock`,
      context.locate(path),
      { hint: "give its values with dates, or give time.start a fixed offset such as -06:00" },
    );
  }
}

/** Copies of one period, over the whole run. A point one period after the first only closes it. */
function repeated<T extends SeriesValue>(
  context: ScenarioContext,
  points: readonly Required<SeriesPoint<T>>[],
  period: number,
  path: Path,
): Required<SeriesPoint<T>>[] {
  const { diagnostics, span } = context;
  const origin = points[0].time;
  const once = points.filter(({ time }) => time < origin + period);
  const beyond = points
    .slice(once.length)
    .find(
      ({ time, value }) => time > origin + period || numberOf(value) !== numberOf(points[0].value),
    );
  if (beyond)
    diagnostics.report(
      "invalid-scenario",
      `this lies beyond the ${formatDuration(period)} that repeat`,
      beyond.span,
    );
  const first = Math.floor((span[0] - origin) / period);
  const copies = Math.floor((span[1] - origin) / period) - first + 2;
  if (copies * once.length > MAX_POINTS)
    diagnostics.abort(
      "limit-exceeded",
      `repeated, this series has over ${MAX_POINTS} values`,
      context.locate(path),
    );
  return Array.from({ length: copies }, (_, copy) =>
    once.map((point) => ({ ...point, time: point.time + (first + copy) * period })),
  ).flat();
}
