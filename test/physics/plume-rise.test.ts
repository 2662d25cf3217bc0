import { expect, it } from "vitest";
import { plumeExtent, plumeRise, spreadOverLayers } from "../../physics/plume-rise.js";
import { expectClose } from "../support/numbers.js";

it("gives Briggs's rise in neutral and in stable air", () => {
  // 21.425 × 16^¾ / 2; 38.71 × 243^⅗ / 3; 2.6 × (27 / 0.001)^⅓.
  expectClose(plumeRise(16, 2, 0), 85.7);
  expectClose(plumeRise(243, 3, -1e-4), 348.39);
  expectClose(plumeRise(54, 2, 1e-3), 78);
});

// F = 9.80665 × 20 × 2² × (1 − 300/400) = 196.13 m⁴/s³, and so 38.71 F^⅗ = 919.1 m²/s.
const STACK = { height: 100, diameter: 4, temperature: 400, velocity: 20 };

it.each([
  // Pasquill's classes E and F have dθ/dz = 0.020 and 0.035 K/m, for 2.6 (F T / (u g dθ/dz))^⅓.
  ["class E", 5, 0.0102, 101.787],
  ["class F", 5, 0.0252, 84.466],
  ["isothermal air", 5, 0, 129.11],
  ["dry adiabatic air", 5, -0.0098, 183.82],
  ["unstable air", 5, -0.02, 183.82],
  ["calm air, as in 1 m/s", 0, undefined, 919.1],
])("centres a plume at its rise in %s", (_, wind, temperatureGradient, rise) => {
  const [bottom, top] = plumeExtent(STACK, { temperature: 300, wind, temperatureGradient });
  expectClose((bottom + top) / 2 - 100, rise, 2e-4);
  expectClose(top - bottom, rise, 2e-4);
});

it("keeps in the top layer what would lie above it", () => {
  const shares = new Float64Array(3);
  spreadOverLayers(50, 450, Float64Array.of(100, 200, 300), shares);
  expect([...shares]).toEqual([0.125, 0.25, 0.625]);
});
