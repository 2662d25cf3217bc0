// A scenario's `inputs` may replace the values of .COE and .LET.
import { isDeepStrictEqual } from "node:util";
import { withCoefficients } from "../compiler/coefficients.js";
import type { CoefficientValue } from "../compiler/lower/rxn/units.js";
import type { Program } from "../compiler/read.js";
import { Diagnostics } from "../io/diagnostic.js";
import { describeForScenario } from "../scenario/model-description.js";
import type { Scenario } from "../scenario/read.js";
import { isSeries } from "../scenario/schema/shapes.js";
import { readQuantitySignal } from "../scenario/series/series.js";
import { createScenarioContext } from "../scenario/setup.js";

/** The program as it is read with the scenario's values. One that has them already stays as it is. */
export function setCoefficients(program: Program, scenario: Scenario): Program {
  const { mechanism, reading } = program;
  const values = readCoefficientValues(program, scenario);
  if (values.size === 0 || isDeepStrictEqual(values, reading?.options.coefficients)) return program;
  if (mechanism !== reading?.mechanism) {
    const [name] = values.keys();
    const message = `${name} is a value of .COE or .LET, which cannot vary in a study that also changes the reactions`;
    new Diagnostics().abort("unsupported", message, scenario.locate(["inputs", name], "key"), {
      hint: "declare it under .INPUT",
    });
  }
  return withCoefficients(program, values);
}

function readCoefficientValues(
  program: Program,
  scenario: Scenario,
): Map<string, CoefficientValue> {
  const values = new Map<string, CoefficientValue>();
  for (const [name, given] of Object.entries(scenario.data?.inputs ?? {})) {
    if (!program.mechanism.coefficients?.includes(name)) continue;
    if (!isSeries(given)) {
      values.set(name, { value: given.value, unit: given.unit ?? "" });
      continue;
    }
    // The unit of a series may stand in its file. The set-up reads it again, and reports its faults.
    const description = describeForScenario(program);
    const context = createScenarioContext(description, scenario, {}, new Diagnostics());
    values.set(name, {
      unit: readQuantitySignal(context, given, ["inputs", name]).like?.unit ?? "",
    });
  }
  return values;
}
