// Secondary organic carbon as what elemental carbon does not explain (Russell 2003, §3.2).
import { detectDateOrder, readDateTime, readZone } from "../../io/calendar.js";
import { Fault } from "../../io/fault.js";
import { listNames } from "../../io/suggest.js";
import type { TimetableColumn } from "../../io/table/timetable.js";
import { concentration } from "../../io/units/quantities.js";
import { scaled, type QuantityKind } from "../../io/units/quantity.js";
import { confidenceOf, fitLine, quantile, type RegressionLine } from "../analysis/statistics.js";
import { COLUMNS } from "./smoke.js";
import { groupsOf } from "./statistics.js";
import { MASS, PLAIN, SITE, ObservationTable, type Evaluated, type TableOptions } from "./table.js";

export interface EcTracerOptions extends TableOptions {
  /** With which the F test must find a slope; 0.9 by default. */
  readonly confidence?: number;
}

type Season = "Nov-Feb" | "Mar-Oct";

/** In µg m⁻³ of carbon. The bounds take one standard error off the slope and the intercept. */
export type CarbonSplit = Readonly<
  Record<"primary" | "secondary" | "primaryLow" | "secondaryHigh", number>
>;

export interface EcTracerEstimate extends Evaluated<"ec-tracer"> {
  /** OC against EC on the days that train it. `line` is absent if they are too few. */
  readonly fits: readonly {
    site: string;
    season: Season;
    line?: RegressionLine;
    confidence?: number;
    isUsed: boolean;
  }[];
  readonly days: readonly {
    readonly site: string;
    readonly date: string;
    readonly oc?: number;
    readonly ec?: number;
    readonly trains: boolean;
    /** Either this, or why the day is `left` out. */
    readonly split?: CarbonSplit;
    readonly left?: "gap" | "smoke" | "NOx" | "ratio" | "rain" | "no fit";
  }[];
}

/** In ppb: a day whose ozone peaks below this has made little secondary carbon. */
const LOW_OZONE = 40;
const SCREEN = 0.9;

const MIXING_RATIO: QuantityKind<number> = {
  name: concentration.kind.name,
  example: "40 ppb",
  check: () => false,
  units: scaled({ "ppb ppbv": 1, "ppm ppmv": 1e3 }),
};

export function splitCarbon(
  line: Omit<RegressionLine, "count" | "r2">,
  oc: number,
  ec: number,
): CarbonSplit {
  const within = (primary: number): number => Math.max(0, Math.min(oc, primary));
  const primary = within(line.slope * ec + line.intercept);
  const primaryLow = within(
    (line.slope - line.slopeError) * ec + line.intercept - line.interceptError,
  );
  return {
    primary,
    secondary: Math.max(0, oc - primary),
    primaryLow,
    secondaryHigh: Math.max(0, oc - primaryLow),
  };
}

function readDates(
  table: ObservationTable,
  { cells }: TimetableColumn,
): { date: string; season: Season }[] {
  const zone = readZone("UTC") as Parameters<typeof readDateTime>[1];
  const orders = new Set(cells.flatMap(({ text }) => detectDateOrder(text) ?? []));
  if (orders.size > 1)
    table.diagnostics.abort(
      "invalid-value",
      "some of these dates begin with the day, and some with the month",
      cells[0].span,
    );
  return cells.map(({ text, span }) => {
    const instant = readDateTime(text, zone, [...orders][0]);
    if (!(instant instanceof Fault))
      return {
        date: instant.toISODate(),
        season: instant.month >= 3 && instant.month <= 10 ? "Mar-Oct" : "Nov-Feb",
      };
    const { message, hint } = instant;
    return table.diagnostics.abort("invalid-value", message, span, { hint });
  });
}

