// Reads a number with its unit.
import { z } from "zod";
import { didYouMean } from "../suggest.js";

/** Each spelling of a unit, with what turns a value in it into the form that mechc uses. */
export type UnitTable<T> = Readonly<Record<string, (value: number) => T>>;

export const scaled = (factors: Record<string, number>): UnitTable<number> =>
  Object.fromEntries(
    Object.entries(factors).flatMap(([spellings, factor]) =>
      spellings.split(" ").map((unit) => [unit, (value: number) => value * factor]),
    ),
  );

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
  /** Instruments report it as slightly negative when there is none. */
  readonly isNoisy?: boolean;
}

export type Quantity<T> = z.ZodType<T, string | number> & { readonly kind: QuantityKind<T> };

const QUANTITY = /^\s*([+-]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][+-]?\d+)?)\s*(.*?)\s*$/;

/** Plain spellings for µ, superscripts and carets. */
function plain(unit: string): string {
  return unit.normalize("NFKC").replaceAll("μ", "u").replaceAll("−", "-").replace(/[\s^]/g, "");
}

export function converterOf<T>(
  { units }: QuantityKind<T>,
  unit: string,
): ((value: number) => T) | undefined {
  return Object.hasOwn(units, plain(unit)) ? units[plain(unit)] : undefined;
}

export function unitHint<T>({ units, hint }: QuantityKind<T>, unit: string): string {
  const names = Object.keys(units).filter((name) => name !== "");
  return didYouMean(plain(unit), names) ?? hint ?? `use one of ${names.join(", ")}`;
}

/** The value, or else a message, which may end in a hint after a line break. */
export function readQuantity<T>(kind: QuantityKind<T>, text: string): { value: T } | string {
  const { name, example, units, check } = kind;
  const expected = `expected ${name} such as ${example}`;
  const [, digits, unit] = QUANTITY.exec(text) ?? [];
  if (digits === undefined) return `${expected}, but found '${text}'`;
  const number = Number(digits.replace(/[dD]/, "e"));
  // Zero is zero in every unit but the temperatures', and 0 K is refused.
  const convert =
    converterOf(kind, unit) ?? (unit === "" && number === 0 ? Object.values(units)[0] : undefined);
  if (!convert && /^[,.' ]?\d/.test(unit))
    return `the separators in '${text}' are ambiguous\nwrite a decimal point, and nothing between thousands`;
  if (!convert)
    return `${expected}, but ${unit ? `found the unit '${unit}'` : "there is no unit"}\n${unitHint(kind, unit)}`;
  const value = convert(number);
  const broken = Number.isFinite(number) ? check(value) : "is too large";
  return broken ? `${name} ${broken}` : { value };
}

export function quantity<T>(kind: QuantityKind<T>): Quantity<T> {
  const schema = z
    .union([z.string(), z.number()], { error: `expected ${kind.name} such as ${kind.example}` })
    .describe(`${kind.name}, such as ${kind.example}`)
    .transform((input, context) => {
      const result = readQuantity(kind, String(input));
      if (typeof result !== "string") return result.value;
      context.issues.push({ code: "custom", message: result, input });
      return z.NEVER;
    });
  return Object.assign(schema, { kind });
}
