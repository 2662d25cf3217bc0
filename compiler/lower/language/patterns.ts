// Finds reactions by their reactants and products, as in `SCI + SO2 = SO3 + ...`.
import { trimmedPart, type Word } from "../../../io/source.js";
import { forEachLeaf } from "../../ir/expression.js";
import type { Reaction } from "../../ir/mechanism.js";
import { isCounter } from "../../ir/roles.js";
import { isLightName } from "../air-and-light.js";
import type { SectionContext } from "./context.js";

/** The species that one term of a pattern stands for. */
type PatternTerm = ReadonlySet<string>;

export interface PatternMatch {
  readonly reaction: Reaction;
  /** The species that each reactant of the pattern stood for, in order and without light. */
  readonly reactants: readonly string[];
  /** Those of them that the reaction has as a factor of its rate, as the MCM has H2O. */
  readonly inRate: readonly string[];
}

const OTHERS = "...";

/** The terms of one side; undefined if they are not joined by single plus signs. */
function splitTerms(side: Word): Word[] | undefined {
  const text = side.text.replace(/![^\n]*|&/g, (aside) => " ".repeat(aside.length));
  if (text.trim() !== "" && !text.split("+").every((term) => /^\s*[^\s#=]+\s*$/.test(term)))
    return undefined;
  return Array.from(text.matchAll(/[^\s+]+/g), ({ 0: name, index }) =>
    trimmedPart(side, index, index + name.length),
  );
}

/** A species, a family, or a name in which * is any text. */
function readPatternTerm(
  word: Word,
  mayBeAbsent: boolean,
  { draft }: SectionContext,
): PatternTerm | undefined {
  const family = draft.families.get(word.text);
  if (family) return new Set(family.members.map(({ name }) => name));
  if (draft.species.has(word.text) || !word.text.includes("*"))
    return mayBeAbsent || draft.resolveSpecies(word) ? new Set([word.text]) : undefined;
  const parts = word.text.split("*");
  const fits = (name: string): boolean => {
    let at = parts[0].length;
    for (const part of parts.slice(1, -1)) {
      const found = name.indexOf(part, at);
      if (found < 0) return false;
      at = found + part.length;
    }
    return name.startsWith(parts[0]) && name.slice(at).endsWith(parts.at(-1)!);
  };
  return new Set([...draft.species.keys()].filter(fits));
}

/** Gives each term another of `names`, among them the first `needed`. The result has their places. */
function pair(
  terms: readonly PatternTerm[],
  names: readonly string[],
  needed: number,
  taken: readonly number[] = [],
): readonly number[] | undefined {
  const left = needed - taken.filter((place) => place < needed).length;
  if (left > terms.length - taken.length) return undefined;
  if (taken.length === terms.length) return taken;
  for (const [place, name] of names.entries()) {
    if (taken.includes(place) || !terms[taken.length].has(name)) continue;
    const paired = pair(terms, names, needed, [...taken, place]);
    if (paired) return paired;
  }
  return undefined;
}

/** Bounds the search for a pairing. */
const MAX_TERMS = 8;

/** Undefined after an error. To find nothing is one, unless the pattern is `optional`. */
export function findReactions(
  pattern: Word,
  optional: boolean,
  context: SectionContext,
): PatternMatch[] | undefined {
  const { draft, diagnostics } = context;
  const sign = pattern.text.indexOf("=");
  const left = sign < 0 ? undefined : splitTerms(trimmedPart(pattern, 0, sign));
  const right = splitTerms(trimmedPart(pattern, sign + 1));
  if (!left || !right || Math.max(left.length, right.length) > MAX_TERMS) {
    const message = "expected the reactions to find, as in MPAN + OH = NO3 + ...";
    const hint = `a pattern has no yields, and at most ${MAX_TERMS} terms on a side`;
    diagnostics.report("syntax", message, pattern.span, { hint });
    return undefined;
  }
  const termsOf = (words: Word[]): (PatternTerm | undefined)[] =>
    words.map((word) => readPatternTerm(word, optional, context));
  const reactants = termsOf(
    left.filter(({ text }) => !isLightName(text) || draft.species.has(text)),
  );
  const products = termsOf(right.filter(({ text }) => text !== OTHERS));
  if (!reactants.every((term) => !!term) || !products.every((term) => !!term)) return undefined;
  const isLit = reactants.length < left.length;
  const isOpen = products.length < right.length;

  const matches = draft.mechanism.reactions.flatMap((reaction): PatternMatch[] => {
    const own = reaction.reactants;
    const isCandidate = own.every((name) => reactants.some((term) => term.has(name)));
    if (!isCandidate || reaction.photolytic !== isLit) return [];
    const names = [...own, ...constantsIn(reaction, context)];
    const places = pair(reactants, names, own.length);
    const made = reaction.products
      .map(({ name }) => name)
      .filter((name) => !isCounter(draft.species.get(name)!));
    if (!places || !pair(products, made, isOpen ? 0 : made.length)) return [];
    const inRate = places.filter((place) => place >= own.length).map((place) => names[place]);
    return [{ reaction, reactants: places.map((place) => names[place]), inRate }];
  });
  if (matches.length > 0 || optional) return matches;
  const message = `no reaction above is like ${pattern.text.replace(/\s+/g, " ")}`;
  const hint = isOpen ? undefined : "end the products with + ... to allow others";
  diagnostics.report("unknown-reaction", message, pattern.span, { hint });
  return undefined;
}

/** The constant species that a rate names itself, and not through a definition. */
function constantsIn({ rate }: Reaction, { draft }: SectionContext): Set<string> {
  const names = new Set<string>();
  forEachLeaf([rate], (leaf) => {
    if (leaf.kind === "concentration" && draft.species.get(leaf.name)?.constant)
      names.add(leaf.name);
  });
  return names;
}
