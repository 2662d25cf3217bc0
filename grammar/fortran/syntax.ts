import type { DiagnosticCode } from "../../io/catalogue.js";
import type { Span, Word } from "../../io/source.js";

/** Code that cannot be read or evaluated. It is reported only if a result could depend on it. */
export interface DeferredError {
  readonly kind: "error";
  readonly code: DiagnosticCode;
  readonly message: string;
  readonly hint?: string;
  readonly span: Span;
  /** The statements inside a construct that is not supported. */
  readonly body?: FortranStatement[];
}

export function deferredError(
  code: DiagnosticCode,
  message: string,
  span: Span,
  hint?: string,
): DeferredError {
  return { kind: "error", code, message, span, hint };
}

export function unsupported(what: string, span: Span, hint?: string): DeferredError {
  return deferredError("unsupported", `${what} is not supported`, span, hint);
}

// Expressions

export interface NumberLiteral {
  readonly kind: "number";
  readonly value: number;
  readonly isInteger: boolean;
  /** The kind after an underscore; "8" for a D exponent. */
  readonly kindSuffix?: string;
  readonly span: Span;
}

export interface NameReference {
  readonly kind: "name";
  readonly name: string;
  readonly span: Span;
}

/** `name(operands)`: a function call or a part of an array. Only declarations tell which. */
export interface CallReference {
  readonly kind: "call";
  readonly name: string;
  readonly operands: readonly ActualArgument[];
  readonly span: Span;
}

/** `parent%name` or `parent%name(operands)`. */
export interface ComponentReference {
  readonly kind: "component";
  readonly parent: Designator;
  readonly name: string;
  readonly operands?: readonly ActualArgument[];
  readonly span: Span;
}

export type Designator = NameReference | CallReference | ComponentReference;

/** `parentheses` makes a value of a variable that is passed as `(x)`. */
export type FortranOperator =
  | "add"
  | "negate"
  | "multiply"
  | "divide"
  | "power"
  | "concatenate"
  | "parentheses"
  | "<"
  | "<="
  | ">"
  | ">="
  | "=="
  | "/="
  | "not"
  | "and"
  | "or"
  | "eqv"
  | "neqv";

export interface FortranOperation {
  readonly kind: "operation";
  readonly operator: FortranOperator;
  /** `add`, `and` and `or` take any number. A subtracted term is wrapped in `negate`. */
  readonly operands: readonly FortranExpression[];
  readonly span: Span;
}

/** `i = first, last, step` */
export interface LoopControl {
  readonly counter: NameReference;
  readonly bounds: readonly FortranExpression[];
}

/** `(items, i = first, last)` in an array constructor or a DATA statement. */
export interface ImpliedDo extends LoopControl {
  readonly kind: "implied-do";
  readonly items: readonly ListItem[];
  readonly span: Span;
}

export type ListItem = FortranExpression | ImpliedDo;

export interface ArrayConstructor {
  readonly kind: "array";
  readonly type?: TypeSpec;
  readonly items: readonly ListItem[];
  readonly span: Span;
}

export type FortranExpression =
  | NumberLiteral
  | { readonly kind: "logical"; readonly value: boolean; readonly span: Span }
  | { readonly kind: "text"; readonly value: string; readonly span: Span }
  | Designator
  | FortranOperation
  | ArrayConstructor
  | DeferredError;

/** `first:last:stride` */
export interface SubscriptTriplet {
  readonly kind: "triplet";
  readonly first?: FortranExpression;
  readonly last?: FortranExpression;
  readonly stride?: FortranExpression;
  readonly span: Span;
}

export interface KeywordArgument {
  readonly kind: "keyword";
  readonly name: string;
  readonly value: FortranExpression;
  readonly span: Span;
}

export type ActualArgument = FortranExpression | SubscriptTriplet | KeywordArgument;

export function isDesignator(syntax: ActualArgument | ListItem): syntax is Designator {
  return syntax.kind === "name" || syntax.kind === "call" || syntax.kind === "component";
}

/** The `a` of `a(1)%b`. */
export function baseName(designator: Designator): string {
  return designator.kind === "component" ? baseName(designator.parent) : designator.name;
}

// Declarations

export type BaseType = "real" | "integer" | "logical" | "text" | "complex" | "structure";

export interface TypeSpec {
  readonly base: BaseType;
  /** The kind of a number, or the length of a text. "assumed" is the length `*`. */
  readonly size?: FortranExpression | "assumed";
  /** The name of a derived type. */
  readonly name?: string;
}

export const ATTRIBUTES = [
  "ALLOCATABLE",
  "CONTIGUOUS",
  "DIMENSION",
  "EXTERNAL",
  "INTENT",
  "INTRINSIC",
  "OPTIONAL",
  "PARAMETER",
  "POINTER",
  "PRIVATE",
  "PROTECTED",
  "PUBLIC",
  "SAVE",
  "TARGET",
  "VALUE",
  "VOLATILE",
] as const;

