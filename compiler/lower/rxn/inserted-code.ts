import type { ExpressionSyntax } from "../../../grammar/expression/syntax.js";
import { INS_PHASES, type RxnStatement } from "../../../grammar/rxn/syntax.js";
import type { Diagnostics } from "../../../io/diagnostic.js";
import type { Span } from "../../../io/source.js";
import { parseMarkedName, type MarkedName } from "./marked-names.js";

/** An assignment of an .INS section. */
export interface CodeLine {
  /** INIT runs once before the integration, DIFF before each use of the rates, SAVE at each output. */
  readonly phase: (typeof INS_PHASES)[number];
  /** The number of lines that run before it. */
  readonly position: number;
  readonly target: MarkedName;
  readonly value: ExpressionSyntax;
  readonly span: Span;
}

/** The assignments of all .INS sections, in the order in which they run. */
export class InsertedCode {
  readonly lines: CodeLine[] = [];
  /** The number of lines that have run when the rates are computed. */
  readonly linesBeforeRates: number;
  private readonly byCoefficient = new Map<string, CodeLine[]>();

  constructor(statements: readonly RxnStatement[], diagnostics: Diagnostics) {
    const code = statements.filter((statement) => statement.kind === "code");
    for (const phase of INS_PHASES) {
      for (const { assignment } of code.filter((statement) => statement.phase === phase)) {
        const target = parseMarkedName(assignment.target);
        if (target.mark !== "#" && target.mark !== "C") {
          const message = "code can only assign to a 'coefficient' or to a [concentration]";
          diagnostics.report("unsupported", message, target.span);
          continue;
        }
        const { value, span } = assignment;
        const line = { phase, position: this.lines.length, target, value, span };
        this.lines.push(line);
        if (target.mark !== "#") continue;
        this.byCoefficient.set(target.text, [...this.assignmentsTo(target.text), line]);
      }
    }
    this.linesBeforeRates = this.lines.filter(({ phase }) => phase !== "SAVE").length;
  }

  get coefficientNames(): string[] {
    return [...this.byCoefficient.keys()];
  }

  assignmentsTo(coefficient: string): readonly CodeLine[] {
    return this.byCoefficient.get(coefficient) ?? [];
  }

  /** The lines of DIFF and SAVE that set a concentration, which makes it a reported sum. */
  get reportedSums(): CodeLine[] {
    return this.lines.filter(({ phase, target }) => phase !== "INIT" && target.mark === "C");
  }

  /** The lines of INIT that set a concentration that no later phase overwrites. */
  get initialConcentrations(): CodeLine[] {
    const sums = new Set(this.reportedSums.map(({ target }) => target.text));
    return this.lines.filter(({ target }) => target.mark === "C" && !sums.has(target.text));
  }
}
