import { expect, it } from "vitest";
import { createCellLocator, traceCoastline } from "../../report/grid/coastline.js";

/** A grid of cells of `size` degrees from a south-west corner. */
function gridOf(west, south, size, nx, ny) {
  const cells = Array.from({ length: nx * ny }, (_, cell) => cell);
  const longitude = cells.map((cell) => ((west + size * ((cell % nx) + 0.5) + 540) % 360) - 180);
  return {
    nx,
    ny,
    longitude,
    latitude: cells.map((cell) => south + size * (Math.floor(cell / nx) + 0.5)),
  };
}

it.each([
  ["Texas", -97, 28],
  ["the date line", 178.5, -19],
])("finds a place among the cells over %s", (_, west, south) => {
  const locate = createCellLocator(gridOf(west, south, 0.1, 40, 30));
  const [i, j] = locate(south + 0.77, west + 3.21);
  expect(i).toBeCloseTo(32.1, 2);
  expect(j).toBeCloseTo(7.7, 2);
  expect(locate(south - 1, west)).toBeUndefined();
  expect(locate(-south, west + 180)).toBeUndefined();
});

it("draws the coast at Galveston, and none in Kansas", () => {
  // The island's eastern tip lies at 29.33 N, 94.73 W.
  const points = traceCoastline(gridOf(-96, 28.5, 0.1, 20, 20)).flat();
  expect(Math.min(...points.map(([i, j]) => Math.hypot(i - 12.7, j - 8.3)))).toBeLessThan(0.5);
  expect(traceCoastline(gridOf(-100, 38, 0.1, 20, 20))).toEqual([]);
});