export type FortranAttribute = (typeof ATTRIBUTES)[number] | "INTENT(IN)" | "INTENT(OUT)";

/** One dimension of an array. With no upper bound, the actual argument gives its extent. */
export interface DimensionSpec {
  readonly lower?: FortranExpression;
  readonly upper?: FortranExpression;
  /** The upper bound is `*`. */
  readonly isAssumedSize?: boolean;
}

export interface DeclaredName {
  readonly name: Word;
  /** Absent from statements that only give an attribute. */
  readonly type?: TypeSpec;
  readonly dimensions?: readonly DimensionSpec[];
  readonly initial?: FortranExpression;
  /** The name of its COMMON block in upper case; empty for the blank one. */
  readonly commonBlock?: string;
}

/** A bare SAVE, PUBLIC or PRIVATE has no names, and holds for the whole scope. */
export interface FortranDeclaration {
  readonly kind: "declaration";
  readonly attributes: readonly FortranAttribute[];
  readonly names: readonly DeclaredName[];
  readonly span: Span;
}

export interface ImplicitStatement {
  readonly kind: "implicit";
  /** By first letter, in upper case. IMPLICIT NONE has none. */
  readonly types: ReadonlyMap<string, TypeSpec>;
  readonly span: Span;
}

export interface DataStatement {
  readonly kind: "data";
  readonly groups: readonly {
    readonly targets: readonly ListItem[];
    readonly values: readonly { repeat?: FortranExpression; value: FortranExpression }[];
  }[];
  readonly span: Span;
}

export interface UseStatement {
  readonly kind: "use";
  readonly module: Word;
  readonly only: boolean;
  /** The module's name for each listed local name, both in upper case. */
  readonly names: ReadonlyMap<string, string>;
  readonly span: Span;
}

/** A module, a BLOCK DATA unit or the definition of a derived type. */
export interface NamedBlock<Kind extends "module" | "block-data" | "type"> {
  readonly kind: Kind;
  readonly name: Word;
  readonly body: FortranStatement[];
  readonly span: Span;
}

export interface Subprogram {
  readonly kind: "subprogram";
  readonly name: Word;
  readonly dummies: readonly Word[];
  /** The variable that holds a function's value. A subroutine has none. */
  readonly result?: Word;
  readonly isRecursive?: boolean;
  readonly isElemental?: boolean;
  readonly body: FortranStatement[];
  readonly span: Span;
}

// Executable statements

export interface AssignmentStatement {
  readonly kind: "assignment";
  readonly target: Designator;
  readonly value: FortranExpression;
  readonly span: Span;
}

/** IF, ELSE IF and ELSE, or WHERE and ELSEWHERE. The last clause may lack a condition. */
export interface Conditional {
  readonly kind: "if" | "where";
  readonly clauses: { condition?: FortranExpression; body: FortranStatement[] }[];
  readonly span: Span;
}

export interface SelectCase {
  readonly kind: "select";
  readonly selector: FortranExpression;
  /** CASE DEFAULT has no values. */
  readonly clauses: { values?: readonly ActualArgument[]; body: FortranStatement[] }[];
  readonly span: Span;
}

export interface DoLoop {
  readonly kind: "do";
  /** The construct's name, in upper case. */
  readonly name?: string;
  readonly control?: LoopControl;
  /** That of DO WHILE. */
  readonly condition?: FortranExpression;
  readonly body: FortranStatement[];
  readonly span: Span;
}

export interface JumpStatement {
  readonly kind: "jump";
  readonly keyword: "RETURN" | "EXIT" | "CYCLE" | "GOTO";
  /** The name of a loop, or a label. */
  readonly target?: string;
  readonly span: Span;
}

export type FortranStatement =
  | FortranDeclaration
  | ImplicitStatement
  | DataStatement
  | UseStatement
  | NamedBlock<"module">
  | NamedBlock<"block-data">
  | NamedBlock<"type">
  | Subprogram
  | AssignmentStatement
  | Conditional
  | SelectCase
  | DoLoop
  | JumpStatement
  | DeferredError
  | { readonly kind: "equivalence"; readonly names: readonly Word[]; readonly span: Span }
  | { readonly kind: "label"; readonly label: string; readonly span: Span }
  | { readonly kind: "call-statement"; readonly call: CallReference; readonly span: Span }
  /** PRINT or WRITE. `unit` may be a text that it fills; `changed` are its counters and statuses. */
  | {
      readonly kind: "output";
      readonly unit?: string;
      readonly changed: readonly string[];
      readonly span: Span;
    };

const SPECIFICATIONS: ReadonlySet<FortranStatement["kind"]> = new Set([
  "declaration",
  "implicit",
  "data",
  "use",
  "type",
  "equivalence",
  "subprogram",
  "block-data",
]);

/** Whether a statement declares or defines something, and is not executed. */
export function isSpecification({ kind }: FortranStatement): boolean {
  return SPECIFICATIONS.has(kind);
}
