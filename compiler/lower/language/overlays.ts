// .REQUIRE and .EDIT, with which a file changes a mechanism whose labels it does not know.
import { parseExpression } from "../../../grammar/rxn/expression.js";
import type { SectionSyntax } from "../../../grammar/rxn/syntax.js";
import { trimmedPart, type Word } from "../../../io/source.js";
import { listNames } from "../../../io/suggest.js";
import { evaluateConstant } from "../../ir/evaluate.js";
import { concentration, product, spanned, sum, type Expression } from "../../ir/expression.js";
import { equationOf, mergeProducts, type Reaction } from "../../ir/mechanism.js";
import { isCounter } from "../../ir/roles.js";
import type { SectionContext } from "./context.js";
import { expectNoWords, SectionOptions } from "./fields.js";
import { OPTION_KEYS } from "./option-keys.js";
import { findReactions, type PatternMatch } from "./patterns.js";
import { readTerms } from "./terms.js";

/** Ends the reading, since all that follows would fail for the same reason. */
export function lowerRequire({ head, lines }: SectionSyntax, context: SectionContext): void {
  const { draft, diagnostics } = context;
  const base =
    new SectionOptions(head, OPTION_KEYS.REQUIRE.head, diagnostics).text("BASE") ??
    "another mechanism";
  expectNoWords(lines, diagnostics);
  if (head.words.length === 0)
    diagnostics.report("syntax", "expected the species that this file needs", head.span);
  const absent = head.words.map(({ text }) => text).filter((name) => !draft.species.has(name));
  if (absent.length === 0) return;
  const message = `this file changes ${base}, but nothing before it has ${listNames(absent)}`;
  diagnostics.abort("invalid-edit", message, head.span, {
    hint: "in a file of your own, include that mechanism with an @ line, and this file below it",
  });
}

/** What becomes of each reaction that changes. Undefined removes it. */
type ReactionReplacements = Map<Reaction, Reaction | undefined>;
type Action = (
  matches: readonly PatternMatch[],
  value: Word,
  context: SectionContext,
) => ReactionReplacements | undefined;

const ACTION = new RegExp(
  String.raw`\s(?:(${OPTION_KEYS.EDIT.line.join("|")})\s*=|(REMOVE|ONLY)$)`,
  "i",
);

const channelKey = ({ reactants, photolytic }: Reaction): string =>
  [...reactants.toSorted(), photolytic].join(" ");

const changed = (
  matches: readonly PatternMatch[],
  change: (match: PatternMatch) => Partial<Reaction>,
): ReactionReplacements =>
  new Map(matches.map((match) => [match.reaction, { ...match.reaction, ...change(match) }]));

function readExpression({ span }: Word, context: SectionContext): Expression | undefined {
  const syntax = parseExpression(span, context.diagnostics);
  const expression = syntax && spanned(context.coefficients.expression(syntax), span);
  if (!expression || !((evaluateConstant(expression) ?? 0) < 0)) return expression;
  context.diagnostics.report("invalid-value", "this cannot be negative", span);
  return undefined;
}

/** Whether no two have the same reactants. If they did, each would get the whole of a rate. */
function areApart(
  matches: readonly PatternMatch[],
  { span }: Word,
  { diagnostics }: SectionContext,
): boolean {
  const seen = new Map<string, Reaction>();
  for (const { reaction } of matches) {
    const first = seen.get(channelKey(reaction));
    seen.set(channelKey(reaction), reaction);
    if (!first) continue;
    const message = `this finds two channels, ${equationOf(first)} and ${equationOf(reaction)}`;
    diagnostics.report("invalid-edit", message, span, {
      hint: "name the products of one, or scale both with FACTOR=",
    });
    return false;
  }
  return true;
}

const ACTIONS: Record<string, Action> = {
  REMOVE: (matches) => new Map(matches.map(({ reaction }) => [reaction, undefined])),

  FACTOR(matches, value, context) {
    const factor = readExpression(value, context);
    return (
      factor &&
      changed(matches, ({ reaction }) => ({
        rate: spanned(product(reaction.rate, factor), value.span),
      }))
    );
  },

  RATE(matches, value, context) {
    const k = readExpression(value, context);
    if (!k || !areApart(matches, value, context)) return undefined;
    return changed(matches, ({ inRate }) => ({
      rate: spanned(product(k, ...inRate.map(concentration)), value.span),
    }));
  },

  PRODUCTS(matches, value, context) {
    const { draft } = context;
    const terms = value.text === "" ? [] : readTerms(value, context);
    if (!terms?.every(({ word }) => draft.resolveSpecies(word))) return undefined;
    return changed(matches, ({ reaction }) => {
      const counters = reaction.products.filter(({ name }) => isCounter(draft.species.get(name)!));
      return { products: mergeProducts([...terms, ...counters]), span: value.span };
    });
  },

  ONLY(matches, value, context) {
    if (!areApart(matches, value, context)) return undefined;
    const channels = new Map(matches.map((each) => [channelKey(each.reaction), [] as Reaction[]]));
    for (const each of context.draft.mechanism.reactions)
      channels.get(channelKey(each))?.push(each);
    const kept = changed(matches, ({ reaction }) => {
      const rates = channels.get(channelKey(reaction))!.map(({ rate }) => rate);
      return { rate: spanned(sum(rates), value.span) };
    });
    return new Map([...channels.values()].flat().map((each) => [each, kept.get(each)]));
  },
};

export function lowerEdit({ head, lines }: SectionSyntax, context: SectionContext): void {
  const { draft, diagnostics } = context;
  const optional = head.words[0]?.text.toUpperCase() === "OPTIONAL";
  expectNoWords(head.words.slice(optional ? 1 : 0), diagnostics);
  new SectionOptions(head, [], diagnostics);
  for (const line of lines) {
    const action = ACTION.exec(line.text);
    if (!action) {
      const message = "expected FACTOR=, RATE=, PRODUCTS=, ONLY or REMOVE after the reactions";
      diagnostics.report("syntax", message, line.span, { hint: "as in A + OH = ...  FACTOR=2" });
      continue;
    }
    const matches = findReactions(trimmedPart(line, 0, action.index), optional, context);
    if (!matches?.length) continue;
    const value = trimmedPart(line, action.index + (action[1] ? action[0].length : 0));
    const changes = ACTIONS[(action[1] ?? action[2]).toUpperCase()](matches, value, context);
    if (!changes) continue;
    draft.transform((mechanism) => ({
      ...mechanism,
      reactions: mechanism.reactions.flatMap((each) =>
        changes.has(each) ? (changes.get(each) ?? []) : each,
      ),
    }));
  }
}
