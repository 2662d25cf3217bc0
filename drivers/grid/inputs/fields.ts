// The values of a run's inputs at one instant.
import { sliceSize, type GridMemory } from "../threads/memory.js";
import type { GridField, Instant, GridPlan, Slice } from "../plan.js";

/** `place` is row × columns + column, in the field's own shape. One layer serves for all. */
export type FieldReader = (place: number, layer: number) => number;

/** The one or two records that an interval which begins at `from` needs. */
export function recordsAt({ times }: Slice, from: number): number[] {
  if (times.length === 1) return [0];
  let low = 0;
  let high = times.length - 2;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (times[middle] <= from) low = middle;
    else high = middle - 1;
  }
  return [low, low + 1];
}

export class GridFields {
  constructor(
    readonly plan: GridPlan,
    readonly memory: GridMemory,
    readonly instant: Instant,
  ) {}

  layersOf(field: GridField): number {
    return "slice" in field ? this.plan.slices[field.slice].shape[0] : 1;
  }

  columnsOf(field: GridField): number {
    return "slice" in field ? this.plan.slices[field.slice].shape[2] : 0;
  }

  sampler(field: GridField): FieldReader {
    const { time, from, scalars } = this.instant;
    if ("scalar" in field) {
      const value = scalars[field.scalar];
      return () => value;
    }
    const slice = this.plan.slices[field.slice];
    const values = this.memory.slices[field.slice];
    const { times, shape, inSteps } = slice;
    const [before, after = before] = recordsAt(slice, from);
    const [first, second] = [before, after].map((record) => (record % 2) * sliceSize(slice));
    const passed = (time - times[before]) / (times[after] - times[before]);
    const share = before === after ? 0 : inSteps ? Number(from >= times[after]) : passed;
    const stride = shape[0] > 1 ? shape[1] * shape[2] : 0;
    return (place, layer) => {
      const at = layer * stride + place;
      return values[first + at] + share * (values[second + at] - values[first + at]);
    };
  }
}
