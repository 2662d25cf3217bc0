// Measurements to show beside a run, and to hold its species at.
import { didYouMean, listNames } from "../io/suggest.js";
import { findColumn, readTimetable, type TimetableColumn } from "../io/table/timetable.js";
import { concentration, type Concentration } from "../io/units/quantities.js";
import { findConverter } from "../io/units/quantity.js";
import { listReadouts } from "../runtime/readout.js";
import type { ScenarioContext } from "./context.js";
import { readPoints, readTimes, type SeriesPoint } from "./series/columns.js";

export interface Observations {
  /** By species, family or `particle:` amount, in order of time and without gaps. */
  readonly shown: ReadonlyMap<string, readonly Required<SeriesPoint<Concentration>>[]>;
  /** Those under `follow`, by their place in that list. */
  readonly followed: readonly { name: string; points: SeriesPoint<Concentration>[] }[];
}

const PATH = ["observations"];

/** `context.model` has the scenario's families too. */
export function readObservations(context: ScenarioContext): Observations {
  const { data, diagnostics, locate } = context;
  const keys = data.observations;
  if (!keys) return { shown: new Map(), followed: [] };
  const table = readTimetable(context.open(keys.file, [...PATH, "file"]), keys.time, diagnostics);
  const times = readTimes(context, table.time, keys, PATH);
  const known = [...listReadouts(context.model).keys()];
  const matched = matchColumns(context, table.columns, known);

  const shown = new Map(
    Array.from(matched, ([name, column]) => {
      const points = readPoints(context, times, column, concentration.kind, keys, PATH, true);
      const filled = points.filter(
        (point): point is Required<typeof point> => point.value !== undefined,
      );
      return [name, filled.sort((a, b) => a.time - b.time)];
    }),
  );
  const followed = (keys.follow ?? []).flatMap((written, index) => {
    const span = locate([...PATH, "follow", index]);
    const name = context.translateName(written, span);
    if (name === undefined) return [];
    const column = matched.get(name);
    if (column)
      return [{ name, points: readPoints(context, times, column, concentration.kind, keys, PATH) }];
    diagnostics.report("unknown-name", `no column of ${keys.file} is matched to ${name}`, span, {
      hint: didYouMean(name, matched.keys()),
    });
    return [];
  });
  return { shown, followed };
}

function matchColumns(
  context: ScenarioContext,
  columns: readonly TimetableColumn[],
  known: readonly string[],
): Map<string, TimetableColumn> {
  const { data, diagnostics, locate, model } = context;
  const matched = new Map<string, TimetableColumn>();
  const add = (name: string, column: TimetableColumn): void => {
    if (!matched.has(name)) return void matched.set(name, column);
    diagnostics.report("ambiguous-column", `two columns hold ${name}`, column.heading.span, {
      hint: "leave one out under observations.columns, with null",
    });
  };
  const settled = Object.entries(data.observations!.columns ?? {}).map(([heading, written]) => {
    const column = findColumn(columns, heading, diagnostics);
    const span = locate([...PATH, "columns", heading]);
    const name = written === null ? undefined : context.translateName(written, span);
    if (name !== undefined && known.includes(name)) add(name, column);
    else if (name !== undefined)
      diagnostics.report("unknown-species", `${model.name} has no species ${name}`, span, {
        hint: didYouMean(name, known),
      });
    return column;
  });

  const usedElsewhere = columnsNamedIn(data, data.observations!.file);
  const unmatched: TimetableColumn[] = [];
  for (const column of columns.filter((each) => !settled.includes(each))) {
    const [, stem, suffix = ""] = /^(.+?)[\s_/]([^\s_]+)$/.exec(column.name) ?? [];
    const spellings = [
      column.heading.text,
      column.name,
      ...(findConverter(concentration.kind, suffix) ? [stem] : []),
    ].flatMap((text) => context.translateName(text, column.heading.span) ?? []);
    const inAnyCase = known.filter((each) =>
      spellings.some((text) => text.toLowerCase() === each.toLowerCase()),
    );
    const name =
      spellings.find((text) => known.includes(text)) ??
      (inAnyCase.length === 1 ? inAnyCase[0] : undefined);
    if (name !== undefined) add(name, column);
    else if (column.heading.text !== "" || column.cells.some(({ text }) => text !== "")) {
      if (![column.name, column.heading.text].some((text) => usedElsewhere.has(text)))
        unmatched.push(column);
    }
  }
  if (unmatched.length > 0) {
    const listed = unmatched.map(({ name }) => {
      const hint = didYouMean(name, known);
      return hint ? `${name} (${hint})` : name || "one with no heading";
    });
    diagnostics.report(
      "unmatched-column",
      `these columns are no species or family: ${listNames(listed, Infinity)}`,
      unmatched[0].heading.span,
      {
        hint: "match them under observations.columns, or leave them out there with null",
      },
    );
  }
  return matched;
}

/** The columns of `file` that any series in `value` follows. */
function columnsNamedIn(value: object, file: string): Set<string> {
  const names = Object.entries(value).flatMap(([key, inner]: [string, unknown]) => {
    if (typeof inner !== "object" || inner === null) return [];
    const series = inner as { kind?: unknown; file?: string; column?: string };
    if (!series.kind) return [...columnsNamedIn(inner, file)];
    return series.file === file ? [series.column ?? key] : [];
  });
  return new Set(names);
}
