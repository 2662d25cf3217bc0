// The building blocks of the scenario's schema.
import { z } from "zod";
import { duration } from "../../io/units/quantities.js";
import type { QuantityKind, Quantity } from "../../io/units/quantity.js";
import type { Between } from "../series/signal.js";

/** A map that accepts only the keys of `shape`, and names them when it finds another. */
export function section<Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodObject<Shape, z.core.$strict> {
  const keys = Object.keys(shape).join(" ");
  return z.strictObject(shape, {
    error: ({ code }) =>
      code === "unrecognized_keys" ? keys : `expected a map with keys among: ${keys}`,
  });
}

export function named<T extends z.ZodType>(
  value: T,
  purpose: string,
): z.ZodOptional<z.ZodNullable<z.ZodRecord<z.ZodString, T>>> {
  return z
    .record(z.string(), value, { error: "expected names with values" })
    .describe(purpose)
    .nullish();
}

export function text(what: string): z.ZodString {
  return z.string(`expected ${what}`).describe(what);
}

/** Marks the failure of `either`, so that only the faults of the form that was meant are shown. */
export const EITHER = "either";

export function either<Plain extends z.ZodType, Map extends z.ZodType>(
  plain: Plain,
  map: Map,
): z.ZodUnion<readonly [Plain, Map]> {
  return z.union([plain, map], { error: EITHER });
}

/** How the rows of a table become a function of time. */
export interface TableKeys {
  readonly file?: string;
  readonly time?: string;
  readonly timeUnit?: string;
  readonly zone?: string;
  readonly unit?: string;
  readonly between?: Between;
  /** In seconds. */
  readonly repeat?: number;
  readonly outside?: "hold";
}

export const tableKeys = {
  file: text("the path of a table").optional(),
  time: text("the heading of the times").optional(),
  timeUnit: text("a unit of time").optional(),
  zone: text("a time zone, such as UTC or Europe/Berlin").optional(),
  unit: text("a unit").optional(),
  between: z.enum(["linear", "steps"], "expected linear or steps").optional(),
  repeat: duration.optional(),
  outside: z.literal("hold", "expected hold").optional(),
};

export interface Series<T> extends TableKeys {
  readonly kind: QuantityKind<T>;
  readonly column?: string;
  /** By time. */
  readonly values?: Readonly<Record<string, T>> | null;
  readonly factor?: number;
}

export type Varying<T> = T | Series<T>;

export function isSeries<T>(value: Varying<T>): value is Series<T> {
  return typeof value === "object" && value !== null && "kind" in value;
}

/** A quantity, or a series of them: a column of a table, or times with values. */
export function varying<T>(quantity: Quantity<T>): z.ZodType<Varying<T>> {
  const series = section({
    ...tableKeys,
    column: text("a heading").optional(),
    values: named(quantity, "Times, each with its value."),
    factor: z.number("expected a number").nonnegative("this cannot be negative").optional(),
  });
  return either(
    quantity,
    series.transform((keys): Series<T> => ({ ...keys, kind: quantity.kind })),
  );
}

export function oneOrMore<T extends z.ZodType>(
  item: T,
  what: string,
): z.ZodOptional<z.ZodUnion<readonly [T, z.ZodArray<T>]>> {
  const expected = `${what}, or a list of them`;
  return z
    .union([item, z.array(item)], `expected ${expected}`)
    .describe(expected)
    .optional();
}
