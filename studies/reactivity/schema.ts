// The keys under `reactivity` in a study.
import { z } from "zod";
import { section, text } from "../../scenario/schema/shapes.js";
import {
  nameList,
  atKey,
  stepKey,
  dominantKey,
  positiveNumber,
  scenarioKeys,
  choice,
  anyNumber,
} from "../analysis/shapes.js";

/** A file may leave it out beside `others`. A program gives an empty list, as its type requires one. */
const compounds: z.ZodType<string[], string | string[]> = z.preprocess(
  (given: string | string[]) => [given ?? []].flat(),
  z.array(text("a name")),
);

export const reactivitySchema = section({
  compounds,
  others: nameList("species, compounds or mixtures").default([]),
  like: text("a name under the scenario's initial or emissions").optional(),
  measure: text("a species, a family, or a difference such as O3 - NO").default("O3"),
  at: atKey,
  step: stepKey,
  dominant: dominantKey,
  increment: positiveNumber.max(0.5, "this must be at most 0.5").default(1e-4),
  maximise: section({
    scale: scenarioKeys,
    of: text("a species, compound or mixture").optional(),
    from: positiveNumber.default(0.25),
    to: positiveNumber.default(4),
  }).optional(),
  reference: section({
    name: text("whose values these are"),
    basis: choice("mole", "carbon", "mass"),
    values: z.record(z.string(), anyNumber, "expected names with values"),
  }).optional(),
});

export type ReactivitySettings = z.output<typeof reactivitySchema>;
