// What the mechanism and the tables know of a compound: its size, and its model species.
import type { AssignmentRow } from "../../grammar/table/assignments.js";
import type { CompoundRow } from "../../grammar/table/compounds.js";
import type { Diagnostics } from "../../io/diagnostic.js";
import { listNames } from "../../io/suggest.js";
import { createCompoundFinder } from "../ir/compounds.js";
import { molarMassOf } from "../ir/elements.js";
import { groupBy } from "../ir/group.js";
import {
  mergeProducts,
  type Compound,
  type Mechanism,
  type Product,
  type Species,
} from "../ir/mechanism.js";
import { scaled } from "../ir/rewrite.js";
import { createIndex, keysOf, keyText, type CompoundKey } from "./identity.js";

export interface MolecularSize {
  /** g/mol */
  readonly molarMass?: number;
  readonly carbon?: number;
}

export interface Identified extends MolecularSize {
  /** Moles of each model species in a mole of the compound. Absent if it has no assignment. */
  readonly species?: readonly Product[];
  /** Whether its identifier fits several compounds whose assignments differ. */
  readonly isAmbiguous?: boolean;
}

export interface CompoundSources {
  readonly mechanism?: Mechanism;
  readonly assignments?: readonly AssignmentRow[];
  /** Tables of compounds. The first to give a property decides it. */
  readonly properties: readonly (readonly CompoundRow[])[];
  readonly speciesProperties: readonly CompoundRow[];
}

interface CatalogueEntry extends MolecularSize {
  readonly keys: readonly CompoundKey[];
  readonly species?: readonly Product[];
}

type Lookup = (key: CompoundKey) => readonly CatalogueEntry[];

/** The molar masses that tables give one compound differ by their rounding. */
const SAME_MASS = 2e-3;

function entryOf(row: CompoundRow): CatalogueEntry {
  const atoms = new Map<string, number>();
  if (/^([A-Z][a-z]?(\d+(\.\d+)?)?)+$/.test(row.formula ?? "")) {
    for (const [, element, count] of row.formula!.matchAll(/([A-Z][a-z]?)([\d.]*)/g))
      atoms.set(element, (atoms.get(element) ?? 0) + Number(count || 1));
  }
  return {
    keys: keysOf(row),
    molarMass: row.molarMass ?? molarMassOf(atoms),
    carbon: row.carbon ?? (atoms.size > 0 ? (atoms.get("C") ?? 0) : undefined),
  };
}

function entryOfKnown(known: Species | Compound): CatalogueEntry {
  const { name, molarMass, composition, attributes } = known;
  return {
    keys: keysOf({
      names: [attributes?.get("NAME") ?? []].flat(),
      cas: attributes?.get("CAS"),
      speciate: attributes?.get("SPECIATE"),
    }),
    molarMass,
    carbon: composition?.atoms.get("C") ?? (composition?.complete ? 0 : undefined),
    species: "species" in known ? known.species : [{ name, yield: 1 }],
  };
}

/** Rows with moles add up to one assignment. Without moles, each row is a whole one. */
function assignmentEntries(
  rows: readonly AssignmentRow[],
  diagnostics: Diagnostics,
): CatalogueEntry[] {
  const groups = rows.some(({ moles }) => moles !== undefined)
    ? groupBy(rows, ({ names, cas, speciate }) => JSON.stringify([names, cas, speciate]))
    : rows.map((row) => [row]);
  return groups.map((group) => {
    for (const [first, again] of groupBy(group, ({ species }) => species.text)) {
      if (!again) continue;
      const message = `${first.name.text} is assigned to ${first.species.text} twice`;
      diagnostics.report("redeclared", message, again.species.span, {
        related: [{ message: "first here", span: first.species.span }],
      });
    }
    const species = group.map((row) => ({ name: row.species.text, yield: row.moles ?? 1 }));
    return { ...entryOf(group[0]), species };
  });
}

/** The value that all entries which have one agree on. */
function agreed(
  entries: readonly CatalogueEntry[],
  property: keyof MolecularSize,
): number | undefined {
  const [first, ...others] = entries.flatMap((entry) => entry[property] ?? []);
  return others.every((value) => Math.abs(value - first) <= SAME_MASS * first) ? first : undefined;
}

function countAssignments(entries: readonly CatalogueEntry[]): number {
  const terms = ({ species = [] }: CatalogueEntry): string[] =>
    species.map(({ name, yield: moles }) => `${moles} ${name}`);
  return new Set(entries.map((entry) => terms(entry).sort().join())).size;
}

