import fc from "fast-check";
import { expect, it } from "vitest";
import { PpmLine } from "../../physics/advection/ppm.js";
import { sum } from "../support/grid.js";
import { expectClose } from "../support/numbers.js";

const LENGTHS = [...Array.from({ length: 12 }, (_, at) => at + 1), 100, 200];
const lines = await Promise.all(LENGTHS.map((length) => PpmLine.create(length, 1)));

function advect(air, flux, ratios, [before, after] = [0, 0]) {
  const line = lines[LENGTHS.indexOf(air.length)];
  line.air.set(air);
  line.flux.set(flux);
  const [values, inflow, outflow] = [ratios, [0], [0]].map((each) => Float64Array.from(each));
  const ends = { before: Float64Array.of(before), after: Float64Array.of(after) };
  line.advect({ values, first: 0, stride: 1, ...ends, inflow, outflow });
  return { values: [...values], air: [...line.air], gain: inflow[0] + outflow[0] };
}

it("moves a parabola exactly, on uneven cells and in both directions", () => {
  const air = [1, 1.5, 0.8, 2, 1.2, 1, 1.7, 0.9, 1.1, 1.4];
  const edges = [0, ...air.map((_, i) => sum(air.slice(0, i + 1)))];
  // The means of (m + 20)².
  const means = (shift) =>
    air.map(
      (size, i) => ((edges[i + 1] + 20 - shift) ** 3 - (edges[i] + 20 - shift) ** 3) / 3 / size,
    );
  for (const shift of [0.6, -0.7]) {
    const { values } = advect(
      air,
      edges.map(() => shift),
      means(0),
    );
    for (const i of [3, 4, 5, 6]) expectClose(values[i], means(shift)[i], 1e-13);
  }
});

it("converges on a smooth front with at least the third order", () => {
  const [coarse, fine] = [100, 200].map((n) => {
    const mean = (i, centre) =>
      (n / 20) *
        (Math.log(Math.cosh(20 * ((i + 1) / n - centre))) -
          Math.log(Math.cosh(20 * (i / n - centre)))) +
      1;
    let values = Array.from({ length: n }, (_, i) => mean(i, 0.4));
    for (let step = 0; step < n / 2; step++)
      ({ values } = advect(Array(n).fill(1), Array(n + 1).fill(0.4), values));
    return sum(values.map((value, i) => Math.abs(value - mean(i, 0.6)))) / n;
  });
  expect(Math.log2(coarse / fine)).toBeGreaterThan(2.9);
});

it("conserves mass and makes no new extreme, whatever the cells and the wind", () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const ratio = fc.oneof(fc.constant(0), fc.constant(1), between(1e-9, 1));
  const cell = fc.record({ air: between(0.1, 10), flux: between(-0.045, 0.045), ratio });
  fc.assert(
    fc.property(
      fc.array(cell, { minLength: 1, maxLength: 12 }),
      fc.oneof(fc.constant(0), between(-3, 3)),
      ratio,
      ratio,
      (cells, wind, before, after) => {
        const [air, ratios] = ["air", "ratio"].map((key) => cells.map((each) => each[key]));
        const flux = [wind, ...cells.map((each) => wind + each.flux)];
        const moved = advect(air, flux, ratios, [before, after]);
        const moles = (sizes, values) => sum(values.map((value, i) => value * sizes[i]));
        expect(
          Math.abs(moles(moved.air, moved.values) - moles(air, ratios) - moved.gain),
        ).toBeLessThan(1e-13 * sum(air));
        air.forEach((size, i) => expectClose(moved.air[i], size + flux[i] - flux[i + 1], 1e-11));
        const all = [...ratios, before, after];
        expect(Math.min(...moved.values)).toBeGreaterThanOrEqual(
          Math.max(0, Math.min(...all) - 1e-14),
        );
        expect(Math.max(...moved.values)).toBeLessThanOrEqual(Math.max(...all) + 1e-14);
        const uniform = air.map(() => before);
        expect(advect(air, flux, uniform, [before, before]).values).toEqual(uniform);
      },
    ),
    { numRuns: 500 },
  );
});

it("moves a species with uniform stretches as it does among many that have none", async () => {
  const length = 12;
  const species = 30;
  const line = await PpmLine.create(length, species);
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const cell = fc.record({ air: between(1, 3), flux: between(-0.4, 0.4) });
  fc.assert(
    fc.property(
      fc.array(cell, { minLength: length, maxLength: length }),
      fc.nat(length),
      fc.array(between(0.1, 2), { maxLength: 4 }),
      (cells, from, puff) => {
        const air = cells.map((each) => each.air);
        const flux = [0.3, ...cells.map((each) => each.flux)];
        const ratios = air.map((_, i) => puff[i - from] ?? (i < from ? 1 : 0.5));
        const values = Float64Array.from({ length: length * species }, (_, at) =>
          at % species === 0 ? ratios[at / species] : at,
        );
        const [before, after, inflow, outflow] = [1, 0.5, 0, 0].map((value) =>
          new Float64Array(species).fill(value),
        );
        line.air.set(air);
        line.flux.set(flux);
        line.advect({ values, first: 0, stride: species, before, after, inflow, outflow });
        const alone = advect(air, flux, ratios, [1, 0.5]);
        expect(alone.values).toEqual(air.map((_, i) => values[i * species]));
        expect(alone.gain).toBe(inflow[0] + outflow[0]);
      },
    ),
  );
});
