// A table of measurements, read as the series of a scenario are.
import type { DateTime } from "luxon";
import { Diagnostics, type Diagnostic } from "../../io/diagnostic.js";
import { diskHost, type Host } from "../../io/files.js";
import { openRoot } from "../../io/open.js";
import { VERSION } from "../../io/shipped.js";
import { startOf, type Source } from "../../io/source.js";
import { listNames } from "../../io/suggest.js";
import { readRows } from "../../io/table/rows.js";
import { findColumn, readTimetable, type TimetableColumn } from "../../io/table/timetable.js";
import { massConcentration } from "../../io/units/quantities.js";
import { scaled, type QuantityKind } from "../../io/units/quantity.js";
import type { TableKeys } from "../../scenario/schema/shapes.js";
import { readPoints, readTimes, type ColumnContext } from "../../scenario/series/columns.js";

const EVALUATION_VERSION = 1;

export interface TableOptions {
  /** Where files come from; by default the disk. */
  readonly host?: Host;
}

/** What every result of `mechc evaluate` begins with. */
export interface Evaluated<Method extends string> {
  readonly format: "mechc-evaluation";
  readonly version: number;
  readonly mechcVersion: string;
  readonly method: Method;
  readonly warnings: readonly Diagnostic[];
}

export const PLAIN: QuantityKind<number> = {
  name: "a number",
  example: "1",
  units: scaled({ "": 1 }),
  check: () => false,
};

/** In µg m⁻³. A column must state its unit, since tracers come in ng and the rest in µg. */
export const MASS: QuantityKind<number> = {
  ...massConcentration.kind,
  units: scaled({ "ug/m3 ugm-3 ugC/m3 ugCm-3": 1, "ng/m3 ngm-3": 1e-3, "mg/m3 mgm-3": 1e3 }),
  usual: null,
  isNoisy: true,
};

const SUMMARY = /^((grand |sub-? ?)?totals?|sum|mean|average|median):?$/i;

export const SITE = /^(site|station|monitor)([\W_]*(name|id|code))?$/i;

/** A heading such as levoglucosan_ng_m3 has a unit too. */
function withUnit(column: TimetableColumn): TimetableColumn {
  const [, name, mass] = /^(.+?)[_ ]([num]gC?)_m3$/.exec(column.name) ?? [];
  return name && column.unit === undefined ? { ...column, name, unit: `${mass}/m3` } : column;
}

export class ObservationTable {
  readonly diagnostics: Diagnostics = new Diagnostics();
  readonly source: Source;
  /** That of the times, or the one by which the header was found. */
  readonly first: TimetableColumn;
  readonly columns: readonly TimetableColumn[];
  private readonly used = new Set<TimetableColumn>();

  /** The header is the row with the column of times, or else the first with a cell that `heading` matches. */
  constructor(
    file: string,
    { host = diskHost }: TableOptions,
    heading?: string | { pattern: RegExp; name: string },
  ) {
    const { diagnostics } = this;
    this.source = openRoot(host, file, diagnostics);
    const text =
      typeof heading === "object"
        ? (readRows(this.source, diagnostics)
            .flatMap(({ cells }) => (cells.length > 1 ? cells : []))
            .find((cell) => heading.pattern.test(cell.text))?.text ??
          diagnostics.abort(
            "unknown-name",
            `this table has no column ${heading.name}`,
            startOf(this.source),
          ))
        : heading;
    const { time, columns } = readTimetable(this.source, text, diagnostics);
    diagnostics.throwIfErrors();
    const all = [time, ...columns].sort((a, b) => a.heading.span.start - b.heading.span.start);
    const sums = all[0].cells.map(({ text }) => SUMMARY.test(text));
    for (const { span } of all[0].cells.filter((_, row) => sums[row]))
      diagnostics.report("ignored-text", "this row is read as a summary of the others", span);
    this.columns = all.map((column) =>
      withUnit({ ...column, cells: column.cells.filter((_, row) => !sums[row]) }),
    );
    this.first = this.columns[all.indexOf(time)];
    if (this.first.cells.length === 0)
      diagnostics.abort("syntax", "this table has no rows", time.heading.span);
  }

  /** The one column whose name matches, or that has this heading. */
  find(wanted: RegExp | string): TimetableColumn | undefined {
    const found =
      typeof wanted === "string"
        ? [findColumn(this.columns, wanted, this.diagnostics)]
        : this.columns.filter(({ name }) => wanted.test(name));
    if (found.length > 1)
      this.diagnostics.abort(
        "ambiguous-column",
        `${listNames(found.map(({ heading }) => heading.text))} could be the same thing`,
        found[1].heading.span,
        {
          hint: "rename or remove all but one",
        },
      );
    for (const column of found) this.used.add(column);
    return found.at(0);
  }

  require(wanted: RegExp | string, name: string): TimetableColumn {
    return (
      this.find(wanted) ??
      this.diagnostics.abort(
        "unknown-name",
        `this table has no column ${name}`,
        this.columns[0].heading.span,
        {
          hint: `it has ${listNames(this.columns.map((column) => column.name))}`,
        },
      )
    );
  }

  /** Those that nothing has looked for. */
  get unused(): TimetableColumn[] {
    return this.columns.filter(
      (column) => !this.used.has(column) && column.cells.some(({ text }) => text !== ""),
    );
  }

  private context(calendar?: DateTime<true>): ColumnContext {
    return {
      diagnostics: this.diagnostics,
      calendar,
      locate: () => startOf(this.source),
    };
  }

  /** One for each row; undefined in a gap. Noise may lie below zero. */
  values<T>(
    column: TimetableColumn,
    kind: QuantityKind<T>,
    keys: TableKeys = {},
  ): (T | undefined)[] {
    const rows = [...column.cells.keys()];
    return readPoints(this.context(), rows, column, kind, keys, [], true).map(({ value }) => value);
  }

  /** The run's time of each of these rows. */
  times(rows: readonly number[], calendar: DateTime<true> | undefined, keys: TableKeys): number[] {
    const cells = rows.map((row) => this.first.cells[row]);
    const times = readTimes(this.context(calendar), { ...this.first, cells }, keys, []);
    this.diagnostics.throwIfErrors();
    return times as number[];
  }

  /** Throws if there was an error. */
  finish<Method extends string>(method: Method): Evaluated<Method> {
    this.diagnostics.throwIfErrors();
    const warnings = this.diagnostics.sorted();
    return {
      format: "mechc-evaluation",
      version: EVALUATION_VERSION,
      mechcVersion: VERSION,
      method,
      warnings,
    };
  }
}