export class Catalogue {
  private readonly find: (text: string) => Species | Compound | undefined;
  /** The mechanism's compounds again, for the spellings that `find` does not know. */
  private readonly respelt: Lookup;
  private readonly table: Lookup;
  private readonly properties: Lookup[];
  private readonly strangers = new Set<string>();

  constructor(
    private readonly knowledge: CompoundSources,
    private readonly diagnostics: Diagnostics,
  ) {
    const { mechanism, assignments = [], properties } = knowledge;
    this.find = mechanism ? createCompoundFinder(mechanism) : () => undefined;
    const known = [...(mechanism?.compounds ?? []), ...(mechanism?.species ?? [])];
    this.respelt = createIndex(known.map(entryOfKnown));
    this.table = createIndex(assignmentEntries(assignments, diagnostics));
    this.properties = properties.map((rows) => createIndex(rows.map(entryOf)));
  }

  identify(row: CompoundRow): Identified {
    const own = entryOf(row);
    const inMechanism: Lookup = (key) => {
      const { text } = key;
      // As written first, because the names of species are case sensitive.
      const known = this.find(row.names.find((name) => name.toLowerCase() === text) ?? text);
      return known ? [entryOfKnown(known)] : this.respelt(key);
    };
    const lookups = [...this.properties, this.table, inMechanism];
    const found = this.follow(own.keys, lookups);
    const assigner = found.has(this.table) ? this.table : inMechanism;
    const candidates = found.get(assigner) ?? [];

    const byOwnKeys = own.keys.map(assigner).filter((entries) => countAssignments(entries) === 1);
    if (countAssignments(byOwnKeys.flat()) > 1) {
      const used = own.keys.find((key) => assigner(key).length > 0)!;
      const message = `this row's identifiers mean different compounds, and ${used.text} is used`;
      this.diagnostics.report("doubtful-compound", message, row.name.span);
    }
    const size = (property: keyof MolecularSize): number | undefined =>
      [[own], ...lookups.map((lookup) => found.get(lookup) ?? [])]
        .map((entries) => agreed(entries, property))
        .find((value) => value !== undefined);
    const isAmbiguous = countAssignments(candidates) > 1;
    const species = isAmbiguous ? undefined : candidates.at(0)?.species;
    return {
      molarMass: size("molarMass"),
      carbon: size("carbon"),
      species: species && assigner === this.table ? this.inMechanismTerms(species) : species,
      isAmbiguous,
    };
  }

  /** Of a model species, in g/mol. */
  molarMassOf(species: string): number | undefined {
    const row = this.knowledge.speciesProperties.find(({ name }) => name.text === species);
    return (row && entryOf(row).molarMass) ?? this.exactly(species)?.molarMass;
  }

  /** Warns of the species that the table has given and the mechanism lacks. */
  reportStrangers(): void {
    const { mechanism, assignments = [] } = this.knowledge;
    const first = assignments.find(({ species }) => this.strangers.has(species.text));
    if (!mechanism || !first) return;
    const message = `${mechanism.name} has no species ${listNames([...this.strangers])}`;
    this.diagnostics.report("doubtful-compound", message, first.species.span);
  }

  /**
   * What each source has for a compound. One source may lead to the next, as from a name to a CAS
   * number and from that to a SPECIATE id. Keys that are reached in one step count alike.
   */
  private follow(
    keys: readonly CompoundKey[],
    lookups: readonly Lookup[],
  ): Map<Lookup, readonly CatalogueEntry[]> {
    const found = new Map<Lookup, readonly CatalogueEntry[]>();
    const seen = new Set(keys.map(keyText));
    const steps = keys.map((key) => [key]);
    for (const step of steps) {
      for (const lookup of lookups.filter((each) => !found.has(each))) {
        const entries = step.flatMap(lookup);
        if (entries.length === 0) continue;
        found.set(lookup, entries);
        const fresh = entries.flatMap((each) => each.keys).filter((key) => !seen.has(keyText(key)));
        for (const key of fresh) seen.add(keyText(key));
        steps.push(...groupBy(fresh, ({ kind }) => kind));
      }
    }
    return found;
  }

  private exactly(name: string): CatalogueEntry | undefined {
    const known = this.find(name);
    return known?.name === name ? entryOfKnown(known) : undefined;
  }

  /** A table's species may be one that the mechanism has lumped since. */
  private inMechanismTerms(species: readonly Product[]): Product[] {
    return mergeProducts(
      species.flatMap((each) => {
        const terms = this.exactly(each.name)?.species;
        if (!terms) this.strangers.add(each.name);
        return terms ? scaled(terms, each.yield) : [each];
      }),
    );
  }
}
