import type { Diagnostics } from "../../../../io/diagnostic.js";
import { LIMITS } from "../../../../io/limits.js";
import type { Span } from "../../../../io/source.js";

/** Stops code whose loops, calls or arrays would unroll without end. */
export class UnrollBudget {
  private operationsLeft = LIMITS.unrolled;
  private depth = 0;
  private openLoopsAndCalls = 0;

  constructor(private readonly diagnostics: Diagnostics) {}

  get isUnrolling(): boolean {
    return this.openLoopsAndCalls > 0;
  }

  addRate(): void {
    this.operationsLeft += LIMITS.unrolledPerRate;
  }

  spend(operations: number, span: Span): void {
    if ((this.operationsLeft -= operations) >= 0) return;
    const message = `loops, calls and arrays unroll to more than ${LIMITS.unrolled} operations`;
    this.diagnostics.abort("limit-exceeded", message, span);
  }

  /** Expressions, blocks and calls share one stack, so together they have twice the limit of one. */
  nested<T>(span: Span, run: () => T): T {
    if (this.depth > 2 * LIMITS.nesting) {
      const message = `calls and expressions are nested more than ${2 * LIMITS.nesting} levels deep`;
      this.diagnostics.abort("limit-exceeded", message, span);
    }
    this.depth++;
    try {
      return run();
    } finally {
      this.depth--;
    }
  }

  /** Runs a loop or a call, within which every operation counts. */
  unroll<T>(span: Span, run: () => T): T {
    this.openLoopsAndCalls++;
    try {
      return this.nested(span, run);
    } finally {
      this.openLoopsAndCalls--;
    }
  }
}