/** From a table with a row for each day at each site. */
export function estimateSecondaryCarbon(
  file: string,
  options: EcTracerOptions = {},
): EcTracerEstimate {
  const { confidence: needed = 0.9 } = options;
  const table = new ObservationTable(file, options, {
    pattern: /^(date|day|datum|time)/i,
    name: "date",
  });
  const dates = readDates(table, table.first);
  const sites = table.find(SITE)?.cells;
  const oc = table.values(table.require(COLUMNS.carbon, "OC"), MASS);
  const ec = table.values(table.require(/^(EC|elemental[\W_]*carbon)$/i, "EC"), MASS);
  const ozone = table.values(
    table.require(/^((peak|max)[\W_]*)?(O3|ozone)([\W_]*(peak|max|ppb))*$/i, "O3"),
    MIXING_RATIO,
  );
  const optional = (pattern: RegExp, kind: QuantityKind<number>): (number | undefined)[] => {
    const column = table.find(pattern);
    return column
      ? table.values(kind === PLAIN ? { ...column, unit: undefined } : column, kind)
      : [];
  };
  const [potassium, particles] = [COLUMNS.potassium, COLUMNS.particles].map((pattern) =>
    optional(pattern, MASS),
  );
  const nox = optional(/^NOx(_ppb)?$/i, MIXING_RATIO);
  const rain = optional(/^(rain|precip)/i, PLAIN);
  const lacking = Object.entries({ K: potassium, "PM2.5": particles, NOx: nox, rain }).filter(
    ([, values]) => values.length === 0,
  );
  if (lacking.length > 0)
    table.diagnostics.report(
      "doubtful-data",
      `there is no column ${listNames(lacking.map(([name]) => name))}, so no day is screened by that`,
      table.first.heading.span,
    );
  table.diagnostics.throwIfErrors();

  const siteOf = (row: number): string => sites?.[row].text ?? "";
  const left = new Map<number, EcTracerEstimate["days"][number]["left"]>();
  const training = new Set<number>();
  const lines = new Map<number, RegressionLine>();
  const fitOf = (rows: readonly number[]): RegressionLine | undefined =>
    fitLine(
      rows.map((row) => ec[row]!),
      rows.map((row) => oc[row]!),
    );
  const screen = (
    rows: readonly number[],
    why: "smoke" | "NOx" | "ratio",
    valueOf: (row: number) => number,
  ): void => {
    const limit = quantile(rows.map(valueOf).filter(Number.isFinite), SCREEN);
    for (const row of rows) if (valueOf(row) > limit && !left.has(row)) left.set(row, why);
  };
  const fits = [...groupsOf([...dates.keys()], siteOf)].flatMap(([site, rows]) => {
    for (const row of rows)
      if (oc[row] === undefined || ec[row] === undefined) left.set(row, "gap");
    screen(rows, "smoke", (row) => (potassium[row] ?? NaN) / (particles[row] ?? NaN));
    screen(rows, "NOx", (row) => nox[row] ?? NaN);
    const calm = (): number[] =>
      rows.filter((row) => !left.has(row) && (ozone[row] ?? Infinity) < LOW_OZONE);
    const background = fitOf(calm())?.intercept ?? NaN;
    screen(calm(), "ratio", (row) => (oc[row]! - background) / ec[row]!);
    for (const row of calm()) training.add(row);
    return Array.from(
      groupsOf(rows, (row) => dates[row].season),
      ([season, own]) => {
        const line = fitOf(own.filter((row) => training.has(row)));
        const confidence = line && confidenceOf(line);
        // Primary carbon that falls as EC rises would be no primary carbon.
        const isUsed = line !== undefined && confidence! >= needed && line.slope > 0;
        if (isUsed) for (const row of own) lines.set(row, line);
        return { site, season, line, confidence, isUsed };
      },
    );
  });
  const days = dates.map(({ date }, row) => {
    const why =
      left.get(row) ?? ((rain[row] ?? 0) > 0 ? "rain" : lines.has(row) ? undefined : "no fit");
    return {
      site: siteOf(row),
      date,
      oc: oc[row],
      ec: ec[row],
      trains: training.has(row),
      ...(why ? { left: why } : { split: splitCarbon(lines.get(row)!, oc[row]!, ec[row]!) }),
    };
  });
  return { ...table.finish("ec-tracer"), fits, days };
}
