import { sectionsOfEach, type StudyKind } from "../analysis/analysis.js";
import { sensitivitySchema } from "./schema.js";
import { sensitivityAnalysis, type SensitivityResult } from "./sensitivity.js";
import { sensitivitySections } from "./tables.js";

export const sensitivity: StudyKind<typeof sensitivitySchema, SensitivityResult> = {
  order: 6,
  schema: sensitivitySchema,
  analysis: sensitivityAnalysis,
  sections: sectionsOfEach(sensitivitySections),
  records: ({ coefficients }) => coefficients,
};
