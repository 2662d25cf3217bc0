import { parseFields } from "../../../grammar/rxn/fields.js";
import type { Word } from "../../../io/source.js";
import { createDifferentiator } from "../../ir/differentiate.js";
import { createEvaluator, evaluateConstant } from "../../ir/evaluate.js";
import type { Expression } from "../../ir/expression.js";
import type { SectionContext } from "../language/context.js";
import { sectionsNamed } from "../language/fields.js";
import { addFamily } from "../language/species.js";
import type { WrittenTerm } from "../language/terms.js";

/** Each `.SUM total member`; further pairs may stand on the lines below. */
function sumPairs({ statements, diagnostics }: SectionContext): [total: Word, member: Word][] {
  return sectionsNamed(statements, "SUM").flatMap(({ head, lines }) =>
    [head, ...lines.map(({ span }) => parseFields(span, diagnostics))].flatMap(
      ({ words, options, span }): [Word, Word][] => {
        if (words.length === 2 && options.length === 0) return [[words[0], words[1]]];
        if (words.length + options.length > 0)
          diagnostics.report("syntax", "expected a total and one member", span);
        return [];
      },
    ),
  );
}

export function readSums(context: SectionContext): Map<string, Set<string>> {
  const sums = new Map<string, Set<string>>();
  for (const [total, member] of sumPairs(context))
    sums.set(total.text, (sums.get(total.text) ?? new Set<string>()).add(member.text));
  return sums;
}

/** Makes families of the totals of .SUM, and of the concentrations that code assigns. */
export function addTotals(context: SectionContext): void {
  const totals = new Map<string, { name: Word; terms: WrittenTerm[] }>();
  for (const [name, word] of sumPairs(context)) {
    if (!totals.has(name.text)) totals.set(name.text, { name, terms: [] });
    totals.get(name.text)!.terms.push({ word, name: word.text, yield: 1 });
  }
  for (const { name, terms } of totals.values()) addFamily(name, terms, context);

  for (const { name, value } of context.coefficients.reported()) {
    const terms = linearTerms(value, name);
    const reacts = context.statements.some(
      (each) =>
        each.kind === "species" && each.name.text === name.text && !each.section.startsWith("DUM"),
    );
    addFamily(name, terms ?? [], context);
    if (!terms || reacts) {
      const message = `code that sets ${name.text} is not supported: it can only set a .DUM species, to a weighted sum`;
      context.diagnostics.report("unsupported", message, name.span);
    }
  }
}

/** The terms of an expression that is a weighted sum of concentrations, and nothing else. */
function linearTerms(value: Expression, { span }: Word): WrittenTerm[] | undefined {
  const gradient = createDifferentiator((leaf) =>
    leaf.kind === "concentration" ? leaf.name : undefined,
  )(value);
  const terms = Array.from(gradient, ([name, slope]) => ({
    word: { text: name, span },
    name,
    yield: evaluateConstant(slope) ?? NaN,
  }));
  const atZero = createEvaluator(({ kind }) => (kind === "concentration" ? 0 : undefined))(value);
  return atZero === 0 && terms.every((term) => Number.isFinite(term.yield)) ? terms : undefined;
}
