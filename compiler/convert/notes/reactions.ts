// Undoes what rows.ts did to the equations, and gives reactions their labels back.
import type { Diagnostics } from "../../../io/diagnostic.js";
import { LIMITS } from "../../../io/limits.js";
import {
  AIR,
  concentration,
  isNumber,
  memoised,
  ONE,
  product,
  spanned,
  sum,
  type Expression,
} from "../../ir/expression.js";
import {
  equationOf,
  mergeProducts,
  netChanges,
  type Mechanism,
  type Reaction,
} from "../../ir/mechanism.js";
import { scaled } from "../../ir/rewrite.js";
import { inlineDefinitions } from "../inline.js";
import { agree, createProbe } from "../probe.js";
import { once } from "../rows.js";
import { matchArrhenius, isAir, operandsOf } from "../match-laws.js";
import {
  attempt,
  choiceIn,
  expectKeys,
  MalformedNote,
  nameIn,
  StaleNote,
  termsIn,
} from "./atoms.js";
import type { ReadNote } from "./syntax.js";

const KEYS = ["label", "light", "reactants", "omit", "makes", "part", "copy"];

/** What a note calls a reaction in a dialect that has no labels. */
export const unlabelled = ({ reactants }: Reaction): string => `(${reactants.join("+")})`;

/** Each note is about the next reaction below it, and names that as a check. */
function notesByReaction(
  reactions: readonly Reaction[],
  notes: readonly ReadNote[],
  diagnostics: Diagnostics,
): Map<Reaction, ReadNote> {
  const found = new Map<Reaction, ReadNote>();
  for (const source of new Set(notes.map(({ span }) => span.source))) {
    const own = reactions.filter(({ span }) => span.source.path === source.path);
    own.sort((a, b) => a.span.start - b.span.start);
    const ownNotes = notes.filter(({ span }) => span.source === source);
    let next = 0;
    ownNotes.forEach((note, index) => {
      while (next < own.length && own[next].span.start < note.span.start) next++;
      const reaction = own.at(next);
      const limit = ownNotes.at(index + 1)?.span.start ?? Infinity;
      attempt(note, diagnostics, () => {
        expectKeys(note, (key) => KEYS.includes(key));
        const isNext = reaction && reaction.span.start < limit;
        if (!isNext || ![reaction.label, unlabelled(reaction)].includes(note.subject)) {
          throw new StaleNote(
            `this note is not used: the reaction below it is not ${note.subject}`,
          );
        }
        found.set(reaction, note);
      });
    });
  }
  return found;
}

export function restoreReactions(
  mechanism: Mechanism,
  notes: readonly ReadNote[],
  diagnostics: Diagnostics,
): Mechanism {
  if (notes.length === 0) return mechanism;
  const noteOf = notesByReaction(mechanism.reactions, notes, diagnostics);
  const restorer = new Restorer(mechanism);
  const whole: { reaction: Reaction; note?: ReadNote }[] = [];
  const carried = new Set<string>();
  for (const reaction of mechanism.reactions) {
    const note = noteOf.get(reaction);
    const last = whole.at(-1);
    const isPart = note?.fields.part !== undefined && !isTerm(note);
    whole.push({ reaction, note: isPart ? undefined : note });
    if (!isPart) continue;
    attempt(note, diagnostics, () => {
      const part = choiceIn(note.fields.part!.join(), ["helper", "plus", "minus", "term"]);
      if (part !== "helper") {
        const joined = restorer.joined(last?.reaction, reaction, part === "plus" ? 1 : -1);
        last!.reaction = joined;
      } else if (netChanges(reaction).length > 0 && !isNumber(reaction.rate, 0)) {
        throw new StaleNote("this reaction is kept: it now changes species, and so is no helper");
      } else if (reaction.rate.kind === "definition") carried.add(reaction.rate.name);
      whole.pop();
    });
  }
  const reactions: Reaction[] = [];
  for (const { reaction, note } of whole) {
    reactions.push(reaction);
    if (!note) continue;
    attempt(note, diagnostics, () => {
      reactions.splice(-1, 1, restorer.restored(reaction, note));
      if (isTerm(note)) reactions.splice(-2, 2, addRates(reactions.at(-2), reactions.at(-1)!));
    });
  }
  return inlineCarried({ ...mechanism, reactions }, carried);
}

/** A k that a helper only held for an operator goes back into that operator, or vanishes if it is 1. */
function inlineCarried(mechanism: Mechanism, carried: ReadonlySet<string>): Mechanism {
  if (carried.size === 0) return mechanism;
  const inlined = inlineDefinitions(mechanism, ({ name, value }) =>
    carried.has(name) ? value : undefined,
  );
  const simplify: (expression: Expression) => Expression = memoised((expression) => {
    if (expression.kind !== "operation") return expression;
    const operands = expression.operands.map(simplify);
    const [left, right] = operands.map(isOne);
    if (expression.operator === "multiply" && (left || right)) return operands[left ? 1 : 0];
    return { ...expression, operands };
  });
  const definitions = inlined.definitions.map((each) => ({ ...each, value: simplify(each.value) }));
  return { ...inlined, definitions };
}

