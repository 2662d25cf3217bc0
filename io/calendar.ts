// Dates, clock times and time zones, as people and loggers write them.
import { DateTime, Info, type Zone } from "luxon";
import { Fault } from "./fault.js";
import { elapsed } from "./units/quantities.js";
import { readQuantity } from "./units/quantity.js";

const CLOCK = String.raw`(?<hour>\d{1,3}):(?<minute>[0-5]\d)(?::(?<second>[0-5]\d(?:[.,]\d+)?))?\s*(?<half>[AaPp][Mm]\b)?`;
const DATE = String.raw`(?<a>\d{1,4})(?<mark>[-/.]| (?=[A-Za-z]))(?<b>\d{1,2}|[A-Za-z]{3})\k<mark>(?<c>\d{1,4})`;
const CLOCK_ALONE = new RegExp(`^${CLOCK}$`);
const STAMP = new RegExp(String.raw`^${DATE}(?:(?:T|,?\s+)${CLOCK})?\s*(?<zone>.*)$`);
const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");

const ZONE_HINT = "write UTC, an offset such as -05:00, or a place such as America/Chicago";

export const isDateTime = (text: string): boolean => STAMP.test(text);
export const isClock = (text: string): boolean => CLOCK_ALONE.test(text);

/** Abbreviations such as CST are refused: that one alone has three meanings. */
export function readZone(text: string): Zone | Fault {
  const offset = /^(?:UTC|GMT|Z)?\s*(?:([+-]\d\d?):?(\d\d)?)?$/i.exec(text.replace("−", "-"));
  const name = offset ? `UTC${offset[1] ?? "+0"}:${offset[2] ?? "00"}` : text;
  const zone = offset || text.includes("/") ? Info.normalizeZone(name) : undefined;
  return zone?.isValid && Math.abs(zone.offset(0)) <= 14 * 60
    ? zone
    : new Fault(`'${text}' is no time zone`, ZONE_HINT);
}

function clockSeconds({
  hour = "0",
  minute = "0",
  second = "0",
  half,
}: Partial<Record<string, string>>): number {
  const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour);
  return 3600 * hours + 60 * Number(minute) + Number(second.replace(",", "."));
}

/** The seconds that a text such as 13:30 shows. */
export function readClock(text: string): number | undefined {
  const groups = CLOCK_ALONE.exec(text)?.groups;
  return groups && clockSeconds(groups);
}

/** The instant at which clocks in `zone` show `seconds` after the start of `day`, which is in UTC. */
function resolveLocalTime(
  day: DateTime,
  seconds: number,
  zone: Zone,
  text: string,
): DateTime<true> | Fault {
  const shown = day.plus({ seconds });
  const instant = shown.setZone(zone, { keepLocalTime: true });
  const hint = "give the offset from UTC, such as -05:00, in place of the zone";
  if (!instant.isValid) return new Fault(`there is no date ${text}`);
  if (instant.hour !== shown.hour) return new Fault(`clocks in ${zone.name} skip ${text}`, hint);
  if (instant.getPossibleOffsets().length > 1)
    return new Fault(`clocks in ${zone.name} show ${text} twice`, hint);
  return instant;
}

export type DateOrder = "day" | "month";

/** Whether the day or the month comes first, if a date such as 25/08/2000 can be read only one way. */
export function detectDateOrder(text: string): DateOrder | undefined {
  const { a = "", b = "" } = STAMP.exec(text)?.groups ?? {};
  if (a.length > 2) return undefined;
  return Number(a) > 12 ? "day" : Number(b) > 12 ? "month" : undefined;
}

export const hasZone = (text: string): boolean => Boolean(STAMP.exec(text)?.groups!.zone);

/** A date with a time of day. `zone` and `order` apply where the text does not tell. */
export function readDateTime(text: string, zone?: Zone, order?: DateOrder): DateTime<true> | Fault {
  const groups = STAMP.exec(text)?.groups;
  if (!groups)
    return new Fault(
      `expected a date and time such as 2000-08-25 06:00 -05:00, but found '${text}'`,
    );
  const { a, b, c, mark } = groups;
  const named = MONTHS.indexOf(b.toLowerCase()) + 1;
  const first =
    named || mark === "." || Number(a) === Number(b) ? "day" : (detectDateOrder(text) ?? order);
  const hint = "write dates as 2000-08-25";
  if (a.length !== 4 && c.length !== 4) return new Fault(`the year of ${text} is not clear`, hint);
  if (a.length !== 4 && !first)
    return new Fault(`in ${text}, the day or the month could come first`, hint);
  const [year, month, day] = (
    a.length === 4 ? [a, b, c] : first === "day" ? [c, b, a] : [c, a, b]
  ).map(Number);
  const own = groups.zone ? readZone(groups.zone) : zone;
  if (own === undefined) return new Fault(`${text} needs a time zone`, ZONE_HINT);
  if (own instanceof Fault) return own;
  const seconds = clockSeconds(groups);
  if (seconds > 86400 || Number.isNaN(named || month)) return new Fault(`there is no date ${text}`);
  return resolveLocalTime(DateTime.utc(year, named || month, day), seconds, own, text);
}

export function secondsAfter(start: DateTime, instant: DateTime): number {
  return (instant.toMillis() - start.toMillis()) / 1000;
}

/** The run's time at which clocks in `zone` show `seconds` after the midnight before `start`. */
export function timeOfClock(
  seconds: number,
  start: DateTime,
  text: string,
  zone = start.zone,
): number | Fault {
  const day = start.setZone(zone).setZone("UTC", { keepLocalTime: true }).startOf("day");
  const instant = resolveLocalTime(day, seconds, zone, text);
  return instant instanceof Fault ? instant : secondsAfter(start, instant);
}

export const NEEDS_START = new Fault(
  "a date or a time of day needs time.start",
  "add it, or count from the start, as in 2 h",
);

/** A time of a run, in seconds: a span after the start, a time of day on its first day, or a date. */
export function readRunTime(text: string, start: DateTime | undefined): number | Fault {
  if (!isDateTime(text) && !isClock(text)) {
    const span = readQuantity(elapsed.kind, text);
    return span instanceof Fault ? span : span.value;
  }
  if (!start) return NEEDS_START;
  if (isClock(text)) return timeOfClock(readClock(text)!, start, text);
  const instant = readDateTime(text, start.zone);
  return instant instanceof Fault ? instant : secondsAfter(start, instant);
}

/** Such as "1.5 h". */
export function formatDuration(seconds: number): string {
  const [size, unit] =
    Math.abs(seconds) >= 3600 ? [3600, "h"] : Math.abs(seconds) >= 60 ? [60, "min"] : [1, "s"];
  return `${Number((seconds / size).toPrecision(6))} ${unit}`;
}

/** The start of a run, from the text that its result holds. Undefined if the run has no date. */
export function readStart(start: string | undefined): DateTime<true> | undefined {
  const instant = start === undefined ? undefined : readDateTime(start);
  return instant instanceof Fault ? undefined : instant;
}
