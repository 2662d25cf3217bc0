// .SCALE, with which an overlay multiplies rate constants, yields, photolysis rates and named values.
import { parseFields } from "../../../grammar/rxn/fields.js";
import type { SectionSyntax } from "../../../grammar/rxn/syntax.js";
import type { Word } from "../../../io/source.js";
import { didYouMean } from "../../../io/suggest.js";
import { number, product, spanned, type Expression } from "../../ir/expression.js";
import { reachedByRates, type Reaction } from "../../ir/mechanism.js";
import { lineageOf } from "../../ir/roles.js";
import { scaleLeaves, WrittenReactions, type NamedLeaf } from "../../transform/scale.js";
import type { SectionContext } from "./context.js";
import { expectNoWords, headOptions, SectionOptions } from "./fields.js";
import { OPTION_KEYS } from "./option-keys.js";

export function lowerScale(section: SectionSyntax, context: SectionContext): void {
  const { diagnostics } = context;
  headOptions(section, [], diagnostics);
  for (const line of section.lines) {
    const fields = parseFields(line.span, diagnostics);
    const options = new SectionOptions(fields, OPTION_KEYS.SCALE.line, diagnostics);
    const factor = options.require("FACTOR", options.number("FACTOR", "not negative"));
    const subject = fields.words.at(0);
    const formed = options.word("YIELD");
    const light = options.word("PF");
    expectNoWords(fields.words.slice(1), diagnostics);
    if (factor === undefined) continue;

    if (subject?.text.endsWith(")") && !light) {
      const label = { ...subject, text: subject.text.slice(0, -1) };
      scaleReactions(label, formed, factor, context);
    } else if (!formed && (subject === undefined) !== (light === undefined)) {
      const kinds: NamedLeaf["kind"][] = light ? ["photolysis"] : ["definition", "input"];
      scaleNamed(light ?? subject!, kinds, number(factor, line.span), context);
    } else {
      const message = "expected a label, a label with YIELD=, a PF= or a name before FACTOR=";
      diagnostics.report("syntax", message, line.span, {
        hint: "as in 8) FACTOR=1.2",
      });
    }
  }
}

function scaleReactions(
  label: Word,
  formed: Word | undefined,
  factor: number,
  { draft, diagnostics }: SectionContext,
): void {
  const { mechanism } = draft;
  const written = new WrittenReactions(mechanism);
  const group = [...written.copies.keys()].filter((each) => each.label === label.text);
  if (group.length === 0) {
    const original = mechanism.reactions
      .map(lineageOf)
      .find((lineage) => lineage.some((each) => each.label === label.text))
      ?.at(-1);
    const hint = original && `it is a copy of ${original.label}, and is scaled with that`;
    return draft.reportUnknownLabel(".SCALE", label, hint);
  }

  const reactions = [...mechanism.reactions];
  const change = (place: number, changes: Partial<Reaction>): void => {
    reactions[place] = { ...reactions[place], ...changes };
  };
  if (!formed) {
    const expression = number(factor, label.span);
    const rates = written.ratesOf(group);
    for (const place of rates.reactions)
      change(place, { rate: spanned(product(reactions[place].rate, expression), label.span) });
    const factors = rates.leaves.map((leaf) => [leaf, expression] as const);
    return draft.transform(() => scaleLeaves({ ...mechanism, reactions }, factors));
  }
  const terms = group.flatMap((each) => written.yieldsOf(each, formed.text));
  if (terms.length === 0) {
    const known = group.flatMap((each) => written.productsOf(each));
    diagnostics.report("invalid-edit", `${label.text} does not form ${formed.text}`, formed.span, {
      hint: didYouMean(formed.text, known),
    });
  }
  for (const [place, { name }] of terms) {
    const products = reactions[place].products.map((each) =>
      each.name === name ? { name, yield: each.yield * factor } : each,
    );
    change(place, { products });
  }
  draft.transform(() => ({ ...mechanism, reactions }));
}

function scaleNamed(
  { text: name, span }: Word,
  kinds: readonly NamedLeaf["kind"][],
  factor: Expression,
  { draft, diagnostics, coefficients }: SectionContext,
): void {
  const { definitions, leaves } = reachedByRates(draft.mechanism);
  const known = [
    ...definitions.map((each): NamedLeaf => ({ kind: "definition", name: each.name })),
    ...leaves.filter((leaf) => leaf.kind === "photolysis" || leaf.kind === "input"),
  ].filter(({ kind }) => kinds.includes(kind));
  const leaf = known.find((each) => each.name === name);
  if (leaf) return draft.transform((mechanism) => scaleLeaves(mechanism, [[leaf, factor]]));
  const what = kinds.includes("photolysis") ? "photolysis rate" : "expression or input";
  const hint = coefficients.given.settable.has(name)
    ? `${name} is a number, so give it its new value under .LET`
    : draft.labelled(name).length > 0
      ? `to scale the reaction, write ${name})`
      : didYouMean(
          name,
          known.map((each) => each.name),
        );
  diagnostics.report("unknown-name", `no rate above uses the ${what} ${name}`, span, { hint });
}
