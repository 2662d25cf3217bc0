import { createZenithCurve, rateOn } from "../physics/light/zenith-curve.js";
import { listPhotolysisRates, qualifiedName } from "./lower/photolysis-catalogue.js";

export interface ListedPhotolysis {
  readonly name: string;
  readonly alias: string | null;
  /** Solar zenith angles in degrees, and the rate at each in s⁻¹. */
  readonly angles: readonly number[];
  readonly rates: readonly number[];
}

const ZENITH_ANGLES = [0, 30, 60, 80];

/** The photolysis rates that any mechanism can use by name, or those with `search` in a name. */
export function listPhotolysis(search = ""): ListedPhotolysis[] {
  return listPhotolysisRates()
    .map((rate) => ({
      name: qualifiedName(rate),
      alias: rate.alias ?? null,
      angles: ZENITH_ANGLES,
      rates: ZENITH_ANGLES.map((angle) => rateOn(createZenithCurve(rate)!, angle)),
    }))
    .filter(({ name, alias }) =>
      `${name} ${alias ?? ""}`.toUpperCase().includes(search.toUpperCase()),
    );
}
