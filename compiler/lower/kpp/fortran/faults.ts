import type { UnreadStatement } from "../../../../grammar/fortran/syntax.js";
import type { DiagnosticCode } from "../../../../io/catalogue.js";
import type { Diagnostics } from "../../../../io/diagnostic.js";
import type { Span } from "../../../../io/source.js";
import { forEachLeaf, type Expression, type Leaf } from "../../../ir/expression.js";
import { real, type Scalar } from "./value.js";

export function fault(
  code: DiagnosticCode,
  message: string,
  span: Span,
  hint?: string,
): UnreadStatement {
  return { kind: "fault", code, message, span, hint };
}

/** Ends the evaluation of an expression, a function or a statement. */
export class Halt extends Error {
  constructor(readonly fault: UnreadStatement) {
    super(fault.message);
  }
}

/**
 * Code that no rate reaches must not block a load. So a value that cannot be worked out becomes a
 * leaf that stands for its fault, and only the faults that results depend on are reported.
 */
export class Faults {
  /** By the name of the leaf, which has a blank and so is no name of the source. */
  private readonly pending = new Map<string, UnreadStatement>();

  constructor(readonly diagnostics: Diagnostics) {}

  defer(fault: UnreadStatement): Scalar {
    const name = `fault ${this.pending.size}`;
    this.pending.set(name, fault);
    return real({ kind: "input", name, unit: "", span: fault.span });
  }

  /** Gives what `compute` does, or a value that stands for the fault that halted it. */
  attempt<T>(compute: () => T): T | Scalar {
    try {
      return compute();
    } catch (error) {
      if (error instanceof Halt) return this.defer(error.fault);
      throw error;
    }
  }

  /** The first fault in an expression. Definitions are not entered. */
  within(expression: Expression): UnreadStatement | undefined {
    let found: UnreadStatement | undefined;
    if (this.pending.size > 0) forEachLeaf([expression], (leaf) => (found ??= this.of(leaf)));
    return found;
  }

  report({ code, message, span, hint }: UnreadStatement): void {
    this.diagnostics.report(code, message, span, { hint });
  }

  reportAmong(leaves: readonly Leaf[]): void {
    for (const found of new Set(leaves.map((leaf) => this.of(leaf)))) {
      if (found) this.report(found);
    }
  }

  private of(leaf: Leaf): UnreadStatement | undefined {
    return leaf.kind === "input" ? this.pending.get(leaf.name) : undefined;
  }
}
