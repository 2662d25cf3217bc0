// The keys under `sensitivity` in a study.
import { z } from "zod";
import { either, named, section } from "../../scenario/schema/shapes.js";
import {
  choice,
  keyList,
  listOf,
  nameList,
  uncertaintyFactor,
  wholeNumber,
} from "../analysis/shapes.js";

/** The word for all parameters of each kind. */
export const KIND_OF_WORD = {
  rates: "rate",
  yields: "yield",
  initial: "initial",
  emissions: "emission",
  photolysis: "photolysis",
  values: "value",
} as const;

const someOfKind = section({
  rates: keyList("labels, or reactants such as NO2 + OH").optional(),
  yields: keyList("yields such as 8 -> HCHO").optional(),
  initial: nameList("species").optional(),
  emissions: nameList("names under the scenario's emissions").optional(),
  photolysis: keyList("photolysis rates").optional(),
  values: nameList("names of .LET, .COE or .INPUT").optional(),
});

const selection = either(
  choice("rates", "yields", "initial", "emissions", "photolysis", "values"),
  someOfKind,
);

export const sensitivitySchema = section({
  of: nameList("species or families, or all").default(["O3"]),
  to: z
    .preprocess(
      (given: z.input<typeof selection> | z.input<typeof selection>[]) => [given].flat(),
      listOf(selection, "kinds of parameter"),
    )
    .default(["rates"]),
  at: keyList("end, peak, mean, mda8, misfit or times").default(["end"]),
  uncertainty: named(
    uncertaintyFactor,
    "For a reaction, the factor that is one standard deviation.",
  ),
  default: uncertaintyFactor.optional(),
  courses: wholeNumber
    .min(0, "this cannot be negative")
    .max(20, "this must be at most 20")
    .default(5),
  method: choice("auto", "forward", "adjoint").default("auto"),
});

export type SensitivitySettings = z.output<typeof sensitivitySchema>;
