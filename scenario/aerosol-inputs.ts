// The inputs that a scenario's `aerosol` section and its water supply.
import { saturationPressure } from "../physics/water.js";
import { BOLTZMANN, PHASE_INPUTS } from "../runtime/model.js";
import type { ScenarioContext } from "./context.js";
import { readAbsorbingMass } from "./observed-carbon.js";
import { readSignal } from "./series/series.js";
import { combine, constantSignal, type Signal } from "./series/signal.js";

/** What is known of the water in the air: molecules cm⁻³, at a temperature in kelvin. */
export interface Moisture {
  readonly water?: Signal;
  readonly temperature: Signal;
}

/** Adds to `inputs`, which hold what the scenario gives under that name. */
export function addAerosolInputs(
  context: ScenarioContext,
  { water, temperature }: Moisture,
  inputs: Map<string, Signal>,
): void {
  const { aerosol = {} } = context.data;
  const known = new Map(context.model.inputs.map((input) => [input.name, input]));
  const readKey = (
    key: "primary" | "primaryMolarMass" | "absorbingMass" | "monolayer",
  ): Signal[] =>
    aerosol[key] === undefined ? [] : [readSignal(context, aerosol[key], ["aerosol", key])];
  const minimumMasses = [
    ...readKey("absorbingMass"),
    ...readKey("monolayer"),
    ...(aerosol.observed
      ? [readAbsorbingMass(context, aerosol.observed, ["aerosol", "observed"])]
      : []),
  ];
  const given = [readKey("primary"), readKey("primaryMolarMass"), minimumMasses];
  PHASE_INPUTS.forEach(({ name, unit, fallback }, index) => {
    if (known.get(name)?.unit !== unit) return;
    if (given[index].length > 0) inputs.set(name, combine(given[index], Math.max));
    else if (!inputs.has(name)) inputs.set(name, constantSignal(fallback));
  });

  if (known.get("RH")?.unit !== "%" || inputs.has("RH")) return;
  const { humidity } = context.data;
  if (humidity !== undefined)
    inputs.set(
      "RH",
      combine([readSignal(context, humidity, ["humidity"])], (share) => 100 * share),
    );
  else if (water) {
    const percent = (density: number, kelvin: number): number =>
      (100 * density * 1e6 * BOLTZMANN * kelvin) / saturationPressure(kelvin);
    inputs.set("RH", combine([water, temperature], percent));
  }
}
