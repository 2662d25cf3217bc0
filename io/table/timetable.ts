// Finds the header, the times and the columns of a table from a spreadsheet or a logger.
import { isClock, isDateTime } from "../calendar.js";
import type { Diagnostics } from "../diagnostic.js";
import { joinSpans, startOf, wordAt, type Source, type Word } from "../source.js";
import { didYouMean, listNames } from "../suggest.js";
import { looksNumeric } from "./numbers.js";
import { filledCells, readRows, skipRow, textsOf, type Row } from "./rows.js";

export interface TimetableColumn {
  readonly heading: Word;
  /** The heading without its unit. */
  readonly name: string;
  readonly unit?: string;
  /** One for each row of the body. */
  readonly cells: readonly Word[];
}

export interface Timetable {
  /** Where the date and the time of day stand apart, they are joined. */
  readonly time: TimetableColumn;
  readonly columns: readonly TimetableColumn[];
}

const TIME_HEADING =
  /^(?:(?:local|utc|elapsed|start)[\W_]*)?(?:time|date|datum|zeit|hours?$|minutes?$|seconds?$|days?$|hrs?$|min$|sec$)/i;
const isTime = (text: string): boolean => looksNumeric(text) || isClock(text) || isDateTime(text);

/** "O3 (ppb)", "O3 [ppb]", "O3 / ppb" and "O3 in ppb" have a unit; j(NO2) has none. */
function splitHeading(text: string): Pick<TimetableColumn, "name" | "unit"> {
  const [, name, ...units] =
    /^(?!j[([][^)\]]*.$)(.+?)\s*(?:\(([^()]*)\)|\[(.*)\]| (?:\/|in) (.+))$/i.exec(text) ?? [];
  return name === undefined
    ? { name: text }
    : { name, unit: units.find((unit) => unit !== undefined) };
}

/** `timeHeading` names the column of times. Each row that is not read gets a warning. */
export function readTimetable(
  source: Source,
  timeHeading: string | undefined,
  diagnostics: Diagnostics,
): Timetable {
  const rows = readRows(source, diagnostics);
  const skip = (row: Row, what: string): void => skipRow(row, what, diagnostics);

  // The header is the last row of words above the data, unless that one only holds units.
  const isWords = (row: Row): boolean =>
    filledCells(row).length > 1 && !row.cells.some(({ text }) => isTime(text));
  const namesTime = (row: Row): boolean =>
    row.cells.some(({ text }) =>
      timeHeading
        ? text === timeHeading || splitHeading(text).name === timeHeading
        : TIME_HEADING.test(text) && !/^(min|sec|hrs?)$/i.test(text),
    );
  const stated = rows.findIndex((row) => isWords(row) && namesTime(row));
  const isData = (row: Row): boolean =>
    row.cells.length > 1 && row.cells.slice(0, 2).every(({ text }) => isTime(text));
  const at =
    stated >= 0
      ? stated
      : rows.slice(0, Math.max(0, rows.findIndex(isData))).findLastIndex(isWords);
  if (at < 0) {
    diagnostics.abort("syntax", "this table has no header", rows.at(0)?.span ?? startOf(source), {
      hint: "begin with a row such as: time (h), O3 (ppb)",
    });
  }
  for (const row of rows.slice(0, at)) skip(row, "a title");
  const header = rows[at];
  const first = rows.findIndex(
    (row, index) => index > at && row.cells.some(({ text }) => isTime(text)),
  );
  if (first < 0) diagnostics.abort("syntax", "this table has no rows", header.span);
  const units = rows.slice(at + 1, first).find((row) => row.cells.length > 1);
  for (const row of rows.slice(at + 1, first)) if (row !== units) skip(row, "part of the header");

  const body = rows.slice(first).filter((row) => {
    const isRepeat = [header, units].some((each) => each && textsOf(each) === textsOf(row));
    const isNote =
      filledCells(row).length === 1 && /^\D/.test(row.cells[0].text) && !isTime(row.cells[0].text);
    if (isRepeat || isNote) skip(row, isRepeat ? "the header again" : "a note");
    return !isRepeat && !isNote;
  });
  const width = header.cells.length;
  for (const { cells } of body.filter((row) => row.cells.length > width).slice(0, 3)) {
    diagnostics.report(
      "syntax",
      `this row has ${cells.length} cells, and the header ${width}`,
      cells[width].span,
      {
        hint: "with decimal commas, separate the cells by semicolons or tabs",
      },
    );
  }

  const columns = header.cells.map((heading, index): TimetableColumn => {
    const { name, unit } = splitHeading(heading.text.normalize("NFKC"));
    const below = units?.cells.at(index)?.text.replace(/^[([](.*)[)\]]$/, "$1");
    return {
      heading,
      name,
      unit: unit ?? (below === "" || below === "-" ? undefined : below),
      cells: body.map(({ cells, span }) => cells.at(index) ?? wordAt(source, span.end, span.end)),
    };
  });
  const times = timeColumns(columns, timeHeading, diagnostics);
  if (times.length === columns.length)
    diagnostics.abort("syntax", "this table has only times", header.span);
  return {
    time: times.length === 1 ? times[0] : joined(times[0], times[1]),
    columns: columns.filter((column) => !times.includes(column)),
  };
}

