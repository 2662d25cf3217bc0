// The symbols of units, with their other spellings and their sizes.
import { AVOGADRO } from "../../runtime/model.js";

export interface UnitSymbol {
  /** The first is the usual one. */
  readonly spellings: readonly string[];
  /** The base unit: m, s, g, mol, K, Pa, W or degree, or a ratio of them. */
  readonly base: string;
  /** A value in the base unit is value × size + offset. */
  readonly size: number;
  readonly offset: number;
}

function symbol(spellings: string, base: string, size: number, offset = 0): UnitSymbol {
  return { spellings: spellings.split(" "), base, size, offset };
}

const PREFIXES = [
  ["", "", 1],
  ["k", "kilo", 1e3],
  ["m", "milli", 1e-3],
  ["u", "micro", 1e-6],
  ["n", "nano", 1e-9],
  ["p", "pico", 1e-12],
] as const;

const SYMBOLS: readonly UnitSymbol[] = [
  symbol("m meter meters metre metres", "m", 1),
  symbol("km", "m", 1e3),
  symbol("cm", "m", 1e-2),
  symbol("mm", "m", 1e-3),
  symbol("s sec secs second seconds", "s", 1),
  symbol("min mins minute minutes", "s", 60),
  symbol("h hr hrs hour hours", "s", 3600),
  symbol("d day days", "s", 86400),
  // The year of UDUNITS, and so of the CF conventions: 365.2422 days.
  symbol("yr year years", "s", 3.15569259747e7),
  symbol("knot knots kts", "m s-1", 1852 / 3600),
  symbol("K kelvin degK", "K", 1),
  symbol("degC °C", "K", 1, 273.15),
  symbol("Pa pascal", "Pa", 1),
  symbol("hPa mbar mb millibar millibars", "Pa", 100),
  symbol("kPa", "Pa", 1e3),
  symbol("bar", "Pa", 1e5),
  symbol("atm", "Pa", 101325),
  symbol("Torr torr", "Pa", 101325 / 760),
  symbol("W watt watts", "W", 1),
  symbol("deg degree degrees °", "degree", 1),
  symbol("% percent", "", 0.01),
  symbol("ppm ppmv ppmV", "mol mol-1", 1e-6),
  symbol("ppb ppbv ppbV", "mol mol-1", 1e-9),
  symbol("ppt pptv pptV", "mol mol-1", 1e-12),
  symbol("molec molecule molecules", "mol", 1 / AVOGADRO),
  ...PREFIXES.flatMap(([prefix, word, size]) => [
    symbol(`${prefix}g ${word}gram ${word}grams`, "g", size),
    symbol(`${prefix}mol ${prefix}mole ${prefix}moles ${prefix}mols`, "mol", size),
  ]),
  symbol("Mg tonne tonnes", "g", 1e6),
  symbol("Mmol", "mol", 1e6),
  ...Object.entries({ G: 1e9, T: 1e12, P: 1e15 }).flatMap(([prefix, size]) => [
    symbol(`${prefix}g`, "g", size),
    symbol(`${prefix}mol`, "mol", size),
  ]),
];

const SPELLINGS = SYMBOLS.flatMap((each) => each.spellings.map((name) => [name, each] as const));
const EXACT = new Map(SPELLINGS);
/** Reversed, so that of mg and Mg the first counts. */
const LOWER_CASE = new Map(
  SPELLINGS.map(([name, each]) => [name.toLowerCase(), each] as const).reverse(),
);

/** A capital M or P could be mega or milli, peta or pico. */
const AMBIGUOUS_PREFIX = /^[MP](G|m|[Mm][Oo][Ll][EeSs]*)$/;

/** Even with `anyCase`, MG is none: it could be mg or Mg. */
export function findSymbol(name: string, anyCase = false): UnitSymbol | undefined {
  return (
    EXACT.get(name) ??
    (anyCase && !AMBIGUOUS_PREFIX.test(name) ? LOWER_CASE.get(name.toLowerCase()) : undefined)
  );
}
