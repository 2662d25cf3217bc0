// What a run averages over time, and the hours and days on which the 8-hour maxima are counted.
import type { OutputQuantity } from "../plan.js";
import type { Planner } from "../planner.js";

/** In seconds. */
export const HOUR = 3600;
export const WINDOW_HOURS = 8;
/** Output times that are closer than this to a whole hour, in hours, differ from it only by rounding. */
const HOUR_TOLERANCE = 1e-9;

/** A species or family, with its place in `AverageSelection.quantities` for maps and for sites. */
export interface AveragedSpecies extends OutputQuantity {
  readonly onMaps: number;
  /** Absent without sites, or if it has no value in the run's unit. */
  readonly atSites?: number;
}

/** An 8-hour window that lies within the run. It belongs to the day on which it begins. */
export interface EightHourWindow {
  /** The place of its end among the output times. */
  readonly lastOutput: number;
  readonly day: number;
}

export interface AverageSelection {
  readonly quantities: readonly OutputQuantity[];
  /** How many are averaged, from the ground. */
  readonly layers: number;
  readonly means: readonly AveragedSpecies[];
  readonly maxima: readonly AveragedSpecies[];
  readonly times: readonly number[];
  /** For each output time: the hours since the midnight before the start. Empty without maxima. */
  readonly hours: readonly number[];
  readonly windows: readonly EightHourWindow[];
  /** When each begins, in seconds from the start, and how many of its 24 windows the run has. */
  readonly days: readonly { readonly start: number; readonly windows: number }[];
}

type AverageKey = "means" | "eightHourMaximum";

/** `choose` gives what the scenario names under a key, in the units of maps. */
export function selectAverages(
  planner: Planner,
  choose: (key: AverageKey) => OutputQuantity[],
  atSites: readonly OutputQuantity[],
  layers: number,
): AverageSelection | undefined {
  const quantities: OutputQuantity[] = [];
  const placeOf = (wanted: OutputQuantity): number => {
    const known = quantities.findIndex(
      ({ name, unit }) => name === wanted.name && unit === wanted.unit,
    );
    return known < 0 ? quantities.push(wanted) - 1 : known;
  };
  const select = (key: AverageKey): AveragedSpecies[] =>
    choose(key).map((quantity) => {
      const series = atSites.find(({ name }) => name === quantity.name);
      return { ...quantity, onMaps: placeOf(quantity), atSites: series && placeOf(series) };
    });
  const means = select("means");
  const maxima = select("eightHourMaximum");
  if (quantities.length === 0) return undefined;
  return {
    quantities,
    layers: means.length > 0 ? layers : 1,
    means,
    maxima,
    times: planner.setup.times,
    ...(maxima.length > 0 ? listWindows(planner) : { hours: [], windows: [], days: [] }),
  };
}

/** The clock keeps the offset from UTC that it has at the start. A run with no date starts at midnight. */
function listWindows({
  context,
  setup,
  files,
}: Planner): Pick<AverageSelection, "hours" | "windows" | "days"> {
  const { hour = 0, minute = 0, second = 0, millisecond = 0 } = context.calendar ?? {};
  const sinceMidnight = HOUR * hour + 60 * minute + second + millisecond / 1000;
  const hours = setup.times.map((time) => {
    const exact = (sinceMidnight + time) / HOUR;
    return Math.abs(exact - Math.round(exact)) < HOUR_TOLERANCE ? Math.round(exact) : exact;
  });
  const keys = ["grid", "output", "eightHourMaximum"];
  if (hours.some((now, at) => at > 0 && now > Math.floor(hours[at - 1]) + 1))
    files.refuse(
      "an 8-hour maximum needs an output at every whole hour of the clock",
      keys,
      "start on the hour, and set time.output to 1 h or a part of it",
    );
  const windows = hours.flatMap((end, lastOutput) =>
    Number.isInteger(end) && end - WINDOW_HOURS >= hours[0]
      ? { lastOutput, day: Math.floor((end - WINDOW_HOURS) / 24) }
      : [],
  );
  if (windows.length === 0) files.refuse("the run is shorter than 8 whole hours", keys);
  const firstDay = windows[0].day;
  return {
    hours,
    windows: windows.map((window) => ({ ...window, day: window.day - firstDay })),
    days: [...new Set(windows.map(({ day }) => day))].map((day) => ({
      start: 24 * HOUR * day - sinceMidnight,
      windows: windows.filter((window) => window.day === day).length,
    })),
  };
}
