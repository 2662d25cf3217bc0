import { sectionsOfEach, type StudyKind } from "../analysis/analysis.js";
import { calibrationAnalysis, type CalibrationResult } from "./calibration.js";
import { calibrationSchema } from "./schema.js";
import { calibrationSections } from "./tables.js";

export const calibration: StudyKind<typeof calibrationSchema, CalibrationResult> = {
  order: 7,
  schema: calibrationSchema,
  analysis: calibrationAnalysis,
  furtherScenarios: ({ scenarios = [] }) => scenarios,
  sections: sectionsOfEach(calibrationSections),
  records: ({ parameters }) => parameters,
};
