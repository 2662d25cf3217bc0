import type { ReactionSyntax, RxnStatement } from "../../../grammar/rxn/syntax.js";
import { locate, type Span, type Word } from "../../../io/source.js";
import { spanned, substitution, type Expression } from "../../ir/expression.js";
import type { Reaction } from "../../ir/mechanism.js";
import { rateConstantName } from "../../ir/roles.js";
import type { Draft } from "../draft.js";
import { PLACEHOLDER } from "../expression.js";
import type { RxnSpeciesTable } from "./species.js";

/**
 * References to the rate constants of other reactions. A label means the first reaction that has it.
 * Its k becomes the definition k(label), so that all who share it follow a .REPLACE.
 */
export class Labels {
  private readonly written = new Map<string, ReactionSyntax>();
  /** The k of each reaction read so far, without its `#` factors, and how to put them back. */
  private readonly constants = new Map<
    string,
    { k: Expression; span: Span; reaction?: Reaction; scale?: (k: Expression) => Expression }
  >();
  private readonly pending: Word[] = [];

  constructor(
    statements: readonly RxnStatement[],
    private readonly draft: Draft,
    private readonly species: RxnSpeciesTable,
  ) {
    for (const each of statements.toReversed())
      if (each.kind === "reaction") this.written.set(each.label.text, each);
  }

  record(
    { label, span }: ReactionSyntax,
    k: Expression,
    reaction?: Reaction,
    scale?: (k: Expression) => Expression,
  ): void {
    if (!this.constants.has(label.text))
      this.constants.set(label.text, { k, span, reaction, scale });
  }

  order(label: string): number | undefined {
    const syntax = this.written.get(label);
    return syntax
      ? this.species.reactionOrder(syntax)
      : this.draft.labelled(label).at(0)?.reactants.length;
  }

  /** The k of an earlier reaction. */
  earlier(referrer: string, label: Word): Expression {
    const reference = this.share(label.text);
    if (reference) return reference;
    const later = this.written.get(label.text);
    const hint =
      later && `${label.text} is on line ${locate(later.span).line}; move it above this one`;
    this.draft.reportUnknownLabel(referrer, label, hint);
    return PLACEHOLDER;
  }

  /** The k of a reaction that may not have been read yet. */
  any(label: Word): Expression {
    if (!this.share(label.text)) this.pending.push(label);
    return { kind: "definition", name: rateConstantName(label.text) };
  }

  /** Defines what `any` has promised, as far as the reactions read so far allow. */
  settle(): void {
    for (const label of this.pending.splice(0)) this.any(label);
  }

  finish(): void {
    this.settle();
    for (const label of this.pending) {
      this.draft.reportUnknownLabel("K", label);
      this.draft.define(rateConstantName(label.text), PLACEHOLDER, label.span);
    }
  }

  /** Gives a label a new k, and returns what its reaction is to use. `k` may refer to the old one. */
  change({ text, span }: Word, k: Expression): Expression {
    const name = rateConstantName(text);
    const old = this.draft.definitions.get(name)?.value;
    this.constants.delete(text);
    if (!old) return k;
    const resolved = substitution((leaf) =>
      leaf.kind === "definition" && leaf.name === name ? old : undefined,
    )(k);
    return this.draft.define(name, resolved, span, text);
  }

  private share(label: string): Expression | undefined {
    const { draft } = this;
    const name = rateConstantName(label);
    if (draft.definitions.has(name)) return { kind: "definition", name };
    const reaction = draft.labelled(label).at(0);
    const recorded = this.constants.get(label);
    // A reaction of another dialect, or one that a section has changed, offers its whole rate.
    const isAsRead = recorded && (!reaction || reaction.rate === recorded.reaction?.rate);
    const source = isAsRead
      ? recorded
      : reaction && { k: reaction.rate, span: reaction.span, scale: undefined };
    if (!source) return undefined;
    const reference = draft.define(name, source.k, source.span, label);
    if (reaction)
      draft.replace({
        ...reaction,
        rate: spanned(source.scale?.(reference) ?? reference, reaction.span),
      });
    return reference;
  }
}
