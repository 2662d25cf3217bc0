// The keys under `monteCarlo` in a study.
import { z } from "zod";
import { section, named } from "../../scenario/schema/shapes.js";
import { anyNumber, wholeNumber, nameList } from "../analysis/shapes.js";

const factor = anyNumber.min(1, "an uncertainty factor is at least 1");

export const monteCarloSchema = section({
  samples: wholeNumber.min(3, "this must be at least 3"),
  seed: wholeNumber.default(1),
  species: nameList("species").default(["O3"]),
  uncertainty: named(factor, "For a reaction, the factor that is one standard deviation."),
  default: factor.optional(),
});

export type MonteCarloSettings = z.output<typeof monteCarloSchema>;
