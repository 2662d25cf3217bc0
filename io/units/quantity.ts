// Reads a number with its unit.
import { z } from "zod";
import { Fault } from "../fault.js";
import { didYouMean } from "../suggest.js";
import { parseUnit, createUnitMatcher, normaliseUnit } from "./parse.js";
import { findSymbol } from "./symbols.js";

/** Each unit, in any one spelling, with what turns a value in it into the form that mechc uses. */
export type UnitTable<T> = Readonly<Record<string, (value: number) => T>>;

export const scaled = (factors: Record<string, number>): UnitTable<number> =>
  Object.fromEntries(
    Object.entries(factors).flatMap(([spellings, factor]) =>
      spellings.split(" ").map((unit) => [unit, (value: number) => value * factor]),
    ),
  );

/** Units whose values become base units, such as "m km" for a length in metres. */
export const inBaseUnits = (units: string): UnitTable<number> =>
  scaled(Object.fromEntries(units.split(" ").map((unit) => [unit, parseUnit(unit)!.factor])));

export interface QuantityKind<T> {
  readonly name: string;
  readonly example: string;
  readonly units: UnitTable<T>;
  /** The unit of a column that states none: by default the first, and with null there is none. */
  readonly usual?: string | null;
  /** Numbers below this are more likely in another unit than the usual one. */
  readonly leastUsual?: number;
  /** For an unknown unit, in place of a list of them all. */
  readonly hint?: string;
  /** Gives the rule that a value breaks, if any. */
  readonly check: (value: T) => string | false;
  /** For a value that breaks that rule. */
  readonly rangeHint?: string;
  /** Instruments report it as slightly negative when there is none. */
  readonly isNoisy?: boolean;
}

export type Quantity<T> = z.ZodType<T, string | number> & { readonly kind: QuantityKind<T> };

const QUANTITY = /^\s*([+-]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][+-]?\d+)?)\s*(.*?)\s*$/;

const matchers = new WeakMap<object, ((text: string) => string | undefined)[]>();

/** What converts a value in `unit`; undefined if that is no unit of this kind. */
export function findConverter<T>(
  { units }: QuantityKind<T>,
  unit: string,
  anyCase = false,
): ((value: number) => T) | undefined {
  if (!matchers.has(units)) matchers.set(units, []);
  const match = (matchers.get(units)![Number(anyCase)] ??= createUnitMatcher(
    Object.keys(units),
    anyCase,
  ));
  const found = match(unit);
  return found === undefined ? undefined : units[found];
}

export function unitHint<T>({ units, hint }: QuantityKind<T>, unit: string): string {
  const names = Object.keys(units).filter((name) => name !== "");
  const spellings = names.flatMap((name) => findSymbol(name)?.spellings ?? name);
  return (
    didYouMean(normaliseUnit(unit).replace(/\s/g, ""), spellings) ??
    hint ??
    `use one of ${names.join(", ")}`
  );
}

export function checkRange<T>(kind: QuantityKind<T>, value: T): Fault | undefined {
  const broken = kind.check(value);
  return broken ? new Fault(`${kind.name} ${broken}`, kind.rangeHint) : undefined;
}

export function readQuantity<T>(kind: QuantityKind<T>, text: string): { value: T } | Fault {
  const { name, example, units } = kind;
  const expected = `expected ${name} such as ${example}`;
  const [, digits, unit] = QUANTITY.exec(text) ?? [];
  if (digits === undefined) return new Fault(`${expected}, but found '${text}'`);
  const number = Number(digits.replace(/[dD]/, "e"));
  // Zero is zero in every unit but the temperatures', and 0 K is refused.
  const convert =
    findConverter(kind, unit) ??
    (unit === "" && number === 0 ? Object.values(units)[0] : undefined);
  if (!convert && /^[,.' ]?\d/.test(unit))
    return new Fault(
      `the separators in '${text}' are ambiguous`,
      "write a decimal point, and nothing between thousands",
    );
  if (!convert)
    return new Fault(
      `${expected}, but ${unit ? `found the unit '${unit}'` : "there is no unit"}`,
      unitHint(kind, unit),
    );
  const value = convert(number);
  if (!Number.isFinite(number)) return new Fault(`${name} is too large`);
  return checkRange(kind, value) ?? { value };
}

export function quantity<T>(kind: QuantityKind<T>): Quantity<T> {
  const schema = z
    .union([z.string(), z.number()], { error: `expected ${kind.name} such as ${kind.example}` })
    .describe(`${kind.name}, such as ${kind.example}`)
    .transform((input, context) => {
      const result = readQuantity(kind, String(input));
      if (!(result instanceof Fault)) return result.value;
      context.issues.push({
        code: "custom",
        message: result.message,
        params: { hint: result.hint },
        input,
      });
      return z.NEVER;
    });
  return Object.assign(schema, { kind });
}
