// The properties that notes carry. A note changes one only while the file gives what it gave when
// the note was written, so a user's edit of the file always wins.
import type { InputInfo, PhotolysisInfo, StoredRun } from "../../../runtime/model.js";
import type { Species } from "../../ir/mechanism.js";
import { writtenAttributes, readAttributes } from "../../ir/roles.js";
import { decimal, isClose } from "../numbers.js";
import {
  choiceIn,
  exactly,
  expectKeys,
  MalformedNote,
  numberIn,
  POSITIVE,
  termsIn,
  nameIn,
  type Atoms,
} from "./atoms.js";
import { termAtoms, type Note, type ReadNote } from "./syntax.js";

/** No atoms stand for no value. */
interface NotedProperty<T> {
  get(owner: T): Atoms;
  set(owner: T, atoms: Atoms): T;
}

/** A kind of thing that has properties. */
export interface NoteValueCodec<T> {
  keysOf(owner: T): string[];
  property(key: string): NotedProperty<T> | undefined;
}

function property<T, K extends keyof T>(
  key: K,
  write: (value: NonNullable<T[K]>) => Atoms,
  read: (atoms: Atoms) => T[K],
): NotedProperty<T> {
  return {
    get: (owner) => (owner[key] == null ? [] : write(owner[key])),
    set: (owner, atoms) => ({ ...owner, [key]: atoms.length > 0 ? read(atoms) : undefined }),
  };
}

function numeric<T>(key: keyof T, least?: number): NotedProperty<T> {
  const read = (atoms: Atoms): never => numberIn(exactly(1, atoms)[0], least) as never;
  return property(key, (value) => [decimal(value as number)], read);
}

function kind<T>(properties: Record<string, NotedProperty<T>>): NoteValueCodec<T> {
  return {
    keysOf: () => Object.keys(properties),
    property: (key) => (Object.hasOwn(properties, key) ? properties[key] : undefined),
  };
}

export const RUN = kind<StoredRun>({
  temperature: numeric("temperature", POSITIVE),
  air: numeric("air", POSITIVE),
  start: numeric("start"),
  end: numeric("end"),
  step: numeric("outputStep", POSITIVE),
  unit: numeric("unitSize", POSITIVE),
});

export const PHOTOLYSIS = kind<PhotolysisInfo>({
  fit: property(
    "fit",
    ({ l, m, n }) => [l, m, n].map(decimal),
    (atoms) => {
      const [l, m, n] = exactly(3, atoms).map((atom) => numberIn(atom));
      return { l, m, n };
    },
  ),
  table: property(
    "table",
    ({ angles, rates }) => angles.flatMap((angle, at) => [angle, rates[at]].map(decimal)),
    (atoms) => {
      const numbers = atoms.map((atom) => numberIn(atom, 0));
      const [angles, rates] = [0, 1].map((place) => numbers.filter((_, at) => at % 2 === place));
      if (angles.length > rates.length || angles.some((angle, at) => angle <= angles[at - 1])) {
        throw new MalformedNote("a table has rising zenith angles, each followed by its rate");
      }
      return { angles, rates };
    },
  ),
});

export const INPUT = kind<InputInfo>({
  unit: {
    get: ({ unit }) => (unit ? [unit] : []),
    set: (input, atoms) => ({ ...input, unit: atoms.join() }),
  },
  default: numeric("fallback"),
});

type Substance = Omit<Species, "constant">;

/** Ends a composition that leaves other elements open. */
const MORE = "?";

const FORMS = ["odum", "raoult", "inorganic"] as const;

