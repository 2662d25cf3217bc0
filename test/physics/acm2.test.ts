import fc from "fast-check";
import { expect, it } from "vitest";
import {
  backgroundDiffusivity,
  boundaryLayerDiffusivity,
  convectiveFraction,
  divertToThermals,
  inverseObukhovLength,
  localDiffusivity,
} from "../../physics/mixing/acm2.js";
import { ColumnDiffusion } from "../../physics/mixing/column.js";
import { expectAll, sum } from "../support/grid.js";
import { expectClose } from "../support/numbers.js";
import "../support/seed.js";

const layer = (height: number, theta: number, more = {}) => ({
  height,
  temperature: 300,
  virtualPotentialTemperature: theta,
  vapour: 0,
  cloudWater: 0,
  eastWind: 0,
  northWind: 0,
  ...more,
});
const scales = (inverseObukhovLength: number) => ({
  mixingHeight: 1000,
  frictionVelocity: 0.5,
  inverseObukhovLength,
});

it.each([
  // In neutral air Kz is 0.4 × 0.5 × 50 × 0.95² = 9.025 at 50 m, and 25 at 500 m.
  ["neutral air", 50, 0, 9.025],
  ["stable air, with φ = 1 + 5 × 0.5", 50, 0.01, 9.025 / 3.5],
  ["very stable air, with φ = 5 + 5", 500, 0.01, 2.5],
  ["the unstable surface layer, with φ = 1/√(1 + 16 × 0.5)", 50, -0.01, 9.025 * 3],
  ["the mixed layer, with φ = 1/√(1 + 16 × 3) from 100 m", 500, -0.03, 25 * 7],
  ["the air above", 1000, -0.03, 0],
])("scales Kz in %s", (_, height, inverse, expected) =>
  expectClose(boundaryLayerDiffusivity(height, scales(inverse)), expected),
);

it.each([
  [0, 1.0012],
  [0.1, 0.0012 + 1 / 3],
  [-0.32, 3],
])("takes Kz from the shear at Ri = %f", (richardson, factor) => {
  // At 200 m the mixing length is 40 m, and the shear is 5 m/s in 100 m.
  const rise = (richardson * 0.05 ** 2 * 100 * 300) / 9.80665;
  const above = layer(250, 300 + rise / 2, { eastWind: 3, northWind: -4 });
  expectClose(localDiffusivity(200, layer(150, 300 - rise / 2), above), 80 * factor, 1e-5);
});

it("finds a cloud unstable at a lapse rate that is stable in clear air", () => {
  // θ rises by 3 K/km, and along a moist adiabat at 300 K by about 6 K/km.
  const between = (cloudWater) => {
    const moist = { vapour: 0.022, cloudWater };
    return localDiffusivity(200, layer(150, 300, moist), layer(250, 300.3, moist));
  };
  expect(between(0)).toBeLessThan(1e-3);
  expect(between(1e-4)).toBeGreaterThan(10);
});

it("gives the Obukhov length of the heat fluxes", () => {
  // ρ cₚ = 1166.7 J m⁻³ K⁻¹, so w′θ′ = 0.2 K m/s, and L = −300 × 0.5³ / (0.4 × 9.80665 × 0.2).
  const length = (sensible, latent) =>
    1 / inverseObukhovLength({ sensible, latent }, 0.5, layer(10, 300), 1e5);
  expectClose(length(233.33, 0), -47.8, 1e-3);
  // A watt of latent heat gives 0.608 cₚ T / Lᵥ = 0.0752 of the buoyancy of a sensible one.
  expectClose(length(0, 233.33 / 0.0752), -47.8, 1e-3);
});

it("keeps the night's air stirred over a town, up to 500 m", () =>
  expectAll(
    [backgroundDiffusivity(50, 0), backgroundDiffusivity(50, 0.5), backgroundDiffusivity(600, 1)],
    [0.01, 0.505, 0.01],
  ));

it("has thermals only in a deep, unstable layer that is warmest at the ground", () => {
  const fraction = (inverse, second, third) =>
    convectiveFraction(
      scales(inverse),
      [layer(25, 300), layer(75, second)],
      Float64Array.of(50, 100, third, 3000),
    );
  // −h/L = 50: 1 / (1 + 0.4^(−2/3) 50^(−1/3) / 0.72) = 1 / (1 + 0.5/0.72).
  expectClose(fraction(-0.05, 299, 500), 0.72 / 1.22);
  expect([fraction(0.05, 299, 500), fraction(-0.05, 301, 500), fraction(-0.05, 299, 1100)]).toEqual(
    [0, 0, 0],
  );
});

it("spreads the thermals over the air up to the mixing height, and keeps the flux near the ground", () => {
  const column = {
    air: Float64Array.of(10, 20, 40, 80),
    exchange: Float64Array.of(8, 16, 4, 0),
    updraught: new Float64Array(4).fill(9),
  };
  divertToThermals(0.75, 250, Float64Array.of(50, 150, 350, 750), column);
  expectAll(column.exchange, [2, 4, 4, 0]);
  expectAll(column.updraught, [0, 3, 3, 0]);
});

it("solves any column with thermals: positive, conservative, and true to each layer's balance", () => {
  const size = (low, high) =>
    fc.double({ min: low, max: high, noNaN: true }).map((power) => 10 ** power);
  const orZero = fc.oneof(fc.constant(0), size(-3, 4));
  const layers = fc.array(fc.tuple(size(-1, 1), orZero, orZero, orZero, orZero), {
    minLength: 1,
    maxLength: 8,
  });
  fc.assert(
    fc.property(layers, orZero, (all, deposition) => {
      const [air, exchange, updraught, before, sources] = [0, 1, 2, 3, 4].map((at) =>
        all.map((each) => each[at]),
      );
      const column = new ColumnDiffusion(all.length, 1);
      column.air.set(air);
      column.exchange.set(exchange.slice(0, -1));
      column.updraught.set(updraught.slice(1), 1);
      column.deposition[0] = deposition;
      column.factorise();
      const values = Float64Array.from(before);
      const deposited = new Float64Array(1);
      const rates = Float64Array.from(sources, (moles, z) => moles / air[z]);
      column.step({ values, first: 0, stride: 1, sources: rates, deposited }, 1);

      const moles = (ratios) => sum(air.map((each, z) => each * ratios[z]));
      expect(Math.min(...values)).toBeGreaterThanOrEqual(0);
      expectClose(moles(values) - deposited[0], moles(before) + sum(sources), 1e-13);
      // Pleim's form, for each layer but the lowest: what rises to it, sinks into it and sinks out of it.
      for (let z = 1; z < all.length; z++) {
        const sinking = (from) => sum(updraught.slice(from));
        const upper = column.exchange[z];
        const gained =
          air[z] * before[z] +
          sources[z] +
          updraught[z] * values[0] +
          (sinking(z + 1) + upper) * (values[z + 1] ?? 0) +
          exchange[z - 1] * values[z - 1];
        expectClose((air[z] + sinking(z) + upper + exchange[z - 1]) * values[z], gained, 1e-12);
      }
    }),
  );
});
