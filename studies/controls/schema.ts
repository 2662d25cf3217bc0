// The keys under `controls` in a study.
import { z } from "zod";
import { section, text, named } from "../../scenario/schema/shapes.js";
import {
  scenarioKeys,
  listOf,
  nonNegativeNumber,
  choice,
  wholeNumber,
} from "../analysis/shapes.js";
import * as quantities from "../../io/units/quantities.js";

/** In ppb for a gas, and in µg m⁻³ for particles. */
const level = quantities.concentration.transform(({ value, unit }, context) => {
  const size = ({ ppm: 1e3, ppb: 1, ppt: 1e-3, "ug/m3": 1 } as Record<string, number>)[unit];
  if (size) return { value: value * size, unit: unit === "ug/m3" ? unit : "ppb" };
  context.issues.push({ code: "custom", message: "expected ppm, ppb, ppt or ug/m3", input: value });
  return z.NEVER;
});

export const controlsSchema = section({
  vary: z.record(
    z.string(),
    section({
      scale: scenarioKeys.optional(),
      by: listOf(nonNegativeNumber, "factors").optional(),
      set: scenarioKeys.optional(),
      to: listOf(z.unknown(), "values").optional(),
    }),
    "expected names, each with `scale` and `by`, or `set` and `to`",
  ),
  species: text("a species or a family").default("O3"),
  threshold: level.optional(),
  designValues: named(
    z.preprocess(
      (given: unknown) => (Array.isArray(given) ? (given as unknown[]) : [given]),
      listOf(level, "annual values"),
    ),
    "For each site its baseline, or the annual values whose mean that is.",
  ),
  block: section({
    size: wholeNumber
      .positive("this must be positive")
      .refine((size) => size % 2 === 1, "a block around a site has an odd size")
      .default(7),
    take: choice("mean", "max").default("mean"),
  }).prefault({}),
});

export type ControlsSettings = z.output<typeof controlsSchema>;
