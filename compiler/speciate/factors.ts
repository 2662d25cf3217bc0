// Split factors: SF(s) = Σ n(c) ν(c → s) / Σ n(c) MW(c), with n in moles (Russell 2003, §5.3).
import type { Basis } from "../../grammar/table/headings.js";
import type { Diagnostics } from "../../io/diagnostic.js";
import { listNames } from "../../io/suggest.js";
import { molarMassOf } from "../ir/elements.js";
import { groupBy } from "../ir/group.js";
import {
  convert,
  requireSizes,
  sumOf,
  type ExpandedProfile,
  type Part,
  type Profile,
} from "./profile.js";

/** Each value refers to the whole profile, unassigned compounds included, and is null if unknown. */
export interface SplitFactor {
  readonly species: string;
  readonly molPerGram: number | null;
  readonly molPerMol: number | null;
  readonly molPerGramCarbon: number | null;
  readonly molPerMolCarbon: number | null;
  /** The share of the profile's mass that the species stands for. */
  readonly massFraction: number | null;
}

export interface Unassigned {
  readonly compound: string;
  readonly reason: "unknown" | "ambiguous" | "assigned to nothing";
  /** On the basis of the profile. */
  readonly share: number;
  readonly massFraction: number | null;
}

export interface SpeciatedProfile {
  readonly name: string;
  readonly basis: Basis;
  readonly mixtures: readonly string[];
  readonly gramsPerMol: number | null;
  readonly gramsPerGramCarbon: number | null;
  readonly factors: readonly SplitFactor[];
  readonly unassignedShare: number;
  readonly unassignedMassFraction: number | null;
  /** The largest first. */
  readonly unassigned: readonly Unassigned[];
}

const CARBON_MASS = molarMassOf(new Map([["C", 1]]))!;

const known = (value: number): number | null => (Number.isFinite(value) ? value : null);
export const percent = (share: number): string => `${Number((100 * share).toPrecision(3))} %`;

export function splitFactors(
  profile: Profile,
  { parts, mixtures }: ExpandedProfile,
  speciesMass: (name: string) => number | undefined,
  diagnostics: Diagnostics,
): SpeciatedProfile {
  const { name, basis } = profile;
  const assigned = parts.filter(({ species }) => species?.length);
  requireSizes(assigned, basis, "mole", diagnostics);
  const [moles, mass, carbon] = (["mole", "mass", "carbon"] as const).map((unit) =>
    totalOf(profile, parts, unit, diagnostics),
  );

  const terms = assigned.flatMap((part) => {
    // A compound's mass goes to its species in proportion to their own masses.
    const weights = part.species!.map((each, _, all) =>
      all.length === 1 ? 1 : each.yield * (speciesMass(each.name) ?? NaN),
    );
    return part.species!.map((each, index) => ({
      species: each.name,
      moles: convert(part, basis, "mole") * each.yield,
      mass: (convert(part, basis, "mass") * weights[index]) / sumOf(weights, (weight) => weight),
    }));
  });
  const factors = groupBy(terms, ({ species }) => species)
    .map((group) => ({ group, amount: sumOf(group, (term) => term.moles) }))
    .sort((a, b) => b.amount - a.amount)
    .map(({ group, amount }) => ({
      species: group[0].species,
      molPerGram: known(amount / mass),
      molPerMol: known(amount / moles),
      molPerGramCarbon: known(amount / carbon / CARBON_MASS),
      molPerMolCarbon: known(amount / carbon),
      massFraction: known(sumOf(group, (term) => term.mass) / mass),
    }));

  const left = parts.filter(({ species }) => !species?.length);
  const whole = { mole: moles, mass, carbon }[basis];
  const shareOf = (some: readonly Part[]): number => sumOf(some, ({ amount }) => amount) / whole;
  const massFractionOf = (some: readonly Part[]): number | null =>
    some.length === 0 ? 0 : known(sumOf(some, (part) => convert(part, basis, "mass")) / mass);
  const unassigned = groupBy(left, (part) => part.name.text)
    .map((group): Unassigned => ({
      compound: group[0].name.text,
      reason: explainUnassigned(group[0]),
      share: shareOf(group),
      massFraction: massFractionOf(group),
    }))
    .sort((a, b) => b.share - a.share);
  const lost = left.filter(({ species }) => !species).sort((a, b) => b.amount - a.amount);
  if (lost.length > 0) {
    const names = listNames([...new Set(lost.map((part) => part.name.text))], 4);
    const message = `${percent(shareOf(lost))} of ${name} by ${basis} has no model species: ${names}`;
    diagnostics.report("unassigned-compound", message, lost[0].name.span);
  }
  return {
    name,
    basis,
    mixtures,
    gramsPerMol: known(mass / moles),
    gramsPerGramCarbon: known(mass / carbon / CARBON_MASS),
    factors,
    unassignedShare: shareOf(left),
    unassignedMassFraction: massFractionOf(left),
    unassigned,
  };
}

function explainUnassigned({ species, isAmbiguous }: Part): Unassigned["reason"] {
  if (species) return "assigned to nothing";
  return isAmbiguous ? "ambiguous" : "unknown";
}

/** In moles, grams or moles of carbon; NaN if the size of a compound is not known. */
function totalOf(
  { name, basis, stated, span }: Profile,
  parts: readonly Part[],
  unit: Basis,
  diagnostics: Diagnostics,
): number {
  const lacking = parts.filter((part) => Number.isNaN(convert(part, basis, unit)));
  const total = stated?.[unit];
  if (total !== undefined && (lacking.length > 0 || unit === basis)) {
    const what = unit === "mass" ? "g" : "mol of carbon";
    const message = `not every compound's size is known, so ${name} is taken to hold the ${total} ${what} that its comment states`;
    if (unit !== basis) diagnostics.report("default-input", message, span);
    return total;
  }
  if (lacking.length > 0 && unit === "mass") {
    const names = listNames(
      lacking.map((part) => part.name.text),
      4,
    );
    const message = `${name} has no factors per gram, because the mass of ${names} is not known`;
    diagnostics.report("left-out", message, lacking[0].name.span, {
      hint: "give molar masses in a column, or in a table after --properties",
    });
  }
  return sumOf(parts, (part) => convert(part, basis, unit));
}
