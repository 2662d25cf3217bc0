// .SPECIES and .FAMILY
import { parseFields } from "../../../grammar/rxn/fields.js";
import type { Fields, SectionSyntax } from "../../../grammar/rxn/syntax.js";
import type { Diagnostics } from "../../../io/diagnostic.js";
import { trimmedPart, type Word } from "../../../io/source.js";
import { ELEMENTS, molarMassOf } from "../../ir/elements.js";
import { mergeProducts, type Product, type Species } from "../../ir/mechanism.js";
import { scaled } from "../../ir/rewrite.js";
import { writtenAttributes, readAttributes } from "../../ir/roles.js";
import { withNamedTable } from "../facsimile/species-table.js";
import type { SectionContext } from "./context.js";
import {
  expectNoWords,
  headOptions,
  SectionOptions,
  sectionsNamed,
  splitDefinition,
} from "./fields.js";
import { OPTION_KEYS } from "./option-keys.js";
import { findReactions } from "./patterns.js";
import { readTerms, type WrittenTerm } from "./terms.js";

/** The elements that may be counted as options, as in C=6. Other keys are free attributes. */
export const COUNTED_ELEMENTS = new Map(
  ["C", "H", "N", "O", "S", "F", "Cl", "Br", "I", "P", "Si", "Hg"].map((each) => [
    each.toUpperCase(),
    each,
  ]),
);

/** Such as C7H8, CH3COOH or C5.4H10.2. */
function parseFormula(
  { text, span }: Word,
  diagnostics: Diagnostics,
): Map<string, number> | undefined {
  const atoms = new Map<string, number>();
  let length = 0;
  for (const [whole, element, count] of text.matchAll(/([A-Z][a-z]?)(\d+(?:\.\d+)?)?/gy)) {
    if (!ELEMENTS.includes(element)) break;
    atoms.set(element, (atoms.get(element) ?? 0) + Number(count ?? 1));
    length += whole.length;
  }
  if (length === text.length && length > 0) return atoms;
  diagnostics.report("unknown-atom", `${text} is not a formula`, span, {
    hint: "write one such as C2H5Cl, or counts such as C=2",
  });
  return undefined;
}

/** The species of that name with the formula, counts, mass and attributes of a line added to it. */
export function describeSpecies(
  name: Word,
  formula: Word | undefined,
  options: SectionOptions,
  reserved: readonly string[],
  context: SectionContext,
): Species {
  const before = context.draft.species.get(name.text);
  const whole = formula && parseFormula(formula, context.diagnostics);
  const atoms = new Map(whole ?? before?.composition?.atoms);
  const attributes = writtenAttributes(before ?? {});
  let isRecounted = false;
  for (const key of options.keys.filter((each) => each !== "MW" && !reserved.includes(each))) {
    const element = COUNTED_ELEMENTS.get(key);
    if (element) atoms.set(element, options.number(key, "not negative")!);
    else attributes.set(key, options.text(key)!);
    isRecounted ||= element !== undefined;
  }
  const complete =
    whole !== undefined || (!isRecounted && (before?.composition?.complete ?? false));
  const isAir = name.text === "M" && !before;
  return {
    ...(before ?? {
      name: name.text,
      constant: isAir,
      initial: isAir ? { value: 1, unit: "mol/mol" } : undefined,
      span: name.span,
    }),
    composition: atoms.size > 0 ? { atoms, complete } : undefined,
    molarMass:
      options.number("MW", "positive") ?? (whole && molarMassOf(atoms)) ?? before?.molarMass,
    ...readAttributes(attributes),
  };
}

/** Keys that look like a setting, with where that setting belongs. */
const MISLEADING_KEYS: readonly [RegExp, string][] = [
  [/^(KOM|CSTAR|PVAP|PHASE|DH|TREF|TEXP)$/, "a volatility goes under .CONDENSE"],
  [/^(INIT|INITIAL|CONC|PPM|PPB)$/, "an amount goes in a scenario, or under .ACT or .CON"],
  [/^(CONST|CONSTANT|FIX|FIXED)$/, "a constant species goes under .CON"],
  [/^(M|MASS|MOLWT|MWT)$/, "the molar mass is MW="],
  [/^GAMMA$/, "uptake goes under .UPTAKE"],
];

