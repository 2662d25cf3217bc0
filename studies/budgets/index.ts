import { single, sectionsOfEach, type StudyKind } from "../analysis/analysis.js";
import { prepareBudgets, computeBudgets, type BudgetsResult } from "./budgets.js";
import { budgetsSchema } from "./schema.js";
import { budgetSections, budgetRecords } from "./tables.js";

export const budgets: StudyKind<typeof budgetsSchema, BudgetsResult> = {
  order: 3,
  schema: budgetsSchema,
  analysis: single(prepareBudgets, computeBudgets),
  sections: sectionsOfEach(budgetSections),
  records: budgetRecords,
};
