// Turns the cells of a timetable into seconds and quantities.
import type { Diagnostics } from "../../io/diagnostic.js";
import { Fault } from "../../io/fault.js";
import type { Span, Word } from "../../io/source.js";
import { countOf } from "../../io/suggest.js";
import { createNumberReader } from "../../io/table/numbers.js";
import type { TimetableColumn } from "../../io/table/timetable.js";
import { elapsed } from "../../io/units/quantities.js";
import { findConverter, unitHint, checkRange, type QuantityKind } from "../../io/units/quantity.js";
import type { ScenarioContext, Path } from "../context.js";
import type { TableKeys } from "../schema/shapes.js";
import * as calendar from "../../io/calendar.js";

/** All that the reading of a column needs, which a table of observations has without a scenario. */
export type ColumnContext = Pick<ScenarioContext, "diagnostics" | "calendar" | "locate">;

/** A value is absent in a gap. */
export interface SeriesPoint<T> {
  readonly time: number;
  readonly value?: T;
  readonly span: Span;
}

const GAP =
  /^(|-+|[–—?]|#?n[./]?[ad]\.?|-?nan|null|none|missing|#(value|div\/0|ref|num)!|-9{3,}([.,](9+|0+))?|-99[.,]9+)$/i;

export function reportFault(
  { diagnostics }: ColumnContext,
  { message, hint }: Fault,
  span: Span,
): undefined {
  diagnostics.report("invalid-scenario", message, span, { hint });
}

/** Headings come in any letter case. That is safe unless a prefix is at stake, as in Mg and mg. */
function findInAnyCase<T>(kind: QuantityKind<T>, unit: string): ((value: number) => T) | undefined {
  return findConverter(kind, unit) ?? findConverter(kind, unit, !/^M(g|m)/i.test(unit));
}

/** The unit is the scenario's, the heading's, that of a heading such as O3_ppb, or else the usual one. */
function resolveColumnUnit<T>(
  context: ColumnContext,
  column: TimetableColumn,
  kind: QuantityKind<T>,
  stated: string | undefined,
  key: Path,
): (value: number) => T {
  const diagnostics: Diagnostics = context.diagnostics;
  const { text, span } = column.heading;
  const suffix = /(?:^|[\s_/])([^\s_]+)$/.exec(column.name)?.[1] ?? "";
  // A heading that is only C or N names a species or an element, and no unit.
  const implied =
    suffix !== "" &&
    (suffix !== text || kind === (elapsed.kind as unknown)) &&
    findInAnyCase(kind, suffix)
      ? suffix
      : undefined;
  const written = column.unit ?? implied;
  const usual = kind.usual === undefined ? Object.keys(kind.units)[0] : kind.usual;
  const unit = stated ?? written ?? usual;
  const advice = `write it in the heading, as in ${column.name} (${kind.example.replace(/^\S+ /, "")}), or under \`${key.at(-1)}\``;
  const isUnlikely = ({ text: cell }: Word): boolean =>
    parseFloat(cell) > 0 && parseFloat(cell) < kind.leastUsual!;
  if (unit === null || ((stated ?? written) === undefined && column.cells.some(isUnlikely)))
    diagnostics.abort("missing-input", `the column ${text} has no unit`, span, { hint: advice });
  const convert = findInAnyCase(kind, unit);
  if (!convert) {
    const place = stated === undefined ? span : context.locate(key);
    diagnostics.abort("invalid-scenario", `'${unit}' is no unit of ${kind.name}`, place, {
      hint: unitHint(kind, unit),
    });
  }
  const other = written === undefined ? undefined : findConverter(kind, written);
  if (other && JSON.stringify(other(1)) !== JSON.stringify(convert(1)))
    diagnostics.report(
      "invalid-scenario",
      `the column ${text} is in ${written}, not in ${unit}`,
      context.locate(key),
    );
  if ((stated ?? written) === undefined && unit !== "")
    diagnostics.report(
      "default-input",
      `the column ${text} has no unit, and is read in ${unit}`,
      span,
      { hint: advice },
    );
  return convert;
}

/** The run's time for each row; undefined after an error. */
export function readTimes(
  context: ColumnContext,
  column: TimetableColumn,
  keys: TableKeys,
  path: Path,
): (number | undefined)[] {
  const { cells, heading } = column;
  const { diagnostics, calendar: start } = context;
  const form = cells.find(({ text }) => text !== "")?.text ?? "";
  if (!calendar.isDateTime(form) && !calendar.isClock(form)) {
    const convert = resolveColumnUnit(context, column, elapsed.kind, keys.timeUnit, [
      ...path,
      "timeUnit",
    ]);
    const read = createNumberReader(cells, diagnostics, true);
    const isSerial = ({ text }: Word): boolean => /^[3-5]\d{4}[.,]\d{3}/.test(text);
    if (
      column.unit === undefined &&
      keys.timeUnit === undefined &&
      cells.some(isSerial) &&
      /^[3-5]\d{4}\b/.test(form)
    )
      return [
        reportFault(
          context,
          new Fault(
            `${form} looks like a spreadsheet's number for a date`,
            "format these cells as dates, or give a `timeUnit`",
          ),
          cells[0].span,
        ),
      ];
    return cells.map((cell) => read(cell, "the time")).map((time) => time && convert(time));
  }

  const inHeading = /(?:^|[^a-z])((?:UTC|GMT)(?:\s*[+-][\d:]+)?)(?![a-z])/i.exec(
    `${heading.text} ${column.unit}`,
  )?.[1];
  const named = keys.zone ?? inHeading;
  const zone = named === undefined ? start?.zone : calendar.readZone(named);
  if (zone instanceof Fault) return [reportFault(context, zone, context.locate([...path, "zone"]))];
  if (start && named === undefined && !calendar.hasZone(form)) {
    diagnostics.report(
      "default-input",
      `these times have no zone, and are read in ${zone!.name}`,
      heading.span,
      {
        hint: "give it under `zone`",
      },
    );
  }
  const orReport = (time: number | Fault, { span }: Word): number | undefined =>
    time instanceof Fault ? reportFault(context, time, span) : time;

  if (calendar.isClock(form)) {
    let days = 0;
    let before = -Infinity;
    return cells.map((cell) => {
      const shown = calendar.readClock(cell.text);
      if (shown === undefined)
        return orReport(
          new Fault(`expected a time such as ${form}, but found '${cell.text}'`),
          cell,
        );
      // Only a fall of more than half a day is midnight; a smaller one is a row out of order.
      if (shown < before - 43200) days++;
      before = shown;
      const seconds = shown + 86400 * days;
      return orReport(
        start ? calendar.timeOfClock(seconds, start, cell.text, zone) : seconds,
        cell,
      );
    });
  }
  if (!start) return [orReport(calendar.NEEDS_START, cells[0])];
  const orders = new Set(cells.flatMap(({ text }) => calendar.detectDateOrder(text) ?? []));
  if (orders.size > 1)
    return [
      orReport(
        new Fault("some of these dates begin with the day, and some with the month"),
        heading,
      ),
    ];
  const times: (number | undefined)[] = [];
  for (const cell of cells) {
    const instant = calendar.readDateTime(cell.text, zone, [...orders][0]);
    times.push(
      orReport(instant instanceof Fault ? instant : calendar.secondsAfter(start, instant), cell),
    );
    if (times.at(-1) === undefined) break;
  }
  return times;
}

/** One for each row with a time. With `keepsNoise`, a measurement may stay below zero. */
export function readPoints<T>(
  context: ColumnContext,
  times: readonly (number | undefined)[],
  column: TimetableColumn,
  kind: QuantityKind<T>,
  { unit }: TableKeys,
  path: Path,
  keepsNoise = false,
): SeriesPoint<T>[] {
  const { diagnostics } = context;
  const convert = resolveColumnUnit(context, column, kind, unit, [...path, "unit"]);
  const read = createNumberReader(
    column.cells.filter(({ text }) => !GAP.test(text)),
    diagnostics,
    true,
  );
  const negative: Word[] = [];
  const valueOf = (cell: Word): T | undefined => {
    const number = GAP.test(cell.text) ? undefined : read(cell, column.name);
    if (number === undefined) return undefined;
    const broken = checkRange(kind, convert(number));
    if (!broken) return convert(number);
    if (number === -99) return undefined;
    if (!kind.isNoisy) return reportFault(context, broken, cell.span);
    if (!keepsNoise) negative.push(cell);
    return convert(keepsNoise ? number : 0);
  };
  const points = column.cells.flatMap((cell, row) => {
    const time = times.at(row);
    return time === undefined ? [] : [{ time, value: valueOf(cell), span: cell.span }];
  });
  if (negative.length > 0)
    diagnostics.report(
      "doubtful-data",
      `${column.name} has ${countOf(negative.length, "negative value")}, read as 0`,
      negative[0].span,
    );
  return points;
}
