import type { Span, Word } from "../../io/source.js";
import type { AssignmentSyntax, ExpressionSyntax, NumberSyntax } from "../expression/syntax.js";

/** `A^B@C`, which is A (T/300)^B exp(-C/T). */
export interface CmaqTermSyntax {
  readonly a: number;
  readonly b?: number;
  readonly c?: number;
  readonly span: Span;
}

export const REFERENCE_KINDS = [
  "photolysis",
  "heterogeneous",
  "operator",
  "multiple",
  "reverse",
] as const;

/** What follows a term: `/<J>`, `~<H>`, `?OPERATOR`, `*K<label>` or `*E<label>`. */
export interface ReferenceSyntax {
  readonly kind: (typeof REFERENCE_KINDS)[number];
  readonly name: Word;
}

export type RateSyntax = { readonly span: Span } & (
  | { readonly kind: "terms"; readonly marker?: Word; readonly terms: readonly CmaqTermSyntax[] }
  | { readonly kind: "reference"; readonly term?: CmaqTermSyntax; readonly to: ReferenceSyntax }
  | { readonly kind: "formula"; readonly value: ExpressionSyntax }
);

export interface CmaqReactionSyntax {
  readonly label?: Word;
  readonly reactants: readonly Word[];
  readonly products: readonly { readonly name: Word; readonly yield: number }[];
  readonly rate: RateSyntax;
  readonly span: Span;
}

export interface ConstantSyntax {
  readonly name: Word;
  readonly ppm: NumberSyntax;
}

export interface CmaqSyntax {
  readonly name?: Word;
  /** Whether rates are in ppm and minutes, instead of molecule, cm³, second. */
  readonly inPpm: boolean;
  /** In their values `K<label>` and `C<species>` are names, written without blanks. */
  readonly operators: readonly AssignmentSyntax[];
  readonly eliminated: readonly Word[];
  readonly reactions: readonly CmaqReactionSyntax[];
  readonly constants: readonly ConstantSyntax[];
  readonly functions: readonly AssignmentSyntax[];
  /** Every `<label>` and assigned name, also of faulty statements: a use of one gives no second error. */
  readonly introduced: ReadonlySet<string>;
}
