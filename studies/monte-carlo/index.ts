import { sectionsOfEach, type StudyKind } from "../analysis/analysis.js";
import { monteCarloAnalysis, type MonteCarloResult } from "./monte-carlo.js";
import { monteCarloSchema } from "./schema.js";
import { monteCarloSections, sampleRecords } from "./tables.js";

export const monteCarlo: StudyKind<typeof monteCarloSchema, MonteCarloResult> = {
  order: 5,
  schema: monteCarloSchema,
  analysis: monteCarloAnalysis,
  sections: sectionsOfEach(monteCarloSections),
  records: sampleRecords,
};
