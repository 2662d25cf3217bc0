// A profile, and the compounds that it comes to once its mixtures are expanded.
import type { AmountRow } from "../../grammar/table/amounts.js";
import type { Basis } from "../../grammar/table/headings.js";
import type { Diagnostics } from "../../io/diagnostic.js";
import { LIMITS } from "../../io/limits.js";
import type { Span, Word } from "../../io/source.js";
import type { Mixture } from "../ir/mechanism.js";
import type { Catalogue, Identified, MolecularSize } from "./catalogue.js";
import { createIndex, keysOf } from "./identity.js";

export interface Profile {
  readonly name: string;
  readonly basis: Basis;
  readonly rows: readonly AmountRow[];
  readonly isInPercent?: boolean;
  /** The grams and moles of carbon in all its amounts, where its file states them. */
  readonly stated?: Partial<Record<Basis, number>>;
  readonly span: Span;
}

/** A compound with its amount, on the basis of the profile. */
export interface Part extends Identified {
  readonly name: Word;
  readonly amount: number;
}

export interface ExpandedProfile {
  readonly parts: readonly Part[];
  /** The mixtures that were expanded. */
  readonly mixtures: readonly string[];
}

const PROPERTY_NAMES = { mole: "", mass: "molar mass", carbon: "carbon number" };

export function sumOf<T>(items: readonly T[], valueOf: (item: T) => number): number {
  return items.reduce((total, item) => total + valueOf(item), 0);
}

/** An amount in moles, grams or moles of carbon, as another of those. NaN if that is not known. */
export function convert(part: MolecularSize & { amount: number }, from: Basis, to: Basis): number {
  const perMole = { mole: 1, mass: part.molarMass ?? NaN, carbon: part.carbon ?? NaN };
  if (from === to || part.amount === 0) return part.amount;
  return (part.amount / (perMole[from] || NaN)) * perMole[to];
}

/** Reports the parts that `convert` cannot convert. */
export function requireSizes(
  parts: readonly Part[],
  from: Basis,
  to: Basis,
  diagnostics: Diagnostics,
): void {
  for (const part of parts.filter((each) => Number.isNaN(convert(each, from, to)))) {
    const lacking = PROPERTY_NAMES[Number.isNaN(convert(part, from, "mole")) ? from : to];
    const message = `the ${lacking} of ${part.name.text} is needed, and not known`;
    diagnostics.report("missing-property", message, part.name.span, {
      hint: `give it in a column '${lacking}', or in a table after --properties`,
    });
  }
}

export function profileOfMixture({ name, basis, parts, span }: Mixture): Profile {
  const rows = parts.map((part) => ({
    name: { text: part.name, span: part.span },
    names: [part.name],
    amount: part.amount,
  }));
  return { name, basis, rows, span };
}

/**
 * Gives a function that expands profiles. A row that names one of `mixtures` is that mixture. One
 * that names one of `siblings`, the profiles of the same table, is so only if it is no known compound.
 */
export function createExpander(
  catalogue: Catalogue,
  mixtures: readonly Profile[],
  siblings: readonly Profile[],
  diagnostics: Diagnostics,
): (profile: Profile) => ExpandedProfile {
  const indexOf = (profiles: readonly Profile[]) => {
    const find = createIndex(
      profiles.map((profile) => ({ profile, keys: keysOf({ names: [profile.name] }) })),
    );
    return (row: Parameters<typeof keysOf>[0]): Profile | undefined =>
      keysOf(row).flatMap(find).at(0)?.profile;
  };
  const mixtureOf = indexOf(mixtures);
  // Profiles are often numbered, and such a number is no SPECIATE id of a compound.
  const siblingOf = indexOf(siblings.filter(({ name }) => !/^\d+$/.test(name)));
  const done = new Map<Profile, ExpandedProfile>();

  const expand = (profile: Profile, outer: readonly Profile[]): ExpandedProfile => {
    const known = done.get(profile);
    if (known) return known;
    const path = [...outer, profile];
    const parts = new Map<Word, Part>();
    const add = (part: Part, amount: number): void =>
      void parts.set(part.name, { ...part, amount: amount + (parts.get(part.name)?.amount ?? 0) });
    const expanded = new Set<string>();
    for (const row of profile.rows.filter(({ amount }) => amount > 0)) {
      const compound = catalogue.identify(row);
      const inner = mixtureOf(row) ?? (compound.species ? undefined : siblingOf(row));
      if (!inner || inner === profile) {
        add({ ...compound, name: row.name, amount: 0 }, row.amount);
      } else if (path.includes(inner)) {
        const cycle = [...path.slice(path.indexOf(inner)), inner].map(({ name }) => name);
        const message = `a mixture contains itself: ${cycle.join(" → ")}`;
        diagnostics.report("circular-definition", message, row.name.span);
      } else if (path.length > LIMITS.nesting) {
        const message = `mixtures are nested more than ${LIMITS.nesting} deep`;
        diagnostics.abort("limit-exceeded", message, row.name.span);
      } else {
        const content = expand(inner, path);
        requireSizes(content.parts, inner.basis, profile.basis, diagnostics);
        const sizeOf = (part: Part): number => convert(part, inner.basis, profile.basis);
        const total = sumOf(content.parts, sizeOf);
        for (const part of content.parts) add(part, (row.amount * sizeOf(part)) / total || 0);
        for (const name of [inner.name, ...content.mixtures]) expanded.add(name);
      }
    }
    if (!profile.rows.some(({ amount }) => amount > 0))
      diagnostics.report("invalid-value", `${profile.name} is empty`, profile.span);
    done.set(profile, { parts: [...parts.values()], mixtures: [...expanded] });
    return done.get(profile)!;
  };
  return (profile) => expand(profile, []);
}
