// The times of a variable's records, from the I/O API's TFLAG or a CF time coordinate.
import { findBounds, listCoordinates, readCellMethods } from "./conventions.js";
import { readTimeUnits } from "./time-units.js";
import {
  DataError,
  numberAttribute,
  textAttribute,
  readValues,
  type NetcdfFile,
  type NetcdfVariable,
} from "./types.js";

export interface Times {
  /** In seconds; NaN for a record that was never written. */
  readonly values: readonly number[];
  /** Whether they count from 1970 UTC, and not from the start of the run. */
  readonly areDates: boolean;
  /** The time between records, if the file states it. */
  readonly step?: number;
  /** The start and end of the period that each record stands for. */
  readonly bounds?: readonly (readonly [start: number, end: number])[];
  /** Whether the values are stated to be means over time. */
  readonly areMeans?: boolean;
}

const NAME_WIDTH = 16;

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

function readCoordinateTimes(
  file: NetcdfFile,
  time: NetcdfVariable,
  variable: NetcdfVariable,
): Times {
  const { areDates, toSeconds } = readTimeUnits(file, time);
  const values = Array.from(readValues(time), toSeconds);
  const method = readCellMethods(variable).find(([axis]) =>
    [time.name, "time"].includes(axis),
  )?.[1];
  const areMeans = method?.startsWith("mean");
  const edges = method === "point" ? undefined : findBounds(file, time);
  const ends = edges ? Array.from(readValues(edges), toSeconds) : [];
  const bounds = values.map((_, record) => [ends[2 * record], ends[2 * record + 1]] as const);
  const hasPeriods = bounds.some(([start, end]) => Math.abs(end - start) > 0);
  return { values, areDates, areMeans, bounds: hasPeriods ? bounds : undefined };
}

/** A coordinate of time that is not that of a dimension: a scalar, or one for each record. */
function findAuxiliaryTime(file: NetcdfFile, variable: NetcdfVariable): NetcdfVariable | undefined {
  return listCoordinates(file, variable).find(
    (each) =>
      ["", variable.dimensions[0]].includes(each.dimensions.join()) &&
      / since /i.test(textAttribute(each, "units") ?? "") &&
      (textAttribute(each, "standard_name") ?? "time") === "time",
  );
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
  const auxiliary = findAuxiliaryTime(file, variable);
  if (!hasRecords(file, variable))
    return auxiliary?.shape.length === 0
      ? readCoordinateTimes(file, auxiliary, variable)
      : undefined;
  if (isIoapi(file)) return readTflagTimes(file, variable);
  const [dimension] = variable.dimensions;
  const time = auxiliary ?? file.variables.get(dimension);
  if (time) return readCoordinateTimes(file, time, variable);
  throw new DataError(
    `${file.path} has no variable ${dimension} with the times of ${variable.name}`,
  );
}
