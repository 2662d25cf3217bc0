import { single, sectionsOfEach, type StudyKind } from "../analysis/analysis.js";
import { prepareAttribution, computeAttribution, type AttributionResult } from "./attribution.js";
import { attributionSchema } from "./schema.js";
import { attributionSections, attributionRecords } from "./tables.js";

export const attribution: StudyKind<typeof attributionSchema, AttributionResult> = {
  order: 1,
  schema: attributionSchema,
  analysis: single(prepareAttribution, computeAttribution),
  sections: sectionsOfEach(attributionSections),
  records: attributionRecords,
};
