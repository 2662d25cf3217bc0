import type { Span, Word } from "../../../io/source.js";
import { listNames } from "../../../io/suggest.js";
import { concentration, type Expression } from "../../ir/expression.js";
import type { Draft } from "../draft.js";
import { MCM_COEFFICIENTS } from "../mcm/coefficients.js";
import { LATEST_MCM } from "../mcm/version.js";
import type { RxnSpeciesTable } from "./species.js";

/** Supplies KMT08 and the MCM's other generic coefficients to expressions that use them undefined. */
export class BuiltInCoefficients {
  private readonly firstUses = new Map<string, Span>();

  constructor(
    private readonly draft: Draft,
    private readonly species: RxnSpeciesTable,
  ) {}

  define({ text: name, span }: Word): Expression | undefined {
    const value = MCM_COEFFICIENTS.get(name)?.((gas) =>
      concentration(this.species.useInRate({ text: gas, span })),
    );
    if (!value) return undefined;
    this.firstUses.set(name, span);
    return this.draft.define(name, value, span);
  }

  report(): void {
    const [span] = this.firstUses.values();
    if (!span) return;
    const names = listNames([...this.firstUses.keys()].sort());
    const message = `the MCM v${LATEST_MCM} supplies what this file does not define: ${names}`;
    this.draft.diagnostics.report("built-in-value", message, span);
  }
}
