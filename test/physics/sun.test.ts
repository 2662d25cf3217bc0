import { Body, Equator, Horizon, Observer } from "astronomy-engine";
import { expect, it } from "vitest";
import { loadSun } from "../../physics/light/sun.js";
import { createZenithCurve, rateOn } from "../../physics/light/zenith-curve.js";
import fc from "fast-check";
import "../support/seed.js";

const sun = await loadSun(0);
const instantOf = (text) => Date.parse(text) / 1000;
const between = (min, max) => fc.double({ min, max, noNaN: true });

it("agrees with the example of NREL's Solar Position Algorithm", () => {
  // Reda and Andreas (2004): 50.11162° with 0.016° of refraction, and the transit at 11:46:04.96.
  const instant = instantOf("2003-10-17T12:30:30-07:00");
  expect(Math.abs(sun.zenith(instant, 39.742476, -105.1786) - 50.128)).toBeLessThan(0.004);
  const noon = sun.noon(instant, -105.1786);
  expect(Math.abs(noon - instantOf("2003-10-17T11:46:05-07:00"))).toBeLessThan(1);
});

it("follows the ephemeris between its days, to the sun's parallax", () => {
  const places = [between(-1e9, 3e9), between(-90, 90), between(-180, 360)];
  fc.assert(
    fc.property(...places, (instant, latitude, longitude) => {
      const date = new Date(instant * 1000);
      const observer = new Observer(latitude, longitude, 0);
      const { ra, dec } = Equator(Body.Sun, date, observer, true, true);
      const expected = 90 - Horizon(date, observer, ra, dec).altitude;
      expect(Math.abs(sun.zenith(instant, latitude, longitude) - expected)).toBeLessThan(0.003);
    }),
  );
});

it("interpolates a table through its entries, and stays between neighbours", () => {
  const angles = [0, 10, 35, 40, 78, 86];
  const entries = fc.array(fc.oneof(fc.constant(0), between(1e-12, 1)), {
    minLength: 6,
    maxLength: 6,
  });
  fc.assert(
    fc.property(entries, between(0, 89.999), (rates, angle) => {
      const curve = createZenithCurve({ table: { angles, rates } });
      expect(angles.map((each) => rateOn(curve, each))).toEqual(rates);
      const at = angles.findLastIndex((each) => each <= angle);
      const ends = [rates[at], rates[at + 1] ?? 0];
      expect(rateOn(curve, angle)).toBeGreaterThanOrEqual(Math.min(...ends) * (1 - 1e-9));
      expect(rateOn(curve, angle)).toBeLessThanOrEqual(Math.max(...ends) * (1 + 1e-9));
      expect([90, 90.001, 180].map((each) => rateOn(curve, each))).toEqual([0, 0, 0]);
    }),
  );
});

it("recovers the MCM's j(NO2) from Carter's ten angles, with no kink", () => {
  const fit = createZenithCurve({ fit: { l: 1.165e-2, m: 0.244, n: 0.267 } });
  const angles = [0, 10, 20, 30, 40, 50, 60, 70, 78, 86];
  const { byDay } = createZenithCurve({ table: { angles, rates: angles.map(fit.byDay) } });
  for (let angle = 0; angle < 90; angle += 0.5)
    expect(Math.abs(byDay(angle) - fit.byDay(angle))).toBeLessThan(0.02 * fit.byDay(0));
  for (const angle of [...angles, 90])
    expect(Math.abs(byDay(angle + 1e-3) - 2 * byDay(angle) + byDay(angle - 1e-3))).toBeLessThan(
      1e-9,
    );
});

it("keeps the twilight of a table that has it", () => {
  const curve = createZenithCurve({ table: { angles: [0, 90, 96], rates: [1, 0.02, 0] } });
  expect([90, 96].map((angle) => rateOn(curve, angle))).toEqual([0.02, 0]);
});

it("has Fritsch and Butland's slope between uneven angles", () => {
  const { byDay } = createZenithCurve({ table: { angles: [0, 10, 40, 90], rates: [10, 9, 3, 0] } });
  // The harmonic mean of −0.1 and −0.2, with the weights 10 + 2 × 30 and 2 × 10 + 30.
  expect((byDay(10 + 1e-6) - byDay(10 - 1e-6)) / 2e-6).toBeCloseTo(-120 / 950, 6);
});
