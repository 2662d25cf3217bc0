import type { Diagnostics } from "../../../io/diagnostic.js";
import type { Source, Span } from "../../../io/source.js";
import { listNames } from "../../../io/suggest.js";
import { isConverted } from "../../convert/notes/syntax.js";
import type { Expression } from "../../ir/expression.js";
import { hasOlderFit, mcmPhotolysis } from "./photolysis.js";

export const LATEST_MCM = "3.3.1";

/** The version of the MCM that a source belongs to, and the photolysis fits that go with it. */
export class McmVersion {
  readonly version: string = LATEST_MCM;
  /** What in the source tells the version. */
  private readonly evidence?: string;
  private readonly olderFits = new Map<number, Span>();

  /** A converted file states in its notes each fit that is not the latest. */
  constructor(sources: readonly Source[]) {
    if (sources.some(isConverted)) return;
    const find = (pattern: RegExp): RegExpExecArray | undefined =>
      sources.map(({ text }) => pattern.exec(text)).find((match) => match !== null);
    const named = find(/\b(?:MCM[ _-]?v?(\d(?:\.\d)+)|CRI[ _-]?v?(2(?:\.\d)?))(?!\d)/i);
    if (named) {
      // CRI v2 and v2.1 were fitted to the MCM v3.1, and CRI v2.2 to v3.3.1.
      this.version = named[1] ?? (Number(named[2]) < 2.2 ? "3.1" : LATEST_MCM);
      this.evidence = `names ${named[0]}`;
    } else if (find(/\bJ\s*[(<]\s*57\s*[)>]/i) && !find(/\bJ\s*[(<]\s*20\s*[)>]/i)) {
      this.version = "3.2";
      this.evidence = "uses J57, which later versions lack";
    }
  }

  photolysis(number: number, span: Span): Expression {
    if (hasOlderFit(number, this.version) && !this.olderFits.has(number)) {
      this.olderFits.set(number, span);
    }
    return mcmPhotolysis(number, this.version);
  }

  isOlderFit(number: number): boolean {
    return this.olderFits.has(number);
  }

  /** One warning for the rates whose fits are not the latest. */
  reportOlderFits(diagnostics: Diagnostics): void {
    const [span] = this.olderFits.values();
    if (!span) return;
    const names = [...this.olderFits.keys()].sort((a, b) => a - b).map((number) => `J${number}`);
    const message = `the source ${this.evidence}, so it gets the fits of the MCM v3.1 and v3.2 for ${listNames(names)}`;
    diagnostics.report("built-in-value", message, span, {
      hint: `for those of v${LATEST_MCM}, name 'MCM v${LATEST_MCM}' in a comment on the first line`,
    });
  }
}