const FIXED = kind<Substance>({
  speed: property(
    "speed",
    (speed) => [speed],
    (atoms) => choiceIn(atoms.join(), ["steady-state", "radical", "fast", "slow"] as const),
  ),
  atoms: property(
    "composition",
    ({ atoms, complete }) => [
      ...termAtoms([...atoms.keys()].sort().map((name) => ({ name, yield: atoms.get(name)! }))),
      ...(complete ? [] : [MORE]),
    ],
    (atoms) => {
      const complete = atoms.at(-1) !== MORE;
      const terms = termsIn(complete ? atoms : atoms.slice(0, -1));
      return { atoms: new Map(terms.map((term) => [term.name, term.yield])), complete };
    },
  ),
  copy: property(
    "copyOf",
    (name) => [name],
    (atoms) => nameIn(atoms),
  ),
  mass: numeric("molarMass", POSITIVE),
  initial: property(
    "initial",
    ({ value, unit }) => [decimal(value), unit],
    (atoms) => ({
      value: numberIn(exactly(2, atoms)[0], 0),
      unit: choiceIn(atoms[1], ["mol/mol", "molec/cm3"] as const),
    }),
  ),
  volatility: property(
    "volatility",
    ({ form, saturation, temperature, enthalpy, exponent }) => [
      form,
      ...[saturation, temperature, enthalpy, ...(exponent ? [exponent] : [])].map(decimal),
    ],
    (atoms) => ({
      form: choiceIn(exactly(atoms.length === 5 ? 5 : 4, atoms)[0], FORMS),
      saturation: numberIn(atoms[1], POSITIVE),
      temperature: numberIn(atoms[2], POSITIVE),
      enthalpy: numberIn(atoms[3], atoms.length === 5 ? -Infinity : 0),
      ...(atoms.length === 5 && { exponent: numberIn(atoms[4]) }),
    }),
  ),
});

function attribute(key: string): NotedProperty<Substance> {
  return {
    get: (owner) => [writtenAttributes(owner).get(key) ?? []].flat(),
    set: (owner, atoms) => {
      const attributes = writtenAttributes(owner).set(key, atoms.join());
      if (atoms.length === 0) attributes.delete(key);
      return { ...owner, ...readAttributes(attributes) };
    },
  };
}

/** Species and compounds. A key in upper case is an attribute. */
export const SUBSTANCE: NoteValueCodec<Substance> = {
  keysOf: (owner) => [...FIXED.keysOf(owner), ...[...writtenAttributes(owner).keys()].sort()],
  property: (key) => FIXED.property(key) ?? (/[a-z]/.test(key) ? undefined : attribute(key)),
};

function same(a: Atoms, b: Atoms): boolean {
  const isSame = (x: string, y: string): boolean =>
    x === y || (/\.\d{9}/.test(x + y) && isClose(Number(x), Number(y)));
  return a.length === b.length && a.every((atom, at) => isSame(atom, b[at]));
}

/** The fields that make what was `read` into what is `wanted`. */
export function patchFor<T>(of: NoteValueCodec<T>, read: T, wanted: T): Note["fields"] {
  const fields = new Map<string, Atoms>();
  for (const key of new Set([...of.keysOf(wanted), ...of.keysOf(read)])) {
    const [was, now] = [read, wanted].map((owner) => of.property(key)?.get(owner) ?? []);
    if (same(was, now)) continue;
    fields.set(key, now);
    if (was.length > 0) fields.set(`${key}.was`, was);
  }
  return Object.fromEntries(fields);
}

/** Applies a note's fields but for `others`. `edited` are the keys that the file now overrules. */
export function patched<T>(
  of: NoteValueCodec<T>,
  owner: T,
  note: ReadNote,
  others: readonly string[] = ["name"],
): { value: T; edited: string[] } {
  expectKeys(note, (key) => others.includes(key) || !!of.property(key.replace(/\.was$/, "")));
  const edited: string[] = [];
  for (const [key, atoms] of Object.entries(note.fields)) {
    const each = others.includes(key) ? undefined : of.property(key);
    if (!each) continue;
    const changed = each.set(owner, atoms!);
    const found = each.get(owner);
    if (same(found, note.fields[`${key}.was`] ?? [])) owner = changed;
    else if (!same(found, atoms!)) edited.push(key);
  }
  return { value: owner, edited };
}
