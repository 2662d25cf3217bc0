// Monoterpenes by vegetation type: E(compound) = Σ E(taxon) × percent / 100 (Russell 2003, App. D).
import table from "../../mechanisms/data/monoterpenes.json" with { type: "json" };
import type { Diagnostics } from "../../io/diagnostic.js";
import type { Word } from "../../io/source.js";
import { didYouMean } from "../../io/suggest.js";
import type { Product } from "../ir/mechanism.js";
import type { Catalogue } from "./catalogue.js";
import { sumOf, type ExpandedProfile, type Part, type Profile } from "./profile.js";

interface Taxon {
  readonly name: string;
  readonly code?: string;
  readonly percent: readonly number[];
}

const TAXA: readonly Taxon[] = table.taxa;
const AVERAGE: Taxon = { name: "the average", percent: table.average };

/** Rounding to 0.1 % leaves the printed rows up to this far from 100 %. */
const ROUNDING = 0.55;
/** What mechanisms call their lump of terpenes. */
const LUMPS = ["TERP", "TRP1"];

const plain = (text: string): string =>
  text
    .toLowerCase()
    .replace(/\*|\.$/g, "")
    .replace(/[\s_]+/g, " ")
    .replace(/ spp?$/, "");

/** By name or link code; or else by its genus, if the table has a row for the genus as a whole. */
function findTaxon({ text, span }: Word, diagnostics: Diagnostics): Taxon {
  const named = (wanted: string): Taxon | undefined =>
    TAXA.find(({ name, code }) => plain(name) === wanted || (code && plain(code) === wanted));
  const wanted = plain(text);
  const exact = /^(average|mean)$/.test(wanted) ? AVERAGE : named(wanted);
  if (exact) return exact;
  const genus = TAXA.find(({ name }) => plain(name) === wanted.split(" ")[0]);
  const message = `the table has no ${text}, so it takes ${(genus ?? AVERAGE).name}`;
  const names = TAXA.map(({ name }) => name);
  diagnostics.report("unmatched-vegetation", message, span, {
    hint: genus ? undefined : didYouMean(text, names),
  });
  return genus ?? AVERAGE;
}

/** The mass fraction of each compound in a taxon's monoterpenes. */
function fractionsOf(
  taxon: Taxon,
  name: Word,
  renormalise: boolean,
  diagnostics: Diagnostics,
): number[] {
  const total = sumOf(taxon.percent, (value) => value);
  const warn = (fate: string, hint?: string): void => {
    const message = `the published row of ${taxon.name} adds up to ${total.toFixed(1)} %${fate}`;
    diagnostics.report("incomplete-profile", message, name.span, { hint });
  };
  if (renormalise && total === 0) {
    warn(", so it takes the average");
    return fractionsOf(AVERAGE, name, renormalise, diagnostics);
  }
  if (Math.abs(total - 100) > ROUNDING) {
    if (renormalise) warn(", and is scaled to 100 %");
    else warn("", "--renormalise scales it to 100 %");
  }
  return taxon.percent.map((value) => value / (renormalise ? total : 100));
}

/**
 * Expands a profile whose rows are taxa, with the monoterpenes that each emits. With no catalogue,
 * five compounds stay explicit and the other nine are TERP.
 */
export function expandVegetation(
  { rows, span }: Profile,
  catalogue: Catalogue | undefined,
  renormalise: boolean,
  diagnostics: Diagnostics,
): ExpandedProfile {
  const taxa = rows.map(({ name, amount }) => {
    const taxon = findTaxon(name, diagnostics);
    return { taxon, amount, fractions: fractionsOf(taxon, name, renormalise, diagnostics) };
  });
  const speciesOf = (...names: string[]): readonly Product[] | undefined =>
    names
      .map((text) => catalogue?.identify({ name: { text, span }, names: [text] }).species)
      .find((species) => species);
  const parts = table.compounds.map(({ name, cas, explicit, molarMass }, index): Part => ({
    name: { text: name, span },
    amount: sumOf(taxa, ({ amount, fractions }) => amount * fractions[index]),
    molarMass,
    carbon: 10,
    species: catalogue
      ? speciesOf(cas, name, explicit ?? name, ...LUMPS)
      : [{ name: explicit ?? LUMPS[0], yield: 1 }],
  }));
  const emitted = sumOf(rows, ({ amount }) => amount);
  const rest = emitted - sumOf(parts, ({ amount }) => amount);
  if (rest > 1e-12 * emitted) {
    const name = { text: "monoterpenes that the table leaves out", span };
    parts.push({ ...parts[0], name, amount: rest, species: [] });
  }
  return {
    parts: parts.filter(({ amount }) => amount > 0),
    mixtures: [...new Set(taxa.map(({ taxon }) => taxon.name))],
  };
}
