// The keys under `monteCarlo` in a study.
import { z } from "zod";
import { section, named } from "../../scenario/schema/shapes.js";
import { nameList, uncertaintyFactor, wholeNumber } from "../analysis/shapes.js";

export const monteCarloSchema = section({
  samples: wholeNumber.min(3, "this must be at least 3"),
  seed: wholeNumber.default(1),
  species: nameList("species").default(["O3"]),
  uncertainty: named(
    uncertaintyFactor,
    "For a reaction, the factor that is one standard deviation.",
  ),
  default: uncertaintyFactor.optional(),
});

export type MonteCarloSettings = z.output<typeof monteCarloSchema>;
