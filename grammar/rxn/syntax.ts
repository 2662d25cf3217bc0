import type { Span, Word } from "../../io/source.js";
import type { AssignmentSyntax, ExpressionSyntax } from "../expression/syntax.js";

/** A product, or a group of them, with the yields written before it (without their `#`). */
export type ProductSyntax =
  | { readonly yields: readonly Word[]; readonly species: Word }
  | { readonly yields: readonly Word[]; readonly group: readonly ProductSyntax[] };

export interface EquationSyntax {
  readonly reactants: readonly Word[];
  /** The reactants written `#name` or `#number`, without the `#`. They scale the rate. */
  readonly factors: readonly Word[];
  readonly products: readonly ProductSyntax[];
}

export interface ReactionSyntax {
  readonly kind: "reaction";
  readonly label: Word;
  /** The fields between the label and the semicolon. */
  readonly kinetics: readonly Word[];
  /** Present instead of `kinetics` where the rate is written as an expression. */
  readonly expression?: ExpressionSyntax;
  /** Stands in a .REPLACE section. */
  readonly replaces: boolean;
  /** The lines of numbers below a pressure-dependent reaction. */
  readonly parameters: readonly (readonly Word[])[];
  /** Absent on a line that only defines a rate constant, and on one that could not be read. */
  readonly equation?: EquationSyntax;
  /** An error in this reaction has been reported; it is kept so that its label stays known. */
  readonly faulty: boolean;
  readonly span: Span;
}

export const SPECIES_SECTIONS = [
  "ACT",
  "CON",
  "STS",
  "BLD",
  "RAD",
  "SLO",
  "DUM",
  "DUMACT",
  "DUMBLD",
  "DUMSLO",
] as const;

export type SpeciesSection = (typeof SPECIES_SECTIONS)[number];

/** Words, and then or between them options written KEY=value. Quotes around either are dropped. */
export interface Fields {
  readonly words: readonly Word[];
  /** Keys are in upper case. */
  readonly options: readonly { readonly key: Word; readonly value: Word }[];
  readonly span: Span;
}

/** The sections whose lines only their own lowering knows how to split. */
export const LINE_SECTIONS = [
  "SPECIES",
  "INPUT",
  "PHOTOLYSIS",
  "FAMILY",
  "REMOVE",
  "RENAME",
  "MIXTURE",
  "MAP",
  "ASSIGN",
  "LUMP",
  "EXPLICIT",
  "PRUNE",
  "COUNTER",
  "TAG",
  "CONDENSE",
  "YIELD",
  "SURFACE",
  "UPTAKE",
  "REQUIRE",
  "EDIT",
  "SCALE",
  "SUM",
  "NODIL",
  "DEP",
  "EMI",
  "GROUP",
  "CAMX",
] as const;

export interface SectionSyntax {
  readonly kind: "section";
  readonly name: (typeof LINE_SECTIONS)[number];
  /** What follows the name on the dot line. Its span is the whole line. */
  readonly head: Fields;
  /** Each with its continuation lines. */
  readonly lines: Word[];
}

/** In the order in which their code runs. */
export const INS_PHASES = ["INIT", "DIFF", "SAVE"] as const;

/** The words that start a rate that is neither numbers, a pressure-dependent form nor an expression. */
export const RATE_KEYWORDS = ["PF", "PHOT", "SAMEK", "COEF", "CONST", "CASEOF", "LTEMP"];

/** A condition after WHERE. */
export type ConditionSyntax =
  | { readonly kind: "and" | "or" | "not"; readonly operands: readonly ConditionSyntax[] }
  | {
      readonly kind: "compare";
      readonly key: Word;
      readonly operator: string;
      readonly value: Word;
    };

/** `Foreign` is whatever the caller makes of an included file in another dialect. */
export type RxnStatement<Foreign = unknown> =
  | SectionSyntax
  | { readonly kind: "foreign"; readonly content: Foreign }
  | ReactionSyntax
  /** The start or the end of a shipped file, which has units of its own. */
  | { readonly kind: "enter" | "leave" }
  | { readonly kind: "title"; readonly text: Word }
  /** A line of the header of a .PRP file, such as `TREF 300`. */
  | { readonly kind: "option"; readonly name: Word; readonly values: readonly Word[] }
  /** A dot line that stands alone, such as `.UNITS=PPM`; `name` is in upper case, with no dot. */
  | { readonly kind: "directive"; readonly name: Word; readonly values: readonly Word[] }
  | {
      readonly kind: "species";
      readonly section: SpeciesSection;
      readonly name: Word;
      readonly values: readonly Word[];
    }
  | { readonly kind: "coefficient"; readonly name: Word; readonly value: Word }
  | {
      readonly kind: "code";
      readonly phase: (typeof INS_PHASES)[number] | "LET";
      readonly assignment: AssignmentSyntax;
    };
