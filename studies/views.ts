// A study's result as a report, and as a table.
import type { Document, Views } from "../io/document/document.js";
import { formatCsv, flattened } from "../io/document/tables.js";
import { listNames } from "../io/suggest.js";
import type { StudyResult } from "./batch/members.js";
import { ANALYSES, kindNamed } from "./registry.js";

function studyDocument(
  { title, scenario, mechanisms }: StudyResult,
  isComplete: boolean,
): Document {
  return {
    title,
    notes: [`The scenario ${scenario.name} with ${listNames(mechanisms.map(({ name }) => name))}.`],
    sections: ANALYSES.filter((kind) => mechanisms[0][kind]).flatMap((kind) => {
      const results = mechanisms.map((each) => ({ name: each.name, result: each[kind] }));
      return kindNamed(kind).sections(results, isComplete);
    }),
  };
}

/** The main table of a study's one analysis, with a row for each case. */
function studyCsv({ mechanisms }: StudyResult): string {
  const kind = ANALYSES.find((name) => mechanisms[0][name])!;
  return formatCsv(
    mechanisms.flatMap((each) =>
      kindNamed(kind)
        .records(each[kind])
        .map((record) => flattened({ mechanism: each.name, ...record })),
    ),
  );
}

export function studyViews(result: StudyResult): Views {
  return {
    json: result,
    document: (isComplete) => studyDocument(result, isComplete),
    csv: () => studyCsv(result),
  };
}
