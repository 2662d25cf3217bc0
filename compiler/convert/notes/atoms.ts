// Reads the values of a note's fields.
import type { Diagnostics } from "../../../io/diagnostic.js";
import { parseNumber } from "../../../io/number.js";
import type { Product } from "../../ir/mechanism.js";
import type { ReadNote } from "./syntax.js";

export type Atoms = readonly string[];

/** Ends the use of a note that is not well formed. */
export class MalformedNote extends Error {}

/** Ends the use of a note that an edit has left behind. */
export class StaleNote extends Error {}

/** Applies a note, and reports why if that cannot be done. */
export function attempt(note: ReadNote, diagnostics: Diagnostics, apply: () => void): void {
  try {
    apply();
  } catch (error) {
    if (error instanceof MalformedNote) diagnostics.report("syntax", error.message, note.span);
    else if (!(error instanceof StaleNote)) throw error;
    // After an error, what the note is about may be what could not be read.
    else if (diagnostics.errorCount === 0) {
      diagnostics.report("stale-note", error.message, note.span, {
        hint: "bring the note up to date, or delete it",
      });
    }
  }
}

export function expectKeys({ word, fields }: ReadNote, isKnown: (key: string) => boolean): void {
  const unknown = Object.keys(fields).find((key) => !isKnown(key));
  if (unknown !== undefined) throw new MalformedNote(`a ${word} note has no key ${unknown}`);
}

export function exactly(count: number, atoms: Atoms): Atoms {
  if (atoms.length === count) return atoms;
  throw new MalformedNote(`expected ${count} value${count > 1 ? "s" : ""} in '${atoms.join()}'`);
}

export function numberIn(atom: string, least = -Infinity): number {
  const value = parseNumber(atom) ?? NaN;
  if (!Number.isFinite(value)) throw new MalformedNote(`expected a number, but found '${atom}'`);
  if (value >= least) return value;
  throw new MalformedNote(`${atom} must be ${least > 0 ? "positive" : "0 or more"}`);
}

export const POSITIVE = Number.MIN_VALUE;

export function choiceIn<T extends string>(atom: string, choices: readonly T[]): T {
  if (choices.includes(atom as T)) return atom as T;
  throw new MalformedNote(`expected ${choices.join(" or ")}, but found '${atom}'`);
}

export function nameIn(atoms: Atoms): string {
  const [name] = exactly(1, atoms);
  if (name === "") throw new MalformedNote("a name cannot be empty");
  return name;
}

export function termsIn(atoms: Atoms): Product[] {
  if (atoms.length % 2 > 0)
    throw new MalformedNote(`expected names and numbers in '${atoms.join()}'`);
  return atoms.flatMap((name, at) => (at % 2 ? [] : { name, yield: numberIn(atoms[at + 1]) }));
}
