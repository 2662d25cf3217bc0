// Means over time and daily 8-hour maxima. The threads integrate each quantity by the trapezoidal rule
// over the steps, and at each output time the integrals become means.
import type { Atmosphere } from "../meteorology/atmosphere.js";
import type { OutputQuantity } from "../plan.js";
import type { GridSite } from "../result.js";
import { sharedDoubles } from "../threads/memory.js";
import { HOUR, WINDOW_HOURS, type AverageSelection } from "./average-selection.js";
import type { Readings } from "./readings.js";

/** What the threads add to. */
export interface TimeIntegrals {
  readonly quantities: readonly OutputQuantity[];
  readonly layers: number;
  /** In shared memory: ∫ c dt since the last output, at [(quantity × layers + z) × columns + column]. */
  readonly values: Float64Array;
}

/** Adds the present state of a column, which stands for `weight` seconds. */
export function addToIntegrals(
  { quantities, layers, values }: TimeIntegrals,
  readings: Readings,
  atmosphere: Atmosphere,
  column: number,
  weight: number,
): void {
  const columns = values.length / (quantities.length * layers);
  readings.column(atmosphere, column, layers, quantities, (index, z, value) => {
    values[(index * layers + z) * columns + column] += weight * value;
  });
}

/** What an output time completes. The arrays are in the order of the selection's `means` and `maxima`. */
export interface CompletedAverages {
  /** The time at which the means began. At the first output there is nothing to average: they are NaN. */
  readonly since: number;
  readonly means: readonly Float64Array[];
  /** If the last window of a day ends now. */
  readonly daily?: { readonly day: number; readonly maxima: readonly Float64Array[] };
}

/** The lengths of the parts of `TimeAverages.memory`. */
function partLengths(selection: AverageSelection, columns: number, sites: number): number[] {
  const { quantities, layers, times, days } = selection;
  const atGround = days.length > 0 ? columns : 0;
  return [
    layers * columns,
    WINDOW_HOURS * atGround,
    atGround,
    times.length * sites,
    days.length * sites,
  ].map((length) => quantities.length * length);
}

/** How many doubles `TimeAverages` takes. */
export function averagesLength(
  selection: AverageSelection,
  columns: number,
  sites: number,
): number {
  return partLengths(selection, columns, sites).reduce((sum, length) => sum + length);
}

export class TimeAverages {
  /** All the arrays below, for a checkpoint to keep. */
  readonly memory: Float64Array;
  readonly integrals: TimeIntegrals;
  /** At the ground, by quantity and column: the integrals of the last 8 hours, hour h in slot h mod 8. */
  private readonly hourly: Float64Array;
  /** Likewise, the day's highest 8-hour mean so far. */
  private readonly highest: Float64Array;
  /** By output time or day, site and quantity. */
  private readonly siteMeans: Float64Array;
  private readonly siteMaxima: Float64Array;
  /** For each day, the place among the output times at which its last window ends. */
  private readonly dayEnds: readonly number[];

  /** `sites` are their columns. */
  constructor(
    private readonly selection: AverageSelection,
    private readonly columns: number,
    private readonly sites: readonly number[],
  ) {
    this.memory = sharedDoubles(averagesLength(selection, columns, sites.length));
    let end = 0;
    const [values, hourly, highest, siteMeans, siteMaxima] = partLengths(
      selection,
      columns,
      sites.length,
    ).map((length) => this.memory.subarray(end, (end += length)));
    const { quantities, layers, windows } = selection;
    this.integrals = { quantities, layers, values };
    this.hourly = hourly;
    this.highest = highest.fill(-Infinity);
    this.siteMeans = siteMeans;
    this.siteMaxima = siteMaxima;
    this.dayEnds = windows
      .filter(({ day }, at) => windows.at(at + 1)?.day !== day)
      .map(({ lastOutput }) => lastOutput);
  }

  /** Ends the interval before the output time number `output`, and begins the next. */
  complete(output: number): CompletedAverages {
    const { selection, columns } = this;
    const { times, layers } = selection;
    const { values } = this.integrals;
    const since = times[Math.max(0, output - 1)];
    const all = values.map((integral) => (output > 0 ? integral / (times[output] - since) : NaN));
    this.keepAtSites(all, layers * columns, this.siteMeans, output);
    if (output > 0 && selection.maxima.length > 0) this.advanceWindows(output);
    values.fill(0);
    const field = (fields: Float64Array, size: number, index: number): Float64Array =>
      fields.subarray(index * size, (index + 1) * size);
    const means = selection.means.map(({ onMaps }) => field(all, layers * columns, onMaps));
    const day = this.dayEnds.indexOf(output);
    if (day < 0) return { since, means };

    const highest = this.highest.slice();
    this.highest.fill(-Infinity);
    this.keepAtSites(highest, columns, this.siteMaxima, day);
    const maxima = selection.maxima.map(({ onMaps }) => field(highest, columns, onMaps));
    return { since, means, daily: { day, maxima } };
  }

  /** The series of a site, after `outputs` output times. */
  seriesAt(site: number, outputs: number): Pick<GridSite, "means" | "eightHourMaxima"> {
    const { quantities, means, maxima } = this.selection;
    const series = (
      chosen: typeof means,
      kept: Float64Array,
      length: number,
    ): Map<string, number[]> => {
      const valuesOf = (quantity: number): number[] =>
        Array.from(
          { length },
          (_, row) => kept[(row * this.sites.length + site) * quantities.length + quantity],
        );
      return new Map(
        chosen.flatMap(({ name, atSites }) =>
          atSites === undefined ? [] : [[name, valuesOf(atSites)]],
        ),
      );
    };
    return {
      ...(means.length > 0 && { means: series(means, this.siteMeans, outputs) }),
      ...(maxima.length > 0 && {
        eightHourMaxima: series(maxima, this.siteMaxima, this.daysAfter(outputs).length),
      }),
    };
  }

  /** The days whose maxima are complete after `outputs` output times. */
  daysAfter(outputs: number): AverageSelection["days"] {
    return this.selection.days.filter((_, day) => this.dayEnds[day] < outputs);
  }

  private advanceWindows(output: number): void {
    const { hourly, highest, columns } = this;
    const { hours, layers } = this.selection;
    const hour = Math.floor(hours[output - 1]);
    const endsHour = hours[output] === hour + 1;
    const endsWindow = endsHour && hours[output] - WINDOW_HOURS >= hours[0];
    for (let at = 0; at < highest.length; at++) {
      const slots = hourly.subarray(at * WINDOW_HOURS, (at + 1) * WINDOW_HOURS);
      const atGround = Math.floor(at / columns) * layers * columns + (at % columns);
      slots[hour % WINDOW_HOURS] += this.integrals.values[atGround];
      if (endsWindow) {
        const mean = slots.reduce((sum, each) => sum + each) / (WINDOW_HOURS * HOUR);
        highest[at] = Math.max(highest[at], mean);
      }
      if (endsHour) slots[(hour + 1) % WINDOW_HOURS] = 0;
    }
  }

  /** `fields` has `size` values for each quantity, those at the ground first. */
  private keepAtSites(fields: Float64Array, size: number, kept: Float64Array, row: number): void {
    const count = this.selection.quantities.length;
    this.sites.forEach((column, site) => {
      for (let quantity = 0; quantity < count; quantity++)
        kept[(row * this.sites.length + site) * count + quantity] =
          fields[quantity * size + column];
    });
  }
}
