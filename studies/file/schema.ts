import { z } from "zod";
import { either, named, section, text } from "../../scenario/schema/shapes.js";
import { listOf, nonNegativeNumber } from "../analysis/shapes.js";

const STUDY_VERSION = 1;

const setKey = named(z.unknown(), "New values for keys of the scenario; null removes one.");

/** The keys that every kind of study shares. */
export const commonKeys = {
  version: z
    .literal(STUDY_VERSION, `this mechc reads studies of version ${STUDY_VERSION}`)
    .optional(),
  title: text("a title").optional(),
  scenario: text("the name or path of a scenario"),
  set: setKey,
  mechanisms: listOf(
    either(
      text("the name or path of a mechanism"),
      section({
        mechanism: text("the name or path of a mechanism"),
        label: text("a label").optional(),
        names: named(text("a species").nullable(), "Its species for those of the scenario."),
        set: setKey,
      }),
    ),
    "mechanisms",
  ).optional(),
  radicals: named(nonNegativeNumber, "How many radicals a species counts as."),
};

export type CommonStudyData = z.output<z.ZodObject<typeof commonKeys>>;
