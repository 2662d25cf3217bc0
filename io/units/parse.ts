// The one grammar of units, for scenarios, tables and NetCDF files: symbols with powers, joined by blanks,
// dots, stars or slashes, as in "ug m-3", "µg/m³" and "molecules/cm^2/s".
import { findSymbol } from "./symbols.js";

interface UnitTerm {
  /** As written. It need not be a known symbol. */
  readonly name: string;
  readonly power: number;
}

const TERM = /([^\d\s/.*-]+)(-?\d)?/g;
const TERMS = /^(?:[^\d\s/.*-]+-?\d)*[^\d\s/.*-]*$/;

/** Plain spellings for µ, superscripts and carets. */
export function normaliseUnit(text: string): string {
  return text
    .normalize("NFKC")
    .replaceAll("μ", "u")
    .replaceAll("−", "-")
    .replace(/\*\*|\^/g, "");
}

/** Undefined for a text that is no unit, or for a/b c, which could be a/(b c) or (a/b) c. */
function readTerms(text: string): UnitTerm[] | undefined {
  const terms: UnitTerm[] = [];
  for (const [index, group] of text.trim().replace(/^\//, "1/").split("/").entries()) {
    const words = group.trim().split(/[\s.*]+/);
    if (!words.every((word) => word === "1" || (word !== "" && TERMS.test(word)))) return undefined;
    const own = Array.from(words.join(" ").matchAll(TERM), ([, name, power = "1"]) => ({
      name,
      power: Number(power),
    }));
    if (index > 0 && own.length > 0) {
      // In a/b c-1, only one reading makes sense.
      if (own.slice(1).some(({ power }) => power > 0)) return undefined;
      own[0].power *= -1;
    }
    terms.push(...own);
  }
  return terms;
}

export interface ParsedUnit {
  /** Base units with their powers, not cancelled, in alphabetical order: "g m-2 s-1", "g g-1". */
  readonly base: string;
  /** The value in base units is value × factor + offset. */
  readonly factor: number;
  readonly offset: number;
}

/** What UDUNITS, the CF conventions and MCIP write for a whole unit, with its plain spelling. */
const PHRASES: [RegExp, string][] = [
  [/^(-|none|fraction|dimensionless)$/i, "1"],
  [/^(deg(rees?)?[ _]?c(elsius)?|celsius)$/i, "degC"],
  [/^deg(rees?)?[ _]k(elvin)?$/i, "K"],
  [/^deg(rees?)?[ _]?(n|e|north|east)$/i, "deg"],
  [/^1e-0?6$/i, "ppm"],
  [/^1e-0?9$/i, "ppb"],
  [/^1e-12$/i, "ppt"],
  [/^(v\/v|vmr)$/i, "mol/mol"],
  [/^\(m\/m\)\*\*2$/i, "m2/m2"],
];

/** As in GEOS-Chem's "mol mol-1 dry". */
const DRY_AIR = /[ _]\(?dry([ _]air)?\)?$/i;
/** A number before the symbols, as in "1e-3 kg m-2". */
const MULTIPLIER = /^(?:(\d+\.?\d*(?:e[+-]?\d+)?)(?:\s+(?=[a-z])|$))?(.*)$/is;

/** A unit in base units. Letter case is free, as MCIP writes M/S. Undefined for a unit that is not known. */
export function parseUnit(text: string): ParsedUnit | undefined {
  const plain = text.replace(DRY_AIR, "");
  const phrase = PHRASES.find(([pattern]) => pattern.test(plain))?.[1];
  const [, multiplier = "1", symbols] = MULTIPLIER.exec(
    phrase ?? normaliseUnit(plain.replace(/^10(\^|\*\*)/, "1e")),
  )!;
  const terms = readTerms(symbols || (plain && "1"));
  let factor = Number(multiplier);
  if (!terms || !(factor > 0 && factor < Infinity)) return undefined;
  const parts: string[] = [];
  for (const { name, power } of terms) {
    const symbol = findSymbol(name, true);
    if (!symbol) return undefined;
    const { base, size, offset } = symbol;
    if (terms.length === 1 && power === 1) return { base, factor: factor * size, offset };
    // Celsius, per cent and mixing ratios have a meaning only on their own.
    if (offset !== 0 || !/^\w+$/.test(base)) return undefined;
    factor *= size ** power;
    parts.push(base + (power === 1 ? "" : power));
  }
  return { base: parts.sort().join(" "), factor, offset: 0 };
}

/** No unit has more characters or terms. The limits bound the search in `readGluedTerms`. */
const MAX_LENGTH = 40;
const MAX_TERMS = 4;

/** Every way to read terms whose blanks were left out, as in ugm-3. */
function readGluedTerms(text: string): UnitTerm[][] {
  let readings = [""];
  for (const part of text.split(/(?<=-\d)/)) {
    const [, before, name, power] = /^(.*?)([^\d/.*-]+)(-\d)$/.exec(part) ?? [];
    const splits = Array.from(
      { length: (name?.length ?? 1) - 1 },
      (_, at) => `${before}${name.slice(0, -at - 1)} ${name.slice(-at - 1)}${power}`,
    );
    readings = readings.flatMap((start) => [part, ...splits].map((each) => start + each));
  }
  return readings.map(readTerms).filter((terms) => terms !== undefined);
}

/** The same for all spellings of a unit. */
function keyOf(terms: readonly UnitTerm[], anyCase: boolean): string {
  const usual = (name: string): string =>
    findSymbol(name, anyCase)?.spellings[0] ?? (anyCase ? name.toLowerCase() : name);
  return terms
    .map(({ name, power }) => usual(name) + power)
    .sort()
    .join(" ");
}

/** Makes a function that tells which of `units` a text spells. If it could be several, the first counts. */
export function createUnitMatcher(
  units: readonly string[],
  anyCase = false,
): (text: string) => string | undefined {
  const byKey = new Map(
    units.toReversed().flatMap((unit) => {
      const terms = readTerms(unit);
      return terms ? [[keyOf(terms, anyCase), unit] as const] : [];
    }),
  );
  return (text) => {
    const spaced = normaliseUnit(text);
    const glued = spaced.replace(/\s/g, "");
    if (units.includes(glued)) return glued;
    // Any other 1 than that of 1/s or s-1 is a stray digit.
    if (
      glued.length > MAX_LENGTH ||
      glued.split("-").length > MAX_TERMS ||
      /(?<!-)1/.test(glued.replace(/^1\//, ""))
    )
      return undefined;
    const find = (terms?: readonly UnitTerm[]): string | undefined =>
      terms && byKey.get(keyOf(terms, anyCase));
    const readings = readGluedTerms(glued).map(find);
    return find(readTerms(spaced)) ?? units.find((unit) => readings.includes(unit));
  };
}
