import type { Span, Word } from "../../io/source.js";
import type { AssignmentSyntax, ExpressionSyntax } from "../expression/syntax.js";

export interface FacsimileTermSyntax {
  readonly name: Word;
  readonly multiplier: number;
}

export interface FacsimileReactionSyntax {
  readonly kind: "reaction";
  readonly rate: ExpressionSyntax;
  readonly reactants: readonly FacsimileTermSyntax[];
  readonly products: readonly FacsimileTermSyntax[];
  readonly span: Span;
}

export interface VariablesSyntax {
  readonly kind: "variables";
  readonly names: readonly Word[];
}

/** In expressions, `J<4>` is a name. */
export type FacsimileStatement = FacsimileReactionSyntax | VariablesSyntax | AssignmentSyntax;

export interface FacsimileSyntax {
  readonly statements: readonly FacsimileStatement[];
  /** The names that statements start with, also faulty ones: a use of one gives no second error. */
  readonly introduced: ReadonlySet<string>;
}
