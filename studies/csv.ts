// The main table of a study's one analysis, with a row for each case.
import { csvOf, flattened } from "../io/document/tables.js";
import type { MechanismResult, StudyResult } from "./batch/members.js";
import { cellOf } from "./controls/tables.js";

function recordsOf({
  attribution,
  reactivity,
  budgets,
  controls,
  monteCarlo,
}: MechanismResult): readonly object[] {
  if (attribution) {
    const { time_s: times, sources, targets } = attribution;
    return times.flatMap((time, row) =>
      sources.map(({ name }, source) => ({
        time_s: time,
        source: name,
        ...Object.fromEntries(
          targets.map(({ name: target, unit, bySource }) => [
            `${target} (${unit})`,
            bySource[source][row],
          ]),
        ),
      })),
    );
  }
  if (reactivity) return reactivity.compounds;
  if (budgets)
    return budgets.steps.map((step, at) => ({
      from_s: budgets.time_s[at],
      to_s: budgets.time_s[at + 1],
      ...step,
    }));
  if (controls)
    return controls.runs.flatMap(({ values, sites }) =>
      sites.map((response, site) => ({
        vary: Object.fromEntries(
          controls.axes.map(({ name }, axis) => [name, cellOf(values[axis])]),
        ),
        site: controls.sites[site].name,
        ...response,
      })),
    );
  const { samples, species } = monteCarlo!;
  return Array.from({ length: samples }, (_, at) => ({
    sample: at + 1,
    peak: Object.fromEntries(species.map(({ name, peaks }) => [name, peaks[at]])),
  }));
}

export function studyCsv({ mechanisms }: StudyResult): string {
  return csvOf(
    mechanisms.flatMap((each) =>
      recordsOf(each).map((record) => flattened({ mechanism: each.name, ...record })),
    ),
  );
}
