// The times of a variable's records, from the I/O API's TFLAG or a CF time coordinate.
import { DateTime } from "luxon";
import {
  DataError,
  numberAttribute,
  textAttribute,
  readValues,
  type NetcdfFile,
  type NetcdfVariable,
} from "./types.js";
import { parseUnit } from "../units/parse.js";

export interface Times {
  /** In seconds; NaN for a record that was never written. */
  readonly values: readonly number[];
  /** Whether they count from 1970 UTC, and not from the start of the run. */
  readonly areDates: boolean;
  /** The time between records, if the file states it. */
  readonly step?: number;
}

const NAME_WIDTH = 16;
const CALENDARS = ["standard", "gregorian", "proleptic_gregorian"];
const ORIGIN =
  /^(\d{1,4})-(\d\d?)-(\d\d?)(?:[T _]+(\d\d?)(?::(\d\d?)(?::(\d\d?(?:\.\d*)?))?)?)?\s*(?:Z|UTC|GMT|([+-]?)(\d\d?):?(\d\d)?)?$/;

export const isIoapi = ({ variables }: NetcdfFile): boolean => variables.has("TFLAG");

const secondsOf = (hhmmss: number): number =>
  3600 * Math.floor(hhmmss / 1e4) + 60 * (Math.floor(hhmmss / 100) % 100) + (hhmmss % 100);

const flags = new WeakMap<NetcdfFile, Float64Array>();

/** TFLAG has YYYYDDD and HHMMSS for each record and each variable of VAR-LIST. */
function readTflagTimes(file: NetcdfFile, { name }: NetcdfVariable): Times | undefined {
  const step = numberAttribute(file, "TSTEP");
  if (step === 0) return undefined;
  const flag = file.variables.get("TFLAG")!;
  const [records, count, two] = flag.shape;
  if (two !== 2)
    throw new DataError(`TFLAG of ${file.path} must have the dimensions TSTEP, VAR, DATE-TIME`);
  if (!flags.has(file)) flags.set(file, flag.read());
  const listed: string[] =
    textAttribute(file, "VAR-LIST")?.match(new RegExp(`\\S{1,${NAME_WIDTH}}`, "g")) ?? [];
  const place = listed.length === count ? Math.max(0, listed.indexOf(name)) : 0;
  const values = Array.from({ length: records }, (_, record) => {
    const [date, time] = flags.get(file)!.subarray(2 * (record * count + place));
    const isWritten = date > 1000 && date < 1e7 && time >= 0;
    return isWritten
      ? Date.UTC(Math.floor(date / 1000), 0, date % 1000) / 1000 + secondsOf(time)
      : NaN;
  });
  return { values, areDates: true, step: step && secondsOf(step) };
}

function readCoordinateTimes({ path }: NetcdfFile, time: NetcdfVariable): Times {
  const units = textAttribute(time, "units") ?? "";
  const [unit, since] = units.split(/\s+since\s+/i) as [string, string?];
  const measure = parseUnit(unit);
  const parts = ORIGIN.exec(since ?? "");
  const [year, month, day, hour, minute, second, , hours, minutes] = (parts?.slice(1) ?? []).map(
    (part) => Number(part ?? 0),
  );
  const date = parts && DateTime.utc(year, month, day, hour, minute);
  if (measure?.base !== "s" || (since !== undefined && !date?.isValid)) {
    throw new DataError(
      `${time.name} of ${path} has the unit '${units}'`,
      "expected one such as 'hours since 2000-08-25 00:00:00'",
    );
  }
  const calendar = textAttribute(time, "calendar")?.toLowerCase() ?? "standard";
  // Before 1583 the standard calendar is the Julian one.
  if (!CALENDARS.includes(calendar) || (year < 1583 && calendar !== "proleptic_gregorian")) {
    throw new DataError(
      `${time.name} of ${path} counts from ${year} in the calendar '${calendar}'`,
      "only Gregorian dates can be read",
    );
  }
  const zone = (parts?.[7] === "-" ? -1 : 1) * (3600 * hours + 60 * minutes);
  const origin = date ? date.toSeconds() + second - zone : 0;
  // Fractions of a day are seldom exact.
  const rounded = (seconds: number): number => (measure.factor > 1 ? Math.round(seconds) : seconds);
  return {
    values: Array.from(readValues(time), (value) => origin + rounded(value * measure.factor)),
    areDates: since !== undefined,
  };
}

/** Whether a variable's first dimension is that of time. */
export function hasRecords(
  file: NetcdfFile,
  { dimensions: [first = ""] }: NetcdfVariable,
): boolean {
  const coordinate = file.variables.get(first);
  return (
    /^(TSTEP|times?|t)$/i.test(first) ||
    / since /i.test((coordinate && textAttribute(coordinate, "units")) ?? "")
  );
}

/** Undefined for a variable that does not change. */
export function readTimes(file: NetcdfFile, variable: NetcdfVariable): Times | undefined {
  if (!hasRecords(file, variable)) return undefined;
  if (isIoapi(file)) return readTflagTimes(file, variable);
  const [dimension] = variable.dimensions;
  const time = file.variables.get(dimension);
  if (time) return readCoordinateTimes(file, time);
  throw new DataError(
    `${file.path} has no variable ${dimension} with the times of ${variable.name}`,
  );
}
