// Matches a scenario's inputs to those of a model.
import type { Diagnostics } from "../io/diagnostic.js";
import type { Span } from "../io/source.js";
import { listNames } from "../io/suggest.js";
import { kppSun } from "../runtime/sun.js";
import { addAerosolInputs, type Moisture } from "./aerosol-inputs.js";
import { checkNames, reportMissing, type ScenarioContext } from "./context.js";
import { readQuantitySignal } from "./series/series.js";
import { smooth, constantSignal, type Signal } from "./series/signal.js";

export function readInputs(context: ScenarioContext, moisture: Moisture): Record<string, Signal> {
  const { model, data, locate, diagnostics } = context;
  const span = locate(["inputs"], "key");
  const known = new Map(model.inputs.map((input) => [input.name, input]));
  const inputs = new Map<string, Signal>();
  const coefficients = (context.mechanism.coefficients ?? []).map((name) => ({ name }));
  checkNames("input", ["inputs"], data.inputs ?? {}, [...model.inputs, ...coefficients], context);
  for (const [name, given] of Object.entries(data.inputs ?? {})) {
    const {
      signal,
      like: { unit },
    } = readQuantitySignal(context, given, ["inputs", name]);
    const wanted = known.get(name)?.unit;
    if (unit && wanted && unit !== wanted) {
      diagnostics.report(
        "invalid-scenario",
        `${name} is in ${wanted}, and this is not`,
        locate(["inputs", name]),
      );
    }
    inputs.set(name, signal);
  }

  addAerosolInputs(context, moisture, inputs);
  if (known.has("SUN") && !inputs.has("SUN")) {
    const midnight = context.calendar?.startOf("day");
    const start = midnight
      ? context.calendar!.diff(midnight).as("seconds")
      : (model.storedRun.start ?? 0);
    inputs.set(
      "SUN",
      smooth((time) => kppSun(start + time)),
    );
    const message = `SUN is not given, so it follows KPP's day, beginning ${start / 3600} h after midnight`;
    diagnostics.report("default-input", message, span);
  }
  return completeInputs(model, inputs, span, diagnostics);
}

/** Adds the model's defaults, with a warning. An input that has none must be given. */
export function completeInputs(
  model: ScenarioContext["model"],
  given: ReadonlyMap<string, Signal>,
  span: Span,
  diagnostics: Diagnostics,
): Record<string, Signal> {
  const unset = model.inputs.filter(({ name }) => !given.has(name));
  const required = unset.filter(({ fallback }) => fallback === undefined).map(({ name }) => name);
  reportMissing("input", required, span, "give them under inputs, in a scenario", diagnostics);
  const defaulted = unset.flatMap(({ name, fallback }) =>
    fallback === undefined ? [] : `${name} = ${fallback}`,
  );
  if (defaulted.length > 0) {
    diagnostics.report(
      "default-input",
      `inputs left at their defaults: ${listNames(defaulted)}`,
      span,
    );
  }
  return Object.fromEntries(
    model.inputs.map(({ name, fallback }) => [
      name,
      given.get(name) ?? constantSignal(fallback ?? 0),
    ]),
  );
}
