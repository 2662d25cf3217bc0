import type { Reader } from "../../../grammar/reader.js";
import type { Diagnostics } from "../../../io/diagnostic.js";
import type { Source } from "../../../io/source.js";
import { reachedByRates, type Mechanism, type Product } from "../../ir/mechanism.js";
import { rename, type Renaming } from "../rename.js";
import { listHostValues } from "../survey.js";
import { attempt, expectKeys, MalformedNote, nameIn, StaleNote, termsIn } from "./atoms.js";
import { patched, RUN, SUBSTANCE } from "./properties.js";
import { restoreReactions } from "./reactions.js";
import { readNotes, type Note, type ReadNote } from "./syntax.js";
import { overruled, restoreConstants, restoreMinAndMax, restoreHostValues } from "./values.js";

/** Reads a mechanism with `read`, and applies the notes of the files that it is made of. */
export function readRestoring(
  root: Source,
  reader: Reader,
  read: (reader: Reader) => Mechanism,
  followsIncludes: boolean,
): Mechanism {
  const { diagnostics } = reader;
  let notes = readNotes(root, diagnostics);
  const include: Reader["include"] = (name, readIncluded) =>
    reader.include(name, (source) => {
      notes = notes.concat(readNotes(source, diagnostics).filter(({ word }) => word !== "name"));
      readIncluded(source);
    });
  const mechanism = read(followsIncludes ? { ...reader, include } : reader);
  return notes.length > 0 ? restore(mechanism, notes, diagnostics) : mechanism;
}

/** Makes a mechanism as it was read into the one that was converted. */
export function restore(
  read: Mechanism,
  notes: readonly ReadNote[],
  diagnostics: Diagnostics,
): Mechanism {
  const of = (...words: Note["word"][]): ReadNote[] =>
    notes.filter(({ word }) => words.includes(word));
  let mechanism = restoreConstants(read, of("air", "constant"), diagnostics);
  mechanism = restoreMinAndMax(mechanism, of("definition"), diagnostics);
  mechanism = restoreReactions(mechanism, of("reaction"), diagnostics);
  mechanism = restoreHostValues(mechanism, of("photolysis", "input"), diagnostics);
  mechanism = restoreSpecies(mechanism, of("species"), diagnostics);
  const unused = new Set<string>();
  for (const note of of("name", "run", "order", "unused")) {
    attempt(note, diagnostics, () => {
      if (note.word === "run") {
        const { value, edited } = patched(RUN, mechanism.storedRun, note, []);
        mechanism = { ...mechanism, storedRun: value };
        return overruled(edited);
      }
      expectKeys(note, (key) => note.word === "order" && key === "species");
      if (note.word === "name") mechanism = { ...mechanism, name: note.subject };
      else if (note.word === "unused") unused.add(note.subject);
      else mechanism = inOrder(mechanism, note.fields.species ?? []);
    });
  }
  if (unused.size > 0) mechanism = withoutUnused(mechanism, unused);
  mechanism = restoreGroups(mechanism, of("family", "compound"), diagnostics);
  return rename(mechanism, readRenaming(mechanism, notes, diagnostics));
}

function restoreSpecies(
  mechanism: Mechanism,
  notes: readonly ReadNote[],
  diagnostics: Diagnostics,
): Mechanism {
  const species = new Map(mechanism.species.map((each) => [each.name, each]));
  for (const note of notes) {
    attempt(note, diagnostics, () => {
      const read = species.get(note.subject);
      if (!read) throw new StaleNote(`this note is not used: there is no species ${note.subject}`);
      const { value, edited } = patched(SUBSTANCE, read, note);
      if (value.volatility && (read.constant || !value.molarMass)) {
        throw new MalformedNote("only a variable species with a mass can have a volatility");
      }
      species.set(read.name, { ...read, ...value });
      overruled(edited);
    });
  }
  return { ...mechanism, species: [...species.values()] };
}

/** Drops the species that only the dialect needed, unless an edit has put them to use. */
function withoutUnused(mechanism: Mechanism, unused: Set<string>): Mechanism {
  const { definitions, leaves } = reachedByRates(mechanism);
  for (const leaf of leaves) if (leaf.kind === "concentration") unused.delete(leaf.name);
  for (const { reactants, products } of mechanism.reactions) {
    for (const name of reactants) unused.delete(name);
    for (const { name } of products) unused.delete(name);
  }
  const species = mechanism.species.filter(({ name }) => !unused.has(name));
  return { ...mechanism, definitions, species };
}

function inOrder(mechanism: Mechanism, names: readonly string[]): Mechanism {
  const ranks = new Map(names.map((name, rank) => [name, rank]));
  const rankOf = ({ name }: { name: string }): number => ranks.get(name) ?? names.length;
  return { ...mechanism, species: mechanism.species.toSorted((a, b) => rankOf(a) - rankOf(b)) };
}

/** Families and compounds. */
function restoreGroups(
  mechanism: Mechanism,
  notes: readonly ReadNote[],
  diagnostics: Diagnostics,
): Mechanism {
  const known = new Set(mechanism.species.map(({ name }) => name));
  const families = [...(mechanism.families ?? [])];
  const compounds = [...(mechanism.compounds ?? [])];
  for (const note of notes) {
    const { word, subject: name, span, fields } = note;
    attempt(note, diagnostics, () => {
      const terms: Product[] = termsIn(fields.of ?? []);
      const missing = terms.find((term) => !known.has(term.name));
      if (missing)
        throw new StaleNote(`this note is not used: there is no species ${missing.name}`);
      if (word === "family") {
        expectKeys(note, (key) => key === "of");
        families.push({ name, members: terms, span });
      } else {
        compounds.push({
          ...patched(SUBSTANCE, { name, span }, note, ["of"]).value,
          species: terms,
        });
      }
    });
  }
  return { ...mechanism, families, compounds };
}

function readRenaming(
  mechanism: Mechanism,
  notes: readonly ReadNote[],
  diagnostics: Diagnostics,
): Renaming {
  const given = listHostValues(mechanism);
  const namesFor = (word: Note["word"], present: Iterable<string>): Map<string, string> => {
    const names = new Map(Array.from(present, (name) => [name, name]));
    const renamed = notes.filter((n) => n.word === word && n.fields.name && names.has(n.subject));
    for (const note of renamed) {
      attempt(note, diagnostics, () => names.set(note.subject, nameIn(note.fields.name!)));
    }
    const uses = new Map<string, number>();
    for (const name of names.values()) uses.set(name, (uses.get(name) ?? 0) + 1);
    for (const { subject, span } of renamed) {
      const name = names.get(subject)!;
      if (uses.get(name) === 1) continue;
      names.set(subject, subject);
      // A definition's name shows nowhere, so it can as well stay as written.
      if (word === "definition") continue;
      const message = `this note makes ${subject} into ${name}, but there is another ${name}`;
      diagnostics.report("redeclared", message, span, {
        hint: `if they are the same, write ${subject} for both`,
      });
    }
    return names;
  };
  const nameOf = ({ name }: { name: string }): string => name;
  return {
    concentration: namesFor("species", mechanism.species.map(nameOf)),
    photolysis: namesFor("photolysis", given.photolysis.keys()),
    input: namesFor("input", given.input.keys()),
    definition: namesFor("definition", mechanism.definitions.map(nameOf)),
  };
}
