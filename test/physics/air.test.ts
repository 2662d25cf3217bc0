import { expect, it } from "vitest";
import { sweepFrequency } from "../../physics/advection/continuity.js";
import { hydrostaticPressureRatio, relativeHumidity } from "../../physics/air.js";
import { parabolaAt } from "../../physics/interpolation.js";
import { eddyDiffusivity } from "../../physics/mixing/diffusivity.js";
import { seaBreezeWind, windVector } from "../../physics/wind.js";
import { expectClose } from "../support/numbers.js";

it("gives the pressures of the U.S. Standard Atmosphere (1976) at 11 and 20 km", () => {
  expectClose(101325 * hydrostaticPressureRatio(288.15, 0.0065, 11000), 22632.1, 5e-5);
  expectClose(22632.1 * hydrostaticPressureRatio(216.65, 0, 9000), 5474.89, 5e-5);
});

it("has saturated air at water's triple point, 611.657 Pa", () => {
  expectClose(relativeHumidity(611.657 / (1.380649e-17 * 273.16), 273.16), 100, 1e-5);
});

it("has the largest Kz, 4 κ w h / 27, at a third of the mixing height", () => {
  const neutral = { mixingHeight: 900, frictionVelocity: 0.5, convectiveVelocity: 0 };
  expectClose(eddyDiffusivity(300, neutral), 80 / 3);
  // In free convection w = 0.65 w* (Troen and Mahrt 1986), and w* = 0.9 m/s crosses 900 m in 1000 s.
  expectClose(eddyDiffusivity(300, { mixingHeight: 900, frictionVelocity: 0 }), 31.2, 0.01);
  expect(eddyDiffusivity(1000, neutral)).toBe(0);
});

it("names a wind by where it comes from", () => {
  expect([0, 90, 180, 270].map(windVector)).toEqual([
    [0, -1],
    [-1, 0],
    [0, 1],
    [1, 0],
  ]);
});

it("limits a sweep by the Courant number, and by the divergence", () => {
  // A tenth of the air passes in a second, in any of four directions; or leaves on every side.
  for (const fluxes of [
    [10, 10, 0, 0],
    [-10, -10, 0, 0],
    [0, 0, 10, 10],
    [0, 0, -10, -10],
  ])
    expectClose(1 / sweepFrequency(fluxes, 100, 0.9), 9);
  expectClose(1 / sweepFrequency([-10, 10, -10, 10], 100, 0.9), 1.25);
});

it("interpolates a parabola exactly, and never makes light negative", () => {
  const parabola = (x) => 3 - 2 * x + 5 * x * x;
  expectClose(parabolaAt(...[0, 0.5, 1].map(parabola), 0.2), parabola(0.2));
  expect(parabolaAt(0, 0, 1, 0.25)).toBe(0);
});

it("returns aloft all the air that a sea breeze brings, and is calm above that", () => {
  const wind = (bottom, top) => seaBreezeWind({ depth: 500, reach: 1e4 }, 3, 0, bottom, top);
  expectClose(wind(0, 500), 6 / Math.PI);
  expectClose(wind(500, 1000), -6 / Math.PI);
  expect(wind(1000, 1500)).toBe(0);
});
