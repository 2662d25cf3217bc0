import fc from "fast-check";
import { expect, it } from "vitest";
import {
  countSubsteps,
  groupsAround,
  listPasses,
  passesCovered,
} from "../../../drivers/grid/substeps.js";

const powerOfTwo = fc.constantFrom(1, 2, 4, 8, 16, 32);

it("gives a column the fewest substeps that are short enough, up to a limit", () => {
  const frequencies = Float64Array.of(0, 0.01, 0.011, 0.05, 9);
  expect([...countSubsteps(frequencies, 100)]).toEqual([1, 1, 2, 8, 32]);
});

it("takes every column through a step once, and holds it in the middle of each substep", () => {
  const columns = fc.array(fc.tuple(powerOfTwo, powerOfTwo), { minLength: 1, maxLength: 8 });
  fc.assert(
    fc.property(columns, fc.constantFrom(1, 2), fc.boolean(), (pairs, minPasses, isOddStep) => {
      const [now, next] = [0, 1].map((at) => Uint8Array.from(pairs, (pair) => pair[at]));
      const reacted = pairs.map(() => 0);
      const lifted = pairs.map(() => 0);
      const advance = (clocks, groups) => {
        for (const { from, to, columns } of groups) {
          for (const column of columns) {
            expect(from).toBe(clocks[column]);
            clocks[column] = to;
          }
        }
      };
      advance(reacted, groupsAround(0, undefined, now));
      for (const { from, vertical } of listPasses(now, minPasses, isOddStep)) {
        const groups = from > 0 ? groupsAround(from, now, now) : [];
        // A column has the weather's air when it advances.
        for (const column of groups.flatMap((group) => group.columns))
          expect(lifted[column]).toBe(from);
        advance(reacted, groups);
        expect(reacted).toEqual([...now].map((count) => (Math.floor(from * count) + 0.5) / count));
        advance(lifted, vertical);
      }
      advance(reacted, groupsAround(1, now, next));
      expect(reacted).toEqual([...next].map((count) => 1 + 0.5 / count));
      expect(lifted).toEqual(pairs.map(() => 1));
    }),
  );
});

it("has swept the lines of a column up to each time at which the column does anything", () => {
  const mesh = { nx: 3, ny: 2 };
  fc.assert(
    fc.property(fc.array(powerOfTwo, { minLength: 6, maxLength: 6 }), (counts) => {
      const substeps = Uint8Array.from(counts);
      const swept = [Array(mesh.ny).fill(0), Array(mesh.nx).fill(0)];
      for (const pass of listPasses(substeps, 2, false)) {
        for (const axis of [0, 1] as const) {
          passesCovered(pass, axis, substeps, mesh).forEach(
            (passes, line) => (swept[axis][line] += passes * (pass.to - pass.from)),
          );
        }
        counts.forEach((count, column) => {
          if (!Number.isInteger(pass.to * Math.max(2, count))) return;
          expect(swept[0][Math.floor(column / mesh.nx)]).toBe(pass.to);
          expect(swept[1][column % mesh.nx]).toBe(pass.to);
        });
      }
    }),
  );
});

it("joins two sweeps in the lines that have no substeps between them", () => {
  const substeps = Uint8Array.of(1, 4, 2);
  const alongY = listPasses(substeps, 2, false).map((pass) => [
    ...passesCovered(pass, 1, substeps, { nx: 3, ny: 1 }),
  ]);
  expect(alongY).toEqual([
    [2, 1, 2],
    [0, 1, 0],
    [2, 1, 2],
    [0, 1, 0],
  ]);
});
