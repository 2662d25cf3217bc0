// The building blocks of the keys of a study.
import { z } from "zod";
import { text, named } from "../../scenario/schema/shapes.js";
import * as quantities from "../../io/units/quantities.js";

export const anyNumber = z.number("expected a number");

export const positiveNumber = anyNumber.positive("this must be positive");

export const nonNegativeNumber = anyNumber.nonnegative("this cannot be negative");

export const wholeNumber = anyNumber.int("expected a whole number");

export const choice = <const T extends readonly [string, ...string[]]>(
  ...values: T
): z.ZodEnum<{ [K in T[number]]: K }> => z.enum(values, `expected ${values.join(" or ")}`);

export const listOf = <T extends z.ZodType>(item: T, what: string): z.ZodArray<T> =>
  z.array(item, `expected a list of ${what}`).min(1, "this list is empty");

/** One text stands for a list of one. */
export const nameList = (what: string): z.ZodType<string[], string | string[]> =>
  z.preprocess(
    (given: string | string[]) => (typeof given === "string" ? [given] : given),
    listOf(text("a name"), what),
  );

/** A label may be written as a number. */
export const labelKey = z
  .union([z.string().min(1), z.number()], "expected a name or a number")
  .transform(String);

export const keyList = (what: string): z.ZodType<string[], string | number | (string | number)[]> =>
  z.preprocess(
    (given: string | number | (string | number)[]) => [given].flat(),
    listOf(labelKey, what),
  );

export const uncertaintyFactor = anyNumber.min(1, "an uncertainty factor is at least 1");

export const scenarioKeys = nameList("keys of the scenario, such as initial.NO");

export const stepKey = quantities.duration.prefault("10 min");

export const atKey = z
  .union([z.string(), z.number()], "expected peak, end or a time")
  .default("peak");

export const dominantKey = named(
  text("a reactant"),
  "For a reaction, the reactant that is credited with it.",
);
