import { sectionsOfEach, type StudyKind } from "../analysis/analysis.js";
import { reactivityAnalysis } from "./reactivity.js";
import type { ReactivityResult } from "./result.js";
import { reactivitySchema } from "./schema.js";
import { comparisonSections, reactivitySections } from "./tables.js";

export const reactivity: StudyKind<typeof reactivitySchema, ReactivityResult> = {
  order: 2,
  schema: reactivitySchema,
  analysis: reactivityAnalysis,
  sections: (results, isComplete) => [
    ...comparisonSections(results),
    ...sectionsOfEach(reactivitySections)(results, isComplete),
  ],
  records: ({ compounds, others = [] }) => [...compounds, ...others],
};
