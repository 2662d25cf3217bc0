// .REMOVE, .RENAME, .PRUNE, .MAP, .ASSIGN and .TAG
import { parseFields } from "../../../grammar/rxn/fields.js";
import type { SectionSyntax } from "../../../grammar/rxn/syntax.js";
import { trimmedPart, type Word } from "../../../io/source.js";
import { mergeProducts, type Product, type Reaction } from "../../ir/mechanism.js";
import { isCounter } from "../../ir/roles.js";
import {
  assign,
  borrowChemistry,
  prune,
  removeSpecies,
  renameSpecies,
} from "../../transform/edit.js";
import { taggedName, tagSpecies, splitReactions } from "../../transform/tag.js";
import type { SectionContext } from "./context.js";
import { headOptions, listedWords, SectionOptions, readPairs, splitDefinition } from "./fields.js";
import { readTerms } from "./terms.js";

export function lowerRemove(section: SectionSyntax, { draft, diagnostics }: SectionContext): void {
  const species = new Set<string>();
  const reactions = new Set<Reaction | undefined>();
  for (const word of listedWords(section, diagnostics)) {
    if (word.text.endsWith(")") && !draft.species.has(word.text)) {
      reactions.add(draft.resolveReaction(".REMOVE", trimmedPart(word, 0, word.text.length - 1)));
    } else if (!draft.species.has(word.text) && draft.labelled(word.text).length > 0) {
      const hint = `to remove the reaction, write ${word.text})`;
      diagnostics.report("unknown-species", `there is no species ${word.text} here`, word.span, {
        hint,
      });
    } else if (draft.resolveSpecies(word)) species.add(word.text);
  }
  draft.transform((mechanism) =>
    removeSpecies(
      { ...mechanism, reactions: mechanism.reactions.filter((each) => !reactions.has(each)) },
      species,
    ),
  );
}

export function lowerRename(section: SectionSyntax, context: SectionContext): void {
  rename(listedWords(section, context.diagnostics), context);
}

/** `words` are pairs of an old and a new name. All change at once, so names can be swapped. */
export function rename(words: Word[], context: SectionContext): void {
  const { draft, diagnostics } = context;
  const pairs = readPairs(words, "a species and its new name", context).filter(([before]) =>
    draft.resolveSpecies(before),
  );
  const taken = new Set([...draft.species.keys(), ...draft.families.keys()]);
  for (const [before] of pairs) taken.delete(before.text);
  const renames = new Map<string, string>();
  const errorsBefore = diagnostics.errorCount;
  for (const [before, after] of pairs) {
    if (isCounter(draft.species.get(before.text)!))
      diagnostics.report(
        "invalid-edit",
        `${before.text} is a counter, and keeps its name`,
        before.span,
      );
    if (renames.has(before.text))
      diagnostics.report("redeclared", `${before.text} is renamed twice`, before.span);
    if (taken.has(after.text))
      diagnostics.report("redeclared", `${after.text} is in use already`, after.span);
    renames.set(before.text, after.text);
    taken.add(after.text);
  }
  if (diagnostics.errorCount === errorsBefore)
    draft.transform((mechanism) => renameSpecies(mechanism, renames));
}

export function lowerPrune(section: SectionSyntax, { draft, diagnostics }: SectionContext): void {
  const [keyword, ...words] = listedWords(section, diagnostics);
  if (keyword?.text.toUpperCase() !== "FROM" || words.length === 0) {
    return diagnostics.report(
      "syntax",
      "expected .PRUNE FROM and the organic species to start from",
      section.head.span,
    );
  }
  const seeds = words.flatMap((word) => draft.resolveSpecies(word)?.name ?? []);
  if (seeds.length === words.length) draft.transform((mechanism) => prune(mechanism, seeds));
}

