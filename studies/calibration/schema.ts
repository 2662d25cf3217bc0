// The keys under `calibration` in a study.
import { z } from "zod";
import * as quantities from "../../io/units/quantities.js";
import { named, section } from "../../scenario/schema/shapes.js";
import { labelKey, listOf, nameList, positiveNumber, wholeNumber } from "../analysis/shapes.js";

const fitted = section({
  rate: labelKey.optional(),
  yield: labelKey.optional(),
  initial: labelKey.optional(),
  emission: labelKey.optional(),
  photolysis: labelKey.optional(),
  value: labelKey.optional(),
  factors: z
    .tuple(
      [positiveNumber, positiveNumber],
      "expected the least and the largest factor, as in [0.5, 2]",
    )
    .default([0.01, 100]),
});

const observationError = section({
  absolute: quantities.concentration.optional(),
  relative: quantities.factor
    .refine((share) => share <= 1, "this is over 100 %; for per cent, write the sign %")
    .optional(),
});

export const calibrationSchema = section({
  fit: listOf(fitted, "parameters"),
  scenarios: nameList("scenarios").optional(),
  species: nameList("species or families").optional(),
  errors: named(observationError, "For a species, one standard deviation of its observations."),
  iterations: wholeNumber.min(1, "this must be at least 1").default(50),
});

export type CalibrationSettings = z.output<typeof calibrationSchema>;