/** Any key is a free attribute, which has an effect only where a rule asks for it. */
function reportMisleadingAttributes({ options }: Fields, context: SectionContext): void {
  for (const { key } of options) {
    const hint = MISLEADING_KEYS.find(([pattern]) => pattern.test(key.text))?.[1];
    if (!hint) continue;
    const asksForIt = new RegExp(String.raw`\bWHERE\b.*\b${key.text}\b`, "is");
    const rules = sectionsNamed(context.statements, "LUMP", "CONDENSE").flatMap(
      ({ lines }) => lines,
    );
    if (rules.some(({ text }) => asksForIt.test(text))) continue;
    const message = `${key.text} is only a free attribute here, and changes no result`;
    context.diagnostics.reportOnce("ignored-text", message, key.span, { hint });
  }
}

export function lowerSpecies(section: SectionSyntax, context: SectionContext): void {
  const { draft, diagnostics } = context;
  const file = headOptions(section, OPTION_KEYS.SPECIES.head, diagnostics).word("FILE");
  if (file)
    for (const each of withNamedTable([...draft.species.values()], file, context.reader))
      draft.species.set(each.name, each);
  const seen = new Map<string, Word>();
  for (const line of section.lines) {
    const fields = parseFields(line.span, diagnostics);
    const [name, formula, ...extra] = fields.words as [Word?, Word?, ...Word[]];
    expectNoWords(extra, diagnostics);
    if (!name) {
      if (fields.options.length > 0)
        diagnostics.report("syntax", "expected a name first", line.span);
      continue;
    }
    const first = seen.get(name.text);
    if (first)
      diagnostics.report("redeclared", `${name.text} is listed twice`, name.span, {
        related: [{ message: "first here", span: first.span }],
      });
    seen.set(name.text, name);
    reportMisleadingAttributes(fields, context);
    draft.species.set(
      name.text,
      describeSpecies(name, formula, new SectionOptions(fields, "any", diagnostics), [], context),
    );
  }
}

/** The species that a name stands for: itself, or a family's members. */
export function resolveMembers(
  word: Word,
  { draft }: SectionContext,
): readonly Product[] | undefined {
  const family = draft.families.get(word.text);
  if (family) return family.members;
  return draft.resolveSpecies(word) && [{ name: word.text, yield: 1 }];
}

export function addFamily(
  { text: name, span }: Word,
  terms: readonly WrittenTerm[],
  context: SectionContext,
): void {
  const { draft, diagnostics } = context;
  const species = draft.species.get(name);
  if (species) {
    const related = [{ message: "the species", span: species.span }];
    return diagnostics.report(
      "redeclared",
      `${name} is a species, so it cannot be a family`,
      span,
      { related },
    );
  }
  const members = mergeProducts(
    terms.flatMap((term) => scaled(resolveMembers(term.word, context) ?? [], term.yield)),
  );
  draft.families.set(name, { name, members, span });
}

export function lowerFamilies(section: SectionSyntax, context: SectionContext): void {
  headOptions(section, [], context.diagnostics);
  for (const line of section.lines) {
    const rule = /^([^\s=]+)\s+FROM\s/i.exec(line.text);
    if (rule) {
      const name = trimmedPart(line, 0, rule[1].length);
      const matches = findReactions(trimmedPart(line, rule[0].length), false, context) ?? [];
      const members = new Set(matches.flatMap(({ reactants }) => reactants.slice(0, 1)));
      const terms = Array.from(members, (text) => ({
        name: text,
        yield: 1,
        word: { ...name, text },
      }));
      addFamily(name, terms, context);
      continue;
    }
    const parts = splitDefinition(line, "NOX = NO + NO2", context.diagnostics);
    if (parts) addFamily(parts.name, readTerms(parts.rest, context) ?? [], context);
  }
}

export function requireMolarMass(
  { name, molarMass }: Species,
  { span }: Word,
  { diagnostics }: SectionContext,
): number | undefined {
  if (molarMass !== undefined) return molarMass;
  diagnostics.report("missing-property", `the molar mass of ${name} is needed here`, span, {
    hint: "give it a formula or MW= under .SPECIES",
  });
  return undefined;
}