/** Reads `COMPOUND = terms` lines. A compound that is no species yet becomes one. */
function readMappings(
  section: SectionSyntax,
  example: string,
  context: SectionContext,
): Map<string, { name: Word; terms: Product[] }> {
  const { draft, diagnostics } = context;
  headOptions(section, [], diagnostics);
  const mappings = new Map<string, { name: Word; terms: Product[] }>();
  for (const line of section.lines) {
    const parts = splitDefinition(line, example, diagnostics);
    const terms = parts && (parts.rest.text === "" ? [] : readTerms(parts.rest, context));
    if (!parts || !terms?.every(({ word }) => draft.resolveSpecies(word))) continue;
    const { name } = parts;
    const first = mappings.get(name.text)?.name;
    if (first) {
      diagnostics.report("redeclared", `${name.text} is given twice`, name.span, {
        related: [{ message: "first here", span: first.span }],
      });
    } else mappings.set(name.text, { name, terms: mergeProducts(terms) });
  }
  for (const [text, { name, terms }] of [...mappings]) {
    const chained = terms.find((term) => mappings.has(term.name));
    if (chained)
      diagnostics.report(
        "invalid-edit",
        `${text} cannot stand on ${chained.name}, which this section replaces too`,
        name.span,
      );
    else if (!draft.species.has(text))
      draft.species.set(text, { name: text, constant: false, span: name.span });
  }
  return new Map(
    [...mappings].filter(([, { terms }]) => !terms.some((term) => mappings.has(term.name))),
  );
}

export function lowerMap(section: SectionSyntax, context: SectionContext): void {
  const surrogates = new Map<string, string>();
  for (const { name, terms } of readMappings(section, "ETHYLBENZENE = TOLUENE", context).values()) {
    if (terms.length === 1 && terms[0].yield === 1) surrogates.set(name.text, terms[0].name);
    else {
      const hint = "to count it as several species, or as none, use .ASSIGN";
      context.diagnostics.report(
        "invalid-edit",
        `${name.text} can borrow the chemistry of one species only`,
        name.span,
        { hint },
      );
    }
  }
  context.draft.transform((mechanism) => borrowChemistry(mechanism, surrogates));
}

export function lowerAssign(section: SectionSyntax, context: SectionContext): void {
  const { draft, diagnostics } = context;
  const mappings = readMappings(section, "BUTANE = #4 PAR", context);
  const reacting = new Set(draft.mechanism.reactions.flatMap(({ reactants }) => reactants));
  const assignments = new Map<string, Product[]>();
  for (const [text, { name, terms }] of mappings) {
    if (reacting.has(text))
      diagnostics.report("invalid-edit", `${text} has reactions of its own`, name.span, {
        hint: "use .LUMP or .MAP",
      });
    else assignments.set(text, terms);
  }
  draft.transform((mechanism) => assign(mechanism, assignments));
}

export function lowerTag(
  { head, lines }: SectionSyntax,
  { draft, diagnostics, atEnd }: SectionContext,
): void {
  for (const fields of [head, ...lines.map(({ span }) => parseFields(span, diagnostics))]) {
    new SectionOptions(fields, [], diagnostics);
    if (fields.words.length === 0) continue;
    const [name, ...tags] = fields.words;
    const [emitted = "PRIMARY", formed = "SECONDARY"] = tags.map(({ text }) => text);
    if ((tags.length !== 0 && tags.length !== 2) || emitted === formed) {
      diagnostics.report(
        "syntax",
        "expected a species and two tags, as in HCHO PRIMARY SECONDARY",
        fields.span,
      );
      continue;
    }
    const species = draft.resolveSpecies(name);
    const taken = [emitted, formed]
      .map((tag) => taggedName(name.text, tag))
      .find((each) => draft.species.has(each));
    if (taken) diagnostics.report("redeclared", `there is a species ${taken} already`, name.span);
    else if (species?.constant)
      diagnostics.report(
        "invalid-edit",
        `${name.text} is constant, so it cannot be tagged`,
        name.span,
      );
    else if (species) {
      draft.transform((mechanism) => tagSpecies(mechanism, species, [emitted, formed], name.span));
      // Reactions below the tag may still use the name. They are split before any counter is made.
      atEnd.unshift(() => {
        if (!draft.species.has(name.text)) return;
        if ([emitted, formed].every((tag) => draft.species.has(taggedName(name.text, tag))))
          draft.transform((mechanism) => splitReactions(mechanism, name.text, [emitted, formed]));
      });
    }
  }
}
