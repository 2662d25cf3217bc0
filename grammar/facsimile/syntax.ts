import type { Span, Word } from "../../io/source.js";
import type { AssignmentSyntax, ExpressionSyntax } from "../expression/syntax.js";

export interface TermSyntax {
  readonly name: Word;
  readonly multiplier: number;
}

export interface ReactionSyntax {
  readonly kind: "reaction";
  readonly rate: ExpressionSyntax;
  readonly reactants: readonly TermSyntax[];
  readonly products: readonly TermSyntax[];
  readonly span: Span;
}

export interface VariablesSyntax {
  readonly kind: "variables";
  readonly names: readonly Word[];
}

/** In expressions, `J<4>` is a name. */
export type FacsimileStatement = ReactionSyntax | VariablesSyntax | AssignmentSyntax;

export interface FacsimileSyntax {
  readonly statements: readonly FacsimileStatement[];
  /** The names that statements start with, also faulty ones: using one is no second fault. */
  readonly introduced: ReadonlySet<string>;
}
