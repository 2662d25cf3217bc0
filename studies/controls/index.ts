import type { StudyKind } from "../analysis/analysis.js";
import { controlsAnalysis, rrfRatiosOf, type ControlsResult } from "./controls.js";
import { controlsSchema } from "./schema.js";
import { controlSections, controlRecords } from "./tables.js";

export const controls: StudyKind<typeof controlsSchema, ControlsResult> = {
  order: 4,
  schema: controlsSchema,
  analysis: controlsAnalysis,
  compare: (result, first) => ({ rrfRatios: rrfRatiosOf(result, first) }),
  sections: controlSections,
  records: controlRecords,
};
