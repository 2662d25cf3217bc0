// "mechc/runtime/light": photolysis rates for a host model. Like the core, it runs in a browser.
import type { Model } from "../../runtime/model.js";
import { createZenithCurve, rateOn } from "./zenith-curve.js";

/**
 * Makes a function from the solar zenith angle in degrees to a model's photolysis rates in s⁻¹.
 * Throws a `RangeError` if some rate has neither a table nor a fit.
 */
export function photolysisByZenith<M extends Model>(
  model: M,
): (degrees: number) => Record<M["photolysis"][number]["name"], number> {
  const curves = model.photolysis.map((info) => {
    const curve = createZenithCurve(info);
    if (!curve) throw new RangeError(`The photolysis rate ${info.name} has no table and no fit`);
    return [info.name, curve] as const;
  });
  return (degrees) => {
    if (!(degrees >= 0 && degrees <= 180)) throw new RangeError(`${degrees} is no zenith angle`);
    const rates = curves.map(([name, curve]) => [name, rateOn(curve, degrees)]);
    return Object.fromEntries(rates) as Record<string, number>;
  };
}
