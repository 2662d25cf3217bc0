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

it.each([
  // 3 × 4 × 20 / 5.
  ["neutral air", 300, undefined, 48],
  ["neutral air, if it is colder", 280, undefined, 48],
  // ISC3's crossover from momentum to buoyancy is at ΔT = 0.0297 Tₛ v^⅓ / d^⅔, here 9.9 K.
  ["neutral air, just short of the crossover", 309.8, undefined, 48],
  // Fₘ = 20² × 2² = 1600 m⁴/s² and s = 9.80665 × 0.035 / 300, for 1.5 (1600 / (5 × 0.033825))^⅓.
  ["class F", 300, 0.0252, 31.725],
])("lifts a jet by its momentum in %s", (_, temperature, temperatureGradient, rise) => {
  const air = { temperature: 300, wind: 5, temperatureGradient };
  const [bottom, top] = plumeExtent({ ...STACK, temperature }, air);
  expectClose((bottom + top) / 2 - 100, rise, 2e-4);
});

it("keeps in the top layer what would lie above it", () => {
  const shares = new Float64Array(3);
  spreadOverLayers(50, 450, Float64Array.of(100, 200, 300), shares);
  expect([...shares]).toEqual([0.125, 0.25, 0.625]);
});
