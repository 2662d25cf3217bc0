// The weights with which a file's levels go into the grid's layers.
import { DataError } from "../../../io/netcdf/types.js";
import { spreadOverLayers } from "../../../physics/plume-rise.js";
import { linearTerms } from "./geographic.js";
import type { LevelExtent, Levels } from "./levels.js";
import { packSums, type SumTerms, type WeightedSums } from "./resampling.js";
import type { StartingAir } from "./starting-air.js";

/** Gives the terms of each of a column's layers. */
type LayerRule = (extents: readonly LevelExtent[], tops: readonly number[]) => SumTerms[];

/** As shares of a layer. An edge of a level that is this near to one of the grid is taken for it. */
const STATED_EDGE_TOLERANCE = 1e-4;
const ESTIMATED_EDGE_TOLERANCE = 0.05;

function snapToEdge(height: number, tops: readonly number[], tolerance: number): number {
  const edges = [0, ...tops];
  const thickness = (z: number): number =>
    z >= 0 && z < tops.length ? edges[z + 1] - edges[z] : Infinity;
  const isNear = (edge: number, z: number): boolean =>
    Math.abs(height - edge) <= tolerance * Math.min(thickness(z - 1), thickness(z));
  return edges.find(isNear) ?? height;
}

/** `columns` has the grid's column for each point. */
export function weighLevels(
  levels: Levels,
  air: StartingAir,
  columns: readonly number[],
  match: LayerRule,
): WeightedSums {
  const tolerance = levels.areEstimated ? ESTIMATED_EDGE_TOLERANCE : STATED_EDGE_TOLERANCE;
  const byPoint = columns.map((column, point) => {
    const own = air.columnAt(column);
    const extents = levels.extentsAt(point, own).map((extent): LevelExtent => {
      const [bottom, top] = extent.map((height) => snapToEdge(height, own.tops, tolerance));
      return top > bottom ? [bottom, top] : extent;
    });
    return match(extents, own.tops);
  });
  const points = columns.length;
  return packSums(
    byPoint[0].length * points,
    (row) => byPoint[row % points][Math.floor(row / points)],
  );
}

/** For emissions: each level is shared among the layers that it overlaps, so that nothing is lost. */
export const shareAmongLayers: LayerRule = (extents, tops) => {
  const terms = tops.map((): [number, number][] => []);
  const heights = Float64Array.from(tops);
  const shares = new Float64Array(tops.length);
  extents.forEach(([bottom, top], level) => {
    spreadOverLayers(Math.max(0, bottom), Math.max(0, top), heights, shares);
    shares.forEach((share, z) => share > 0 && terms[z].push([level, share]));
  });
  return terms;
};

/**
 * For mixing ratios: the mean over each layer of levels that have bounds, or else linear in height at its
 * middle. Below the lowest level its value holds; above the highest only with `holdsAloft`.
 */
export function averageOverLayers(label: string, holdsAloft: boolean): LayerRule {
  return (extents, tops) => {
    const order = [...extents.keys()].sort((a, b) => extents[a][0] - extents[b][0]);
    const heights = order.map((level) => extents[level][1]);
    const arePoints = extents.every(([bottom, top]) => bottom === top);
    const highest = heights.at(-1)!;
    // A point stands for the air up to half a spacing above it.
    const end = arePoints ? highest + (highest - (heights.at(-2) ?? 0)) / 2 : highest;
    return tops.map((top, z) => {
      const bottom = tops[z - 1] ?? 0;
      const middle = (bottom + top) / 2;
      const isAbove = middle > end && !(arePoints && highest <= top && z === 0);
      if (isAbove && !holdsAloft)
        throw new DataError(
          `${label} ends at ${Math.round(highest)} m, below the grid's layer at ${Math.round(middle)} m`,
        );
      if (arePoints) return linearTerms(heights, middle).map(([at, weight]) => [order[at], weight]);
      const overlaps = extents
        .map(([low, high], level) => [level, Math.min(top, high) - Math.max(bottom, low)] as const)
        .filter(([, overlap]) => overlap > 0);
      const total = overlaps.reduce((sum, [, overlap]) => sum + overlap, 0);
      if (total === 0)
        throw new DataError(`${label} has no level in the grid's layer at ${Math.round(middle)} m`);
      return overlaps.map(([level, overlap]) => [level, overlap / total]);
    });
  };
}