function timeColumns(
  columns: readonly TimetableColumn[],
  heading: string | undefined,
  diagnostics: Diagnostics,
): TimetableColumn[] {
  const inWords = columns.filter(({ name }) => TIME_HEADING.test(name));
  const named = inWords.length > 0 ? inWords : columns.filter(({ name }) => name === "t");
  const chosen =
    heading === undefined ? (named.at(0) ?? columns[0]) : findColumn(columns, heading, diagnostics);
  const isDay = ({ cells }: TimetableColumn): boolean =>
    cells.every(({ text }) => isDateTime(text) && !text.includes(":"));
  const isHour = ({ cells }: TimetableColumn): boolean => cells.every(({ text }) => isClock(text));
  const [day, hour] = isDay(chosen)
    ? [chosen, columns.find(isHour)]
    : isHour(chosen)
      ? [columns.find(isDay), chosen]
      : [];
  if (day && hour) return [day, hour];
  if (
    heading === undefined &&
    named.length > 1 &&
    !chosen.cells.some(({ text }) => text.includes(":"))
  ) {
    const message = `the times could be in ${listNames(named.map((column) => column.heading.text))}`;
    diagnostics.abort("ambiguous-column", message, named[1].heading.span, {
      hint: "name the column under `time`",
    });
  }
  return [chosen];
}

function joined(day: TimetableColumn, hour: TimetableColumn): TimetableColumn {
  const cells = day.cells.map(({ text, span }, row) => {
    const clock = hour.cells[row];
    const [left, right] = span.start < clock.span.start ? [span, clock.span] : [clock.span, span];
    return { text: `${text} ${clock.text}`, span: joinSpans(left, right) };
  });
  return { ...hour, cells };
}

/** By its heading, or by that without its unit; failing that, in any letter case. */
export function findColumn(
  columns: readonly TimetableColumn[],
  wanted: string,
  diagnostics: Diagnostics,
): TimetableColumn {
  const tests: ((column: TimetableColumn) => boolean)[] = [
    ({ heading }) => heading.text === wanted,
    ({ name }) => name === wanted,
    ({ name, heading }) =>
      [name, heading.text].some((text) => text.toLowerCase() === wanted.toLowerCase()),
  ];
  const found = tests.map((test) => columns.filter(test)).find(({ length }) => length > 0) ?? [];
  if (found.length === 1) return found[0];
  if (found.length > 1)
    diagnostics.abort(
      "ambiguous-column",
      `${found.length} columns are headed ${wanted}`,
      found[1].heading.span,
    );
  const names = columns.map(({ name }) => name);
  return diagnostics.abort(
    "unknown-name",
    `this table has no column ${wanted}`,
    columns[0].heading.span,
    {
      hint: didYouMean(wanted, names) ?? `it has ${listNames(names)}`,
    },
  );
}
