import type { Compound, Mechanism, Species } from "./mechanism.js";

/** The attributes by which people's tables name a compound. */
const IDENTIFIERS = ["NAME", "CAS", "SPECIATE"];

/**
 * Finds the species or compound that a table means: by its exact name, or else by its name, NAME, CAS
 * or SPECIATE attribute in any letter case. A species comes before a compound, and a text that still
 * could mean several finds none.
 */
export function createCompoundFinder({
  species,
  compounds = [],
}: Mechanism): (text: string) => Species | Compound | undefined {
  const indexOf = (
    list: readonly (Species | Compound)[],
  ): Map<string, Species | Compound | undefined> => {
    const index = new Map<string, Species | Compound | undefined>();
    for (const each of list) {
      const texts = [each.name, ...IDENTIFIERS.flatMap((key) => each.attributes?.get(key) ?? [])];
      for (const text of new Set(texts.map((written) => written.toLowerCase())))
        index.set(text, index.has(text) ? undefined : each);
    }
    return index;
  };
  const exact = new Map([...compounds, ...species].map((each) => [each.name, each]));
  const ofSpecies = indexOf(species);
  const ofCompounds = indexOf(compounds);
  return (text) =>
    exact.get(text) ?? ofSpecies.get(text.toLowerCase()) ?? ofCompounds.get(text.toLowerCase());
}