function isOne(expression: Expression): boolean {
  const term = matchArrhenius(expression);
  return term?.a === 1 && term.e === 0 && term.n === 0;
}

const isTerm = ({ fields }: ReadNote): boolean => fields.part?.join() === "term";

function addRates(first: Reaction | undefined, term: Reaction): Reaction {
  if (!first || equationOf(first) !== equationOf({ ...term, photolytic: first.photolytic }))
    throw new StaleNote(
      "this reaction is kept apart: it no longer has the equation of the one above",
    );
  return { ...first, rate: spanned(sum([first.rate, term.rate]), first.span) };
}

class Restorer {
  private readonly species: Map<string, boolean>;
  private readonly values: Map<string, Expression>;
  private readonly originals = new Map<string, Reaction>();
  private probe?: ReturnType<typeof createProbe>;

  constructor(private readonly mechanism: Mechanism) {
    this.species = new Map(mechanism.species.map(({ name, constant }) => [name, constant]));
    this.values = new Map(mechanism.definitions.map(({ name, value }) => [name, value]));
  }

  joined(first: Reaction | undefined, part: Reaction, sign: number): Reaction {
    const probe = (this.probe ??= createProbe(this.mechanism));
    const rate = probe(part.rate).map((value) => sign * value + 0);
    if (!first || unlabelled(first) !== unlabelled(part) || !agree(probe(first.rate), rate)) {
      throw new StaleNote(
        "this reaction is kept apart: it no longer has the reactants and rate of the one above",
      );
    }
    const added = scaled(netChanges(part), sign);
    return { ...first, products: mergeProducts([...first.products, ...added]) };
  }

  restored(reaction: Reaction, { fields }: ReadNote): Reaction {
    const { label, light, reactants, copy, omit = [], makes = [] } = fields;
    const made = termsIn(makes);
    // Only what concerns constants may differ from the equation as written.
    for (const name of [...omit, ...made.map((term) => term.name)]) this.expectConstant(name);
    const kept = reaction.products.filter(({ name }) => !omit.includes(name));
    return {
      ...reaction,
      label: label ? nameIn(label) : reaction.label,
      photolytic: light ? choiceIn(light.join(), ["yes", "no"]) === "yes" : reaction.photolytic,
      products: mergeProducts([...kept, ...made]),
      ...(copy && { copyOf: this.original(nameIn(copy), reaction) }),
      ...(reactants && { reactants, rate: this.rateFor(reactants, reaction) }),
    };
  }

  /** The file no longer has the reaction that its copies stem from, so the first copy stands for it. */
  private original(label: string, copy: Reaction): Reaction {
    if (!this.originals.has(label)) this.originals.set(label, { ...copy, label });
    return this.originals.get(label)!;
  }

  /** The rate that gives the same reaction rate with other constants among the reactants. */
  private rateFor(reactants: readonly string[], written: Reaction): Expression {
    if (reactants.length > LIMITS.order)
      throw new MalformedNote("this note has too many reactants");
    let { rate } = written;
    const surplus = mergeProducts([...once(reactants), ...scaled(once(written.reactants), -1)]);
    for (const { name, yield: count } of surplus) {
      if (count !== 0) this.expectConstant(name);
      for (let left = count; left < 0; left++) {
        rate =
          this.without(name, "divide", rate) ??
          product(rate, name === "M" ? AIR : concentration(name));
      }
      for (let left = count; left > 0; left--) {
        const rest = this.without(name, "multiply", rate);
        if (!rest) throw new StaleNote(`this note is not used: the rate has no factor ${name}`);
        rate = rest;
      }
    }
    return spanned(rate, written.span);
  }

  /** A product with one factor, or one divisor, taken out. */
  private without(
    name: string,
    role: "multiply" | "divide",
    rate: Expression,
  ): Expression | undefined {
    const isWanted = (factor: Expression): boolean =>
      factor.kind === "concentration" ? factor.name === name : name === "M" && isAir(factor);
    if (role === "multiply" && isWanted(rate)) return ONE;
    const value = rate.kind === "definition" ? this.values.get(rate.name)! : rate;
    const [left, right] = operandsOf(value, role) ?? [];
    if (!left) return undefined;
    if (isWanted(right)) return left;
    const rest = role === "multiply" ? this.without(name, role, left) : undefined;
    return rest && product(rest, right);
  }

  private expectConstant(name: string): void {
    if (!this.species.get(name))
      throw new StaleNote(`this note is not used: ${name} is no constant`);
  }
}
