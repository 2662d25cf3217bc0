// A .PRP file is lowered on its own, with its numbers written in. To change one, .LET needs a new reading.
import type { RxnStatement } from "../../../grammar/rxn/syntax.js";
import type { Diagnostics } from "../../../io/diagnostic.js";
import { parseNumber } from "../../../io/number.js";
import { textOf } from "../../../io/source.js";
import type { Mechanism } from "../../ir/mechanism.js";
import { parseMarkedName } from "./marked-names.js";
import type { CoefficientValue } from "./units.js";

/** What the .LET lines of `statements` put in the place of the numbers of an included mechanism. */
export function findReplacedValues(
  statements: readonly RxnStatement<Mechanism>[],
  { name: model, constantValues }: Mechanism,
  diagnostics: Diagnostics,
): Map<string, CoefficientValue> {
  const values = new Map<string, CoefficientValue>();
  for (const statement of statements) {
    if (statement.kind !== "code" || statement.phase !== "LET") continue;
    const { text: name } = parseMarkedName(statement.assignment.target);
    if (!constantValues?.has(name)) continue;
    const { span } = statement.assignment.value;
    const value = parseNumber(textOf(span).trim());
    if (value !== undefined) values.set(name, { value, unit: "" });
    else
      diagnostics.report(
        "unsupported",
        `only a plain number can replace ${name} in ${model}`,
        span,
      );
  }
  return values;
}
