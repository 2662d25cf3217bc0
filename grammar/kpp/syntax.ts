import type { Span, Word } from "../../io/source.js";
import type { FortranExpression } from "../fortran/syntax.js";

/** A name with its signed coefficient: a species in an equation, or an atom in a composition. */
export interface KppTermSyntax {
  readonly name: Word;
  readonly coefficient: number;
  /** The coefficient as written, if there is one. */
  readonly written?: Word;
}

export interface KppEquationSyntax {
  readonly kind: "equation";
  readonly tag?: string;
  readonly reactants: readonly KppTermSyntax[];
  readonly products: readonly KppTermSyntax[];
  readonly rate: FortranExpression;
  readonly span: Span;
}

export interface DeclarationSyntax {
  readonly kind: "species";
  readonly fixed: boolean;
  readonly name: Word;
  readonly atoms: readonly KppTermSyntax[];
}

export interface InlineSyntax {
  readonly kind: "inline";
  /** Such as F90_INIT. */
  readonly type: Word;
  readonly body: Span;
}

export interface FamilySyntax {
  readonly kind: "family";
  readonly name: Word;
  readonly members: readonly KppTermSyntax[];
}

export type NameSection = "ATOMS" | "SETVAR" | "SETFIX" | "CHECK" | "MONITOR" | "LOOKAT";

export type KppStatement =
  | KppEquationSyntax
  | DeclarationSyntax
  | InlineSyntax
  | FamilySyntax
  /** `name` is in upper case, with no `#`. */
  | { readonly kind: "command"; readonly name: Word; readonly argument?: Word }
  | { readonly kind: "name"; readonly section: NameSection; readonly name: Word }
  | { readonly kind: "initial"; readonly name: Word; readonly value: FortranExpression }
  /** An equation that could not be read. It keeps the numbers of later reactions right. */
  | { readonly kind: "faulty-equation" };
