import type { Mechanism } from "../../ir/mechanism.js";
import type { Renaming } from "../rename.js";
import { listHostValues } from "../survey.js";
import { INPUT, patchFor, PHOTOLYSIS, RUN, SUBSTANCE } from "./properties.js";
import { termAtoms, type Note } from "./syntax.js";

/** The notes that make a written file, as it was `read` back, into the `wanted` mechanism. */
export function notesFor(wanted: Mechanism, read: Mechanism, renaming: Renaming): Note[] {
  const notes: Note[] = [];
  const add = (word: Note["word"], subject: string, fields: Note["fields"]): void => {
    if (Object.keys(fields).length > 0) notes.push({ word, subject, fields });
  };
  const legal = (name: string): string => renaming.concentration.get(name)!;
  const named = (written: string, name: string): Note["fields"] =>
    written === name ? {} : { name: [name] };

  if (read.name !== wanted.name) notes.push({ word: "name", subject: wanted.name, fields: {} });
  add("run", "", patchFor(RUN, read.storedRun, wanted.storedRun));

  const found = new Map(read.species.map((each) => [each.name, each]));
  for (const species of wanted.species) {
    const name = legal(species.name);
    const patch = patchFor(SUBSTANCE, found.get(name) ?? species, species);
    add("species", name, { ...named(name, species.name), ...patch });
  }
  const order = wanted.species.map(({ name }) => legal(name));
  for (const name of order) found.delete(name);
  for (const subject of [...found.keys()].sort())
    notes.push({ word: "unused", subject, fields: {} });
  // Results list the variable species, and then the constants.
  const shown = read.species.filter(({ name }) => !found.has(name));
  shown.sort((a, b) => Number(a.constant) - Number(b.constant));
  if (shown.some(({ name }, at) => name !== order[at])) add("order", "", { species: order });

  const given = listHostValues(wanted);
  const taken = listHostValues(read);
  for (const [name, written] of sorted(renaming.photolysis)) {
    const light = taken.photolysis.get(written);
    const isMistaken = taken.input.has(written);
    const patch = patchFor(PHOTOLYSIS, light ?? { name }, given.photolysis.get(name)!);
    add("photolysis", written, {
      ...named(written, name),
      ...patch,
      ...(isMistaken && { name: [name] }),
    });
  }
  for (const [name, written] of sorted(renaming.input)) {
    const input = taken.input.get(written);
    const own = given.input.get(name)!;
    const isLight = taken.photolysis.has(written);
    const asRead = input ?? { name, unit: "", fallback: isLight ? undefined : own.fallback };
    const naming = input && !isLight ? named(written, name) : { name: [name] };
    add("input", written, { ...naming, ...patchFor(INPUT, asRead, own) });
  }
  const defined = new Set(read.definitions.map(({ name }) => name));
  for (const [name, written] of sorted(renaming.definition)) {
    if (defined.has(written)) add("definition", written, named(written, name));
  }

  const has = (list: readonly { name: string }[] = []): Set<string> =>
    new Set(list.map(({ name }) => name));
  const of = (terms: Parameters<typeof termAtoms>[0]): Note["fields"] => ({
    of: termAtoms(terms.map((term) => ({ ...term, name: legal(term.name) }))),
  });
  const families = has(read.families);
  const compounds = has(read.compounds);
  for (const { name, members } of wanted.families ?? []) {
    if (!families.has(name)) add("family", name, of(members));
  }
  for (const compound of wanted.compounds ?? []) {
    const { name, span, species } = compound;
    if (compounds.has(name)) continue;
    add("compound", name, { ...of(species), ...patchFor(SUBSTANCE, { name, span }, compound) });
  }
  return notes;
}

/** By legal name, which is an order that converting again keeps. */
function sorted(names: ReadonlyMap<string, string>): [string, string][] {
  return [...names].sort(([, a], [, b]) => (a < b ? -1 : 1));
}
