// What a column holds, going by its heading.

export type Basis = "mole" | "mass" | "carbon";

/** Each matches a whole heading, in lower case with single blanks for punctuation. */
const ROLES = {
  speciate: /speciate( species)?( id| no| number)?|species ?id/,
  cas: /cas ?(no|nr|number|rn|registry number)?|uid/,
  name: /(compound|chemical|component|substance|voc|taxon|vegetation)s?( name)?|(species )?name|model id/,
  /** A compound in a profile, and a model species in a table of assignments. */
  species: /species/,
  modelSpecies: /(\w+ )?(model|lumped|mechanism) species|lump/,
  scheme: /mechanism|scheme/,
  profile: /(profile|mixture|sector)( name| id| code| number)?/,
  molarMass: /(spec )?(mw|mwt|mol wt|molar mass|molecular (weight|mass))( g( per)? mol( 1)?)?/,
  carbon: /carbon (number|atoms)|carbons|n ?c|(number of|n) carbons/,
  formula: /(molecular |chemical )?formula/,
  unit: /units?/,
  /** Numbers that are no amounts. A bare "id" may count rows, so it is not taken for SPECIATE's. */
  other: /id|no|nr|index|rank|row|unnamed \d+|saroad|.*\b(uncertainty|stdev|std|sd|error)\b.*/,
};

export type ColumnRole = keyof typeof ROLES;

const PATTERNS = Object.entries(ROLES).map(
  ([role, { source }]) => [role as ColumnRole, new RegExp(`^(?:${source})$`)] as const,
);

export function normaliseHeading(heading: string): string {
  return heading
    .replace(/[µμ]/g, "u")
    .replaceAll("%", " percent ")
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, " ")
    .trim();
}

export function classifyHeading(heading: string): ColumnRole | undefined {
  const plain = normaliseHeading(heading);
  return PATTERNS.find(([, pattern]) => pattern.test(plain))?.[0];
}

/** The basis that a heading or a unit states, such as "wt %" or "ppbC". */
export function parseBasis(heading: string): Basis | undefined {
  // In "mol per g" and "g/mol C", what follows the stroke is only the reference.
  const plain = normaliseHeading(heading.replace(/(?:\/|[\s_]per[\s_])(?!cent).*/i, ""));
  if (/\b(carbon|pp[mbt] ?c|([kmut]?g|[kmu]?moles?|[kmu]?mol) ?c)\b/.test(plain)) return "carbon";
  if (/\b(mass|weight|wt|pp[mb]w|[kmunt]?g|grams?|tons?|tonnes?|lbs?)\b/.test(plain)) return "mass";
  return /\b([kmun]?mol|moles?|molar|pp[mbt]v?|mixing ratio)\b/.test(plain) ? "mole" : undefined;
}

/** How surely a heading is that of amounts: 2 for a share, 1 for any other amount, or 0. */
export function amountRank(heading: string): number {
  const plain = normaliseHeading(heading);
  if (/\b(cumulative|cum)\b/.test(plain)) return 0;
  if (/\b(amount|percent(age)?|pct|fraction|share)s?\b/.test(plain)) return 2;
  return parseBasis(heading) || /\b(value|concentration|conc|emission)s?\b/.test(plain) ? 1 : 0;
}
