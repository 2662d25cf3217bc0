// Restores what the names in rates stand for.
import type { Diagnostics } from "../../../io/diagnostic.js";
import type { Amount } from "../../../runtime/model.js";
import { createEvaluator, evaluatorFor } from "../../ir/evaluate.js";
import { AIR, apply, concentration, type Expression } from "../../ir/expression.js";
import type { Mechanism } from "../../ir/mechanism.js";
import { replaceLeaves } from "../../ir/rewrite.js";
import { inlineDefinitions } from "../inline.js";
import { isClose } from "../numbers.js";
import { agree, createProbe } from "../probe.js";
import { isAir } from "../match-laws.js";
import { listHostValues } from "../survey.js";
import { attempt, exactly, expectKeys, numberIn, StaleNote } from "./atoms.js";
import { INPUT, patched, PHOTOLYSIS } from "./properties.js";
import type { ReadNote } from "./syntax.js";

export function overruled(keys: readonly string[]): void {
  if (keys.length === 0) return;
  throw new StaleNote(
    `the file now gives another ${keys.join(" and ")}, which counts over this note's`,
  );
}

/** Applies the notes `air` and `constant`. */
export function restoreConstants(
  mechanism: Mechanism,
  notes: readonly ReadNote[],
  diagnostics: Diagnostics,
): Mechanism {
  if (notes.length === 0) return mechanism;
  const species = new Map(mechanism.species.map((each) => [each.name, each]));
  const values = new Map(mechanism.definitions.map(({ name, value }) => [name, value]));
  const airs = new Set<string>();
  const defined = new Set<string>();
  for (const note of notes) {
    const { word, subject: name, span } = note;
    attempt(note, diagnostics, () => {
      expectKeys(note, () => false);
      const known = species.get(name);
      if (word === "air") {
        const isAll = known?.initial?.unit === "mol/mol" && known.initial.value === 1;
        if (known && !isAll)
          throw new StaleNote(`this note is not used: ${name} is not all the air`);
        airs.add(name);
      } else if (known || !values.has(name)) {
        species.set(name, { name, span, ...known, constant: true });
      } else {
        species.set(name, { name, span, constant: true, initial: amountOf(values.get(name)!) });
        defined.add(name);
      }
    });
  }
  const inlined = inlineDefinitions(mechanism, ({ name }) =>
    defined.has(name) ? concentration(name) : undefined,
  );
  return replaceLeaves({ ...inlined, species: [...species.values()] }, (leaf) =>
    leaf.kind === "concentration" && airs.has(leaf.name) ? AIR : undefined,
  );
}

function amountOf(value: Expression): Amount {
  const [once, twice] = [1, 2].map((air) =>
    createEvaluator((leaf) => (isAir(leaf) ? air : undefined))(value),
  );
  if (once !== undefined && once >= 0) {
    if (twice === once) return { value: once, unit: "molec/cm3" };
    if (isClose(twice!, 2 * once)) return { value: once, unit: "mol/mol" };
  }
  throw new StaleNote(
    "this note is not used: its value is now neither fixed nor a share of the air",
  );
}

/** Applies the notes `photolysis` and `input`, whatever the dialect takes their names for. */
export function restoreHostValues(
  mechanism: Mechanism,
  notes: readonly ReadNote[],
  diagnostics: Diagnostics,
): Mechanism {
  if (notes.length === 0) return mechanism;
  const given = listHostValues(mechanism);
  const values = new Map(mechanism.definitions.map(({ name, value }) => [name, value]));
  const evaluate = evaluatorFor(mechanism, { temperature: NaN, air: NaN });
  const leaves = new Map<string, Expression>();
  for (const note of notes) {
    const { word, subject: name } = note;
    attempt(note, diagnostics, () => {
      const light = given.photolysis.get(name);
      const input = given.input.get(name);
      // An input with a default is a definition of that number where the dialect has no inputs.
      const fallback = values.has(name) && word === "input" ? evaluate(values.get(name)!) : NaN;
      if (!light && !input && !Number.isFinite(fallback)) {
        throw new StaleNote(`this note is not used: no rate waits for a value of ${name}`);
      }
      const { value, edited } =
        word === "photolysis"
          ? patched(PHOTOLYSIS, light ?? { name }, note)
          : patched(INPUT, input ?? { name, unit: "", ...(!light && { fallback }) }, note);
      leaves.set(name, { ...value, kind: word, span: undefined } as Expression);
      overruled(edited);
    });
  }
  const replaced = replaceLeaves(mechanism, (leaf) =>
    leaf.kind === "photolysis" || leaf.kind === "input" ? leaves.get(leaf.name) : undefined,
  );
  return inlineDefinitions(replaced, ({ name }) =>
    given.photolysis.has(name) || given.input.has(name) ? undefined : leaves.get(name),
  );
}

/** Applies `min=` and `max=`, which say what a definition computes the long way round. */
export function restoreMinAndMax(
  mechanism: Mechanism,
  notes: readonly ReadNote[],
  diagnostics: Diagnostics,
): Mechanism {
  const definitions = [...mechanism.definitions];
  const positions = new Map(definitions.map(({ name }, position) => [name, position]));
  let probe: ReturnType<typeof createProbe> | undefined;
  for (const note of notes) {
    attempt(note, diagnostics, () => {
      expectKeys(note, (key) => ["name", "min", "max"].includes(key));
      const operator = note.fields.min ? "min" : "max";
      const atoms = note.fields[operator];
      const position = positions.get(note.subject);
      if (!atoms || position === undefined) return;
      const operands = exactly(2, atoms).map((name): Expression => {
        if (!/^[A-Z]/i.test(name)) return { kind: "number", value: numberIn(name) };
        if (positions.get(name)! < position) return { kind: "definition", name };
        throw new StaleNote(`this note is not used: ${name} is not defined above ${note.subject}`);
      });
      const value = apply(operator, ...operands);
      probe ??= createProbe(mechanism);
      if (!agree(probe(value), probe(definitions[position].value))) {
        throw new StaleNote(`this note is not used: ${note.subject} now has another value`);
      }
      definitions[position] = { ...definitions[position], value };
    });
  }
  return { ...mechanism, definitions };
}
