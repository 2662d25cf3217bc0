import type { Reader } from "../../../grammar/reader.js";
import type { RxnStatement } from "../../../grammar/rxn/syntax.js";
import type { Diagnostics } from "../../../io/diagnostic.js";
import type { Expression } from "../../ir/expression.js";
import type { Draft } from "../draft.js";
import type { Coefficients } from "../rxn/coefficients.js";
import type { CoefficientValue } from "../rxn/units.js";

export interface LanguageOptions {
  /** These replace the values of .COE and .LET. */
  readonly coefficients?: ReadonlyMap<string, CoefficientValue>;
  /** These multiply values of .COE and .LET, and so reach the values that are computed from them. */
  readonly coefficientFactors?: ReadonlyMap<string, number>;
  /**
   * Skips every .LUMP, to give the mechanism that the lumped one stands for. What later sections say
   * of a lump then fails, and is left undone.
   */
  readonly unlumped?: boolean;
}

/** What the lowering of a section works with. */
export interface SectionContext {
  readonly draft: Draft;
  readonly coefficients: Coefficients;
  /** The whole source, for what holds wherever it stands. */
  readonly statements: readonly RxnStatement[];
  readonly reader: Reader;
  readonly options: LanguageOptions;
  readonly diagnostics: Diagnostics;
  /** Those of .SURFACE, in cm and in cm² cm⁻³. */
  readonly surfaces: Map<string, { radius: Expression; area?: Expression }>;
  /** Steps to take once every section has been applied. */
  readonly atEnd: (() => void)[];
}
