// The unit, origin and calendar of a CF time coordinate (section 4.4).
import { DateTime } from "luxon";
import { parseUnit } from "../units/parse.js";
import { DataError, textAttribute, type NetcdfFile, type NetcdfVariable } from "./types.js";

const ORIGIN =
  /^(\d{1,4})-(\d\d?)-(\d\d?)(?:[T _]+(\d\d?)(?::(\d\d?)(?::(\d\d?(?:\.\d*)?))?)?)?\s*(?:Z|UTC|GMT|([+-]?)(\d\d?):?(\d\d)?)?$/;

const DAY = 86400;
const MIXED_CALENDARS = ["standard", "gregorian"];
const NO_LEAP_CALENDARS = ["noleap", "365_day"];
/** Any year with 365 days. */
const COMMON_YEAR = 1970;
/** The standard calendar is the Julian one before this day. */
const GREGORIAN_REFORM = Date.UTC(1582, 9, 15) / 1000;

/** The days by which a Julian date falls after the Gregorian date that is written alike. */
function julianLag(year: number, month: number): number {
  const century = Math.floor((month > 2 ? year : year - 1) / 100);
  return century - Math.floor(century / 4) - 2;
}

/** The real date that is written like the one `seconds` after the start of `year`, in years of 365 days. */
function fromNoLeap(year: number, seconds: number): number {
  const years = Math.floor(seconds / (365 * DAY));
  const date = new Date(1000 * (seconds - years * 365 * DAY));
  return date.setUTCFullYear(year + years) / 1000;
}

/** `toSeconds` counts from 1970 UTC if the times are dates, and else from the start of the run. */
export function readTimeUnits(
  { path }: NetcdfFile,
  time: NetcdfVariable,
): { areDates: boolean; toSeconds: (value: number) => number } {
  const units = textAttribute(time, "units") ?? "";
  const [unit, since] = units.split(/\s+since\s+/i) as [string, string?];
  const measure = parseUnit(unit);
  const parts = ORIGIN.exec(since ?? "");
  const [year, month, day, hour, minute, second, , hours, minutes] = (parts?.slice(1) ?? []).map(
    (part) => Number(part ?? 0),
  );
  const calendar = textAttribute(time, "calendar")?.toLowerCase() ?? "standard";
  const isNoLeap = NO_LEAP_CALENDARS.includes(calendar);
  const date = parts && DateTime.utc(isNoLeap ? COMMON_YEAR : year, month, day, hour, minute);
  // The years of UDUNITS are not those of a calendar.
  if (measure?.base !== "s" || measure.factor > DAY || (since !== undefined && !date?.isValid)) {
    throw new DataError(
      `${time.name} of ${path} has the unit '${units}'`,
      "expected one such as 'hours since 2000-08-25 00:00:00'",
    );
  }
  if (!isNoLeap && ![...MIXED_CALENDARS, "proleptic_gregorian"].includes(calendar)) {
    throw new DataError(
      `${time.name} of ${path} has the calendar '${calendar}'`,
      "only the standard, proleptic_gregorian and noleap calendars can be read",
    );
  }
  // Fractions of a day are seldom exact.
  const elapsed = (value: number): number =>
    measure.factor > 1 ? Math.round(value * measure.factor) : value * measure.factor;
  if (!date) return { areDates: false, toSeconds: elapsed };

  const zone = (parts[7] === "-" ? -1 : 1) * (3600 * hours + 60 * minutes);
  const written = date.toSeconds() + second;
  if (isNoLeap)
    return {
      areDates: true,
      toSeconds: (value) => fromNoLeap(year, written + elapsed(value)) - zone,
    };
  const isJulian = MIXED_CALENDARS.includes(calendar) && written < GREGORIAN_REFORM;
  const origin = written - zone + (isJulian ? DAY * julianLag(year, month) : 0);
  return { areDates: true, toSeconds: (value) => origin + elapsed(value) };
}
