import type { DiagnosticCode } from "../../io/catalogue.js";
import type { Span, Word } from "../../io/source.js";
import type { CallSyntax, ExpressionSyntax, NameSyntax } from "../expression/syntax.js";

/**
 * What Fortran adds to the common expressions is written as calls with these names, which no
 * function can have. A relation is named by its dotted spelling, such as `.LT.`.
 */
export const FORM = { list: "(/ /)", range: ":", keyword: "=", text: "''", omitted: "…" } as const;

/** Text that is not understood. It is an error only if a result could depend on it. */
export interface UnreadStatement {
  readonly kind: "fault";
  readonly code: DiagnosticCode;
  readonly message: string;
  readonly hint?: string;
  readonly span: Span;
}

export type Operand = ExpressionSyntax | UnreadStatement;
export type VariableReference = NameSyntax | CallSyntax;
export type TypeName = "real" | "integer" | "logical" | "text" | "structure";

export interface Entity {
  readonly name: Word;
  /** The extent or range of each dimension of an array. */
  readonly shape?: readonly Operand[];
  readonly initial?: Operand;
}

export interface Declaration {
  readonly kind: "declaration";
  /** Absent from DIMENSION, PARAMETER and DATA statements. */
  readonly type?: TypeName;
  readonly entities: readonly Entity[];
  readonly isPublic?: boolean;
  readonly isByValue?: boolean;
}

export interface Use {
  readonly kind: "use";
  readonly module: Word;
  readonly only: boolean;
  /** The module's name for each listed local name, both in upper case. */
  readonly names: ReadonlyMap<string, string>;
}

export interface FortranProcedure {
  readonly kind: "procedure";
  readonly name: Word;
  readonly parameters: readonly string[];
  /** The variable that holds a function's value. A subroutine has none. */
  readonly result?: Word;
  readonly type?: TypeName;
  readonly body: FortranStatement[];
}

export interface Module {
  readonly kind: "module";
  readonly name: Word;
  readonly body: FortranStatement[];
}

export interface Branch {
  readonly kind: "if";
  readonly condition: Operand;
  readonly body: FortranStatement[];
  readonly otherwise: FortranStatement[];
}

export interface Loop {
  readonly kind: "do";
  readonly counter: NameSyntax;
  /** First, last and perhaps the step. */
  readonly bounds: readonly Operand[];
  readonly body: FortranStatement[];
}

export type FortranStatement =
  | Declaration
  | Use
  | FortranProcedure
  | Module
  | Branch
  | Loop
  | UnreadStatement
  | { readonly kind: "assignment"; readonly target: VariableReference; readonly value: Operand }
  | { readonly kind: "call"; readonly call: CallSyntax }
  | { readonly kind: "return" | "exit" | "cycle"; readonly span: Span }
  /** PUBLIC or PRIVATE. With no names it sets the module's default. */
  | { readonly kind: "access"; readonly isPublic: boolean; readonly names: readonly string[] };

export function unsupported(what: string, span: Span, hint?: string): UnreadStatement {
  return { kind: "fault", code: "unsupported", message: `${what} is not supported`, span, hint };
}
