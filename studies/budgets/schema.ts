// The keys under `budgets` in a study.
import { z } from "zod";
import { section } from "../../scenario/schema/shapes.js";
import { stepKey } from "../analysis/shapes.js";

export const budgetsSchema = section({ step: stepKey });

export type BudgetsSettings = z.output<typeof budgetsSchema>;
