// "mechc/report": the pages and tables that the commands write.
import type { StudyResult } from "../studies/batch/members.js";
import { evaluationViews, type Evaluation } from "../studies/evaluate/tables.js";
import { studyViews } from "../studies/views.js";
import { render, type ReportFormat } from "./formats.js";

export { formatDiff } from "./diff/format.js";
export type { ReportFormat } from "./formats.js";
export { toGridReport } from "./grid/report.js";
export { toGridJson, toSiteCsv } from "./grid/tables.js";
export { toBoxReport } from "./run/report.js";

/** The file that `mechc study -o` writes. A CSV file has only the first analysis. */
export function formatStudy(result: StudyResult, format: ReportFormat): Promise<string> {
  return render(studyViews(result), format);
}

/** The file that `mechc evaluate -o` writes. `name` is that of the input, for the title. */
export function formatEvaluation(
  evaluation: Evaluation,
  format: ReportFormat,
  name: string,
): Promise<string> {
  return render(evaluationViews(evaluation, name), format);
}
