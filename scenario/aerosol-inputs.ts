// The inputs that a scenario's `aerosol` section and its water supply.
import { saturationPressure } from "../physics/water.js";
import { BOLTZMANN, PHASE_INPUTS } from "../runtime/model.js";
import type { ScenarioContext } from "./context.js";
import { absorbingMassOf } from "./observed-carbon.js";
import { signalOf } from "./series/series.js";
import { combine, steady, type Signal } from "./series/signal.js";

/** What is known of the water in the air: molecules cm⁻³, at a temperature in kelvin. */
export interface Moisture {
  readonly water?: Signal;
  readonly temperature: Signal;
}

/** Adds to `inputs`, which hold what the scenario gives under that name. */
export function addAerosolInputs(
  match: ScenarioContext,
  { water, temperature }: Moisture,
  inputs: Map<string, Signal>,
): void {
  const { aerosol = {} } = match.data;
  const known = new Map(match.model.inputs.map((input) => [input.name, input]));
  const stated = (key: "primary" | "primaryMolarMass" | "absorbingMass" | "monolayer"): Signal[] =>
    aerosol[key] === undefined ? [] : [signalOf(match, aerosol[key], ["aerosol", key])];
  const least = [
    ...stated("absorbingMass"),
    ...stated("monolayer"),
    ...(aerosol.observed
      ? [absorbingMassOf(match, aerosol.observed, ["aerosol", "observed"])]
      : []),
  ];
  const given = [stated("primary"), stated("primaryMolarMass"), least];
  PHASE_INPUTS.forEach(({ name, unit, fallback }, index) => {
    if (known.get(name)?.unit !== unit) return;
    if (given[index].length > 0) inputs.set(name, combine(given[index], Math.max));
    else if (!inputs.has(name)) inputs.set(name, steady(fallback));
  });

  if (known.get("RH")?.unit !== "%" || inputs.has("RH")) return;
  const { humidity } = match.data;
  if (humidity !== undefined)
    inputs.set(
      "RH",
      combine([signalOf(match, humidity, ["humidity"])], (share) => 100 * share),
    );
  else if (water) {
    const percent = (density: number, kelvin: number): number =>
      (100 * density * 1e6 * BOLTZMANN * kelvin) / saturationPressure(kelvin);
    inputs.set("RH", combine([water, temperature], percent));
  }
}
